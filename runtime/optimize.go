package runtime

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/lanes"
	"github.com/hc4gen/hc4gen/runtime/internal/optimize"
	"github.com/hc4gen/hc4gen/runtime/internal/split"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// A Goal is what a spec asks of its objective. It is empty if there is none.
type Goal string

// The goals.
const (
	Minimum Goal = "minimum"
	Maximum Goal = "maximum"
)

// Goal returns what [Solver.Optimize] looks for.
func (m *Model) Goal() Goal {
	switch {
	case m.kernel.Objective == nil:
		return ""
	case m.kernel.Objective.Maximum:
		return Maximum
	}
	return Minimum
}

// An Optimum is what is proved of an objective's best value. A point is feasible if it meets
// every inequality, misses no equation by more than [Options.Slack], and gives the objective a value.
// Two inequalities that pin an expression are an equation. The one equation that defines an objective variable is never missed.
type Optimum struct {
	// Value encloses the least value at feasible points, or the greatest for a [Maximum], whether
	// or not a point attains it. It is empty if no point is feasible.
	Value interval.Interval
	// Best holds a feasible point whose objective is in Value. It is nil if none was found.
	Best []interval.Interval
	// Complete reports that the gap is closed, or that no point is feasible.
	Complete bool
	// Obstacle is why the search gave up, if it did so by itself.
	Obstacle Obstacle `json:",omitzero"`
	Stats    Stats
}

// An Obstacle keeps a gap from closing. It is a diagnosis, and no proof.
type Obstacle string

// The obstacles.
const (
	// Unbounded: feasible points have enormous values, and no bound was found.
	Unbounded Obstacle = "unbounded"
	// Singular: the bound stays loose on a box that cannot be split, as at a pole, at a
	// jump, or beyond the range of floats.
	Singular Obstacle = "singular"
	// Unproved: a box that cannot be split might hold a better point, but can be
	// proved neither feasible nor infeasible.
	Unproved Obstacle = "unproved"
	// Imprecise: interval constants, or rounding, blur the objective by more than the gap.
	Imprecise Obstacle = "imprecise"
)

// An optimizer is the part of a solver that only an objective needs.
type optimizer struct {
	problem optimize.Problem
	search  optimize.Search
	source  *objectiveSystem
	best    []interval.Interval // with the hidden variables
}

// An objectiveSystem is what an optimizer is made from.
type objectiveSystem struct {
	parts     []system.Summand
	engine    Engine
	vector    *lanes.Engine
	constants []interval.Interval
	settable  int
	loosened  bool
}

// Optimize searches for the objective's best value, until the gap is closed or cannot be, ctx ends
// or MaxNodes is reached. The result is true however it ends, and its memory is reused by the
// next call. It fails if the model has no objective, or the options do not suit one.
func (s *Solver) Optimize(ctx context.Context) (Optimum, error) {
	if s.search.Running() {
		return Optimum{}, errSearching
	}
	o, err := s.readyOptimizer()
	if err != nil {
		return Optimum{}, err
	}
	s.optimizing.Store(o)
	if err := o.search.Run(ctx); err != nil {
		return Optimum{}, err
	}
	status, stats := o.search.Status(), s.Stats()
	result := Optimum{Value: stats.Optimum, Complete: status.Complete, Obstacle: Obstacle(status.Obstacle), Stats: stats}
	if value := o.search.Best(o.best); !value.IsEmpty() {
		if itself := slices.Index(s.model.kernel.Objective.Parts, -1); itself >= 0 {
			o.best[itself] = s.model.oriented(value)
		}
		result.Best = slices.Clip(o.best[:len(s.domain)])
	}
	return result, nil
}

// oriented turns a value of the sum that is minimised into one of the objective.
func (m *Model) oriented(x interval.Interval) interval.Interval {
	if m.kernel.Objective.Maximum {
		return interval.Neg(x)
	}
	return x
}

func (s *Solver) optimizerStats(o *optimizer) Stats {
	c := o.search.Status()
	return Stats{
		Engine: o.source.engine, Elapsed: c.Elapsed, Nodes: c.Nodes, Revisions: c.Revisions, Projections: c.Projections,
		Explored: c.Explored, Optimum: s.model.oriented(c.Least),
	}
}

