package elaborate

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/source"
	"github.com/hc4gen/hc4gen/gen/internal/syntax"
	"github.com/hc4gen/hc4gen/interval"
)

// below and above stand in for infinite ends where a number is needed.
var (
	above = expr.Constant(expr.Number{Range: interval.New(math.MaxFloat64, math.Inf(1))})
	below = expr.Apply(expr.Neg, above)
)

// finite returns the ends of s, with stand-ins for infinite ones.
func (s span) finite() (lo, hi *expr.Node) { return cmp.Or(s.lo, below), cmp.Or(s.hi, above) }

// isWide tells an interval from the enclosure of one number.
func isWide(n *expr.Node) bool {
	return !(n.Value.Range.Width() <= 1e-9*(1+min(n.Value.Range.Mag(), 1e300)))
}

func holdsParameter(n *expr.Node) (found bool) {
	if n.Op != expr.Const {
		expr.Walk(func(n *expr.Node) { found = found || n.Op == expr.Param || n.Op.OverRows() }, n)
	}
	return found
}

// pointOf evaluates inf, mid or sup of a constant.
func (e *elaborator) pointOf(callee *syntax.Node, a array) array {
	pos, name := callee.Pos, strings.ToLower(callee.Text)
	return e.newArray(pos, a.shape).set(func(page, row, column int) *expr.Node {
		value := a.at(page, row, column)
		if !value.Fixed {
			e.log.Failf(pos, "%s takes a constant, but this depends on a variable or an argument", callee.Text)
		}
		ends := e.endsOf(pos, value)
		if ends.lo == nil && name != "sup" || ends.hi == nil && name != "inf" {
			e.log.Failf(pos, "%s of an unbounded interval is not a number", callee.Text)
		}
		point := ends.lo
		if name == "sup" {
			point = ends.hi
		} else if name == "mid" && ends.lo != ends.hi {
			point = e.apply(pos, expr.Div, e.apply(pos, expr.Add, ends.lo, ends.hi), expr.Literal(2))
		}
		if point.Op != expr.Const {
			e.ends[point] = span{point, point}
		}
		return point
	})
}

// endsOf returns the least and the greatest value of a constant over all values of
// its unknowns and parameters. Each is exact, or else evaluates to an enclosure.
func (e *elaborator) endsOf(pos source.Pos, n *expr.Node) span {
	if ends, known := e.ends[n]; known {
		return ends
	}
	switch {
	case n.Op == expr.Const && n.Newest == 0:
		return span{n, n}
	case n.Op == expr.Const && n.Origin == nil:
		return e.unknowns[n.Newest-1]
	}
	unknowns, repeats, size := e.unknownsIn(n)
	e.spend(pos, size)
	r := reach{span: span{n, n}, tight: true}
	switch {
	case repeats && holdsParameter(n):
		r = e.corners(pos, n, unknowns)
	case repeats:
		r = e.searched(pos, n)
	case len(unknowns) > 0:
		r = e.reach(pos, n)
	}
	if !r.tight {
		// The least value lies between n's own lower bound and any value that it takes.
		r.lo = expr.Apply(expr.Min, n, e.orElse(pos, expr.Literal(0), r.lo, n))
		r.hi = expr.Apply(expr.Max, n, e.orElse(pos, expr.Literal(0), r.hi, n))
	}
	if r.lo == below {
		r.lo = nil
	}
	if r.hi == above {
		r.hi = nil
	}
	loose := func(end *expr.Node) bool { return end != nil && end.Op == expr.Const && isWide(end) }
	if repeats && !r.tight || loose(r.lo) || loose(r.hi) {
		e.log.Warnf(pos, "the exact ends of this range are not known, so they are only enclosed")
	}
	if !slices.ContainsFunc(unknowns, func(n *expr.Node) bool { return n.Op != expr.Param }) {
		e.ranges[r.span] = unknowns
	}
	e.hold(pos, 2)
	e.ends[n] = r.span
	return r.span
}

