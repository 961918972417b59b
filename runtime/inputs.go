package runtime

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// SetParameters gives values to [Model.Parameters], for the searches from now on.
// model must be the solver's. A generated Params type calls this. A value that is
// an interval stands for one unknown number: boxes cover the solutions for all its
// members.
func (s *Solver) SetParameters(model *Model, values []interval.Interval) error {
	if err := s.checkOwner(model); err != nil {
		return err
	}
	if err := model.checkParameters(values); err != nil {
		return err
	}
	if s.extender != nil {
		staged := s.extender.stage(true)
		staged.parameters = append(staged.parameters[:0], values...)
		return s.extender.commit()
	}
	copy(s.problem.Constants, values)
	s.noteConstants(values, false)
	return nil
}

func (s *Solver) checkOwner(model *Model) error {
	switch {
	case model == nil:
		return errNoModel
	case s.search.Running():
		return errSearching
	case model != s.model:
		return fmt.Errorf("the parameters are for %s, and the solver is for %s", model.Name(), s.model.Name())
	}
	return nil
}

func (m *Model) checkParameters(values []interval.Interval) error {
	names := m.kernel.Parameters
	if len(values) != len(names) {
		return fmt.Errorf("%d values for the %d parameters of %s", len(values), len(names), m.Name())
	}
	if i := slices.IndexFunc(values, interval.Interval.IsEmpty); i >= 0 {
		return fmt.Errorf("parameter %s is empty, infinite or not a number", names[i])
	}
	return nil
}

// noteConstants follows a change of the problem's first constants to these, and perhaps of its system.
func (s *Solver) noteConstants(first []interval.Interval, renewed bool) {
	if s.problem.Vector != nil {
		s.problem.Vector.SetConstants(first)
	}
	if s.joinMemberships() || renewed {
		s.search.Init(&s.problem)
	}
}

// SetDomain confines the searches from now on to the part of [Model.Domain] that
// is in box. It fails, and changes nothing, if there is no such part.
func (s *Solver) SetDomain(box []interval.Interval) error {
	if s.search.Running() {
		return errSearching
	}
	if err := s.lengthError(box); err != nil {
		return err
	}
	if !slices.EqualFunc(box, s.model.domains, func(x interval.Interval, d kernel.Domain) bool { return x.Lo() <= d.Hi && d.Lo <= x.Hi() }) {
		return errors.New("the box does not meet the model's domain")
	}
	reshaped := false
	for i, d := range s.model.domains {
		if box[i].Lo() > d.Lo+d.LoSlack {
			d.LoSlack = 0
		}
		if box[i].Hi() < d.Hi-d.HiSlack {
			d.HiSlack = 0
		}
		d.Lo, d.Hi = max(d.Lo, box[i].Lo()), min(d.Hi, box[i].Hi())
		reshaped = reshaped || (d.Lo == d.Hi) != (s.problem.Domains[i].Lo == s.problem.Domains[i].Hi)
		s.problem.Domains[i], s.domain[i] = d, interval.New(d.Lo, d.Hi)
	}
	if reshaped && s.problem.System != nil {
		s.search.Init(&s.problem) // a variable with one value is no unknown, which may make the system square
	}
	return nil
}

// confined returns the domain, less what the compiler proved to hold no solution.
func (s *Solver) confined() []interval.Interval {
	proof := s.model.kernel.Confinement
	if proof == nil || !s.problem.Auto || !proof.HoldsFor(s.problem.Constants) {
		return s.domain
	}
	for i, x := range s.domain {
		s.start[i] = interval.Intersect(x, pair(proof.Variables, i))
	}
	return s.start
}

// joinMemberships makes an equation of each "e in d" whose d is one number, so that
// roots can be proved. It reports whether that changed the system.
func (s *Solver) joinMemberships() bool {
	if !s.problem.Auto || s.problem.System == nil {
		return false
	}
	changed := s.joined.update(s.model.kernel.Memberships, s.problem.Constants)
	if changed {
		s.problem.System = s.system.WithEquations(s.joined)
	}
	return changed
}

// equalities lists the memberships that are equations, by their first constraint.
type equalities []int

// update reports whether these constants change the list.
func (e *equalities) update(memberships []kernel.Membership, constants []interval.Interval) bool {
	list, known, oneNumber := *e, len(*e), true
	for i, m := range memberships {
		d := constants[m.Parameter]
		oneNumber = oneNumber && interval.LowerEnd(d) == d
		if i+1 < len(memberships) && memberships[i+1].Constraint == m.Constraint {
			continue
		}
		if oneNumber {
			list = append(list, int(m.Constraint))
		}
		oneNumber = true
	}
	slices.Sort(list[known:])
	changed := !slices.Equal(list[:known], list[known:])
	*e = slices.Delete(list, 0, known)
	return changed
}
