// Package incumbent looks for feasible points with a low objective, and proves them.
package incumbent

import (
	"math"
	"math/rand/v2"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/lanes"
	"github.com/hc4gen/hc4gen/runtime/internal/local"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

var inf = math.Inf(1)

// A Problem is one part of an objective. Its owner may change the values of Constants,
// Domains, Slack and Start between searches.
type Problem struct {
	system.Summand
	Vector *lanes.Engine // nil without vector code
	// Constants has zero for the slack, so an equation's value is by how much it is missed.
	Constants []interval.Interval
	Domains   []kernel.Domain
	Slack     float64
	// Start, if not nil, is the first point to try. It has NaN for a variable without a guess.
	Start []float64
}

// A Hint is where the search is.
type Hint struct {
	// Box has been narrowed, and ends with the objective. The first of a search is the whole domain.
	Box   []interval.Interval
	Guide []float64 // the least point of the box's relaxation, or nil
	Last  bool      // try its middle whatever the budget, as no other call may come for its points
	// Only a value below Beat is of use, and one below Enough does for the whole box.
	Beat, Enough float64
	Cost         int64 // of the search so far, without the finder's
}

// A Finder belongs to one worker.
type Finder struct {
	// Best holds a feasible point, whose objective is in Value, once Improve has returned true.
	Best  []interval.Interval
	Value interval.Interval

	problem   *Problem
	space     *system.Space
	verifier  verifier
	functions functions
	solver    *local.Solver // made when first needed
	diver     *diver        // likewise
	integers  []int
	random    rand.PCG
	budget    budget

	hint      *Hint
	beat      float64             // the least value that is known
	improved  bool                // in this call
	region    []interval.Interval // the hull of the boxes so far
	point     []float64
	calls     int
	found     bool // Best is of this search
	undefined bool // the objective was, at the last point that was offered
	rough     bool // Best has not been polished
}

// New returns a finder that cuts long work short once interrupt returns true.
func New(p *Problem, interrupt func() bool) *Finder {
	n := p.Variables
	boxes := make([]interval.Interval, 2*n)
	f := &Finder{problem: p, space: system.NewSpace(p.System, p.Constants), Best: boxes[:n:n], region: boxes[n:], point: make([]float64, n)}
	f.space.Interrupt = interrupt
	f.verifier.init(p, f.space)
	f.Reset()
	return f
}

// Reset readies the finder for a new search.
func (f *Finder) Reset() {
	f.space.ResetCounts()
	f.functions.reset()
	f.random.Seed(1, 2)
	f.budget, f.calls, f.found, f.rough, f.integers = budget{}, 0, false, false, f.integers[:0]
	for v := range f.region {
		if f.region[v] = interval.Empty(); f.problem.Domains[v].Integer {
			f.integers = append(f.integers, v)
		}
	}
}

// Cost returns the work of this search so far, as [system.Space.Cost] does.
func (f *Finder) Cost() int64 { return f.space.Cost() }

// Improve is called for each box that survives pruning, and reports whether it found a point below Beat.
func (f *Finder) Improve(h *Hint) bool {
	f.hint, f.beat, f.improved = h, h.Beat, false
	if f.calls++; f.calls == 1 {
		f.widenRegion()
		f.begin()
	} else {
		f.proceed()
	}
	if h.Last {
		f.insist()
	}
	return f.improved
}

func (f *Finder) widenRegion() {
	for v := range f.region {
		f.region[v] = interval.Hull(f.region[v], f.hint.Box[v])
	}
}

// satisfied reports whether the box needs no better point.
func (f *Finder) satisfied() bool { return f.beat < f.hint.Enough }

// begin tries the likeliest points, which need no solver, and then descends.
func (f *Finder) begin() {
	box := f.hint.Box
	if f.problem.Start != nil {
		f.setStart()
		f.offer(f.point)
	}
	f.setMiddle()
	if f.offer(f.point); f.satisfied() {
		return
	}
	if f.setNearestZero() {
		f.offer(f.point)
	}
	// Powers and logarithms are often least beside zero, but undefined there.
	if !f.satisfied() && f.undefined && f.setBesideZero() {
		f.offer(f.point)
	}
	if f.satisfied() {
		return
	}
	f.prepare()
	if f.problem.Start != nil {
		f.setStart()
		f.solveFrom(f.point, box)
	}
	switch {
	case f.found && len(f.integers) == 0 && !f.solver.Constrained():
		f.polish()
	case !f.found || f.problem.Start == nil:
		f.setOffCentre()
		f.solveFrom(f.point, box)
	}
	f.budget.begin(f.Cost())
}

// proceed spends what the budget allows on one box.
func (f *Finder) proceed() {
	for tactic := range tactics {
		if f.satisfied() || !f.budget.allows(tactic, f.hint) {
			continue
		}
		before, beat := f.Cost(), f.beat
		f.prepare()
		switch tactic {
		case probing:
			f.probe()
		case solving:
			f.solveInBox()
		case hopping:
			f.hop()
		}
		f.polish()
		f.budget.book(tactic, f.Cost()-before+1, f.hint, beat-f.beat > 1e-4*math.Abs(f.beat))
	}
}

// insist tries a box's middle, whatever the budget.
func (f *Finder) insist() {
	f.setMiddle()
	if f.verifier.load(f.point) && f.verifier.value().Hi() < f.beat && !f.offer(f.point) {
		f.prepare()
		f.solveFrom(f.point, f.hint.Box)
	}
}

// prepare readies the solver for a tactic.
func (f *Finder) prepare() {
	if f.solver == nil {
		f.functions.init(f.problem, f.space, f.verifier.constraints)
		f.solver = local.New(&f.functions, len(f.point), f.functions.rows)
	}
	f.widenRegion()
	f.solver.Slack = f.problem.Slack
	f.functions.allow(longest(f.hint))
}

// offer makes x the best point, if it is feasible as it is and better.
func (f *Finder) offer(x []float64) bool {
	if !f.verifier.load(x) {
		return false
	}
	value := f.verifier.value()
	f.undefined = value.Hi() == inf
	return value.Hi() < f.beat && f.verifier.holds() && f.take(value)
}

// take makes the box that was verified the best, if it is better.
func (f *Finder) take(value interval.Interval) bool {
	if !(value.Hi() < f.beat) {
		return false
	}
	copy(f.Best, f.space.Box)
	f.rough = f.rough || f.beat-value.Hi() > 1e-9*math.Abs(value.Hi())
	f.Value, f.beat, f.improved, f.found = value, value.Hi(), true, true
	return true
}
