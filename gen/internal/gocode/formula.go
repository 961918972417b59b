package gocode

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/dave/jennifer/jen"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
)

// A formulaWriter turns expressions and their derivatives into straight-line Go on local variables. It
// is an [expr.Calculus], so the derivatives follow the operator table, as those of kernels do.
type formulaWriter struct {
	leaf  func(*expr.Node) jen.Code // of a variable or a parameter
	terms []term
	known map[string]expr.Term
	sites map[*expr.Node]expr.Site
}

// A term is an operator on earlier terms, or else plain code.
type term struct {
	op   expr.Op
	n    int
	args []expr.Term
	code jen.Code
	note string // what a constant's bounds do not show
	name string // once it is written
}

func newFormulaWriter(leaf func(*expr.Node) jen.Code) *formulaWriter {
	return &formulaWriter{leaf: leaf, known: map[string]expr.Term{}, sites: map[*expr.Node]expr.Site{}}
}

func (w *formulaWriter) intern(key string, t term) expr.Term {
	if _, known := w.known[key]; !known {
		w.known[key], w.terms = expr.Term(len(w.terms)), append(w.terms, t)
	}
	return w.known[key]
}

func (w *formulaWriter) apply(op expr.Op, n int, args ...expr.Term) expr.Term {
	return w.intern(fmt.Sprint(op, n, args), term{op: op, n: n, args: slices.Clone(args)})
}

// Number is part of [expr.Calculus].
func (w *formulaWriter) Number(x float64) expr.Term {
	return w.intern(fmt.Sprint("number ", x), term{code: jen.Qual(intervalPath, "Point").Call(float(x))})
}

// Power is part of [expr.Calculus].
func (w *formulaWriter) Power(x expr.Term, n int) expr.Term {
	switch n {
	case 1:
		return x
	case 2:
		return w.Apply(expr.Sqr, x)
	}
	return w.apply(expr.PowInt, n, x)
}

// Apply is part of [expr.Calculus].
func (w *formulaWriter) Apply(op expr.Op, args ...expr.Term) expr.Term {
	if op == expr.Mul && args[0] == w.Number(1) {
		return args[1]
	}
	return w.apply(op, 0, args...)
}

// evaluate returns the term for root, and the conditions under which that is defined and continuous.
func (w *formulaWriter) evaluate(root *expr.Node) (value expr.Term, conditions []expr.Condition) {
	expr.Walk(func(n *expr.Node) {
		site, x := expr.Site{Calculus: w, N: n.N}, n.Value.Range
		switch {
		case n.Op == expr.Const && x.Lo() == x.Hi():
			site.Z = w.Number(x.Lo())
		case n.Op == expr.Const:
			site.Z = w.intern(fmt.Sprint("range ", x.Lo(), x.Hi()), term{code: jen.Qual(intervalPath, "New").Call(float(x.Lo()), float(x.Hi())), note: n.Value.String()})
		case n.Op.IsLeaf():
			site.Z = w.intern(fmt.Sprint(n.Op, n.N), term{op: n.Op, code: w.leaf(n)})
		default:
			var args [3]expr.Term
			for i, arg := range n.Args {
				args[i] = w.sites[arg].Z
			}
			site.Z, site.X, site.Y, site.W = w.apply(n.Op, n.N, args[:len(n.Args)]...), args[0], args[1], args[2]
			if expr.MayFail(n, n.Args) {
				conditions = append(conditions, n.Op.Operator().Domain(site))
			}
			if rule := n.Op.Operator().Continuity; rule != nil && !n.Fixed {
				conditions = append(conditions, rule(site))
			}
		}
		w.sites[n] = site
	}, root)
	return w.sites[root].Z, conditions
}

// differentiate returns the derivative of an evaluated expression by each variable that has one, in reverse mode.
func (w *formulaWriter) differentiate(root *expr.Node) map[int]expr.Term {
	var order []*expr.Node
	expr.Walk(func(n *expr.Node) {
		if !n.Fixed && !n.Op.IsLeaf() {
			order = append(order, n)
		}
	}, root)
	slopes, adjoints := map[int]expr.Term{}, map[*expr.Node]expr.Term{}
	credit := func(n *expr.Node, share expr.Term) {
		if sum, begun := slopes[n.N]; n.Op == expr.Var && begun {
			share = w.Apply(expr.Add, sum, share)
		} else if sum, begun := adjoints[n]; begun {
			share = w.Apply(expr.Add, sum, share)
		}
		if n.Op == expr.Var {
			slopes[n.N] = share
		} else {
			adjoints[n] = share
		}
	}
	credit(root, w.Number(1))
	for _, n := range slices.Backward(order) {
		adjoint, reached := adjoints[n]
		for i := 0; reached && i < len(n.Args); i++ {
			if n.Args[i].Fixed {
				continue
			}
			if share := n.Op.Operator().Slope(w.sites[n], adjoint, i); share != expr.Zero {
				credit(n.Args[i], share)
			}
		}
	}
	return slopes
}

// write returns the code for a term, after adding to g the statements that it still needs.
func (w *formulaWriter) write(g *jen.Group, at expr.Term, names *int) jen.Code {
	t := &w.terms[at]
	switch {
	case t.name != "":
		return jen.Id(t.name)
	case t.code != nil && t.note == "":
		return t.code
	}
	code := t.code
	if code == nil {
		var args []jen.Code
		for _, arg := range t.args {
			args = append(args, w.write(g, arg, names))
		}
		if t.op == expr.PowInt {
			args = append(args, jen.Lit(t.n))
		}
		code = jen.Qual(home(t.op), t.op.Operator().GoName).Call(args...)
	}
	*names++
	t.name = "α" + strconv.Itoa(*names)
	if statement := g.Id(t.name).Op(":=").Add(code); t.note != "" && t.note[0] != '[' {
		statement.Comment(commentText(t.note))
	}
	return jen.Id(t.name)
}
