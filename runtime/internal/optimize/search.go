package optimize

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hc4gen/hc4gen/internal/handover/frontier"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/incumbent"
	"github.com/hc4gen/hc4gen/runtime/internal/lanes"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// Costs are counted, not timed, so that a search by one worker can be repeated.
const (
	// soloCost is the work done before other workers start.
	soloCost = 100_000
	// patience is the least work, about a fifth of a second, that goes on once the gap seems unable to close.
	patience = 20_000_000
)

// mostBytes bounds the memory of the open boxes. Beyond it, each is searched depth first.
var mostBytes = 256 << 20

// A Search coordinates workers. Each takes a part's box with the least bound, dives into
// it, and gives back what it leaves open. The parts take turns.
type Search struct {
	problem *Problem
	// loose and exact are the constants with the slack, and with zero for it.
	loose, exact []interval.Interval
	exactVector  lanes.Engine
	parts        []part
	ctx          context.Context
	due          func() bool
	helpers      sync.WaitGroup
	spare        []interval.Interval // room for any part's box
	stop         atomic.Bool
	nodes        atomic.Int64

	mu      sync.Mutex
	changed sync.Cond
	workers []*worker
	active  []*part // those that may have open boxes
	turn    int     // in active
	busy    int     // workers that hold a box
	bytes   int     // of the open boxes
	cost    int64
	giveUp  int64   // the cost at which an obstacle ends the search, or 0
	stalled float64 // the gap when that was set
	status  Status
	began   time.Time
	running bool
}

// Init readies the search for a problem.
func (s *Search) Init(problem *Problem) {
	s.problem, s.changed.L = problem, &s.mu
	s.loose, s.exact = slices.Clone(problem.Constants), slices.Clone(problem.Constants)
	var exactVector *lanes.Engine
	if problem.Vector != nil {
		s.exactVector, exactVector = *problem.Vector, &s.exactVector
	}
	s.setConstants(len(problem.Constants))
	s.parts = make([]part, len(problem.Parts))
	for i, summand := range problem.Parts {
		p := &s.parts[i]
		p.Problem = incumbent.Problem{Summand: summand, Vector: exactVector, Constants: s.exact, Domains: make([]kernel.Domain, len(summand.Of)), Slack: problem.Slack, Start: summand.Guess}
		p.index, p.open.width, p.held, p.best = i, summand.Width, make([]float64, problem.Workers), make([]interval.Interval, len(summand.Of))
		s.spare = slices.Grow(s.spare, summand.Width)
		s.setDomains(p)
	}
	s.workers = []*worker{newWorker(s, 0)}
	for i := range s.parts {
		s.workers[0].examiner(&s.parts[i])
	}
}

// setConstants takes the first so many from the problem.
func (s *Search) setConstants(count int) {
	p := s.problem
	copy(s.loose, p.Constants[:count])
	copy(s.exact, p.Constants[:count])
	if s.loose[p.SlackAt] = interval.New(-p.Slack, p.Slack); p.Vector != nil {
		p.Vector.SetConstants(s.loose[:count])
		s.exactVector.SetConstants(s.exact[:count])
	}
}

func (s *Search) setDomains(p *part) {
	for v, variable := range p.Of {
		p.Domains[v] = s.problem.Domains[variable]
		p.Domains[v].OwnTolerance = false // it is the gap that ends splitting
	}
}

// Run searches until the gap is closed or cannot be, ctx ends, or a limit is reached. An
// exchange in ctx may give it a state to start from, and it fails only if that does not fit.
func (s *Search) Run(ctx context.Context) error {
	exchange := frontier.In(ctx)
	if err := s.begin(ctx, exchange); err != nil {
		return err
	}
	s.workers[0].run()
	s.helpers.Wait()
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.review(); !s.status.Complete && s.isExhausted() {
		s.status.Obstacle = cmp.Or(s.status.Obstacle, s.obstacle(), Imprecise)
	}
	if s.status.Complete {
		s.status.Explored, s.status.Obstacle = 1, ""
	}
	s.status.Elapsed, s.running, s.ctx, s.due = time.Since(s.began), false, nil, nil
	if exchange != nil {
		s.report(exchange)
	}
	return nil
}

