package runtime

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"sync/atomic"

	"github.com/hc4gen/hc4gen/internal/numeric/sorting"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/search"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// A Solver searches one model, as often as asked, and reuses its memory. It is
// not safe for concurrent use, except for [Solver.Stats].
type Solver struct {
	model    *Model
	engine   Engine
	problem  search.Problem
	search   search.Search
	system   *system.System // the problem's, before memberships are joined
	extender extender       // nil unless the model is extended

	options    Options
	loosened   equalities                // of the objective's program
	optimizer  *optimizer                // made when first needed
	optimizing atomic.Pointer[optimizer] // the same, if the last search was its

	domain, start []interval.Interval
	joined        equalities

	boxes   []Box
	sorter  sorting.Sorter[Box]
	arena   search.Arena
	collect func(search.Box) bool // made once, so that Solve does not allocate
}

var (
	errNoModel   = errors.New("the model is nil")
	errSearching = errors.New("the solver is in the middle of a search; leave the Boxes loop first, or use a second solver")
)

// NewSolver returns a solver, or an error if the options do not suit the model
// or the processor.
func NewSolver(model *Model, options Options) (*Solver, error) {
	if model == nil {
		return nil, errNoModel
	}
	if len(model.names) == 0 {
		return nil, fmt.Errorf("%s has only functions, and no variable to solve for", model.Name())
	}
	s := &Solver{model: model, options: options, domain: model.Domain(), start: model.Domain()}
	var err error
	if s.problem, s.engine, err = options.problem(model); err != nil {
		return nil, err
	}
	s.collect = func(b search.Box) bool {
		s.boxes = append(s.boxes, publicBox(s.arena.Keep(b)))
		return true
	}
	switch s.system = s.problem.System; {
	case model.extend != nil:
		if s.extender, err = model.extend(s); err != nil {
			return nil, err
		}
	case s.system != nil: // or else the tool wants it only to optimise
		s.joinMemberships()
		s.search.Init(&s.problem)
	}
	return s, nil
}

// Solve searches until it is done, ctx ends or a limit is reached. The result's
// memory is reused by the next call; see [Result.Clone]. It panics if the solver
// is searching already, as it is inside a [Solver.Boxes] loop.
func (s *Solver) Solve(ctx context.Context) Result {
	s.mustBeIdle("Solve")
	s.optimizing.Store(nil)
	s.arena.Reset()
	s.boxes = s.boxes[:0]
	s.search.Run(ctx, s.confined(), s.collect)
	s.sorter.Sort(s.boxes, compareBoxes)
	return Result{s.boxes, len(s.boxes) == 0 || s.boxes[len(s.boxes)-1].Status != Pending, s.Stats()}
}

// Boxes searches as Solve does, but yields boxes as they are found, and keeps
// none. Those that are not unique may be held back a little, to be merged. If the
// search stops early, pending boxes come last.
func (s *Solver) Boxes(ctx context.Context) iter.Seq[Box] {
	return func(yield func(Box) bool) {
		s.mustBeIdle("Boxes")
		s.optimizing.Store(nil)
		s.search.Run(ctx, s.confined(), func(b search.Box) bool { return yield(publicBox(b).clone()) })
	}
}

// Resume makes the next search go on from the result of one that stopped. It
// explores only the pending boxes, and does not report the unique ones again.
// It panics unless each box has an interval for each variable.
func (s *Solver) Resume(boxes []Box) {
	s.mustBeIdle("Resume")
	s.search.Resume(func(yield func(search.Box) bool) {
		for _, b := range boxes {
			if s.checkLength(b.Bounds); !yield(b.internal()) {
				return
			}
		}
	})
}

// Stats describes the last search. During a search it may be called from any
// goroutine, and lags a little.
func (s *Solver) Stats() Stats {
	if o := s.optimizing.Load(); o != nil {
		return s.optimizerStats(o)
	}
	c := s.search.Stats()
	return Stats{s.engine, c.Elapsed, c.Nodes, c.Revisions, c.Projections, c.Solutions, c.Explored, c.Eps, interval.Interval{}}
}

// Contract narrows box in place by propagation alone, without allocating. If it
// finds that the box holds no solution, it empties the box and returns false.
// It panics unless box has an interval for each variable.
func (s *Solver) Contract(box []interval.Interval) bool {
	s.checkLength(box)
	return s.search.Contract(box)
}

// ContractBatch is [Solver.Contract] for many boxes, several at a time if the
// engine has lanes. It returns the number that are not left empty. Lanes wake
// each other's constraints, so a box may be narrowed a little more or less.
func (s *Solver) ContractBatch(boxes [][]interval.Interval) (feasible int) {
	for _, box := range boxes {
		s.checkLength(box)
	}
	return s.search.ContractBatch(boxes)
}

func (s *Solver) checkLength(box []interval.Interval) {
	if err := s.lengthError(box); err != nil {
		panic("hc4gen: " + err.Error())
	}
}

func (s *Solver) lengthError(box []interval.Interval) error {
	if len(box) != len(s.domain) {
		return fmt.Errorf("a box of %d intervals for %d variables", len(box), len(s.domain))
	}
	return nil
}

func (s *Solver) mustBeIdle(method string) {
	if s.search.Running() {
		panic("hc4gen: " + method + ": " + errSearching.Error())
	}
}
