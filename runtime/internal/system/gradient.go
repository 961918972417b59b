package system

import (
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// An Evaluation describes a constraint's left side minus its right side on a box.
// Value means nothing unless Defined.
type Evaluation struct {
	Value   interval.Interval
	Defined bool // at every point of the box
	Smooth  bool // defined and continuous there, so the mean value theorem holds
}

// Evaluate evaluates c, which must have a gradient, on the space's box.
func (c *Constraint) Evaluate(s *Space) Evaluation { return c.Differentiate(s, nil) }

// Differentiate is Evaluate that also fills slopes, unless nil, with the
// derivative by each of c.Variables. They mean nothing unless c is smooth.
func (c *Constraint) Differentiate(s *Space, slopes []interval.Interval) Evaluation {
	if c.IsCompound() {
		return s.Logic.Differentiate(c, slopes)
	}
	s.Work += c.Projections
	s.ValueOnly, s.Jump = slopes == nil, false
	defined := c.forward(s)
	for i := len(c.Parts) - 1; i >= 0 && defined; i-- {
		part := &c.Parts[i]
		defined = part.Adjoint(&s.Frame, part.Row)
	}
	e := Evaluation{s.Value, defined && !s.Value.IsEmpty(), false}
	e.Smooth = e.Defined && !s.Jump
	if slopes == nil {
		return e
	}
	for i, variable := range c.Variables {
		slopes[i], s.Slopes[variable] = s.Slopes[variable], interval.Interval{}
		e.Smooth = e.Smooth && !slopes[i].IsEmpty() // as for sqrt on [0, 0]
	}
	if !defined {
		clear(s.Slopes[len(s.Box):])
	}
	return e
}

// Entailed reports whether e proves c true on the whole box, or c needs no proof.
func (c *Constraint) Entailed(e Evaluation) bool {
	switch lo, hi := e.Value.Lo(), e.Value.Hi(); c.Relation {
	case kernel.Equal:
		return e.Defined && lo == 0 && hi == 0
	case kernel.LessEqual:
		return e.Defined && hi <= 0
	case kernel.Less:
		return e.Defined && hi < 0
	case kernel.GreaterEqual:
		return e.Defined && lo >= 0
	case kernel.Greater:
		return e.Defined && lo > 0
	case kernel.Implied:
		return true
	}
	return e.Defined
}

// Narrows reports whether c may still cut something from the box that e is for.
func (c *Constraint) Narrows(e Evaluation) bool {
	return c.Relation == kernel.Implied || !c.Entailed(e)
}

// Refuted reports whether e proves c false on the whole box. Unlike propagation,
// it tells a strict inequality from its closure.
func (c *Constraint) Refuted(e Evaluation) bool {
	return e.Defined && (interval.Intersect(e.Value, c.Target()).IsEmpty() ||
		c.Relation == kernel.Less && e.Value.Lo() >= 0 || c.Relation == kernel.Greater && e.Value.Hi() <= 0)
}

// Target returns the closure of the values that satisfy c.
func (c *Constraint) Target() interval.Interval {
	switch c.Relation {
	case kernel.Equal, kernel.Implied:
		return interval.Interval{}
	case kernel.LessEqual, kernel.Less:
		return kernel.AtMost(interval.Entire(), interval.Interval{})
	case kernel.GreaterEqual, kernel.Greater:
		return kernel.AtLeast(interval.Entire(), interval.Interval{})
	}
	return interval.Entire()
}

// A Row is one constraint's evaluation and gradient.
type Row struct {
	*Constraint
	Evaluation
	Slopes []interval.Interval // by Constraint.Variables

	knownBox []interval.Interval
	known    Evaluation
}

// Remember notes the row's evaluation on a box, which must not change until the next call.
func (r *Row) Remember(box []interval.Interval, e Evaluation) { r.knownBox, r.known = box, e }

// Evaluate is [Constraint.Evaluate], which it spares on the box that the row remembers.
func (r *Row) Evaluate(s *Space) Evaluation {
	if r.known.Smooth && !slices.ContainsFunc(r.Variables, func(v int32) bool { return s.Box[v] != r.knownBox[v] }) {
		return r.known
	}
	return r.Constraint.Evaluate(s)
}

// A Jacobian has a row for each constraint of the spec. What it says of a box
// also holds for any box within that one.
type Jacobian []Row

// NewJacobian returns the rows of a system that has gradients, not yet evaluated.
func NewJacobian(s *System) (j Jacobian) {
	for _, forms := range s.BySource() {
		c := &forms[len(forms)-1]
		j = append(j, Row{Constraint: c, Slopes: make([]interval.Interval, len(c.Variables))})
	}
	return j
}

// Update evaluates every row on the space's box.
func (j Jacobian) Update(s *Space) {
	for i := range j {
		j[i].Evaluation = j[i].Differentiate(s, j[i].Slopes)
	}
}
