package elaborate

import (
	"slices"
	"strings"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/source"
	"github.com/hc4gen/hc4gen/gen/internal/syntax"
)

// traceEnds records the exact ends of arithmetic on interval constants, since the
// result's enclosure has rounded them.
func (e *elaborator) traceEnds(pos source.Pos, op expr.Op, args []*expr.Node, result *expr.Node) {
	arithmetic := slices.Contains([]expr.Op{expr.Add, expr.Sub, expr.Mul, expr.Div, expr.Neg}, op)
	if result.Op != expr.Const || !arithmetic || !slices.ContainsFunc(args, func(n *expr.Node) bool { return e.ends[n] != span{} }) {
		return
	}
	x, y := e.endsOf(args[0]), e.endsOf(args[len(args)-1])
	var corners []*expr.Node
	for _, a := range [...]*expr.Node{x.lo, x.hi} {
		for _, b := range [...]*expr.Node{y.lo, y.hi} {
			if a == nil || b == nil || isWide(a) || isWide(b) {
				return
			}
			corners = append(corners, expr.Apply(op, []*expr.Node{a, b}[:len(args)]...))
		}
	}
	e.spend(pos, 10*exactCost(corners[0].Value.Bits()))
	e.hold(pos, 4)
	e.ends[result] = span{expr.Join(expr.Min, corners), expr.Join(expr.Max, corners)}
}

// isWide tells an interval from the enclosure of one number.
func isWide(n *expr.Node) bool {
	return !(n.Value.Range.Width() <= 1e-9*(1+min(n.Value.Range.Mag(), 1e300)))
}

// pointOf evaluates inf, mid or sup of a constant.
func (e *elaborator) pointOf(callee *syntax.Node, a array) array {
	pos := callee.Pos
	return e.newArray(pos, a.shape).set(func(page, row, column int) *expr.Node {
		value := a.at(page, row, column)
		if value.Op != expr.Const {
			e.log.Failf(pos, "%s takes a constant that is known when the spec is read", callee.Text)
		}
		ends, known := e.ends[value]
		switch name := strings.ToLower(callee.Text); {
		case !known:
			if isWide(value) {
				e.log.Warnf(pos, "the exact ends of this interval are not known, so %s stands for any value in it", callee.Text)
			}
			return value
		case name == "inf" && ends.lo != nil:
			return ends.lo
		case name == "sup" && ends.hi != nil:
			return ends.hi
		case ends.lo == nil || ends.hi == nil:
			e.log.Failf(pos, "%s of an unbounded interval is not a number", callee.Text)
		}
		return e.apply(pos, expr.Div, e.apply(pos, expr.Add, ends.lo, ends.hi), expr.Literal(2))
	})
}

// thick returns the constant that is only known to lie in a range.
func (e *elaborator) thick(pos source.Pos, ends span) *expr.Node {
	for _, end := range [...]*expr.Node{ends.lo, ends.hi} {
		if end != nil && end.Op != expr.Const {
			e.log.Failf(pos, "the bounds of an interval constant must be known when the spec is read")
		}
	}
	if ends.lo != nil && ends.hi != nil && expr.Apply(expr.Sub, ends.lo, ends.hi).Is(0) {
		return ends.lo
	}
	n := expr.Constant(expr.Number{Range: ends.hull()})
	e.hold(pos, 2)
	e.ends[n] = ends
	return n
}

func (e *elaborator) ball(n *syntax.Node) array {
	centres, radius := e.evaluate(n.Args[0]), e.scalar(n.Args[1])
	if radius.Value.Range.Lo() < 0 {
		e.log.Failf(n.Args[1].Pos, "a radius must be a constant that is not negative")
	}
	return e.newArray(n.Pos, centres.shape).set(func(page, row, column int) *expr.Node {
		centre := centres.at(page, row, column)
		return e.thick(n.Pos, span{e.apply(n.Pos, expr.Sub, centre, radius), e.apply(n.Pos, expr.Add, centre, radius)})
	})
}
