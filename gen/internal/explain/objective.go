package explain

import (
	"fmt"
	"math"
	"strings"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/passes"
	"github.com/hc4gen/hc4gen/gen/internal/source"
	"github.com/hc4gen/hc4gen/interval"
)

// objective prints the objective as written, and the problem that it becomes.
func objective(text *strings.Builder, s *passes.State) {
	written, goal := s.Model.Objective, "minimize"
	if written.Maximum {
		goal = "maximize"
	}
	if text.Len() > 0 {
		text.WriteString("\n")
	}
	printer := expr.Printer{Model: s.Model.TemplateModel(), Limit: longestExpression}
	fmt.Fprintf(text, "Objective, %s:%d%s\n  %s %s\n", source.Printable(s.Model.File), written.Line, s.Model.Label(written.Line), goal, printer.Node(written.Value))
	text.WriteString("\nRestated for optimize, as the least sum of the φ, which share no variable\n")
	optimization(text, s.Objective)
}

func optimization(text *strings.Builder, o *passes.Optimization) {
	if system(text, o.State); o.Root != nil {
		text.WriteString("  with the formulas as written, and any variables of exists among the others\n")
	}
	for _, sublevel := range o.Sublevels {
		text.WriteString("Proved by dominant terms: every feasible point")
		if !math.IsInf(sublevel.Level, 1) {
			fmt.Fprintf(text, " with %s <= %v", o.State.Auto.Added[sublevel.Part].Name, sublevel.Level)
		}
		text.WriteString(" has\n")
		own := 0
		for i, v := range o.Model.Variables {
			if o.PartOf[i] == sublevel.Part {
				within(text, v.Name, confined(&sublevel.Box, own, interval.New(v.Lo, v.Hi)))
				own++
			}
		}
		assumptions(text, o.Model, &sublevel.Box)
	}
}
