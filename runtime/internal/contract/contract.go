// Package contract holds the contractors of the automatic method. Each has its own
// memory, and touches nothing else but the [Node] that it is given.
package contract

import (
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/lanes"
	"github.com/hc4gen/hc4gen/runtime/internal/sbox"
	"github.com/hc4gen/hc4gen/runtime/internal/split"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// Huge keeps products of widths and slopes finite.
const Huge = 1e150

// A Contractor narrows a box without losing a solution. It belongs to one worker.
type Contractor interface {
	// Contract returns false if the node's box holds no solution.
	Contract(*Node) bool
	// Reset forgets what was learnt, so that a search does not depend on earlier ones.
	Reset()
}

// A Node is the box that a worker has in hand, with what all may know of it.
type Node struct {
	*system.Space
	System *system.System
	// Jacobian holds for the box, having been evaluated on one around it.
	Jacobian  system.Jacobian
	Splitter  *split.Splitter
	Queue     Propagator
	Vector    *lanes.Engine // nil without vector code
	Thick     bool          // some constant is wider than rounding made it
	HasGuests bool          // the queue has contractors of the user's
	// Allowance is for the contractor that is running.
	Allowance Allowance
	// Waiting, if not nil, marks the variables that are not worth any work on this box.
	Waiting []bool

	ratio          float64
	differentiator differentiator
	atoms          []*system.Constraint // of forced
	forced         system.Jacobian
}

// A Propagator runs the constraints on the node's box.
type Propagator interface {
	Wake(variable int)
	WakeAll()
	// Propagate returns false if the box holds no solution.
	Propagate() bool
}

// NewNode returns a node for the box in space, which propagates members with this ratio.
func NewNode(sys *system.System, space *system.Space, splitter *split.Splitter, members []sbox.Member, ratio float64, vector *lanes.Engine) *Node {
	n := &Node{Space: space, System: sys, Jacobian: system.NewJacobian(sys), Splitter: splitter, Vector: vector, ratio: ratio}
	n.HasGuests = len(members) > len(sys.Constraints)
	if vector == nil {
		n.Queue = serial{sbox.New(members, ratio), space}
	} else if rows := lanes.Rows(*vector, sys, space, members); rows != nil {
		n.Queue = serial{sbox.New(rows, ratio), space}
	} else {
		n.Queue = lanes.NewSlicer(lanes.NewBatch(*vector, sys, space), members, ratio)
	}
	n.Reset()
	return n
}

type serial struct {
	*sbox.SBox
	space *system.Space
}

func (s serial) Propagate() bool { return s.SBox.Propagate(s.space) }

// Reset takes note of the constants for a new search.
func (n *Node) Reset() {
	n.forgetValues()
	n.Thick = slices.ContainsFunc(n.Constants, func(x interval.Interval) bool { return x.Width() > 1e-12*x.Mag()+1e-290 })
}

// Waits reports whether a variable is marked in Waiting.
func (n *Node) Waits(variable int) bool { return n.Waiting != nil && n.Waiting[variable] }

// NewBox returns room for a copy of the box.
func (n *Node) NewBox() []interval.Interval { return make([]interval.Interval, len(n.Box)) }

// PropagateAll runs every constraint, and returns false if the box holds no solution.
func (n *Node) PropagateAll() bool {
	n.Queue.WakeAll()
	return n.Queue.Propagate()
}

// PropagateChanges is PropagateAll for the constraints of what has shrunk since before.
func (n *Node) PropagateChanges(before []interval.Interval) bool {
	for variable, x := range n.Box {
		if x != before[variable] && sbox.Shrank(before[variable], x, n.ratio) {
			n.Queue.Wake(variable)
		}
	}
	return n.Queue.Propagate()
}

// Gain returns the mean share of their widths that variables have lost since before.
func (n *Node) Gain(before []interval.Interval) float64 {
	total, wide := 0.0, 0
	for i, old := range before {
		if n.Splitter.Splittable(i, old) && !n.Waits(i) {
			total, wide = total+(1-min(sbox.Width(n.Box[i])/sbox.Width(old), 1)), wide+1
		}
	}
	return total / float64(max(wide, 1))
}

// stateless is for contractors that learn nothing.
type stateless struct{}

func (stateless) Reset() {}
