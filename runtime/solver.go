package runtime

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/lanes"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// A Solver searches one model, as often as asked, and reuses its memory. It is
// not safe for concurrent use, except for [Solver.Stats].
type Solver struct {
	model     *Model
	options   Options
	system    *system.System
	vector    *lanes.Engine // nil unless the engine has lanes
	constants []interval.Interval
	domain    []interval.Interval
	start     []Box // nil for the whole domain
	search    search
	result    boxList
	collect   func(Box) bool
}

// NewSolver returns a solver, or an error if the options do not suit the model
// or the processor.
func NewSolver(model *Model, options Options) (*Solver, error) {
	options, sys, err := options.resolve(model)
	if err != nil {
		return nil, err
	}
	s := &Solver{model: model, options: options, system: sys, domain: model.Domain()}
	if s.options.Engine, s.vector, err = model.engine(options.Engine, sys); err != nil {
		return nil, err
	}
	for bounds := range slices.Chunk(model.kernel.Constants, 2) {
		s.constants = append(s.constants, interval.New(bounds[0], bounds[1]))
	}
	s.collect = func(b Box) bool {
		s.result.add(b)
		return true
	}
	s.search.init(s)
	return s, nil
}

// Solve searches until it is done, ctx ends or a limit is reached. The result's
// memory is reused by the next call.
func (s *Solver) Solve(ctx context.Context) Result {
	s.result.reset()
	s.search.run(ctx, s.collect)
	boxes := s.result.boxes
	slices.SortFunc(boxes, compareBoxes)
	return Result{boxes, len(boxes) == 0 || boxes[len(boxes)-1].Status != Pending, s.Stats()}
}

// Boxes searches as Solve does, but yields each box as it is found, and keeps
// none. If the search stops early, pending boxes come last.
func (s *Solver) Boxes(ctx context.Context) iter.Seq[Box] {
	return func(yield func(Box) bool) {
		s.search.run(ctx, func(b Box) bool {
			return yield(Box{b.Status, slices.Clone(b.Bounds), slices.Clone(b.Isolation)})
		})
	}
}

// Stats describes the last search. During a search it may be called from any
// goroutine, and lags a little.
func (s *Solver) Stats() Stats { return s.search.stats() }

// Contract narrows box in place by propagation alone, without allocating. If it
// finds that the box holds no solution, it empties the box and returns false.
// It panics unless box has an interval for each variable.
func (s *Solver) Contract(box []interval.Interval) bool {
	w := s.search.workers[0]
	if !s.load(box) || !w.queue.Contract(w.space) {
		setEmpty(box)
		return false
	}
	copy(box, w.space.Box)
	return true
}

// load gives a caller's box to the first worker, or empties it if it is partly empty.
func (s *Solver) load(box []interval.Interval) bool {
	s.checkLength(box)
	if slices.ContainsFunc(box, interval.Interval.IsEmpty) {
		setEmpty(box)
		return false
	}
	w := s.search.workers[0]
	w.load(w.space.Box, box, false)
	return true
}

func setEmpty(box []interval.Interval) {
	for i := range box {
		box[i] = interval.Empty()
	}
}

func (s *Solver) checkLength(box []interval.Interval) {
	if len(box) != len(s.domain) {
		panic(fmt.Sprintf("hc4gen: a box of %d intervals for %d variables", len(box), len(s.domain)))
	}
}
