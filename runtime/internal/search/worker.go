package search

import (
	"math"
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/auto"
	"github.com/hc4gen/hc4gen/runtime/internal/contract"
	"github.com/hc4gen/hc4gen/runtime/internal/prove"
	"github.com/hc4gen/hc4gen/runtime/internal/sbox"
	"github.com/hc4gen/hc4gen/runtime/internal/split"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// publishEvery is the number of projections between updates of the statistics.
const publishEvery = 1 << 20

// A worker explores boxes depth first on one goroutine.
type worker struct {
	_        [64]byte // keeps other workers off these cache lines
	search   *Search
	first    bool
	space    *system.Space
	members  []sbox.Member
	laneSet  *laneSet // made when first needed
	queue    *sbox.SBox
	fewBoxes int // queue is faster than laneSet for so many
	splitter split.Splitter
	judge    *auto.Judge // nil unless the method is Auto
	// cell is the part of space that splits gave to the box. It follows the box in
	// each entry of the stack, but only if there is a judge to prove roots.
	cell    []interval.Interval
	stack   stack
	race    race
	probing bool   // the box will be explored again
	help    func() // made once, so that starting the worker does not allocate

	counts, published Stats
	charged           int64 // nodes counted against MaxNodes
	inherited         int64 // effort of the search that this one took over
	_                 [64]byte
}

func newWorker(s *Search, first bool) *worker {
	problem := s.problem
	w := &worker{search: s, first: first, space: system.NewSpace(problem.System, problem.Constants)}
	w.space.Interrupt = s.interrupted
	w.members = problem.members()
	w.queue = sbox.New(w.soloMembers(), problem.Ratio)
	w.splitter = split.Splitter{Domains: problem.Domains, Eps: problem.Eps}
	if problem.Auto {
		n := contract.NewNode(problem.System, w.space, &w.splitter, w.members, problem.Ratio, problem.Vector)
		if w.judge = auto.New(n); problem.NewBrancher != nil {
			w.judge.Brancher = problem.NewBrancher(n)
		}
		w.cell = make([]interval.Interval, problem.System.Width)
	} else {
		w.lanes()
	}
	w.help = func() {
		defer s.helpers.Done()
		w.run()
	}
	w.stack.stride = problem.System.Width + len(w.cell)
	w.race.reset(w.stack.stride)
	return w
}

func (w *worker) reset() {
	w.stack.clear()
	w.space.ResetCounts()
	if w.judge != nil {
		w.judge.Reset()
		w.tellDomain()
		w.race.reset(w.stack.stride)
	}
	w.counts, w.published, w.charged, w.inherited = Stats{}, Stats{}, 0, 0
}

// load fills a stack entry from a box of the model's variables. Fresh variables
// start unbounded, since what another box left in them does not hold here. So
// does the cell, unless other boxes may lie next to this one.
func (w *worker) load(entry, box []interval.Interval, hasNeighbours bool) {
	for i := copy(entry, box); i < len(entry); i++ {
		entry[i] = interval.Entire()
	}
	if hasNeighbours {
		copy(entry[len(w.space.Box):], box)
	}
}

func (w *worker) run() {
	defer w.publish()
	for w.explore() && w.search.steal(w) {
	}
}

// explore empties the stack, and returns false if it was stopped first.
func (w *worker) explore() bool {
	if w.judge != nil && w.judge.HasPlain() {
		return w.exploreRacing()
	}
	for w.stack.len() > 0 {
		if w.judge == nil && w.laneSet != nil && w.stack.len() > w.fewBoxes {
			return w.exploreLanes(w.laneSet)
		}
		if !w.attend(1) {
			return false
		}
		n := w.next()
		w.settle(n, w.decide(n))
	}
	return true
}

// next takes the newest box from the stack.
func (w *worker) next() node {
	n, entry := w.stack.pop()
	w.enter(entry)
	w.counts.Nodes++
	return n
}

// enter makes a stack entry the worker's box and cell.
func (w *worker) enter(entry []interval.Interval) { copy(w.cell, entry[copy(w.space.Box, entry):]) }

// bounds returns the part of the box that is reported.
func (w *worker) bounds() []interval.Interval { return w.space.Box[:len(w.splitter.Domains)] }

// matters reports whether splitting a variable of the box just judged could decide anything.
func (w *worker) matters(variable int) bool {
	if w.judge != nil {
		return w.judge.Matters(variable)
	}
	return w.splitter.Splittable(variable, w.space.Box[variable])
}

// decide narrows the box and decides its fate.
func (w *worker) decide(n node) prove.Verdict {
	if w.judge != nil {
		return w.judge.Decide(n.split)
	}
	if n.split == split.None {
		w.queue.WakeAll()
	} else {
		w.queue.Wake(n.split)
	}
	if !w.queue.Propagate(w.space) {
		return prove.Verdict{Kind: prove.Refuted}
	}
	return w.bisect(n)
}

// bisect is the verdict of round-robin splitting on a propagated box.
func (w *worker) bisect(n node) prove.Verdict {
	variable := w.splitter.RoundRobin(w.space.Box, n.split)
	if variable == split.None {
		return prove.Verdict{Kind: prove.Undecided}
	}
	lower, upper := w.splitter.Split(variable, w.space.Box[variable])
	return prove.Verdict{Kind: prove.Split, Variable: variable, Lower: lower, Upper: upper}
}

var (
	statuses = [...]Status{prove.Unique: Unique, prove.Inner: Inner, prove.Undecided: Undecided}
	causes   = [...]Cause{prove.BeyondFloats: BeyondFloats, prove.Pole: Pole, prove.Redundant: Redundant}
)

// settle acts on a verdict.
func (w *worker) settle(n node, v prove.Verdict) {
	switch {
	case v.Kind == prove.Split && w.search.suspended.Load():
		w.push(node{split.None, n.share}) // narrowed so far; it may need no split once that is done
	case v.Kind == prove.Split:
		if !w.setAside(n) {
			w.branch(n, v.Variable, v.Lower, v.Upper)
		}
	case v.Kind == prove.Refuted:
		w.counts.Explored += n.share
	case v.Kind == prove.Undecided && w.search.interrupted():
		w.push(n) // the work on it may have been cut short
	default:
		w.finish(n, Box{Status: statuses[v.Kind], Bounds: w.bounds(), Isolation: v.Isolation, Doubt: w.doubt(v.Doubt)})
	}
}

func (w *worker) doubt(d prove.Doubt) Doubt {
	doubt := Doubt{Cause: causes[d.Cause], Residual: d.Residual}
	if lines := w.search.problem.Lines; d.Cause == prove.Pole && d.Source < len(lines) {
		doubt.Line = int(lines[d.Source])
	}
	return doubt
}

// finish reports the worker's box, if the limit on solutions allows.
func (w *worker) finish(n node, b Box) {
	if !w.search.admit() {
		w.push(n)
		return
	}
	w.counts.Explored += n.share
	w.report(b)
}

// setAside deals with a box that is not worth splitting now, or ever, and reports whether it did.
func (w *worker) setAside(n node) bool {
	if w.search.horizon.active && w.putOff(n) {
		return true
	}
	if w.isBlind() {
		w.finish(n, Box{Status: Undecided, Bounds: w.bounds(), Doubt: Doubt{Cause: BeyondFloats}})
		return true
	}
	return false
}

func (w *worker) isBlind() bool { return w.search.blind.Load() && w.judge.Blind() }

// branch pushes both sides of a split. The lower goes on top and is explored
// first, unless it is far out in a vast domain and the upper is nearer.
func (w *worker) branch(n node, variable int, lower, upper interval.Interval) {
	w.pushSides(n, variable, lower, upper, w.search.horizon.active && lower.Hi() < -horizons[0])
}

func (w *worker) pushSides(n node, variable int, lower, upper interval.Interval, upperOnTop bool) {
	below, above := interval.New(math.Inf(-1), upper.Lo()), interval.New(lower.Hi(), math.Inf(1))
	if upperOnTop {
		lower, upper, below, above = upper, lower, above, below
	}
	w.pushSide(n, variable, upper, above)
	w.pushSide(n, variable, lower, below)
}

// push puts the worker's box and cell on its stack.
func (w *worker) push(n node) []interval.Interval {
	entry := w.stack.push(n)
	w.save(entry)
	return entry
}

func (w *worker) save(entry []interval.Interval) { copy(entry[copy(entry, w.space.Box):], w.cell) }

func (w *worker) pushSide(n node, variable int, side, cell interval.Interval) {
	entry := w.push(node{variable, n.share / 2})
	entry[variable] = side
	if len(w.cell) > 0 {
		entry[len(w.cell)+variable] = interval.Intersect(w.cell[variable], cell)
	}
}

// report posts an admitted box, unless it is a root that another node has found.
func (w *worker) report(b Box) {
	if b.Isolation != nil && !w.search.isNew(&b, w.probing || !private(b.Bounds, w.cell)) {
		w.search.solutions.Add(-1)
		return
	}
	if b.Status == Unique && w.liesOnSplit(b) {
		b.Status = Inner // the box on the other side may hold it, with solutions all around
	}
	if b.Status != Unique {
		b.Isolation = nil
	}
	if b.Doubt.Cause == BeyondFloats {
		w.search.blind.Store(true)
	}
	w.search.post(w, b)
}

// liesOnSplit reports whether b is a bare point, with no room proved around it, on
// a cut through a real variable.
func (w *worker) liesOnSplit(b Box) bool {
	for i, x := range b.Bounds {
		d := &w.splitter.Domains[i]
		if x.Lo() == w.cell[i].Lo() && x.Lo() != d.Lo || x.Hi() == w.cell[i].Hi() && x.Hi() != d.Hi {
			if !d.Integer && slices.Equal(b.Bounds, b.Isolation) {
				return true
			}
		}
	}
	return false
}

// attend does a worker's duties between nodes, and reports whether to go on.
// It leaves at least keep boxes on the stack.
func (w *worker) attend(keep int) bool {
	s := w.search
	if !w.withinLimits() {
		return false
	}
	if s.hungry.Load() && w.stack.len() > keep {
		s.share(w)
	}
	if w.first && s.mail.Load() {
		s.deliverMail()
	}
	if w.first && !s.spawned && w.space.Cost() > soloCost && w.stack.len() > keep {
		s.spawn()
	}
	return true
}

// withinLimits accounts for the work done, and reports whether to go on.
func (w *worker) withinLimits() bool {
	s := w.search
	if limit := s.problem.MaxNodes; limit > 0 {
		if s.nodes.Add(w.counts.Nodes-w.charged) >= limit {
			s.halt()
		}
		w.charged = w.counts.Nodes
	}
	if w.first && w.effort() > s.horizon.deadline {
		s.horizon.overdue = true
		s.pause()
	}
	if w.space.Projections+w.counts.Nodes-w.published.Projections-w.published.Nodes > publishEvery {
		w.publish()
	}
	return !s.interrupted()
}

// second is about the effort that a core makes in a second. Budgets are counted in
// it rather than on a clock, so that a search can be repeated.
const second = 100_000_000

func (w *worker) effort() int64 {
	const perNode = 50
	return w.inherited + w.space.Cost() + perNode*w.counts.Nodes
}

func (w *worker) publish() {
	w.counts.Revisions, w.counts.Projections = w.space.Revisions, w.space.Projections
	s := w.search
	s.mu.Lock()
	defer s.mu.Unlock()
	s.total.Nodes += w.counts.Nodes - w.published.Nodes
	s.total.Revisions += w.counts.Revisions - w.published.Revisions
	s.total.Projections += w.counts.Projections - w.published.Projections
	s.total.Explored += w.counts.Explored - w.published.Explored
	w.published = w.counts
}
