package gocode

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/notation"
	"github.com/hc4gen/hc4gen/gen/internal/schedule"
	"github.com/hc4gen/hc4gen/gen/internal/source"
)

// commentText returns a comment of one line. A spec's text cannot end it or make it a directive.
func commentText(text string) string { return "// " + inert(text) }

// inert returns one line that gofmt cannot take for a build constraint.
func inert(text string) string {
	if text = source.Printable(text); strings.HasPrefix(strings.TrimSpace(text), "+build") {
		return "(" + text + ")"
	}
	return text
}

func (e *emitter) comment(format string, args ...any) {
	e.file.Comment(commentText(fmt.Sprintf(format, args...)))
}

func (e *emitter) display(formula string) {
	e.comment("")
	e.file.Comment("//\t" + inert(formula))
	e.comment("")
}

// describe writes the comment above a kernel.
func (e *emitter) describe(name, purpose string, shape *notation.Shape, steps []schedule.Step) {
	const longestSide = 160
	c := shape.Example
	position := fmt.Sprintf("%s:%d:%d%s", e.plan.Model.File, c.Line, c.Col, e.plan.Model.Label(c.Line))
	text, example := shape.Text(), expr.Printer{Model: e.named, Limit: longestSide}.Constraint(c)
	e.comment("%s %s", name, purpose)
	e.display(text)
	switch {
	case text == example:
		e.comment("Source: %s.", position)
	case shape.Generic:
		e.comment("with the operands in a row of a table. Its first use is for %s:", position)
		e.display(example)
	default:
		e.comment("which comes from %s:", position)
		e.display(example)
	}
	e.comment("Operations: %s.", operations(steps))
}

// operations counts the interval operations, a reverse one with its forward one.
func operations(steps []schedule.Step) string {
	counts, total := map[string]int{}, 0
	for step := range schedule.All(steps) {
		switch step.Kind {
		case schedule.Evaluate, schedule.Project:
			counts[strings.ToLower(strings.TrimSuffix(step.Op.Operator().GoName, "Positive"))]++
		case schedule.Relate:
			counts["relation"]++
		case schedule.AddSlope:
			counts["add"]++
		}
	}
	var kinds []string
	for _, kind := range slices.Sorted(maps.Keys(counts)) {
		kinds, total = append(kinds, fmt.Sprint(counts[kind], " ", kind)), total+counts[kind]
	}
	if total == 0 {
		return "none"
	}
	return fmt.Sprintf("%d (%s)", total, strings.Join(kinds, ", "))
}
