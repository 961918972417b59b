package formula

import (
	"cmp"
	"math"
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// To prove a formula at a point, it is enough to prove some of its atoms. Local solvers and Newton's
// method then have a plain system to work on. Any choice is sound, and the nearest is the likeliest.

// A seating is a walker's memory for choices.
type seating struct {
	seats   []seat
	benches []bench
	ranks   []rank // a stack
	chosen  []*system.Constraint
}

// A rank says by how much a member is missed. Below zero it holds, with room to spare.
type rank struct {
	miss   float64
	member int32
}

// miss returns by how much n is missed on the box. It leaves on the stack of ranks the members that come nearest to meeting a group.
func (w *walker) miss(n *Node) float64 {
	if n.Forms != nil {
		c := n.atom()
		switch e := c.Evaluate(w.space); {
		case !e.Defined:
			return math.MaxFloat64
		case c.Relation == kernel.Equal:
			return min(e.Value.Mag(), math.MaxFloat64)
		default:
			return max(min(excess(c, e.Value).Hi(), math.MaxFloat64), -math.MaxFloat64)
		}
	}
	s := &w.seating
	first := len(s.ranks)
	_, need := w.counts(n)
	switch {
	case need == 0:
		return math.Inf(-1)
	case need > len(n.Members):
		return math.Inf(1)
	}
	for i := range n.Members {
		miss := w.miss(&n.Members[i])
		s.ranks = append(s.ranks[:first+i], rank{miss, int32(i)})
	}
	slices.SortFunc(s.ranks[first:], func(a, b rank) int { return cmp.Or(cmp.Compare(a.miss, b.miss), cmp.Compare(a.member, b.member)) })
	s.ranks = s.ranks[:first+need]
	return s.ranks[first+need-1].miss
}

// excess turns the value of an inequality into one that is at most zero where it holds.
func excess(c *system.Constraint, value interval.Interval) interval.Interval {
	switch c.Relation {
	case kernel.Defined:
		return interval.Point(-1)
	case kernel.GreaterEqual, kernel.Greater:
		value = interval.Neg(value)
	}
	if value.Hi() == 0 && (c.Relation == kernel.Less || c.Relation == kernel.Greater) {
		return interval.New(value.Lo(), math.SmallestNonzeroFloat64)
	}
	return value
}

// choose appends to list some atoms that imply n, and reports whether there are any such.
func (w *walker) choose(list []*system.Constraint, n *Node) (_ []*system.Constraint, possible bool) {
	if n.Forms != nil {
		return append(list, n.atom()), true
	}
	s := &w.seating
	first := len(s.ranks)
	possible = w.miss(n) < math.Inf(1)
	// In their own order, most atoms keep their seats from one point to the next.
	slices.SortFunc(s.ranks[first:], func(a, b rank) int { return cmp.Compare(a.member, b.member) })
	for i, end := first, len(s.ranks); i < end && possible; i++ {
		list, possible = w.choose(list, &n.Members[s.ranks[i].member])
	}
	s.ranks = s.ranks[:first]
	return list, possible
}

// A seat stands for an atom. Without one it holds, unless it is barred.
type seat struct {
	atom   *system.Constraint
	barred bool
}

// A bench has the seats of one compound: first those for equations, and then at least one for the others.
type bench struct {
	root               *Node
	first, others, end int
}

// room bounds the equations and the other atoms in a choice for n.
func room(n *Node) (equations, others int) {
	if n.Forms != nil && n.atom().Relation == kernel.Equal {
		return 1, 0
	} else if n.Forms != nil {
		return 0, 1
	}
	mostEquations, mostOthers := 0, 0
	for i := range n.Members {
		e, o := room(&n.Members[i])
		equations, others, mostEquations, mostOthers = equations+e, others+o, max(mostEquations, e), max(mostOthers, o)
	}
	if n.quorum == 0 {
		return min(equations, int(n.least)*mostEquations), min(others, int(n.least)*mostOthers)
	}
	return equations, others
}

// Seats is part of [system.Logic].
func (w *walker) Seats(c *system.Constraint) (seats []*system.Constraint) {
	s, root := &w.seating, &w.roots[c.Compound-1]
	equations, others := room(root)
	b := bench{root, len(s.seats), len(s.seats) + equations, len(s.seats) + equations + max(others, 1)}
	for i := b.first; i < b.end; i++ {
		seat := &system.Constraint{Compound: int32(len(w.roots) + i + 1), Relation: kernel.LessEqual, Variables: c.Variables, Projections: 1}
		if seats = append(seats, seat); i < b.others {
			seat.Relation = kernel.Equal
		}
	}
	s.benches, s.seats = append(s.benches, b), append(s.seats, slices.Repeat([]seat{{barred: true}}, len(seats))...)
	return seats
}

// Choose is part of [system.Logic].
func (w *walker) Choose() {
	s := &w.seating
	clear(s.seats)
	for _, b := range s.benches {
		possible := false
		if s.chosen, possible = w.choose(s.chosen[:0], b.root); !possible {
			s.seats[b.others].barred = true
			continue
		}
		equation, other := b.first, b.others
		for _, atom := range s.chosen {
			next := &other
			if atom.Relation == kernel.Equal {
				next = &equation
			}
			s.seats[*next].atom = atom
			*next++
		}
	}
}

// differentiate speaks for c, the seat's own constraint.
func (s seat) differentiate(w *walker, c *system.Constraint, slopes []interval.Interval) system.Evaluation {
	if slopes != nil {
		clear(slopes[:len(c.Variables)])
	}
	if s.atom == nil {
		e := system.Evaluation{Defined: !s.barred, Smooth: !s.barred}
		if c.Relation != kernel.Equal {
			e.Value = interval.Point(-1)
		}
		return e
	}
	var own []interval.Interval
	if slopes != nil && s.atom.Relation != kernel.Defined {
		own = w.slopesOf(s.atom)
	}
	e := s.atom.Differentiate(w.space, own)
	for k, slope := range own {
		at, _ := slices.BinarySearch(c.Variables, s.atom.Variables[k])
		if slopes[at] = slope; s.atom.Relation == kernel.GreaterEqual || s.atom.Relation == kernel.Greater {
			slopes[at] = interval.Neg(slope)
		}
	}
	e.Value = excess(s.atom, e.Value)
	return e
}
