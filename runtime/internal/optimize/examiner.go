package optimize

import (
	"math"
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/auto"
	"github.com/hc4gen/hc4gen/runtime/internal/contract"
	"github.com/hc4gen/hc4gen/runtime/internal/incumbent"
	"github.com/hc4gen/hc4gen/runtime/internal/sbox"
	"github.com/hc4gen/hc4gen/runtime/internal/split"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// leastForLanes is the fewest projections in one of many parts that repay the memory of lanes.
const leastForLanes = 40

// unfinished stands for a box that a stop cut short, so that its Jacobian may be another box's.
const unfinished = split.None - 1

// An examiner is one worker's work on the boxes of one part.
type examiner struct {
	search  *Search
	part    *part
	tally   *tally
	node    *contract.Node
	pruner  *auto.Pruner
	finder  *incumbent.Finder
	chooser chooser
	hint    incumbent.Hint
	tangent tangent
	saved   []interval.Interval
}

func newExaminer(s *Search, p *part, t *tally) *examiner {
	space, vector := system.NewSpace(p.System, s.loose), s.problem.Vector
	space.Interrupt = s.interrupted
	members, projections := sbox.MembersOf(p.System), int64(0)
	for i := range p.Constraints {
		projections += p.Constraints[i].Projections
	}
	if len(s.parts) > 1 && projections < leastForLanes {
		vector = nil
	}
	n := contract.NewNode(p.System, space, &split.Splitter{Domains: p.Domains}, members, s.problem.Ratio, vector)
	e := &examiner{search: s, part: p, tally: t, node: n, pruner: auto.NewPruner(n, p.Integers), finder: incumbent.New(&p.Problem, s.interrupted)}
	e.chooser = newChooser(n, &e.pruner.Guide, p.Integers)
	return e
}

func (e *examiner) reset() {
	e.node.ResetCounts()
	e.node.Reset()
	e.pruner.Reset()
	e.finder.Reset()
	e.tangent.Smooth = false
}

// examine narrows a box into the node, and returns the variable to split it on, or
// split.None if it is done with. last is the variable that was split before.
func (e *examiner) examine(box []interval.Interval, last int) int {
	n, t := e.node, e.tally
	revisions, projections, cost := n.Revisions, n.Projections, n.Cost()+e.finder.Cost()
	copy(n.Box, box)
	variable := split.None
	if e.narrow(last) {
		if variable = e.chooser.choose(); variable == split.None {
			if e.search.stop.Load() {
				variable = unfinished
			} else if e.seek(true); e.cutAgain() {
				e.setAside()
			}
		}
	}
	const perNode = 50
	t.nodes++
	t.revisions += n.Revisions - revisions
	t.projections += n.Projections - projections
	t.cost += n.Cost() + e.finder.Cost() - cost + perNode
	return variable
}

// narrow returns false if nothing below the cutoff is left in the box.
func (e *examiner) narrow(last int) bool {
	n := e.node
	if !e.cut() {
		return false
	}
	if last == split.None {
		// A good point first may spare all the rest.
		if e.pruner.Guide.Known = false; !n.PropagateAll() || e.seek(false) && !e.cutAgain() {
			return false
		}
	} else if n.Queue.Wake(last); !n.Queue.Propagate() {
		return false
	}
	for range 2 {
		if !e.pruner.Prune() {
			return false
		}
		if !e.seek(false) {
			break
		}
		if !e.cutAgain() {
			return false
		}
	}
	return e.roundIntegers()
}

// roundIntegers finishes what propagation leaves of integers' bounds that moved too little to
// wake it. A range such as [48, 48.9] can be neither split nor refuted.
func (e *examiner) roundIntegers() bool {
	for n, again := e.node, e.part.Integers > 0; again; {
		again = false
		for v, x := range n.Own(n.Box) {
			if !e.part.Domains[v].Integer {
				continue
			}
			if n.Box[v] = interval.Integers(x); n.Box[v].IsEmpty() {
				return false
			} else if n.Box[v] != x {
				n.Queue.Wake(v)
				again = true
			}
		}
		if again && !n.Queue.Propagate() {
			return false
		}
	}
	return true
}

// cut drops the values above the cutoff, and returns false if none is left. Otherwise the caller must propagate.
func (e *examiner) cut() bool {
	z, cutoff := e.node.Objective(), e.part.cutoff.load()
	if e.tangent.Smooth {
		*z = interval.New(min(max(z.Lo(), e.tangent.least(e.node)), z.Hi()), z.Hi())
	}
	if z.Hi() <= cutoff && z.Lo() < cutoff {
		return confine(e.node, e.part.sublevels)
	}
	if e.tally.floor = min(e.tally.floor, max(cutoff, z.Lo())); z.Lo() >= cutoff {
		return false
	}
	*z = interval.New(z.Lo(), cutoff)
	e.node.Queue.Wake(e.part.Variables)
	return confine(e.node, e.part.sublevels)
}

func (e *examiner) cutAgain() bool { return e.cut() && e.node.Queue.Propagate() }

// seek looks for a better point, and reports whether it found one. last is for a box that cannot be split.
func (e *examiner) seek(last bool) bool {
	s, h := e.search, &e.hint
	*h = incumbent.Hint{Box: e.node.Box, Last: last || e.middleWouldDo(), Beat: e.part.upper.load(), Enough: -inf, Cost: e.node.Cost()}
	if least := e.node.Objective().Lo(); least > -inf {
		if h.Enough = least + spare*s.problem.AbsGap/float64(len(s.parts)); len(s.parts) == 1 {
			h.Enough = least + s.problem.toleranceBelow(least)
		}
	}
	if e.pruner.Guide.Known {
		h.Guide = e.pruner.Guide.Point
	}
	if !e.finder.Improve(h) {
		return false
	}
	if s.offer(e.part, e.finder.Best, e.finder.Value); s.problem.Convex {
		e.tangent.take(e.node, e.finder.Best)
	}
	return true
}

// middleWouldDo reports whether the box's middle seems feasible and better, for a system with compounds. They
// know what is settled around the box, so this is far cheaper than what the finder would spend to learn it.
func (e *examiner) middleWouldDo() bool {
	n := e.node
	if n.Logic == nil {
		return false
	}
	e.saved = append(e.saved[:0], n.Box...)
	defer copy(n.Box, e.saved)
	for v, x := range n.Box {
		n.Box[v] = interval.Point(x.Mid())
	}
	*n.Objective() = interval.Point(0)
	for i := range n.Conditions() {
		if c := n.Jacobian[i].Constraint; !c.Entailed(c.Evaluate(n.Space)) {
			return false
		}
	}
	value := n.Jacobian[len(n.Jacobian)-1].Constraint.Evaluate(n.Space)
	return value.Defined && value.Value.Hi() < e.part.upper.load()
}

// blurred is a width that a constraint's value hardly has at a point, unless a constant is an interval.
const blurred = 1e-6

// isRemote reports whether floats are too sparse at x to tell what a function does.
func isRemote(x interval.Interval) bool { return split.Least(x) > 1<<40 }

// setAside gives up on a box that cannot be split, and notes what stood in the way.
func (e *examiner) setAside() {
	least := min(e.node.Objective().Lo(), math.MaxFloat64)
	if least >= e.tally.stuck {
		return
	}
	e.tally.stuck, e.tally.obstacle = least, Singular
	if n := e.node; n.Jacobian[len(n.Jacobian)-1].Smooth && least > -inf && !slices.ContainsFunc(n.Own(n.Box), isRemote) {
		e.tally.obstacle = Imprecise
	}
	for _, row := range e.node.Conditions() {
		if least > -inf && row.Defined && !row.Entailed(row.Evaluation) {
			if e.tally.obstacle = Unproved; row.Smooth && row.Value.Width() > blurred+4*e.search.problem.Slack {
				e.tally.obstacle = Imprecise
				return
			}
		}
	}
}
