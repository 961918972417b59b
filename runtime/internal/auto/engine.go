package auto

import (
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/lanes"
	"github.com/hc4gen/hc4gen/runtime/internal/sbox"
	"github.com/hc4gen/hc4gen/runtime/internal/split"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// A propagator narrows the space's box.
type propagator interface {
	Wake(variable int)
	WakeAll()
	// Propagate returns false if the box holds no solution.
	Propagate() bool
}

// A slicer cuts a bounded variable into slices, propagates each, and narrows the
// space's box to the hull of those that survive.
type slicer interface {
	// Begin is called whenever something else has changed the box.
	Begin()
	// Slice returns false if no slice survives.
	Slice(variable int) bool
}

// useEngine gives the pruner its propagation, of members, and its slicer. Without
// vector code, engine is nil.
func (p *Pruner) useEngine(sys *system.System, members []sbox.Member, ratio float64, engine *lanes.Engine) {
	var tight []sbox.Member
	for _, forms := range sys.BySource() {
		tight = append(tight, &forms[0])
	}
	if engine == nil {
		// Most of a slice's gain comes first, so its propagation ends early.
		const sliceRatio = 0.1
		p.queue, p.shaver.worth = serial{sbox.New(members, ratio), p.space}, 0.005
		p.shaver.slicer = &serialSlicer{serial{sbox.New(tight, sliceRatio), p.space}, make([]interval.Interval, sys.Width), make([]interval.Interval, sys.Width)}
		return
	}
	// Lanes end sooner still, as all wait for the slowest. They wake the same
	// constraints, so nothing is gained by running those in blocks.
	const sliceRatio, blockSize = 0.3, 0
	p.queue = lanes.NewSlicer(lanes.NewBatch(*engine, sys, p.space), members, ratio, blockSize)
	p.shaver.slicer = lanes.NewSlicer(lanes.NewBatch(*engine, sys, p.space), tight, sliceRatio, blockSize)
	p.shaver.worth = 0.01
}

type serial struct {
	*sbox.SBox
	space *system.Space
}

func (s serial) Propagate() bool { return s.SBox.Propagate(s.space) }

// A serialSlicer is 3BCID: it refutes slices from each end until one survives,
// and takes all between those two as one.
type serialSlicer struct {
	serial
	whole, hull []interval.Interval
}

func (*serialSlicer) Begin() {}

func (s *serialSlicer) Slice(variable int) bool {
	const slices = 8
	box := s.space.Box
	copy(s.whole, box)
	survivors := 0
	try := func(from, to int) bool {
		copy(box, s.whole)
		box[variable] = split.Slice(box[variable], from, to, slices)
		s.space.Work += int64(len(box) / 4)
		if s.Wake(variable); !s.Propagate() {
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
