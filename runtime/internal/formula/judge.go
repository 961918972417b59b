package formula

import (
	"math"
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/contract"
	"github.com/hc4gen/hc4gen/runtime/internal/lanes"
	"github.com/hc4gen/hc4gen/runtime/internal/sbox"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// A truth is what is known of a formula on a whole box. The order is that of "and".
type truth uint8

const (
	never truth = iota
	unknown
	always
)

// value is that of a compound with this truth.
func (t truth) value() interval.Interval {
	return [...]interval.Interval{never: interval.Point(1), unknown: interval.New(-1, 1), always: interval.Point(-1)}[t]
}

// A hint is a variable's share in the smear of an atom that is still open.
type hint struct {
	variable int32
	share    float64
}

// Differentiate is part of [system.Logic].
func (w *walker) Differentiate(c *system.Constraint, slopes []interval.Interval) system.Evaluation {
	if seat := int(c.Compound) - len(w.roots); seat > 0 {
		return w.seating.seats[seat-1].differentiate(w, c, slopes)
	}
	w.hinting = slopes != nil
	t := w.judge(&w.roots[c.Compound-1])
	for _, h := range w.hints {
		w.shares[h.variable] += h.share
	}
	for k := 0; k < len(c.Variables) && w.hinting; k++ {
		v := c.Variables[k]
		if slopes[k] = (interval.Interval{}); w.shares[v] > 0 {
			slopes[k] = interval.Point(min(w.shares[v]/width(w.space.Box[v]), contract.Huge))
		}
		w.shares[v] = 0
	}
	w.hints, w.hinting = w.hints[:0], false
	return system.Evaluation{Value: t.value(), Defined: true}
}

func width(x interval.Interval) float64 { return min(sbox.Width(x), contract.Huge) }

// judge stacks hints if n stays open.
func (w *walker) judge(n *Node) truth {
	switch {
	case n.projection != 0:
		return w.projector(n).judge(w)
	case n.Forms != nil:
		return w.judgeAtom(n)
	}
	hints, members := len(w.hints), len(w.members)
	t, _ := w.sift(n)
	if w.members = w.members[:members]; t != unknown {
		w.hints = w.hints[:hints]
	}
	return t
}

func (w *walker) judgeAtom(n *Node) truth {
	c := n.atom()
	if slices.Contains(w.assumed, c) {
		return always
	}
	var slopes []interval.Interval
	if w.hinting {
		slopes = w.slopesOf(c)
	}
	e := c.Differentiate(w.space, slopes)
	t := truthOf(c, e)
	if !e.Defined { // an atom that is defined nowhere in the box is false
		if w.save(n); !w.contract(n) {
			t = never
		}
		w.restore(n)
	}
	if t == unknown && w.hinting {
		w.hint(c.Variables, slopes, e.Smooth)
	}
	return t
}

// slopesOf returns room that the next call reuses.
func (w *walker) slopesOf(c *system.Constraint) []interval.Interval {
	w.slopes = slices.Grow(w.slopes[:0], len(c.Variables)+1)
	return w.slopes[:len(c.Variables)]
}

func truthOf(c *system.Constraint, e system.Evaluation) truth {
	switch {
	case c.Entailed(e):
		return always
	case c.Refuted(e):
		return never
	}
	return unknown
}

// hint stacks a share for each variable. The slopes count only if they are smooth.
func (w *walker) hint(variables []int32, slopes []interval.Interval, smooth bool) {
	const least = 1e-9 // as a variable with none is not split
	first, total := len(w.hints), math.SmallestNonzeroFloat64
	for k, v := range variables {
		smear := width(w.space.Box[v])
		if smooth {
			smear = float64(smear * min(slopes[k].Mag(), contract.Huge))
		}
		w.hints, total = append(w.hints, hint{v, smear}), total+smear
	}
	for i := range w.hints[first:] {
		h := &w.hints[first+i]
		h.share = h.share/total + least
	}
}

// sift judges a group. Unless that decides it, it stacks the open members, and returns how many of those must hold.
func (w *walker) sift(n *Node) (_ truth, need int) {
	open, sure := w.recall(n)
	least, most := w.counts(n)
	first, rest := len(w.members), open
	for len(rest) > 0 && sure < most && sure+len(w.members)-first+len(rest) >= least && !w.space.Interrupted() {
		some := siblings(n, rest)
		sure, rest = sure+w.judgeSiblings(n, some), rest[len(some):]
	}
	w.members = append(w.members, rest...)
	switch left := w.members[first:]; {
	case sure >= most:
		w.remember(n, nil, len(open), sure)
		return always, 0
	case sure+len(left) < least:
		return never, 0
	default:
		w.remember(n, left, len(open), sure)
		return unknown, least - sure
	}
}

// judgeSiblings stacks those that stay open, and counts those that are true.
func (w *walker) judgeSiblings(n *Node, siblings []int32) (sure int) {
	f := w.lanesFor(n, siblings)
	for len(siblings) > 0 {
		bound, smooth := siblings, lanes.Mask(0)
		if f != nil && f.Judged != nil && w.assumed == nil {
			bound = bind(f, n, siblings)
			smooth = f.Judge(n.Members[bound[0]].variables, len(bound))
		}
		for lane, m := range bound {
			var t truth
			if smooth>>lane&1 != 0 {
				t = w.judgeLane(f.Judged, lane, &n.Members[m])
			} else {
				t = w.judge(&n.Members[m])
			}
			if t == always {
				sure++
			} else if t == unknown {
				w.members = append(w.members, m)
			}
		}
		siblings = siblings[len(bound):]
	}
	return sure
}

// judgeLane is judge for a member whose atoms are smooth in a lane.
func (w *walker) judgeLane(g *lanes.Gradients, lane int, n *Node) truth {
	all, hints := always, len(w.hints)
	for i := range g.Rows {
		t := truthOf(g.Rows[i].Constraint, system.Evaluation{Value: g.Value(lane, i), Defined: true})
		if all = min(all, t); t == never {
			w.hints = w.hints[:hints]
			return never
		}
		if t == always || !w.hinting {
			continue
		}
		atom := n
		if n.Forms == nil {
			atom = &n.Members[i]
		}
		slopes := w.slopesOf(atom.atom())
		for k := range slopes {
			slopes[k] = g.Slope(lane, i, k)
		}
		w.hint(atom.atom().Variables, slopes, true)
	}
	return all
}

// Forced is part of [system.Logic].
func (w *walker) Forced(list []*system.Constraint, c *system.Constraint) []*system.Constraint {
	return w.forced(list, &w.roots[c.Compound-1])
}

// forced takes a node that must hold. Of many members, it takes an even sample.
func (w *walker) forced(list []*system.Constraint, n *Node) []*system.Constraint {
	if n.Forms != nil {
		return append(list, n.atom())
	}
	first := len(w.members)
	if n.projection != 0 {
		return list
	}
	if t, need := w.sift(n); t == unknown && need == len(w.members)-first {
		sample := min(need, max(32, 2*len(n.variables)))
		for i := range sample {
			list = w.forced(list, &n.Members[w.members[first+i*need/sample]])
		}
	}
	w.members = w.members[:first]
	return list
}
