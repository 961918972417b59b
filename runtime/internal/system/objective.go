package system

import (
	"math"
	"slices"
	"sync"

	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// A Summand is one part of an objective, as a system of its own. Its last variable is the
// part's value, and its last source constraint defines that.
type Summand struct {
	*System
	Of       []int     // the model's variable for each of its own
	Integers int       // its first source constraints only say that a variable is an integer
	Guess    []float64 // by its own variables, with NaN for none; nil if all have none
}

// Summands returns the parts of a model's optimisation problem.
func Summands(model *kernel.Model, whole *System) []Summand {
	o, variables := model.Objective, whole.Variables
	components := make([]Component, whole.Added())
	for variable, part := range o.Parts {
		if part >= 0 {
			components[part].Variables = append(components[part].Variables, variable)
		}
	}
	parts, groups := make([]Summand, len(components)), whole.BySource()
	places := make([]rowPlace, len(groups))
	rows := make([]int, len(parts))
	for i, group := range groups {
		part := i - (len(groups) - len(parts))
		if part < 0 {
			part = partOf(group, o.Parts)
		}
		for k := range group {
			components[part].Constraints = append(components[part].Constraints, &group[k])
		}
		if places[i] = (rowPlace{part, rows[part]}); group[0].Source < o.Integers {
			parts[part].Integers++
		}
		rows[part]++
	}
	for i := range parts {
		c := &components[i]
		parts[i].Of, c.Variables = slices.Clip(c.Variables), append(slices.Clip(c.Variables), variables+i)
		parts[i].System, parts[i].Guess = whole.Extract(*c), guessFor(parts[i].Of, o.Start)
	}
	if o.Relaxation != nil {
		all := sync.OnceValue(func() []*Terms { return newTerms(model, o.Relaxation, whole).divide(whole.Width, components, places) })
		for i := range parts {
			parts[i].Terms = func() *Terms { return all()[i] }
		}
	}
	return parts
}

func guessFor(variables []int, start []float64) []float64 {
	if start == nil {
		return nil
	}
	guess, given := make([]float64, len(variables)), false
	for i, variable := range variables {
		guess[i], given = start[variable], given || !math.IsNaN(start[variable])
	}
	if !given {
		return nil
	}
	return guess
}

// partOf gives a constraint without variables to the first part.
func partOf(forms []Constraint, parts []int32) int {
	for _, c := range forms {
		if len(c.Variables) > 0 {
			return int(parts[c.Variables[0]])
		}
	}
	return 0
}

// A rowPlace is where a row of the whole Jacobian is in a part's.
type rowPlace struct{ part, row int }

// divide returns the terms that each component's rows need. A constant is never shared: the
// slack is one constant, but has a value of its own in each equation.
func (t *Terms) divide(width int, components []Component, places []rowPlace) []*Terms {
	divided, columns := make([]*Terms, len(components)), make([]map[int32]int32, len(components))
	for i := range divided {
		divided[i], columns[i] = &Terms{Functions: t.Functions}, map[int32]int32{}
	}
	var use func(part int, column int32) int32
	use = func(part int, column int32) int32 {
		own, variables := divided[part], components[part].Variables
		if int(column) < width {
			at, _ := slices.BinarySearch(variables, int(column))
			return int32(at)
		}
		if _, known := columns[part][column]; !known {
			term := t.List[int(column)-width]
			term.Operands, term.Uses = slices.Clone(term.Operands), 0
			for k, operand := range term.Operands {
				term.Operands[k] = use(part, operand)
			}
			columns[part][column], own.List = int32(len(variables)+len(own.List)), append(own.List, term)
		}
		if term := &own.List[int(columns[part][column])-len(variables)]; term.Kind != Constant {
			term.Uses++
		}
		return columns[part][column]
	}
	for _, row := range t.Rows {
		place := places[row.Row]
		column := use(place.part, row.Column)
		divided[place.part].Rows = append(divided[place.part].Rows, TermRow{column, row.Target, place.row})
	}
	return divided
}
