// Package split decides which variables can be split, and where.
package split

import (
	"cmp"
	"math"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// fraction is off centre because solutions often lie at a domain's middle,
// and one that lies on a cut has to be searched for on both sides.
const fraction = 0.45

// None stands for no variable.
const None = -1

// A Splitter knows the model's own variables. Fresh ones are never split.
type Splitter struct {
	Domains []kernel.Domain
	Eps     float64
}

// Splittable reports whether x, a domain of the variable, is still too wide.
// For a fresh one, which may be tiny, that only says that it is worth narrowing.
func (s *Splitter) Splittable(variable int, x interval.Interval) bool {
	if variable >= len(s.Domains) {
		return x.Width() > max(s.Eps*min(1, cmp.Or(Least(x), 1)), 0x1p-40*Least(x), 0x1p-1000)
	}
	width, d := x.Hi()-x.Lo(), &s.Domains[variable]
	switch {
	case d.Integer:
		if width < 1 {
			return false
		}
		if x.Mag() < 1<<52 {
			return true
		}
	case d.OwnTolerance:
		if width <= d.AbsTolerance || width <= d.RelTolerance*min(x.Mag(), math.MaxFloat64) {
			return false
		}
	case width <= s.Eps:
		return false
	}
	if width > 0x1p-50*x.Mag() && width > 0x1p-1000 {
		return true
	}
	_, _, ok := x.Split(fraction)
	return ok
}

// RoundRobin returns the next splittable variable after last, or None.
func (s *Splitter) RoundRobin(box []interval.Interval, last int) int {
	for range s.Domains {
		if last++; last == len(s.Domains) {
			last = 0
		}
		if s.Splittable(last, box[last]) {
			return last
		}
	}
	return None
}

// Split cuts x, a splittable domain of the variable. A vast one is cut on a log scale.
func (s *Splitter) Split(variable int, x interval.Interval) (lower, upper interval.Interval) {
	lower, upper, _ = x.Split(fraction)
	switch near, far := max(Least(x), 1), x.Mag(); {
	case far > vastRatio*near && far <= math.MaxFloat64:
		return s.Peel(variable, x, float64(math.Sqrt(near)*math.Sqrt(far)))
	case s.Domains[variable].Integer:
		return s.cutAt(variable, x, lower.Hi())
	}
	return lower, upper
}

// Peel cuts x at a magnitude that it holds inside, on the side where it reaches farther.
func (s *Splitter) Peel(variable int, x interval.Interval, magnitude float64) (lower, upper interval.Interval) {
	if x.Hi() < x.Mag() {
		magnitude = -magnitude
	}
	return s.cutAt(variable, x, magnitude)
}

func (s *Splitter) cutAt(variable int, x interval.Interval, cut float64) (lower, upper interval.Interval) {
	if whole := math.Floor(cut); s.Domains[variable].Integer && math.Abs(whole) < 1<<52 && whole >= x.Lo() && whole+1 <= x.Hi() {
		return interval.New(x.Lo(), whole), interval.New(whole+1, x.Hi())
	}
	return interval.New(x.Lo(), cut), interval.New(cut, x.Hi())
}

// vastRatio leaves the customary stand-in for no bound, 1e8, to plain bisection,
// which is faster there.
const vastRatio = 1 << 32

// Vast reports whether x spans so many orders of magnitude that its middle says nothing of it.
func Vast(x interval.Interval) bool { return x.Mag()/vastRatio > max(Least(x), 1) }

// Certain returns the part of a domain that is surely within its declared bounds. It may be empty.
func Certain(d *kernel.Domain) interval.Interval {
	lo, hi := d.Lo, d.Hi
	if d.LoSlack > 0 {
		lo = interval.Add(interval.Point(lo), interval.Point(d.LoSlack)).Hi()
	}
	if d.HiSlack > 0 {
		hi = interval.Sub(interval.Point(hi), interval.Point(d.HiSlack)).Lo()
	}
	return interval.New(lo, hi)
}

// IsUnknown reports whether a variable with this domain needs an equation to fix it.
func IsUnknown(d *kernel.Domain) bool { return !d.Integer && d.Lo != d.Hi }

// Least returns the smallest magnitude in x.
func Least(x interval.Interval) float64 { return max(x.Lo(), -x.Hi(), 0) }

// NearestZero returns the member of x with that magnitude.
func NearestZero(x interval.Interval) float64 { return max(x.Lo(), min(x.Hi(), 0)) }

// Slice returns slices from to to-1 of a bounded x that is cut into n. The cuts
// never decrease, so the slices cover x.
func Slice(x interval.Interval, from, to, n int) interval.Interval {
	cut := func(i int) float64 {
		if i == n {
			return x.Hi()
		}
		return min(x.Lo()+float64((x.Hi()-x.Lo())*(float64(i)/float64(n))), x.Hi())
	}
	return interval.New(cut(from), cut(to))
}
