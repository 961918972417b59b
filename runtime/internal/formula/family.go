package formula

import (
	"encoding/binary"
	"slices"

	"github.com/hc4gen/hc4gen/runtime/internal/lanes"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// mostParts bounds a member that may share the lanes with others.
const mostParts = 64

// A family is the members that differ only in their constants, as the turns of a loop do. Each is
// an atom, or a conjunction of atoms.
type family struct {
	example Node
}

// A batch is a walker's lanes for a family. Its Family is nil if that cannot use any.
type batch struct {
	*lanes.Family
	made bool
}

// eachForm visits the constraints of a member that may have a family, with the number of their atom.
func eachForm(n *Node, visit func(atom int, c *system.Constraint)) {
	for i := range n.Forms {
		visit(0, &n.Forms[i])
	}
	if !n.IsConjunction() || slices.ContainsFunc(n.Members, func(m Node) bool { return m.Forms == nil }) {
		return
	}
	for atom, m := range n.Members {
		for i := range m.Forms {
			visit(atom, &m.Forms[i])
		}
	}
}

// adopt gives a member its family, if it can have one.
func (s *Set) adopt(n *Node) {
	parts := 0
	if eachForm(n, func(_ int, c *system.Constraint) { parts += len(c.Parts) }); parts == 0 || parts > mostParts {
		return
	}
	text := s.signature[:0]
	write := func(x int32) { text = binary.AppendVarint(text, int64(x)) }
	eachForm(n, func(atom int, c *system.Constraint) {
		write(-1 - int32(c.Relation))
		write(int32(atom))
		for _, part := range c.Parts {
			write(part.ShapeIndex)
			for k, operand := range part.Row {
				if part.Slots <= k && k < part.Slots+part.Constants {
					if !slices.Contains(n.operands, operand) {
						n.operands = append(n.operands, operand)
					}
					operand = int32(slices.Index(n.operands, operand))
				}
				write(operand)
			}
		}
	})
	if s.signature, n.family = text, s.signatures[string(text)]; n.family == 0 {
		s.families = append(s.families, family{*n})
		n.family = int32(len(s.families))
		s.signatures[string(text)] = n.family
	}
}

// system returns the example's constraints, with their variables and constants numbered from zero.
func (f *family) system(width int) *system.System {
	var component system.Component
	for _, v := range f.example.variables {
		component.Variables = append(component.Variables, int(v))
	}
	eachForm(&f.example, func(atom int, c *system.Constraint) {
		form := *c
		form.Source = atom
		component.Constraints = append(component.Constraints, &form)
	})
	sys := (&system.System{Variables: width, Width: width, Slots: int(f.example.slots)}).Extract(component)
	sys.Slots = max(sys.Slots, 1) // a batch needs one, even for members that test only data
	for _, c := range sys.Constraints {
		for _, part := range c.Parts {
			for k := part.Slots; k < part.Slots+part.Constants; k++ {
				part.Row[k] = int32(slices.Index(f.example.operands, part.Row[k]))
			}
			copy(sys.Table[part.Offset:], part.Row)
		}
	}
	return sys
}

// siblings returns the first of some members, and those after it that share a family and
// fill the widest lanes. Every engine takes them together, so that all give the same bounds.
func siblings(n *Node, members []int32) []int32 {
	family, count := n.Members[members[0]].family, 1
	for family != 0 && count < min(len(members), kernel.MaxLanes) && n.Members[members[count]].family == family {
		count++
	}
	return members[:count]
}

// lanesFor returns nil unless lanes pay for these siblings.
func (w *walker) lanesFor(n *Node, siblings []int32) *lanes.Family {
	if w.engine == nil || len(siblings) < 2 {
		return nil
	}
	i := n.Members[siblings[0]].family - 1
	if f := &w.families[i]; !w.batches[i].made {
		w.batches[i] = batch{lanes.NewFamily(*w.engine, f.system(w.width), w.space, len(f.example.operands)), true}
	}
	return w.batches[i].Family
}

// bind gives a lane to each of the first siblings, and returns those.
func bind(f *lanes.Family, n *Node, siblings []int32) []int32 {
	siblings = siblings[:min(len(siblings), f.Revised.Width)]
	for lane, m := range siblings {
		f.Bind(lane, n.Members[m].operands)
	}
	return siblings
}
