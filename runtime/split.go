package runtime

import (
	"math"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// splitFraction is off centre because solutions often lie at a domain's middle,
// and one that lies on a cut has to be searched for on both sides.
const splitFraction = 0.45

// A splitter decides which of the model's variables can be split, and where.
type splitter struct {
	domains []kernel.Domain
	eps     float64
}

// splittable reports whether x, a domain of the variable, is still too wide.
func (s *splitter) splittable(variable int, x interval.Interval) bool {
	width, d := x.Hi()-x.Lo(), &s.domains[variable]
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
	case width <= s.eps:
		return false
	}
	if width > 0x1p-50*x.Mag() && width > 0x1p-1000 {
		return true
	}
	_, _, ok := x.Split(splitFraction)
	return ok
}

// roundRobin returns the next splittable variable after last, or noSplit.
func (s *splitter) roundRobin(box []interval.Interval, last int) int {
	for range s.domains {
		if last++; last == len(s.domains) {
			last = 0
		}
		if s.splittable(last, box[last]) {
			return last
		}
	}
	return noSplit
}

func (s *splitter) split(variable int, x interval.Interval) (lower, upper interval.Interval) {
	lower, upper, _ = x.Split(splitFraction)
	if cut := math.Floor(lower.Hi()); s.domains[variable].Integer && math.Abs(cut) < 1<<52 && cut >= x.Lo() && cut+1 <= x.Hi() {
		return interval.New(x.Lo(), cut), interval.New(cut+1, x.Hi())
	}
	return lower, upper
}
