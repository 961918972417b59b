// Package formula runs the constraints that are made of others: alternatives, quorums, long
// conjunctions and projections. A model that has none links none of it.
package formula

import (
	"slices"

	"github.com/hc4gen/hc4gen/runtime/internal/lanes"
	"github.com/hc4gen/hc4gen/runtime/internal/sbox"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// fewestRemembered is the size from which a group is worth a trail.
const fewestRemembered = 6

// A Node is an atom, a group of which some members must hold, or a projection.
type Node struct {
	Forms     []system.Constraint // of an atom; the last has the gradient
	Members   []Node
	variables []int32
	operands  []int32 // the distinct constants, if it has a family

	least  int32 // members must hold
	quorum int32 // unless 0, the constant that has that number, plus 1
	slots  int32 // that its atoms need
	// These number from 1, in the set's lists, and are 0 for none.
	family, trail, projection int32
}

// A Set has the formulas of one system. Once that is made, it never changes.
type Set struct {
	width       int
	engine      *lanes.Engine // or nil
	roots       []Node
	families    []family
	signatures  map[string]int32
	signature   []byte // is reused
	projections []projection
	trails      int32
	everyone    []int32 // 0, 1, 2 and so on
}

// NewSet takes the length of the system's boxes, and its vector code or nil.
func NewSet(width int, engine *lanes.Engine) *Set {
	return &Set{width: width, engine: engine, signatures: map[string]int32{}}
}

// Atom returns the node for the forms of one constraint, which use so many slots.
func Atom(forms []system.Constraint, slots int) Node {
	n := Node{Forms: forms, variables: forms[0].Variables, slots: int32(slots)}
	for _, form := range forms[1:] {
		n.variables = union(n.variables, form.Variables)
	}
	return n
}

func union(a, b []int32) []int32 {
	if slices.Equal(a, b) {
		return a
	}
	return sbox.Union(a, b)
}

// AtLeast returns a group of which so many members must hold.
func (s *Set) AtLeast(count int, members []Node) Node {
	n := Node{Members: members, least: int32(count)}
	var scopes [][]int32
	for i := range members {
		if m := &members[i]; i == 0 || !slices.Equal(m.variables, members[i-1].variables) {
			scopes = append(scopes, m.variables)
		}
		n.slots = max(n.slots, members[i].slots)
	}
	if len(scopes) == 1 {
		n.variables = scopes[0]
	} else {
		n.variables = sbox.Union(scopes...)
	}
	for len(s.everyone) < len(members) {
		s.everyone = append(s.everyone, int32(len(s.everyone)))
	}
	if len(members) >= fewestRemembered {
		s.trails++
		n.trail = s.trails
		for i := range members {
			s.adopt(&members[i])
		}
	}
	return n
}

// Quorum is AtLeast with the count in a constant.
func (s *Set) Quorum(constant int32, members []Node) Node {
	n := s.AtLeast(0, members)
	n.quorum = constant + 1
	return n
}

// IsConjunction reports whether n is a group of which all members must hold, whatever the constants.
func (n *Node) IsConjunction() bool {
	return n.Forms == nil && n.projection == 0 && n.quorum == 0 && int(n.least) == len(n.Members)
}

func (n *Node) atom() *system.Constraint { return &n.Forms[len(n.Forms)-1] }

// A census counts what is under a node.
type census struct {
	atoms, equations int
	needed           int // equations, at every solution; a guess if a count is set at run time
	projections      int64
}

func (s *Set) count(n *Node) (c census) {
	switch {
	case n.projection != 0:
		return s.projections[n.projection-1].census
	case n.Forms != nil:
		if c = (census{atoms: 1, projections: n.Forms[0].Projections}); n.atom().Relation == kernel.Equal {
			c.equations, c.needed = 1, 1
		}
		return c
	}
	fewest := 0
	for i := range n.Members {
		m := s.count(&n.Members[i])
		if i == 0 || m.needed < fewest {
			fewest = m.needed
		}
		c = census{c.atoms + m.atoms, c.equations + m.equations, c.needed + m.needed, c.projections + m.projections}
	}
	if !n.IsConjunction() {
		c.needed = fewest * max(int(n.least), int(min(n.quorum, 1)))
	}
	return c
}

// Equations counts those that are atoms of n, and those that every solution meets.
func (s *Set) Equations(n *Node) (all, needed int) {
	c := s.count(n)
	return c.equations, c.needed
}

// Compound returns the constraint that runs n.
func (s *Set) Compound(n Node) system.Constraint {
	s.roots = append(s.roots, n)
	return system.Constraint{Compound: int32(len(s.roots)), Relation: kernel.LessEqual, Variables: n.variables, Projections: s.count(&n).projections}
}

// NewLogic is a system's [system.System.NewLogic].
func (s *Set) NewLogic(space *system.Space) system.Logic {
	return &walker{
		Set: s, space: space, lastCut: make([]int32, s.width), shares: make([]float64, s.width),
		batches: make([]batch, len(s.families)), trailOf: make([]trail[int32], s.trails), projectors: make([]*projector, len(s.projections)),
	}
}
