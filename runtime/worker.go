package runtime

import (
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/sbox"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// publishEvery is the number of projections between updates of the statistics.
const publishEvery = 1 << 20

// A worker explores boxes depth first on one goroutine.
type worker struct {
	_        [64]byte // keeps other workers off these cache lines
	search   *search
	first    bool
	space    *system.Space
	queue    *sbox.SBox
	splitter splitter
	stack    stack
	help     func() // made once, so that starting the worker does not allocate

	counts, published Stats
	charged           int64 // nodes counted against MaxNodes
	_                 [64]byte
}

func newWorker(s *search, first bool) *worker {
	solver := s.solver
	w := &worker{search: s, first: first, space: system.NewSpace(solver.system, solver.constants)}
	w.space.Interrupt = s.interrupted
	w.queue = sbox.New(members(solver.system, solver.options), solver.options.Ratio)
	w.splitter = splitter{solver.model.domains, solver.options.Eps}
	w.help = func() {
		defer s.helpers.Done()
		w.run()
	}
	w.stack.stride = solver.system.Width
	return w
}

func (w *worker) reset() {
	w.stack.clear()
	w.space.ResetCounts()
	w.counts, w.published, w.charged = Stats{}, Stats{}, 0
}

// load fills a stack entry from a box of the model's variables. Fresh variables
// start unbounded, since what another box left in them does not hold here.
func (w *worker) load(entry, box []interval.Interval) {
	for i := copy(entry, box); i < len(entry); i++ {
		entry[i] = interval.Entire()
	}
}

func (w *worker) run() {
	defer w.publish()
	for w.explore() && w.search.steal(w) {
	}
}

// explore empties the stack, and returns false if it was stopped first.
func (w *worker) explore() bool {
	box := w.space.Box
	for w.stack.len() > 0 {
		if !w.attend(1) {
			return false
		}
		n, entry := w.stack.pop()
		copy(box, entry)
		w.counts.Nodes++
		if !w.propagate(n) {
			w.counts.Explored += n.share
		} else if variable := w.splitter.roundRobin(box, n.split); variable != noSplit {
			w.branch(n, box, variable)
		} else {
			w.report(n, box, Box{Status: Undecided, Bounds: box[:len(w.splitter.domains)]})
		}
	}
	return true
}

func (w *worker) propagate(n node) bool {
	if n.split == noSplit {
		return w.queue.Contract(w.space)
	}
	w.queue.Wake(n.split)
	return w.queue.Propagate(w.space)
}

// branch pushes the two sides of entry, so that the lower is explored first.
func (w *worker) branch(n node, entry []interval.Interval, variable int) {
	lower, upper := w.splitter.split(variable, entry[variable])
	for _, side := range [...]interval.Interval{upper, lower} {
		child := w.stack.push(node{variable, n.share / 2})
		copy(child, entry)
		child[variable] = side
	}
}

// report ends a node with the box b, or, at the limit, puts its entry back.
func (w *worker) report(n node, entry []interval.Interval, b Box) {
	if !w.search.admit() {
		copy(w.stack.push(n), entry)
		return
	}
	w.counts.Explored += n.share
	w.search.post(w, b)
}

// attend does a worker's duties between nodes, and reports whether to go on.
// It leaves at least keep boxes on the stack.
func (w *worker) attend(keep int) bool {
	s := w.search
	if limit := s.solver.options.MaxNodes; limit > 0 {
		if s.nodes.Add(w.counts.Nodes-w.charged) >= limit {
			s.halt()
		}
		w.charged = w.counts.Nodes
	}
	if s.interrupted() {
		return false
	}
	if s.hungry.Load() && w.stack.len() > keep {
		s.share(w)
	}
	if w.space.Projections+w.counts.Nodes-w.published.Projections-w.published.Nodes > publishEvery {
		w.publish()
	}
	if w.first && s.mail.Load() {
		s.deliverMail()
	}
	if w.first && !s.spawned && w.space.Projections > soloProjections && w.stack.len() > keep {
		s.spawn()
	}
	return true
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
