// Package explain shows a model's constraints as the paper sees them.
package explain

import (
	"fmt"
	"strings"

	"github.com/hc4gen/hc4gen/gen/internal/decompose"
	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/notation"
	"github.com/hc4gen/hc4gen/gen/internal/passes"
	"github.com/hc4gen/hc4gen/gen/internal/rewrite"
	"github.com/hc4gen/hc4gen/gen/internal/source"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// longestExpression bounds a printed constraint, as definitions are spelled out.
const longestExpression = 500

// A view is one constraint, decomposed.
type view struct {
	*decompose.Network
	expr.Printer
}

func newView(model *expr.Model, c expr.Constraint) view {
	return view{decompose.New(c, len(model.Variables)), expr.Printer{Model: model, Limit: longestExpression}}
}

func (v view) name(place *decompose.Place) string {
	if place.Node == nil {
		return "α0"
	}
	return v.Node(place.Node)
}

func (v view) partition(partition decompose.Partition) string {
	var sets []string
	for _, set := range partition {
		var names []string
		for _, place := range set {
			names = append(names, v.name(place))
		}
		sets = append(sets, "{"+strings.Join(names, ", ")+"}")
	}
	return strings.Join(sets, ", ")
}

// Text returns each constraint's primitives, ω_C, partitions and admissibility,
// and what the passes for the automatic method make of it, which it runs on s.
func Text(s *passes.State) string {
	for pass := range s.Steps() {
		if pass.Kind == passes.Primitives {
			break // the rest only lay out code
		}
	}
	restated := map[int]passes.Constraint{}
	for _, c := range s.Auto.Constraints {
		restated[c.Source] = c
	}
	var text strings.Builder
	model, redundancy := s.Model, s.Auto.Redundancy
	auto := expr.Printer{Model: s.AutoModel(), Limit: longestExpression}
	for i, c := range model.Constraints {
		v := newView(model, c)
		if i > 0 {
			text.WriteString("\n")
		}
		fmt.Fprintf(&text, "Constraint %d, %s:%d:%d%s, %d nodes\n  %s\n  %s\n",
			i+1, source.Printable(model.File), c.Line, c.Col, model.Label(c.Line), nodes(c), v.Constraint(c), admissibility(model, c))
		text.WriteString("  Primitives\n")
		for _, p := range v.Primitives {
			fmt.Fprintf(&text, "    %s\n", v.Constraint(p.Constraint))
		}
		text.WriteString("  ω_C\n")
		for step, r := range v.Order() {
			revision(&text, notation.Revision{Number: step + 1, Primitive: v.Constraint(r.Primitive.Constraint), Target: v.name(r.Target)})
		}
		fmt.Fprintf(&text, "  Γ  = %s\n  Γ′ = %s\n", v.partition(v.Gamma()), v.partition(v.GammaPrime()))
		if forms, kept := restated[i]; kept && forms.Tight != c {
			heading := "Rewritten"
			if forms.Solved {
				heading = "Solved with other linear equations,"
			}
			fmt.Fprintf(&text, "  %s for -method auto\n    %s\n", heading, auto.Constraint(forms.Tight))
			details(&text, auto, forms.Forms)
		}
		terms(&text, "  ", auto, restated[i].Terms)
		if redundancy.Has(i) {
			fmt.Fprintf(&text, "  Redundant: %s\n    It still narrows, but proofs need only that it is defined.\n", combination(redundancy.Combination(i)))
		}
	}
	section(&text, auto, "Variables added for -method auto, and never reported", s.Auto.Constraints, func(c passes.Constraint) bool { return c.Definition })
	section(&text, auto, "Implied by the equations together, for -method auto; these only narrow", s.Auto.Constraints, passes.Constraint.Implied)
	if sharedTerms(&text, auto, s.Auto.Terms); model.Extension == nil {
		structure(&text, s)
	} else {
		extension(&text, s)
	}
	if proved := s.Auto.Confinement; proved != nil {
		confinement(&text, model, proved)
	}
	if s.Objective != nil {
		objective(&text, s)
	}
	return text.String()
}

// section prints the constraints that are wanted, under a heading if there are any.
func section(text *strings.Builder, printer expr.Printer, heading string, constraints []passes.Constraint, wanted func(passes.Constraint) bool) {
	heading = "\n" + heading + "\n"
	for _, c := range constraints {
		if wanted(c) {
			fmt.Fprintf(text, "%s  %s\n", heading, printer.Constraint(c.Tight))
			heading = ""
		}
	}
}

func revision(text *strings.Builder, r notation.Revision) {
	fmt.Fprintf(text, "   %2d. ReviseBounds(%s, %s)\n", r.Number, r.Primitive, r.Target)
}

func within(text *strings.Builder, name string, x interval.Interval) {
	fmt.Fprintf(text, "  %s in %s\n", name, strings.ReplaceAll(x.String(), "inf", "oo"))
}

// confined returns what is left of a variable's declared domain. proved may be nil.
func confined(proved *kernel.Confinement, variable int, declared interval.Interval) interval.Interval {
	if proved == nil {
		return declared
	}
	return interval.Intersect(declared, interval.New(proved.Variables[2*variable], proved.Variables[2*variable+1]))
}

func confinement(text *strings.Builder, model *expr.Model, proved *kernel.Confinement) {
	text.WriteString("\nProved by dominant terms, for -method auto: every solution has\n")
	for i, v := range model.AllVariables() {
		declared := interval.New(v.Lo, v.Hi)
		if x := confined(proved, i, declared); !x.Equal(declared) {
			within(text, v.Name, x)
		}
	}
	assumptions(text, model, proved)
}

func assumptions(text *strings.Builder, model *expr.Model, proved *kernel.Confinement) {
	if len(model.Parameters) > 0 {
		text.WriteString("provided that\n")
	}
	for i, parameter := range model.Parameters {
		within(text, parameter.Name, interval.New(proved.Parameters[2*i], proved.Parameters[2*i+1]))
	}
}

// details prints what the text of the tight form does not show.
func details(text *strings.Builder, printer expr.Printer, r rewrite.Forms) {
	parents := map[*expr.Node]int{}
	expr.Walk(func(n *expr.Node) {
		for _, arg := range n.Args {
			if parents[arg]++; parents[arg] == 2 && !arg.Fixed && !arg.Op.IsLeaf() {
				fmt.Fprintf(text, "    sharing %s\n", printer.Node(arg))
			}
		}
	}, r.Tight.Left, r.Tight.Right)
	if r.Accurate != r.Tight {
		fmt.Fprintf(text, "    and, for accuracy near a root, %s\n", printer.Constraint(r.Accurate))
	}
}

func combination(sum []rewrite.Multiple) string {
	if len(sum) == 0 {
		return "its terms cancel"
	}
	var text strings.Builder
	text.WriteString("it equals ")
	for i, m := range sum {
		if text.Len() > longestExpression {
			text.WriteString(" ...")
			break
		}
		switch negative := m.Weight.Range.Lo() < 0; {
		case negative && i > 0:
			text.WriteString(" - ")
		case negative:
			text.WriteString("-")
		case i > 0:
			text.WriteString(" + ")
		}
		if size := expr.Fold(expr.Abs, 0, m.Weight); !size.Is(1) {
			text.WriteString(size.String() + "*")
		}
		fmt.Fprintf(&text, "(constraint %d)", m.Constraint+1)
	}
	return text.String()
}

// nodes counts leaves, operators and the relation.
func nodes(c expr.Constraint) int {
	count := 1
	expr.Walk(func(*expr.Node) { count++ }, c.Left, c.Right)
	return count
}

func admissibility(model *expr.Model, c expr.Constraint) string {
	var names []string
	for _, variable := range c.Repeated() {
		names = append(names, model.Variables[variable].Name)
	}
	if names == nil {
		return "Admissible: no variable repeats."
	}
	return "Not admissible. Repeated: " + strings.Join(names, ", ")
}
