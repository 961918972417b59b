package formula

import (
	"github.com/hc4gen/hc4gen/internal/numeric/round"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// A walker is a set's [system.Logic] for one space.
type walker struct {
	*Set
	space      *system.Space
	batches    []batch // by family
	trailOf    []trail[int32]
	projectors []*projector
	assumed    []*system.Constraint
	seating    seating

	// A group leaves these stacks as it found them, so its members can use them too.
	saved   []interval.Interval
	members []int32
	cuts    []cut
	hints   []hint

	hinting bool
	lastCut []int32   // by variable; all zero between intersections
	shares  []float64 // by variable; all zero between evaluations
	slopes  []interval.Interval
	overlay overlay
}

// Forget is part of [system.Logic].
func (w *walker) Forget() {
	for i := range w.trailOf {
		w.trailOf[i].clear()
	}
	for _, p := range w.projectors {
		if p != nil {
			p.forget()
		}
	}
}

// Assume is part of [system.Logic].
func (w *walker) Assume(atoms []*system.Constraint) { w.assumed = atoms }

// counts returns how many members must hold for a group to hold at all, and for it to hold surely.
func (w *walker) counts(n *Node) (least, most int) {
	if n.quorum != 0 {
		k := w.space.Constants[n.quorum-1]
		return round.Counts(k.Lo(), k.Hi())
	}
	return int(n.least), int(n.least)
}

// recall returns the members that are not known to be true or false on the box, and how many are true.
func (w *walker) recall(n *Node) (open []int32, sure int) {
	if n.trail != 0 {
		if open, sure, found := w.trailOf[n.trail-1].recall(w.space.Box, n.variables); found {
			return open, sure
		}
	}
	return w.everyone[:len(n.Members)], 0
}

// remember notes that only these members are open on the box, of so many before. It waits for
// an eighth to go, so that a trail takes linear memory.
func (w *walker) remember(n *Node, open []int32, before, sure int) {
	if n.trail != 0 && w.assumed == nil && len(open) < before-before/8 {
		w.trailOf[n.trail-1].push(w.space.Box, n.variables, open, sure)
	}
}

// save puts a node's variables on a stack, from which restore takes them.
func (w *walker) save(n *Node) {
	for _, v := range n.variables {
		w.saved = append(w.saved, w.space.Box[v])
	}
}

func (w *walker) lastSaved(n *Node) []interval.Interval {
	return w.saved[len(w.saved)-len(n.variables):]
}

func (w *walker) restore(n *Node) {
	for i, x := range w.lastSaved(n) {
		w.space.Box[n.variables[i]] = x
	}
	w.saved = w.saved[:len(w.saved)-len(n.variables)]
}
