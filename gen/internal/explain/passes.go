package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/notation"
	"github.com/hc4gen/hc4gen/gen/internal/passes"
	"github.com/hc4gen/hc4gen/gen/internal/schedule"
	"github.com/hc4gen/hc4gen/interval"
)

// Passes runs the passes on s, and prints the model after each of the named
// ones, or after all if none is named.
func Passes(s *passes.State, names []string) (string, error) {
	var known []string
	for _, pass := range passes.List {
		known = append(known, pass.Name)
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			return "", fmt.Errorf("there is no pass %q; the passes are %s", name, strings.Join(known, ", "))
		}
	}
	var sections []string
	previous := ""
	for pass := range s.Steps() {
		if len(names) > 0 && !slices.Contains(names, pass.Name) {
			previous = ""
			continue
		}
		body := "  Turned off.\n"
		if pass.Kind == passes.Objective && s.Model.Objective == nil {
			body = "  There is none.\n"
		}
		if pass.Runs(s.Targets) || pass.Kind == passes.Primitives {
			if body = after(s, pass); body == previous {
				body = "  No change.\n"
			} else {
				previous = body
			}
		}
		sections = append(sections, fmt.Sprintf("Pass %s %s\n%s", pass.Name, pass.Purpose, body))
	}
	return strings.Join(sections, "\n"), nil
}

// after returns the part of s that a pass works on.
func after(s *passes.State, pass passes.Pass) string {
	var text strings.Builder
	switch pass.Kind {
	case passes.Primitives:
		printer := expr.Printer{Model: s.Model, Limit: longestExpression}
		aside := *s // so that showing primitives does not add their shapes to the plan
		if pass.Run(&aside); aside.Primitives == nil {
			return "  A model with tables, alternatives or exists is not decomposed.\n"
		}
		for _, c := range aside.Primitives.Constraints {
			fmt.Fprintf(&text, "  %d: %s\n", c.Source+1, printer.Constraint(c.Constraint))
		}
	case passes.Objective:
		optimization(&text, s.Objective)
	case passes.Plan:
		shapes(&text, s.Plan)
	default:
		system(&text, s)
	}
	return text.String()
}

func system(text *strings.Builder, s *passes.State) {
	printer := expr.Printer{Model: s.AutoModel(), Limit: longestExpression}
	for i, v := range s.Model.Variables {
		within(text, v.Name, confined(s.Auto.Confinement, i, interval.New(v.Lo, v.Hi)))
	}
	for _, c := range s.Auto.Constraints {
		fmt.Fprintf(text, "  %s: %s\n", origin(c), printer.Constraint(c.Tight))
		details(text, printer, c.Forms)
		for _, form := range c.Aside {
			fmt.Fprintf(text, "    and, for bounds, %s\n", printer.Constraint(form))
		}
		terms(text, "    ", printer, c.Terms)
		if c.Redundant {
			text.WriteString("    redundant\n")
		}
	}
	relaxedRows(text, printer, s.Auto.Terms)
	if s.Auto.Confinement != nil {
		assumptions(text, s.Model, s.Auto.Confinement)
	}
}

func origin(c passes.Constraint) string {
	if c.Definition {
		return "added"
	}
	if c.Source == passes.Derived {
		return "derived"
	}
	return fmt.Sprint(c.Source + 1)
}

func shapes(text *strings.Builder, plan *schedule.Plan) {
	for i, shape := range plan.Shapes {
		named := notation.New(plan, shape)
		fmt.Fprintf(text, "  Shape %d, first used for line %d: %s\n", i, shape.Example.Line, named.Text())
		for _, r := range named.Order() {
			revision(text, r)
		}
	}
}