// unknownsIn lists the unknowns and parameters of a constant, and reports
// whether one occurs twice. size counts the nodes that it looked at.
func (e *elaborator) unknownsIn(n *expr.Node) (unknowns []*expr.Node, repeats bool, size int) {
	varies := map[*expr.Node]bool{}
	var visit func(*expr.Node) bool
	visit = func(n *expr.Node) bool {
		if known, seen := varies[n]; seen {
			repeats = repeats || known
			return known
		}
		found := false
		switch {
		case e.isOneNumber(n):
		case n.Op.IsLeaf() && n.Origin == nil:
			unknowns, found = append(unknowns, n), true
		default:
			for _, arg := range n.Unfolded().Args {
				found = visit(arg) || found
			}
		}
		varies[n] = found
		return found
	}
	visit(n)
	return unknowns, repeats, len(varies)
}

// isOneNumber reports whether a constant plainly has no range, though its
// enclosure may have some width.
func (e *elaborator) isOneNumber(n *expr.Node) bool {
	return n.Op == expr.Const && n.Newest == 0 || n.Op == expr.LowerEnd || n.Op.OverRows() || e.isCount(n) || e.ends[n] == span{n, n}
}

// substitute rebuilds a constant with these values for its unknowns.
func (e *elaborator) substitute(n *expr.Node, unknowns []*expr.Node, value func(i int) *expr.Node) *expr.Node {
	done := map[*expr.Node]*expr.Node{}
	for i, unknown := range unknowns {
		done[unknown] = value(i)
	}
	var rebuild func(*expr.Node) *expr.Node
	rebuild = func(n *expr.Node) *expr.Node {
		if done[n] == nil && e.isOneNumber(n) {
			return n
		}
		if done[n] == nil {
			form := n.Unfolded()
			args := slices.Clone(form.Args)
			for i, arg := range args {
				args[i] = rebuild(arg)
			}
			done[n] = expr.Rebuild(form.Op, form.N, args...)
		}
		return done[n]
	}
	return rebuild(n)
}

// search finds the ends of a constant without parameters by branch and bound. Both
// are n itself if it is not surely defined anywhere.
func (e *elaborator) search(n *expr.Node, unknowns []*expr.Node, budget int) (ends span, steps int) {
	box := make([]expr.Ends, len(unknowns))
	for i, unknown := range unknowns {
		lo, hi := e.unknowns[unknown.Newest-1].finite()
		box[i] = expr.Ends{lo.Value, hi.Value}
	}
	f := e.substitute(n, unknowns, expr.Variable)
	least, down := expr.Least(f, box, budget)
	negated, up := expr.Least(expr.Apply(expr.Neg, f), box, budget)
	if least.Range.IsEmpty() || negated.Range.IsEmpty() {
		return span{n, n}, down + up
	}
	return span{expr.Constant(least), expr.Constant(expr.Fold(expr.Neg, 0, negated))}, down + up
}

// parameterEnds returns the ends of the range that a parameter is set to.
func (e *elaborator) parameterEnds(pos source.Pos, p *expr.Node) span {
	// A default such as [0, exp(2)] lies further inside its bounds than one rounding
	// explains. The end is widened by that much while the parameter has that bound.
	lowerEnd := func(p *expr.Node, bound float64, written *expr.Node) *expr.Node {
		end := expr.Apply(expr.LowerEnd, p)
		slack := interval.New(bound, written.Value.Range.Hi())
		if slack.Subset(interval.LowerEnd(slack)) || math.IsInf(slack.Width(), 0) {
			return end
		}
		distance := expr.Apply(expr.Abs, expr.Apply(expr.Sub, end, expr.Literal(bound)))
		room := expr.Apply(expr.Max, expr.Apply(expr.Sub, expr.Literal(slack.Width()), distance), expr.Literal(0))
		return expr.Apply(expr.Add, end, expr.Apply(expr.Mul, expr.Constant(expr.Number{Range: interval.New(0, 1)}), room))
	}
	neg := func(n *expr.Node) *expr.Node { return expr.Apply(expr.Neg, n) }
	if p.DatumIndex() >= 0 {
		return span{expr.Apply(expr.LowerEnd, p), neg(expr.Apply(expr.LowerEnd, neg(p)))}
	}
	bounds := e.model.Parameters[p.N].Default
	lo, hi := e.endsOf(pos, e.defaults[p.N]).finite()
	e.hold(pos, 4)
	return span{lowerEnd(p, bounds.Lo(), lo), neg(lowerEnd(neg(p), -bounds.Hi(), neg(hi)))}
}
