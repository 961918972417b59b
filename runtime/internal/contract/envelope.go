package contract

import (
	"math"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// A plane says that a term's offset from its lower bound is within band of the sum of
// slopes times its operands' offsets. A sum's slopes are the lower bounds of its coefficients.
type plane struct {
	slopes [2]float64
	band   interval.Interval
}

// An envelope is what is known of a column on a box.
type envelope struct {
	bounds interval.Interval
	width  float64
	// usable is false if the column may be undefined, discontinuous or huge.
	usable bool
	// lopsided says that the column holds a function which bends mostly at one end, as exp
	// does on a wide interval. The first plane is then far from it nearly everywhere.
	lopsided bool
	// The first plane has the narrowest band. The others are closer on one side.
	planes [5]plane
	count  int
}

func (e *envelope) setBounds(x interval.Interval) {
	e.bounds, e.width, e.usable, e.count = x, x.Width(), x.Mag() < Huge, 0
}

func (e *envelope) add(slopeX, slopeY float64, band interval.Interval) {
	if max(slopeX, -slopeX, slopeY, -slopeY, band.Mag()) < Huge {
		e.planes[e.count] = plane{[2]float64{slopeX, slopeY}, band}
		e.count++
	}
}

func (e *envelope) low() interval.Interval     { return interval.Point(e.bounds.Lo()) }
func (e *envelope) offsets() interval.Interval { return interval.New(0, e.width) }

// envelopes has the envelope of each variable, and then of each term.
type envelopes struct {
	terms   *system.Terms
	columns []envelope
	outer   bool          // whether all planes are wanted, and not just the first
	space   *system.Space // for the terms' functions
	slope   [1]interval.Interval
}

func newEnvelopes(n *Node, outer bool) envelopes {
	terms := n.System.Terms()
	e := envelopes{terms: terms, outer: outer, columns: make([]envelope, len(n.Box)+len(terms.List))}
	if terms.Functions != nil {
		e.space = system.NewSpace(terms.Functions, nil)
	}
	return e
}

// update bounds every term on the node's box.
func (e *envelopes) update(n *Node) {
	for v, x := range n.Box {
		e.columns[v].setBounds(x)
	}
	if e.space != nil {
		e.space.Constants, e.space.Work = n.Constants, 0
	}
	for i := range e.terms.List {
		t, z := &e.terms.List[i], &e.columns[len(n.Box)+i]
		z.usable, z.lopsided, z.count = true, false, 0
		for _, operand := range t.Operands {
			z.usable = z.usable && e.columns[operand].usable
			z.lopsided = z.lopsided || e.columns[operand].lopsided
		}
		switch {
		case !z.usable:
		case t.Kind == system.Sum:
			e.sum(t, z)
		case t.Kind == system.Function:
			e.function(t, z, &e.columns[t.Operands[0]])
		case t.Kind == system.Constant:
			if value := t.Function.Evaluate(e.space); value.Defined {
				z.setBounds(value.Value)
				z.add(0, 0, z.offsets())
			}
		case t.Operands[0] == t.Operands[1]:
			z.square(&e.columns[t.Operands[0]], e.outer)
		default:
			z.product(&e.columns[t.Operands[0]], &e.columns[t.Operands[1]], e.outer)
		}
		z.usable = z.usable && z.count > 0
		n.Work += 4 * int64(len(t.Operands))
	}
	if e.space != nil {
		n.Work += 2 * e.space.Work
	}
}

func (e *envelopes) sum(t *system.Term, z *envelope) {
	bounds, base := t.Constant, t.Constant
	for k, c := range t.Coefficients {
		x := &e.columns[t.Operands[k]]
		bounds, base = interval.Add(bounds, interval.Mul(x.bounds, c)), interval.Add(base, interval.Mul(x.low(), c))
		if c.Lo() != c.Hi() {
			base = interval.Add(base, interval.Mul(interval.New(0, c.Width()), x.offsets()))
		}
	}
	if z.setBounds(bounds); z.usable {
		z.add(0, 0, interval.Sub(base, z.low()))
	}
}

// product sets McCormick's planes. For any point (a, b), xy is the tangent plane there
// plus (x - a)(y - b). That has one sign if the point is a corner.
func (z *envelope) product(x, y *envelope, outer bool) {
	if z.setBounds(interval.Mul(x.bounds, y.bounds)); !z.usable {
		return
	}
	base := interval.Sub(interval.Mul(x.low(), y.low()), z.low())
	a, b := x.bounds.Mid(), y.bounds.Mid()
	// In offsets the rest is (x - a)(y - b) - (a - x.lo)(b - y.lo).
	pa, pb := interval.Point(a), interval.Point(b)
	rest := interval.Sub(interval.Mul(interval.Sub(x.bounds, pa), interval.Sub(y.bounds, pb)), interval.Mul(interval.Sub(pa, x.low()), interval.Sub(pb, y.low())))
	z.add(b, a, interval.Add(base, rest))
	if !outer {
		return
	}
	area := interval.Mul(x.offsets(), y.offsets())
	above, below := interval.Add(base, area), interval.Sub(base, area)
	z.add(y.bounds.Lo(), x.bounds.Lo(), above)
	z.add(y.bounds.Hi(), x.bounds.Hi(), below)
	z.add(y.bounds.Hi(), x.bounds.Lo(), below)
	z.add(y.bounds.Lo(), x.bounds.Hi(), below)
}

// square sets tangents, as x² is its tangent at a plus (x - a)². The one in the middle
// is parallel to the secant, so its band ends there.
func (z *envelope) square(x *envelope, outer bool) {
	if z.setBounds(interval.Sqr(x.bounds)); !z.usable {
		return
	}
	base := interval.Sub(interval.Sqr(x.low()), z.low())
	for _, share := range [...]float64{0.5, 0, 1, 0.25, 0.75} {
		a := x.bounds.Lo() + float64(share*x.width)
		rest := interval.Sub(interval.Sqr(interval.Sub(x.bounds, interval.Point(a))), interval.Sqr(interval.Sub(interval.Point(a), x.low())))
		if z.add(2*a, 0, interval.Add(base, rest)); !outer {
			break
		}
	}
}

// A sample is a function's value and slope on some arguments.
type sample struct{ x, value, slope interval.Interval }

func (e *envelopes) sample(t *system.Term, x interval.Interval) (s sample, smooth bool) {
	slopes := &e.slope
	e.space.Box[len(e.space.Box)-1] = x
	result := t.Function.Differentiate(e.space, slopes[:])
	if !result.Smooth {
		slopes[0] = interval.Entire()
	}
	if !result.Defined {
		result.Value = interval.Entire()
	}
	return sample{x, result.Value, slopes[0]}, result.Smooth
}

// A curve is a function on an interval, sampled at the ends and the middle.
type curve struct {
	whole  sample
	points [3]sample
	bend   interval.Interval // has the signs of the second derivative
}

// function sets planes with the slope of the secant, and of the tangents at the ends.
func (e *envelopes) function(t *system.Term, z, x *envelope) {
	whole, smooth := e.sample(t, x.bounds)
	if z.setBounds(whole.value); !smooth || !z.usable {
		return
	}
	c := curve{whole: whole, bend: interval.Entire()}
	for i, at := range [...]float64{x.bounds.Lo(), x.bounds.Mid(), x.bounds.Hi()} {
		c.points[i], _ = e.sample(t, interval.Point(at))
	}
	if t.Sign != 0 {
		basis := [...]interval.Interval{system.Always: interval.Point(1), system.ByArgument: x.bounds, system.ByValue: whole.value}
		c.bend = interval.Mul(basis[t.Basis], interval.Point(t.Sign))
	}
	first, last := &c.points[0], &c.points[2]
	// On a very narrow interval the secant's slope is noise, or NaN.
	secant := (last.value.Mid() - first.value.Mid()) / x.width
	if !whole.slope.Contains(secant) {
		secant = whole.slope.Mid()
	} else if a, b := secant-first.slope.Mid(), last.slope.Mid()-secant; a*b >= 0 && math.Abs(a-b) > math.Abs(a+b)/5 {
		z.lopsided = true // on a parabola, a equals b
	}
	for _, slope := range [...]float64{secant, first.slope.Mid(), last.slope.Mid(), c.points[1].slope.Mid()} {
		if (z.count == 0 || e.outer) && max(slope, -slope) < Huge {
			z.add(slope, 0, interval.Sub(c.rest(slope), z.low()))
		}
	}
}

// rest encloses f(x) - slope*(x - its lower bound). The mean value form bounds that. So do,
// if f is convex, its ends from above and any tangent from below.
func (c *curve) rest(slope float64) interval.Interval {
	s, x := interval.Point(slope), c.whole.x
	rest := interval.Sub(c.whole.value, interval.Mul(s, interval.Sub(x, c.points[0].x)))
	convex, concave := c.bend.Lo() >= 0, c.bend.Hi() <= 0
	var values [3]interval.Interval
	for i, p := range c.points {
		values[i] = interval.Sub(p.value, interval.Mul(s, interval.Sub(p.x, c.points[0].x)))
		if !convex && !concave {
			p.slope = c.whole.slope
		}
		switch line := interval.Add(values[i], interval.Mul(interval.Sub(p.slope, s), interval.Sub(x, p.x))); {
		case convex:
			rest = kernel.AtLeast(rest, line)
		case concave:
			rest = kernel.AtMost(rest, line)
		default:
			rest = interval.Intersect(rest, line)
		}
	}
	if ends := interval.Hull(values[0], values[2]); convex {
		rest = kernel.AtMost(rest, ends)
	} else if concave {
		rest = kernel.AtLeast(rest, ends)
	}
	return rest
}
