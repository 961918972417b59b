package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hc4gen/hc4gen/gen/internal/decompose"
	"github.com/hc4gen/hc4gen/gen/internal/expr"
)

// Dot returns each constraint's tree for Graphviz. An edge shows the steps of
// ω_C that compute its lower end (↑) and narrow it (↓).
func Dot(model *expr.Model) string {
	var text strings.Builder
	text.WriteString("digraph constraints {\n  ordering=out;\n  edge [arrowhead=none];\n")
	constraints := model.Constraints
	if x := model.Extension; x != nil {
		model, constraints = model.TemplateModel(), slices.Clip(constraints)
		for _, t := range x.Templates {
			if t.Role == expr.Stating {
				constraints = append(constraints, t.Constraint)
			}
		}
	}
	for i, c := range constraints {
		fmt.Fprintf(&text, "  subgraph cluster_%d {\n    label=\"constraint %[1]d, line %d\";\n", i+1, c.Line)
		newView(model, c).draw(&text, fmt.Sprintf("c%d", i+1))
		text.WriteString("  }\n")
	}
	return text.String() + "}\n"
}

func (v view) draw(text *strings.Builder, prefix string) {
	steps := map[decompose.Revision]int{}
	for step, r := range v.Order() {
		steps[r] = step + 1
	}
	ids := map[*decompose.Primitive]string{}
	for i, p := range v.Primitives {
		ids[p] = fmt.Sprintf("%s_%d", prefix, i)
		label, operands := symbol(p.Left)+"\n"+v.name(p.Result), p.Left.Args
		if p.IsRoot() {
			label, operands = expr.RelationSymbol(p.Relation), []*expr.Node{p.Left, p.Right}
		}
		fmt.Fprintf(text, "    %s [label=%q];\n", ids[p], label)
		for j, arg := range p.Args {
			child, label := fmt.Sprintf("%s_%d", ids[p], j), ""
			if arg != nil && arg.Definition != nil {
				child = ids[arg.Definition]
				label = fmt.Sprintf(" ↑%d", steps[decompose.Revision{Primitive: arg.Definition, Target: arg}])
			} else {
				fmt.Fprintf(text, "    %s [label=%q, shape=box];\n", child, v.Node(operands[j]))
			}
			if arg != nil {
				label += fmt.Sprintf(" ↓%d", steps[decompose.Revision{Primitive: p, Target: arg}])
			}
			fmt.Fprintf(text, "    %s -> %s [label=%q];\n", ids[p], child, label)
		}
	}
}

func symbol(n *expr.Node) string {
	switch n.Op {
	case expr.Add, expr.Sub, expr.Mul, expr.Div, expr.Neg:
		return [...]string{expr.Add: "+", expr.Sub: "-", expr.Mul: "*", expr.Div: "/", expr.Neg: "-"}[n.Op]
	case expr.Sqr:
		return "^2"
	case expr.PowInt:
		return fmt.Sprint("^", n.N)
	case expr.Integers:
		return "integer"
	}
	return n.Op.Operator().Name
}
