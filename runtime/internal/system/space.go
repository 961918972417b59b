package system

import (
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// pollEvery is the number of projections between looks at Interrupt.
const pollEvery = 1 << 15

// A Space is one worker's box, with the memory that its kernels need.
type Space struct {
	kernel.Frame
	Box                    []interval.Interval // the start of Slots
	Revisions, Projections int64
	// Work is the cost of all that is not a revision, in projections.
	Work int64
	// Interrupt, if not nil, reports whether long work should be cut short.
	Interrupt func() bool
	Logic     Logic // nil unless the system has compounds

	nextPoll int64
}

// NewSpace returns a space for s. It shares constants with the caller.
func NewSpace(s *System, constants []interval.Interval) *Space {
	space := &Space{Frame: kernel.Frame{Slots: Padded[interval.Interval](s.Slots), Slopes: Padded[interval.Interval](s.Slots), Constants: constants}}
	if space.Box = space.Slots[:s.Width:s.Width]; s.NewLogic != nil {
		space.Logic = s.NewLogic(space)
	}
	return space
}

// Interrupted is cheap enough to ask at every revision. Stopping is always
// sound, as a box that is contracted less only holds more.
func (s *Space) Interrupted() bool { return s.Cost() >= s.nextPoll && s.poll() }

func (s *Space) poll() bool {
	if s.Interrupt != nil && s.Interrupt() {
		return true
	}
	s.nextPoll = s.Cost() + pollEvery
	return false
}

// ResetCounts starts the statistics again, for a new search.
func (s *Space) ResetCounts() {
	s.Revisions, s.Projections, s.Work, s.nextPoll = 0, 0, 0, 0
	s.Forget()
}

// Forget drops what compounds have learnt of earlier boxes.
func (s *Space) Forget() {
	if s.Logic != nil {
		s.Logic.Forget()
	}
}

// Cost measures time without a clock, so that a search can be repeated exactly.
func (s *Space) Cost() int64 { return s.Projections + s.Revisions + s.Work }

// Padded returns a slice that shares no cache line with another worker's memory.
func Padded[T any](n int) []T {
	const margin = 32
	return make([]T, n+2*margin)[margin : margin+n : margin+n]
}