func (s *Search) begin(ctx context.Context, exchange *frontier.Exchange) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.began, s.status = time.Now(), Status{Least: interval.Entire()}
	s.setConstants(s.problem.Settable)
	s.chooseSublevels()
	s.active, s.turn, s.busy, s.bytes, s.cost, s.giveUp = s.active[:0], 0, 0, 0, 0, 0
	s.stop.Store(false)
	s.nodes.Store(0)
	for i := range s.parts {
		p := &s.parts[i]
		p.reset()
		s.setDomains(p)
		s.active = append(s.active, p)
	}
	if exchange != nil && exchange.From != nil {
		if err := s.restore(exchange.From); err != nil {
			return err
		}
	} else {
		s.seed()
	}
	for _, p := range s.active {
		s.bytes += p.open.len() * p.open.bytes()
	}
	for _, w := range s.workers {
		w.reset()
	}
	if s.ctx, s.running = ctx, true; exchange != nil {
		s.due = exchange.Due
	}
	s.review()
	return nil
}

func (s *Search) seed() {
	for i := range s.parts {
		box := s.spare[:s.parts[i].Width]
		for v := range box {
			box[v] = interval.Entire()
		}
		s.parts[i].openBox(box, -inf, 1/float64(len(s.parts)))
	}
}

func (s *Search) interrupted() bool {
	if !s.stop.Load() && (s.ctx.Err() != nil || s.due != nil && s.due()) {
		s.stop.Store(true) // idle workers are woken when this one gives its boxes back
	}
	return s.stop.Load()
}

// take gives a worker the next part's best box, or returns nil if the search is over. The mutex is held.
func (s *Search) take(w *worker) *part {
	for skipped := 0; !s.stop.Load(); {
		if s.turn >= len(s.active) {
			s.turn, s.active = 0, slices.DeleteFunc(s.active, func(p *part) bool { return p.leastOpen() == inf })
			if s.review(); len(s.active) == 0 || s.stop.Load() {
				break
			}
		}
		p := s.active[s.turn]
		s.turn++
		if p.open.least() >= p.cutoff.load() || s.bytes > mostBytes && p.cutoff.load() < p.purged {
			s.bytes -= p.open.len() * p.open.bytes()
			s.status.Explored += p.purge()
			s.bytes += p.open.len() * p.open.bytes()
		}
		if p.open.len() > 0 {
			p.held[w.index], s.busy, s.bytes = p.open.least(), s.busy+1, s.bytes-p.open.bytes()
			w.stack.push(p.open.pop())
			w.rival, w.deep = p.open.least(), s.bytes > mostBytes
			return p
		}
		if skipped++; skipped >= len(s.active) && s.busy > 0 {
			s.changed.Wait()
			skipped = 0
		}
	}
	s.stop.Store(true)
	s.changed.Broadcast()
	return nil
}

// giveBack ends a worker's dive. The mutex is held.
func (s *Search) giveBack(w *worker, p *part) {
	for len(w.stack.nodes) > 0 {
		p.open.push(w.stack.pop(p.Width))
		s.bytes += p.open.bytes()
	}
	s.publish(w, p)
	p.held[w.index], s.busy = inf, s.busy-1
	if w.index == 0 && !w.spawned && s.cost > soloCost {
		s.spawn()
	}
	s.changed.Broadcast()
}

// publish books what a worker has done in a part. The mutex is held.
func (s *Search) publish(w *worker, p *part) {
	t := &w.tally
	if p.floor = min(p.floor, t.floor, t.stuck); t.stuck < p.stuck {
		p.stuck, p.obstacle = t.stuck, t.obstacle
	}
	s.status.Nodes += t.nodes
	s.status.Revisions += t.revisions
	s.status.Projections += t.projections
	s.status.Explored += t.explored
	s.cost += t.cost
	*t = newTally()
}

func (s *Search) spawn() {
	s.workers[0].spawned = true
	for i := 1; i < s.problem.Workers; i++ {
		if i == len(s.workers) {
			s.workers = append(s.workers, newWorker(s, i))
		}
		s.helpers.Add(1)
		go s.workers[i].help()
	}
}

// offer takes a proved point, if it is the part's best.
func (s *Search) offer(p *part, best []interval.Interval, value interval.Interval) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !(value.Hi() < p.value.Hi()) {
		return
	}
	if p.setBest(best, value); len(s.parts) == 1 {
		s.review()
	} else {
		p.allow(p.tolerance)
	}
}

// Status may be called from any goroutine. During a run it lags a little.
func (s *Search) Status() Status {
	s.mu.Lock()
	defer s.mu.Unlock()
	status := s.status
	if s.running {
		status.Elapsed = time.Since(s.began)
	}
	return status
}

// Best sets the parts' variables in box to the best point of the last run, and returns the value
// there. That is empty if the run found none.
func (s *Search) Best(box []interval.Interval) (value interval.Interval) {
	for i := range s.parts {
		p := &s.parts[i]
		if !p.hasBest() {
			return interval.Empty()
		}
		for v, variable := range p.Of {
			box[variable] = p.best[v]
		}
		value = interval.Add(value, p.value)
	}
	return value
}
