package elaborate

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/source"
	"github.com/hc4gen/hc4gen/internal/numeric/round"
	"github.com/hc4gen/hc4gen/interval"
)

// oddRoots tracks powers such as x^(1/3), which people expect to be real roots
// for a negative base. They are judged in finished constraints, where a branch of
// chi or an implication has been shielded from the points that do not take it.
type oddRoots struct {
	written map[[2]*expr.Node]powerSite // by base and exponent
	judged  map[*expr.Node]bool         // bases
	steps   int                         // of all searches for a negative base
}

// A powerSite says where a power was built, and how early.
type powerSite struct {
	pos   source.Pos
	order int
}

// isOddRoot reports whether an exponent is a fraction with an odd denominator.
func isOddRoot(exponent *expr.Node) bool {
	if exponent.Op != expr.Const || !exponent.Value.IsExact() || exponent.Value.IsPoint() {
		return false // a float's denominator is a power of two
	}
	return !exponent.Value.Rat().IsInt() && exponent.Value.Rat().Denom().Bit(0) == 1
}

func (e *elaborator) noteOddRoot(pos source.Pos, base, exponent *expr.Node) {
	if !isOddRoot(exponent) {
		return
	}
	if base.Op == expr.Const && base.Value.Range.Hi() < 0 && e.guarded == 0 {
		e.log.Failf(pos, "this power of a negative number is undefined; %s", realRootAdvice(exponent))
	}
	roots := &e.oddRoots
	if roots.written == nil {
		roots.written, roots.judged = map[[2]*expr.Node]powerSite{}, map[*expr.Node]bool{}
	}
	if key := [2]*expr.Node{base, exponent}; roots.written[key].order == 0 {
		roots.written[key] = powerSite{pos, len(roots.written) + 1}
	}
}

func (e *elaborator) warnOfOddRoots(pos source.Pos, c expr.Constraint) {
	roots := &e.oddRoots
	if roots.written == nil {
		return
	}
	var powers []*expr.Node
	expr.Walk(func(n *expr.Node) {
		if n.Op == expr.Pow && isOddRoot(n.Args[1]) {
			powers = append(powers, n)
		}
	}, c.Left, c.Right)
	// A power as it was typed comes before those that diff derives from it.
	site := func(n *expr.Node) powerSite {
		return cmp.Or(roots.written[[2]*expr.Node(n.Args)], powerSite{pos, math.MaxInt})
	}
	slices.SortStableFunc(powers, func(a, b *expr.Node) int { return cmp.Compare(site(a).order, site(b).order) })
	for _, n := range powers {
		if !roots.judged[n.Args[0]] && e.findsNegative(n.Args[0]) {
			e.log.Warnf(site(n).pos, "this base can be negative, and there the power is undefined; %s", realRootAdvice(n.Args[1]))
		}
		roots.judged[n.Args[0]] = true
	}
}

// realRootAdvice says how to write x^exponent so that x may be negative.
func realRootAdvice(exponent *expr.Node) string {
	const advice = "for the real root write "
	fraction := exponent.Value.Rat()
	switch numerator := fraction.Num(); {
	case fraction.Cmp(big.NewRat(1, 3)) == 0:
		return advice + "cbrt(x)"
	case fraction.Denom().Cmp(big.NewInt(3)) == 0 && numerator.Sign() > 0:
		return fmt.Sprintf(advice+"cbrt(x)^%v", numerator)
	case fraction.Denom().Cmp(big.NewInt(3)) == 0:
		return fmt.Sprintf(advice+"cbrt(x)^(%v)", numerator)
	case numerator.Bit(0) == 0:
		return fmt.Sprintf(advice+"abs(x)^(%v); cbrt is for cube roots", fraction)
	}
	return fmt.Sprintf(advice+"sign(x)*abs(x)^(%v); cbrt is for cube roots", fraction)
}

// findsNegative reports whether a short search found a point of the declared domains
// where n is negative. An enclosure would not do: that of x^2 - 2*x + 2 reaches below zero.
func (e *elaborator) findsNegative(n *expr.Node) bool {
	const stepsEach, stepsInAll = 10_000, 1_000_000
	if e.oddRoots.steps > stepsInAll || expr.UsesTables(n) {
		return false
	}
	var box []expr.Ends
	axes := map[*expr.Node]*expr.Node{}
	var onAxes func(*expr.Node) *expr.Node
	onAxes = expr.Mapper(func(n *expr.Node, args []*expr.Node) *expr.Node {
		e.oddRoots.steps++
		switch {
		case n.Op == expr.Param:
			return onAxes(e.defaults[n.N])
		case n.Op == expr.LowerEnd: // one number, which does not follow the parameter's axis
			unknowns, _, _ := e.unknownsIn(n.Args[0])
			whole := e.substitute(n.Args[0], unknowns, func(i int) *expr.Node { return e.defaults[unknowns[i].N] })
			return expr.Constant(expr.Number{Range: interval.LowerEnd(whole.Value.Range)})
		case !n.Op.IsLeaf() || e.isOneNumber(n):
			return n.With(args)
		case n.Origin != nil:
			return onAxes(n.Origin)
		case axes[n] == nil:
			ends, integer := e.declaredEnds(n)
			if axes[n], box = expr.Variable(len(box)), append(box, ends); integer {
				axes[n] = expr.Apply(expr.Floor, axes[n])
			}
		}
		return axes[n]
	})
	f := onAxes(n)
	// Moderate values come first, or the search would spend itself where f overflows.
	for _, reach := range [...]float64{1e2, 1e9, math.Inf(1)} {
		part := nearZero(box, reach)
		least, steps := expr.Least(f, part, stepsEach)
		if e.oddRoots.steps += steps; least.Range.Hi() < 0 || slices.Equal(part, box) {
			return least.Range.Hi() < 0
		}
	}
	return false
}

// nearZero cuts each range to [-reach, reach], unless it lies outside that.
func nearZero(box []expr.Ends, reach float64) []expr.Ends {
	box = slices.Clone(box)
	for i, ends := range box {
		if ends[0].Range.Hi() < -reach && -reach < ends[1].Range.Lo() {
			box[i][0] = expr.Float(-reach)
		}
		if ends[0].Range.Hi() < reach && reach < ends[1].Range.Lo() {
			box[i][1] = expr.Float(reach)
		}
	}
	return box
}

// declaredEnds returns the range of a variable or an interval constant, without what
// rounding outward has added to it.
func (e *elaborator) declaredEnds(n *expr.Node) (ends expr.Ends, integer bool) {
	if n.Op == expr.Const {
		lo, hi := e.unknowns[n.Newest-1].finite()
		return expr.Ends{lo.Value, hi.Value}, false
	}
	d := e.model.Variables[n.N].Domain
	lo, hi := max(round.AddUp(d.Lo, d.LoSlack), -math.MaxFloat64), min(-round.AddUp(-d.Hi, d.HiSlack), math.MaxFloat64)
	switch {
	case lo > hi: // no float is surely inside
		around := expr.Number{Range: interval.New(d.Lo, d.Hi)}
		return expr.Ends{around, around}, false
	case d.Integer:
		lo = min(math.Ceil(lo), hi)
	}
	return expr.Ends{expr.Float(lo), expr.Float(hi)}, d.Integer
}
