package formula

import (
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// A cut is what one member leaves of a variable that it narrows.
type cut struct {
	interval.Interval
	variable int32
	survivor int32 // the member's place among those that were not refuted
	previous int32 // the variable's cut before this one, from 1
}

// Contract is part of [system.Logic].
func (w *walker) Contract(c *system.Constraint) bool {
	if int(c.Compound) > len(w.roots) {
		return true // a seat
	}
	return w.contract(&w.roots[c.Compound-1])
}

// contract returns false if n holds nowhere in the box, whose bounds then mean nothing.
func (w *walker) contract(n *Node) bool {
	if n.projection != 0 {
		return w.projector(n).contract()
	}
	for i := range n.Forms {
		if !n.Forms[i].Contract(w.space) {
			return false
		}
	}
	if n.Forms != nil {
		return true
	}
	open, sure := w.recall(n)
	least, _ := w.counts(n)
	need := least - sure
	if need <= 0 || need > len(open) {
		return need <= 0
	}
	cuts, members := len(w.cuts), len(w.members)
	feasible := false
	if need == len(open) {
		feasible = w.contractAll(n, open)
	} else {
		feasible = w.contractSome(n, open, need, sure)
	}
	w.cuts, w.members = w.cuts[:cuts], w.members[:members]
	return feasible
}

// contractAll narrows the box by each member in turn.
func (w *walker) contractAll(n *Node, open []int32) bool {
	cuts, members, box := len(w.cuts), len(w.members), w.space.Box
	for len(open) > 0 && !w.space.Interrupted() {
		some := siblings(n, open)
		if open = open[len(some):]; len(some) == 1 {
			if !w.contract(&n.Members[some[0]]) {
				return false
			}
			continue
		}
		if w.revise(n, some, members); len(w.members)-members < len(some) {
			return false
		}
		for _, c := range w.cuts[cuts:] {
			if box[c.variable] = interval.Intersect(box[c.variable], c.Interval); box[c.variable].IsEmpty() {
				return false
			}
		}
		w.cuts, w.members = w.cuts[:cuts], w.members[:members]
	}
	return true
}

// contractSome narrows the box to the points that so many of the open members keep.
func (w *walker) contractSome(n *Node, open []int32, need, sure int) bool {
	cuts, members := len(w.cuts), len(w.members)
	for rest := open; len(rest) > 0; {
		if w.space.Interrupted() {
			return true
		}
		some := siblings(n, rest)
		w.revise(n, some, members)
		if rest = rest[len(some):]; len(w.members)-members+len(rest) < need {
			return false
		}
	}
	survivors := w.members[members:]
	w.remember(n, survivors, len(open), sure)
	return w.intersect(w.cuts[cuts:], len(survivors), need)
}

// revise narrows a copy of the box by each of some siblings. It stacks those that survive, after
// the others from first on, and their cuts.
func (w *walker) revise(n *Node, siblings []int32, first int) {
	f := w.lanesFor(n, siblings)
	for f != nil && len(siblings) > 0 {
		bound, variables := bind(f, n, siblings), n.Members[siblings[0]].variables
		alive, deferred := f.Revise(variables, len(bound))
		for lane, m := range bound {
			if deferred>>lane&1 != 0 {
				w.reviseOne(n, m, first)
			} else if alive>>lane&1 != 0 {
				for i, v := range variables {
					w.noteCut(v, w.space.Box[v], f.Revised.Get(lane, i), first)
				}
				w.members = append(w.members, m)
			}
		}
		siblings = siblings[len(bound):]
	}
	for _, m := range siblings {
		w.reviseOne(n, m, first)
	}
}

func (w *walker) reviseOne(n *Node, m int32, first int) {
	member := &n.Members[m]
	if w.save(member); w.contract(member) {
		for i, before := range w.lastSaved(member) {
			w.noteCut(member.variables[i], before, w.space.Box[member.variables[i]], first)
		}
		w.members = append(w.members, m)
	}
	w.restore(member)
}

func (w *walker) noteCut(variable int32, before, now interval.Interval, first int) {
	if now != before {
		w.cuts = append(w.cuts, cut{Interval: now, variable: variable, survivor: int32(len(w.members) - first)})
	}
}
