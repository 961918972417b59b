package unroll

import (
	"slices"

	"github.com/hc4gen/hc4gen/runtime/internal/formula"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// A template has the forms of one constraint.
type template struct {
	forms   []system.Constraint
	scratch int32
}

func (u *unroller) readTemplates() []template {
	templates := make([]template, len(u.Extension.Lines))
	for _, forms := range u.Templates.BySource() {
		templates[forms[0].Source] = template{forms, u.Formulas.Scratch[forms[0].Source]}
	}
	return templates
}

// firstSum returns the slot of the first sum in the templates. That of the objective follows the last.
func (u *unroller) firstSum() int32 { return int32(u.Templates.Width - 1 - len(u.Sums)) }

// A copier makes one form of one constraint.
type copier struct {
	*sheet
	parts       []system.Part
	next        int32           // the first free slot
	sums        map[int32]int32 // the slot that has the value of each sum in reach
	projections int64
}

// copy returns a template for the present turn.
func (s *sheet) copy(number int32) formula.Node {
	t := &s.templates[number]
	forms, slots := make([]system.Constraint, len(t.forms)), 0
	for i := range forms {
		form := &t.forms[i]
		c := copier{sheet: s, next: int32(s.width), parts: make([]system.Part, 0, len(form.Parts))}
		c.add(number, form)
		hasSums := c.sums != nil
		if s.scopes[form] == nil || hasSums {
			s.scopes[form] = c.variables()
		}
		forms[i] = form.WithParts(c.parts, s.scopes[form], hasSums)
		forms[i].Projections, slots = c.projections, max(slots, int(c.next))
	}
	s.slots = max(s.slots, slots)
	return formula.Atom(forms, slots)
}

// add appends the parts of a form, after those of its sums.
func (c *copier) add(number int32, form *system.Constraint) {
	if !c.spend(len(form.Parts), c.Extension.Lines[number]) {
		return
	}
	first := c.firstSum()
	for _, slot := range form.Variables {
		if sum := slot - first; 0 <= sum && int(sum) < len(c.Sums) && c.Sums[sum].Step != number {
			c.sum(sum)
		}
	}
	shift := c.next - int32(c.Templates.Width)
	c.next, c.projections = c.next+c.templates[number].scratch, c.projections+form.Projections
	var room [32]int32
	for _, part := range form.Parts {
		row := room[:0] // apart from the table, to which a computed datum may add
		for k, operand := range part.Row {
			switch {
			case part.Slots <= k && k < part.Slots+part.Constants:
				if operand < 0 {
					operand = c.constant(-2 - operand)
				}
			case int(operand) >= c.Templates.Width:
				operand += shift
			case int(operand) == c.Templates.Width-1:
				operand = int32(c.width - 1)
			case operand >= first:
				operand = c.sums[operand-first]
			case c.numbered != nil:
				at, _ := slices.BinarySearch(c.numbered, operand)
				operand = int32(at)
			}
			row = append(row, operand)
		}
		part.Offset, part.Row = c.write(row)
		c.parts = append(c.parts, part)
	}
}

// sum appends the parts of each turn of a sum, unless its value is at hand.
func (c *copier) sum(number int32) {
	s := &c.Sums[number]
	if _, known := c.sums[number]; known && s.Closed {
		return
	}
	if c.sums == nil {
		c.sums = map[int32]int32{}
	}
	step := func(template int32) {
		if c.add(template, &c.templates[template].forms[0]); c.err == nil {
			last := c.parts[len(c.parts)-1].Row
			c.sums[number] = last[len(last)-1]
		}
	}
	step(s.Start)
	c.each(s.Loop, func() { step(s.Step) })
}

func (c *copier) variables() []int32 {
	variables := []int32{}
	for _, part := range c.parts {
		for _, slot := range part.Row[:part.Slots] {
			if at, found := slices.BinarySearch(variables, slot); !found && int(slot) < c.width {
				variables = slices.Insert(variables, at, slot)
			}
		}
	}
	return variables
}

// write appends a row to the table. That doubles, as earlier rows keep its old arrays alive.
func (s *sheet) write(row []int32) (offset int32, kept []int32) {
	end := len(s.table)
	if end+len(row) > cap(s.table) {
		s.table = slices.Grow(s.table, end+len(row))
	}
	s.table = append(s.table, row...)
	return int32(end), slices.Clip(s.table[end:])
}
