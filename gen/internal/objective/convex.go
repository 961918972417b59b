package objective

import (
	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// A curvature says which of two things is known of a function of the variables.
type curvature struct{ convex, concave bool }

var affine = curvature{true, true}

func (c curvature) negated() curvature { return curvature{c.concave, c.convex} }

func (c curvature) plus(d curvature) curvature {
	return curvature{c.convex && d.convex, c.concave && d.concave}
}

// IsConvex reports whether the left side of one of a model's templates is plainly convex on all reals,
// whatever the tables hold. So is the sum of squares of a fit that is linear in its unknowns.
func IsConvex(model *expr.Model, template int32) bool {
	x, known := model.Extension, map[*expr.Node]curvature{}
	var of func(*expr.Node) curvature
	scaled := func(c curvature, factor *expr.Node) curvature {
		switch datum, size := factor.DatumIndex(), factor.Value.Range; {
		case c == affine || size.Lo() >= 0 || datum >= 0 && x.Data[datum].Kind == kernel.RowCount:
			return c
		case size.Hi() <= 0:
			return c.negated()
		}
		return curvature{}
	}
	rule := func(n *expr.Node) curvature {
		if sum := n.N - len(model.Variables) - len(x.Hidden); n.Op == expr.Var && sum >= 0 {
			step := x.Templates[x.Sums[sum].Step].Left
			return of(step.Args[1]).plus(curvature{step.Op == expr.Add, step.Op == expr.Add})
		}
		if n.Fixed || n.Op == expr.Var {
			return affine
		}
		first, last := n.Args[0], n.Args[len(n.Args)-1]
		switch {
		case n.Op == expr.Add:
			return of(first).plus(of(last))
		case n.Op == expr.Sub:
			return of(first).plus(of(last).negated())
		case n.Op == expr.Neg:
			return of(first).negated()
		case n.Op == expr.Mul && first.Fixed:
			return scaled(of(last), first)
		case (n.Op == expr.Mul || n.Op == expr.Div) && last.Fixed:
			return scaled(of(first), last)
		case n.Op == expr.Sqr || n.Op == expr.Abs || n.Op == expr.PowInt && n.N > 0 && n.N%2 == 0:
			return curvature{convex: of(first) == affine}
		case n.Op == expr.Exp || n.Op == expr.Max:
			return curvature{convex: of(first).convex && of(last).convex}
		}
		return curvature{}
	}
	of = func(n *expr.Node) curvature {
		if _, seen := known[n]; !seen {
			known[n] = rule(n)
		}
		return known[n]
	}
	return of(x.Templates[template].Left).convex
}
