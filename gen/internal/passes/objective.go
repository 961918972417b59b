package passes

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hc4gen/hc4gen/gen/internal/confine"
	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/objective"
	"github.com/hc4gen/hc4gen/gen/internal/schedule"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// An Optimization is a spec's optimisation problem. Its state has an added variable for each part.
type Optimization struct {
	*objective.Problem
	State     *State
	Sublevels []kernel.Sublevel
	Root      []kernel.Formula // what is left of the spec's extension
}

// restateObjective runs only the passes that take one constraint at a time. Equations that
// may each be missed a little cannot be combined.
func restateObjective(s *State) {
	model, root := revealed(s.Model)
	problem := objective.New(model, !s.Targets.NoRewrite, root != nil)
	inner := &State{Model: problem.Model, slack: expr.Parameter(len(s.Model.Parameters))}
	asWritten(inner)
	for i, part := range problem.Parts {
		inner.Define(fmt.Sprintf("φ%d", i+1), part, s.Model.Objective.Line)
	}
	if problem.Parts == nil { // a template defines it
		inner.Auto.Added = []expr.Unknown{{Name: "φ1", Domain: kernel.Domain{Lo: math.Inf(-1), Hi: math.Inf(1)}}}
	}
	o := &Optimization{Problem: problem, State: inner, Root: root}
	if !s.Targets.NoRewrite {
		o.addFormsAside()
	}
	if o.proveSublevels(!s.Targets.NoRewrite); !s.Targets.NoRewrite {
		factor(inner)
		share(inner)
		findTerms(inner)
		sharpen(inner)
	}
	s.Objective = o
}

// addFormsAside gives bounds where the written forms have none.
func (o *Optimization) addFormsAside() {
	bound, conditions := o.BoundEntropies(), len(o.Model.Constraints)
	for i := range o.State.Auto.Constraints {
		c := &o.State.Auto.Constraints[i]
		form := c.Accurate
		if form.Left, form.Right = bound(form.Left), bound(form.Right); c.Definition && (conditions == o.Integers || confine.Needed(o.Model)) {
			form.Left = cmp.Or(objective.CompleteSquares(form.Left), form.Left)
		}
		if form != c.Accurate {
			c.Aside = append(c.Aside, form)
		}
	}
}

// mayBeMissed reports whether a constraint is an equation, or half of what a parameter may make one.
// While it does not, the slack only weakens bounds: points are proved without it.
func (s *State) mayBeMissed(c Constraint) bool {
	at, _ := slices.BinarySearchFunc(s.Model.Memberships, c.Source-1, func(m kernel.Membership, source int) int { return int(m.Constraint) - source })
	isMember := at < len(s.Model.Memberships) && int(s.Model.Memberships[at].Constraint) <= c.Source
	return !c.Definition && (c.Accurate.Relation == kernel.Equal || isMember)
}

// loosened returns an equation with the slack added to a side that has variables.
func loosened(c expr.Constraint, slack *expr.Node) expr.Constraint {
	if c.Left.Fixed {
		c.Right = expr.Apply(expr.Add, c.Right, slack)
	} else {
		c.Left = expr.Apply(expr.Add, c.Left, slack)
	}
	return c
}

// planObjective adds the optimisation problem to the plan.
func (s *State) planObjective() {
	o := s.Objective
	k := &kernel.Objective{Maximum: s.Model.Objective.Maximum, Parts: o.PartOf, Integers: o.Integers, Memberships: o.Model.Memberships, Sublevels: o.Sublevels, Start: s.Model.Objective.Start}
	declared, hidden := s.Model.AllVariables(), o.Model.Variables[len(s.Model.Variables):]
	if x := s.Model.Extension; x != nil {
		s.Plan.Kernel.Extension.Objective = s.formulas(o.Root, !s.Targets.NoRewrite, o.State.slack)
		k.Convex = x.Goal != nil && objective.IsConvex(s.Model, x.Goal[0].N)
	}
	for i, v := range o.Model.Variables {
		if v.Domain != declared[i].Domain {
			k.Limits = append(k.Limits, kernel.Limit{Variable: int32(i), Domain: v.Domain})
		}
	}
	withHidden := func(form *schedule.Form) *schedule.Form {
		if form != nil {
			form.Hidden, form.Named = len(hidden), slices.Concat(hidden, form.Named)
		}
		return form
	}
	if k.Program = s.Plan.Add(withHidden(o.State.AutoForm())); o.State.Auto.Terms != nil {
		relaxation, functions := o.State.Auto.Terms.Tables()
		k.Relaxation = s.Plan.Relaxation(relaxation, withHidden(functions))
	}
	s.Plan.Kernel.Objective = k
}
