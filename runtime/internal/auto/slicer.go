package auto

import (
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/sbox"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// SliceRatio ends the propagation of a slice early, as most of its gain comes first.
const SliceRatio = 0.1

// A serialSlicer is 3BCID: it refutes slices from each end until one survives,
// and takes all between those two as one.
type serialSlicer struct {
	space       *system.Space
	queue       *sbox.SBox
	whole, hull []interval.Interval
}

// NewSlicer returns a slicer that takes one slice at a time, and propagates the
// first form of each constraint.
func NewSlicer(sys *system.System, space *system.Space) Slicer {
	var members []sbox.Member
	for _, forms := range sys.BySource() {
		members = append(members, &forms[0])
	}
	return &serialSlicer{space, sbox.New(members, SliceRatio), make([]interval.Interval, sys.Width), make([]interval.Interval, sys.Width)}
}

func (*serialSlicer) Worth() float64 { return 0.005 }

// Cut returns the point that ends the first i of n slices of a bounded x. It never
// decreases with i, so the slices cover x.
func Cut(x interval.Interval, i, n int) float64 {
	if i == n {
		return x.Hi()
	}
	return min(x.Lo()+float64((x.Hi()-x.Lo())*(float64(i)/float64(n))), x.Hi())
}

func (s *serialSlicer) Slice(variable int) bool {
	const slices = 8
	box := s.space.Box
	x := box[variable]
	if !(x.Mag() < sbox.Far) {
		return true
	}
	copy(s.whole, box)
	survivors := 0
	try := func(from, to int) bool {
		copy(box, s.whole)
		box[variable] = interval.New(Cut(x, from, slices), Cut(x, to, slices))
		s.space.Work += int64(len(box) / 4)
		if s.queue.Wake(variable); !s.queue.Propagate(s.space) {
			return false
		}
		if survivors++; survivors == 1 {
			copy(s.hull, box)
			return true
		}
		for i, y := range box {
			s.hull[i] = interval.Hull(s.hull[i], y)
		}
		return true
	}
	low, high := 0, slices-1
	for low < slices && !try(low, low+1) {
		low++
	}
	for high > low && !try(high, high+1) {
		high--
	}
	if high > low+1 {
		try(low+1, high)
	}
	copy(box, s.hull)
	return survivors > 0
}