// readyOptimizer makes the optimizer if there is none yet, and gives it the present domains.
func (s *Solver) readyOptimizer() (*optimizer, error) {
	objective := s.model.kernel.Objective
	switch {
	case objective == nil:
		return nil, fmt.Errorf("%s has no objective, or was generated without code for it", s.model.Name())
	case !s.problem.Auto:
		return nil, errors.New("only the method auto can optimise")
	case s.problem.Guests != nil:
		return nil, errors.New("a solver with contractors cannot optimise, as they cannot prove a point feasible")
	}
	if itself := slices.Index(objective.Parts, -1); itself >= 0 && itself < len(s.domain) && s.problem.Domains[itself] != s.model.domains[itself] {
		return nil, fmt.Errorf("%s is the objective itself, so its domain cannot be changed", s.model.names[itself])
	}
	source, err := s.objectiveSystem()
	if err != nil {
		return nil, err
	}
	if s.loosened.update(objective.Memberships, s.problem.Constants) || s.optimizer != nil && s.optimizer.source != source {
		s.optimizer = nil
	}
	if s.optimizer == nil {
		if err := s.newOptimizer(source); err != nil {
			return nil, err
		}
	}
	domains := s.optimizer.problem.Domains
	copy(domains[copy(domains, s.model.domains):], s.model.hidden)
	for _, limit := range objective.Limits {
		domains[limit.Variable] = limit.Domain
	}
	for i, x := range s.domain {
		if !restrict(&domains[i], x) {
			return nil, fmt.Errorf("the domain that was set for %s is within the rounding of one of its bounds, so it may hold no point", s.model.names[i])
		}
	}
	return s.optimizer, nil
}

func (s *Solver) objectiveSystem() (o *objectiveSystem, err error) {
	switch {
	case s.extender != nil:
		return s.extender.objective()
	case s.optimizer != nil:
		return s.optimizer.source, nil
	}
	whole, parts := s.model.objective()
	o = &objectiveSystem{parts: parts, constants: s.problem.Constants, settable: len(s.model.kernel.Parameters)}
	o.engine, o.vector, err = s.model.engine(cmp.Or(s.options.Engine, Fastest), whole)
	return o, err
}

func (s *Solver) newOptimizer(source *objectiveSystem) error {
	parts, domains := slices.Clone(source.parts), slices.Concat(s.problem.Domains, s.model.hidden)
	for i := range parts {
		parts[i].System = parts[i].WithEquations(s.loosened)
	}
	o := &optimizer{source: source, best: make([]interval.Interval, len(domains)), problem: optimize.Problem{
		Parts: parts, Vector: source.vector, Domains: domains, Convex: s.model.kernel.Objective.Convex,
		Constants: source.constants, SlackAt: len(s.model.kernel.Parameters), Settable: source.settable, Loosened: source.loosened,
		Gap: orDefault(s.options.Gap, 1e-3), AbsGap: orDefault(s.options.AbsGap, 1e-7), Slack: orDefault(s.options.Slack, 1e-8),
		Ratio: s.problem.Ratio, Workers: s.problem.Workers, MaxNodes: s.problem.MaxNodes, Sublevels: s.model.kernel.Objective.Sublevels,
	}}
	if !(o.problem.Gap+o.problem.AbsGap+o.problem.Slack <= math.MaxFloat64) {
		return errors.New("the gaps and the slack must be finite numbers")
	}
	o.search.Init(&o.problem)
	s.optimizer = o
	return nil
}

// restrict cuts a domain to x. It returns false if rounding hides whether a point is left, since
// a search trusts that a domain has one unless its bounds cross.
func restrict(d *kernel.Domain, x interval.Interval) bool {
	if x.Lo() <= d.Lo && d.Hi <= x.Hi() {
		return true
	}
	certain := interval.Intersect(split.Certain(d), x)
	if d.Lo, d.Hi = max(d.Lo, x.Lo()), min(d.Hi, x.Hi()); certain.IsEmpty() {
		return d.Lo > d.Hi
	}
	if d.LoSlack > 0 {
		d.LoSlack = interval.New(d.Lo, certain.Lo()).Width()
	}
	if d.HiSlack > 0 {
		d.HiSlack = interval.New(certain.Hi(), d.Hi).Width()
	}
	return true
}
