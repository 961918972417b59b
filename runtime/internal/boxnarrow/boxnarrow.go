// Package boxnarrow enforces box consistency, which does not suffer from a
// variable's repeated occurrences as HC4revise does.
package boxnarrow

import (
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// maxDepth makes the slices at a domain's ends 2^-maxDepth of its width.
const maxDepth = 5

// A Narrower moves each bound of a constraint's variables inward, to the first
// slice that neither evaluation nor a Newton step in that variable can refute.
type Narrower struct {
	*system.Constraint
	slopes []interval.Interval
}

// New returns a narrower for a constraint that has a gradient.
func New(c *system.Constraint) *Narrower {
	return &Narrower{c, make([]interval.Interval, len(c.Variables))}
}

// Idempotent is false: narrowing one variable may help another.
func (*Narrower) Idempotent() bool { return false }

// Contract returns false if the box holds no solution.
func (n *Narrower) Contract(s *system.Space) bool {
	for i, variable := range n.Variables {
		x := s.Box[variable]
		lowest := n.outermost(s, i, x, maxDepth, false)
		if lowest.IsEmpty() {
			return false
		}
		highest := n.outermost(s, i, interval.New(lowest.Lo(), x.Hi()), maxDepth, true)
		if s.Box[variable] = interval.New(lowest.Lo(), highest.Hi()); highest.IsEmpty() {
			return false
		}
	}
	return true
}

// outermost returns the lowest or the highest slice of x that survives, or the
// empty interval. It leaves any value in the box for variable i of the scope.
func (n *Narrower) outermost(s *system.Space, i int, x interval.Interval, depth int, highest bool) interval.Interval {
	if x = n.newton(s, i, x); x.IsEmpty() || depth == 0 {
		return x
	}
	first, second, ok := x.Split(0.5)
	if !ok {
		return x
	}
	if highest {
		first, second = second, first
	}
	if slice := n.outermost(s, i, first, depth-1, highest); !slice.IsEmpty() {
		return slice
	}
	return n.outermost(s, i, second, depth-1, highest)
}

func (n *Narrower) newton(s *system.Space, i int, x interval.Interval) interval.Interval {
	domain := &s.Box[n.Variables[i]]
	*domain = x
	whole := n.Differentiate(s, n.slopes)
	if n.Refuted(whole) {
		return interval.Empty()
	}
	if !whole.Smooth {
		return x
	}
	centre := interval.Point(x.Mid())
	*domain = centre
	middle := n.Evaluate(s)
	if !middle.Defined {
		return x
	}
	offset := interval.MulRev(interval.Sub(n.Target(), middle.Value), interval.Sub(x, centre), n.slopes[i])
	return interval.Intersect(x, interval.Add(centre, offset))
}
