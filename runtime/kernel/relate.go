package kernel

import (
	"github.com/hc4gen/hc4gen/interval"
)

// AtMost narrows x to the numbers that are at most some member of bound.
func AtMost(x, bound interval.Interval) interval.Interval {
	return interval.New(x.Lo(), min(x.Hi(), bound.Hi()))
}

// AtLeast narrows x to the numbers that are at least some member of bound.
func AtLeast(x, bound interval.Interval) interval.Interval {
	return interval.New(max(x.Lo(), bound.Lo()), x.Hi())
}
