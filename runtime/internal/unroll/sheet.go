package unroll

import (
	"slices"

	"github.com/hc4gen/hc4gen/runtime/internal/formula"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// fewestGathered is the length from which a loop is better run as one compound.
const fewestGathered = 17

// A sheet is a system in the making.
type sheet struct {
	*unroller
	width, slots int
	numbered     []int32 // the templates' variables that it has, in order; nil if it has them all
	table        []int32
	scopes       map[*system.Constraint][]int32 // of the copies of each form

	set                 *formula.Set
	constraints         []system.Constraint
	definition          []system.Constraint
	lines               []int32 // by source
	compounds, branched int     // the compounds, and the equations that they need
}

func (u *unroller) newSheet(width int, numbered []int32) *sheet {
	return &sheet{unroller: u, width: width, slots: width, numbered: numbered, scopes: map[*system.Constraint][]int32{}, set: formula.NewSet(width, u.Engine)}
}

// whole returns the fixed system with the formulas after its conditions.
func (u *unroller) whole() *system.System {
	fixed := u.Fixed
	s := u.newSheet(fixed.Width, nil)
	s.table, s.slots, s.lines = slices.Clip(fixed.Table), fixed.Slots, slices.Clone(u.Model.Lines)
	for i := range fixed.Constraints {
		s.lines = append(s.lines, make([]int32, max(fixed.Constraints[i].Source+1-len(s.lines), 0))...)
	}
	s.require(u.Formulas.Root)
	conditions := len(fixed.Constraints)
	for s.definition == nil && conditions > 0 && slices.ContainsFunc(fixed.Constraints[conditions-1].Variables, func(v int32) bool { return int(v) >= fixed.Variables }) {
		conditions--
	}
	s.constraints = slices.Concat(fixed.Constraints[:conditions], s.constraints, fixed.Constraints[conditions:], s.definition)
	sys := s.system()
	sys.Variables, sys.Terms, u.program.Lines = fixed.Variables, fixed.Terms, s.lines
	return sys
}

func (s *sheet) system() *system.System {
	sys := &system.System{Variables: s.width, Width: s.width, Slots: s.slots, Constraints: s.constraints, Table: s.table, Branched: s.branched}
	if s.compounds > 0 {
		sys.NewLogic = s.set.NewLogic
	}
	return sys
}

// require adds formulas that must all hold.
func (s *sheet) require(formulas []kernel.Formula) {
	for i, f := range formulas {
		nodes := s.nodes(nil, formulas[i:i+1])
		if s.err != nil {
			return
		}
		if f.Kind == kernel.Definition {
			s.definition = s.number(nodes[0].Forms)
			continue
		}
		var gathered []formula.Node
		for _, n := range nodes {
			if s.Auto && len(nodes) >= fewestGathered && !s.isEquation(&n) {
				gathered = append(gathered, n)
			} else {
				s.place(n)
			}
		}
		if gathered != nil {
			s.compound(s.set.AtLeast(len(gathered), gathered))
		}
	}
}

// isEquation reports whether Newton's method could use n as it is.
func (s *sheet) isEquation(n *formula.Node) bool {
	equations, _ := s.set.Equations(n)
	return equations > 0 && (n.Forms != nil || n.IsConjunction())
}

func (s *sheet) place(n formula.Node) {
	switch {
	case n.Forms != nil:
		s.constraints = append(s.constraints, s.number(n.Forms)...)
	case n.IsConjunction():
		for _, member := range n.Members {
			s.place(member)
		}
	default:
		s.compound(n)
	}
}

// number makes the forms of a copy a source constraint of its own.
func (s *sheet) number(forms []system.Constraint) []system.Constraint {
	line := s.Extension.Lines[forms[0].Source]
	for i := range forms {
		forms[i].Source = len(s.lines)
	}
	s.lines = append(s.lines, line)
	return forms
}

func (s *sheet) compound(n formula.Node) {
	c := s.set.Compound(n)
	c.Source = len(s.lines)
	equations, needed := s.set.Equations(&n)
	s.constraints, s.lines = append(s.constraints, c), append(s.lines, 0)
	s.compounds, s.branched = s.compounds+1, s.branched+needed
	s.program.Branches = s.program.Branches || equations > 0 && s.numbered == nil
}

// nodes appends a node for each formula, or for those in each turn of a loop.
func (s *sheet) nodes(list []formula.Node, formulas []kernel.Formula) []formula.Node {
	for i := 0; i < len(formulas) && s.err == nil; i++ {
		switch f := &formulas[i]; f.Kind {
		case kernel.Atom, kernel.Definition:
			list = append(list, s.copy(f.N))
		case kernel.Each:
			s.each(f.N, func() { list = s.nodes(list, f.Members) })
		case kernel.Exists:
			list = append(list, s.projection(f))
		default:
			list = append(list, s.group(f))
		}
	}
	return list
}

func (s *sheet) group(f *kernel.Formula) formula.Node {
	members := s.nodes(make([]formula.Node, 0, len(f.Members)), f.Members)
	switch f.Kind {
	case kernel.Quorum:
		return s.set.Quorum(s.constant(f.N), members)
	case kernel.Some:
		return s.set.AtLeast(int(f.N), members)
	}
	return s.set.AtLeast(len(members), members)
}

func (s *sheet) projection(f *kernel.Formula) formula.Node {
	inner := s.newSheet(len(f.Variables), f.Variables)
	inner.require(f.Members)
	own, _ := slices.BinarySearch(f.Variables, int32(s.Templates.Variables))
	var hidden []kernel.Domain
	var proof *kernel.Confinement
	if s.Model.Confinement != nil && s.Auto {
		proof = &kernel.Confinement{Parameters: s.Model.Confinement.Parameters}
	}
	for _, v := range f.Variables[own:] {
		if hidden = append(hidden, s.Source.Hidden[int(v)-s.Templates.Variables]); proof != nil {
			proof.Variables = append(proof.Variables, s.Model.Confinement.Variables[2*v:][:2]...)
		}
	}
	return s.set.Exists(inner.system(), f.Variables[:own], hidden, proof)
}
