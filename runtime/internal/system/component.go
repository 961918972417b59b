package system

import (
	"slices"

	"github.com/hc4gen/hc4gen/internal/numeric/sparsity"
)

// A Component is some of a system's variables, with constraints that use no others.
type Component struct {
	Variables   []int // ascending
	Constraints []*Constraint
}

// Components returns the parts of the system that share no variable.
func (s *System) Components() (components []Component) {
	groups := s.BySource()
	pattern := make(sparsity.Pattern, len(groups))
	for i, group := range groups {
		for _, c := range group {
			for _, variable := range c.Variables {
				pattern[i] = append(pattern[i], int(variable))
			}
		}
	}
	componentOf := make([]int, s.Width)
	for i, variables := range pattern.Components(s.Width) {
		for _, variable := range variables {
			componentOf[variable] = i
		}
		components = append(components, Component{Variables: variables})
	}
	for i, group := range groups {
		for k := 0; k < len(group) && len(pattern[i]) > 0; k++ {
			c := &components[componentOf[pattern[i][0]]]
			c.Constraints = append(c.Constraints, &group[k])
		}
	}
	return components
}

// Extract returns a component as a system of its own, with its variables numbered from zero. If there
// are compounds, it must have all the variables, as their atoms keep their numbers.
func (s *System) Extract(component Component) *System {
	own, _ := slices.BinarySearch(component.Variables, s.Variables)
	part := &System{Variables: own, Width: len(component.Variables), NewLogic: s.NewLogic}
	part.Slots = part.Width + s.Slots - s.Width
	renumber := func(slots []int32) {
		for i, slot := range slots {
			if int(slot) >= s.Width {
				slots[i] = slot - int32(s.Width-part.Width)
			} else {
				at, _ := slices.BinarySearch(component.Variables, int(slot))
				slots[i] = int32(at)
			}
		}
	}
	for _, original := range component.Constraints {
		c := *original
		c.Variables, c.Parts = slices.Clone(c.Variables), slices.Clone(c.Parts)
		renumber(c.Variables)
		for i := range c.Parts {
			p := &c.Parts[i]
			p.Row, p.Offset = slices.Clone(p.Row), int32(len(part.Table))
			renumber(p.Row[:p.Slots])
			renumber(p.Row[p.Slots+p.Constants:])
			part.Table = append(part.Table, p.Row...)
		}
		part.Constraints = append(part.Constraints, c)
	}
	return part
}
