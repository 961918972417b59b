// Package passes is the compiler between a scalar model and the back ends: one
// ordered list of named passes over one [State].
package passes

import (
	"iter"

	"github.com/hc4gen/hc4gen/gen/internal/confine"
	"github.com/hc4gen/hc4gen/gen/internal/decompose"
	"github.com/hc4gen/hc4gen/gen/internal/lift"
	"github.com/hc4gen/hc4gen/gen/internal/rewrite"
	"github.com/hc4gen/hc4gen/gen/internal/schedule"
)

// List holds the passes in the order in which they run.
var List = []Pass{
	{"written", "takes the constraints as the spec has them", Auto, asWritten},
	{"redundancy", "marks the equations that follow from others", Rewrite, markRedundant},
	{"eliminate", "combines equations into simpler ones", Rewrite, eliminate},
	{"auxiliary", "makes variables of shared and cancelling sums", Rewrite, addVariables},
	{"factor", "makes variables occur less often", Rewrite, factor},
	{"share", "evaluates equal subexpressions once", Rewrite, share},
	{"terms", "finds the distinct nonlinear terms, for the relaxation", Rewrite, findTerms},
	{"confine", "bounds unbounded variables by dominant terms", Auto, proveBounds},
	{"monotone", "gives terms in one variable their true range", Rewrite, sharpen},
	{"objective", "restates the objective as a sum of independent parts, for optimize", Objective, restateObjective},
	{"decompose", "breaks the written constraints into primitives, for HC3", Primitives, toPrimitives},
	{"schedule", "cuts constraints into parts, and finds their shapes", Plan, toPlan},
}

// A Pass is one step of the compiler.
type Pass struct {
	Name, Purpose string
	Kind          Kind
	Run           func(*State)
}

// A Kind says what a pass works on, and so when it runs.
type Kind uint8

// The kinds of pass.
const (
	Auto       Kind = iota // on State.Auto
	Rewrite                // the same, but -rewrite=false turns it off
	Primitives             // on State.Primitives
	Objective              // on State.Objective
	Plan                   // on State.Plan, whatever the methods
)

// Runs reports whether a pass is needed for these targets.
func (p Pass) Runs(t Targets) bool {
	return [...]bool{Auto: t.Auto, Rewrite: t.Auto && !t.NoRewrite, Primitives: t.Primitives, Objective: t.Objective, Plan: true}[p.Kind]
}

// Steps runs the list on s, and yields each pass once it has run or been skipped.
func (s *State) Steps() iter.Seq[Pass] {
	return func(yield func(Pass) bool) {
		for _, pass := range List {
			if pass.Runs(s.Targets) {
				pass.Run(s)
			}
			if !yield(pass) {
				return
			}
		}
	}
}

// Finish runs the whole list on s, and returns s.
func (s *State) Finish() *State {
	for range s.Steps() {
	}
	return s
}

func asWritten(s *State) {
	for i, c := range s.Model.Constraints {
		s.Auto.Constraints = append(s.Auto.Constraints, Constraint{Forms: rewrite.Forms{Tight: c, Accurate: c}, Source: i})
	}
}

func markRedundant(s *State) {
	s.Auto.Redundancy = rewrite.FindRedundancy(s.Model)
	for i := range s.Auto.Constraints {
		c := &s.Auto.Constraints[i]
		c.Redundant = c.Redundant || s.Auto.Redundancy.Has(c.Source)
	}
}

func factor(s *State) {
	s.eachConstraint(func(c *Constraint) { c.Forms = rewrite.Factor(c.Accurate) })
}

func share(s *State) {
	s.eachConstraint(func(c *Constraint) { c.Forms = c.Shared() })
}

func proveBounds(s *State) {
	if x := s.Model.Extension; x != nil && len(x.Hidden) > 0 { // the proof has bounds for those too
		if model, _ := revealed(s.Model); confine.Needed(model) {
			s.Auto.Confinement = confined(model, !s.Targets.NoRewrite)
		}
	} else if confine.Needed(s.Model) {
		plain := s.withoutAdded()
		s.Auto.Confinement = confine.Prove(plain.AutoModel(), plain.AutoForm())
	}
}

func findTerms(s *State) { s.Auto.Terms = lift.Lift(s.Model, s.AutoForm()) }

// toPrimitives leaves a model with an extension alone, as a template has no room for variables of its own.
func toPrimitives(s *State) {
	if s.Primitives = nil; s.Model.Extension == nil {
		s.Primitives = decompose.Form(s.Model)
	}
}

func toPlan(s *State) {
	var written, auto *schedule.Form
	if s.Targets.Written {
		written = schedule.AsWritten(s.Model.Constraints)
	}
	if s.Targets.Auto {
		auto = s.AutoForm()
	}
	s.Plan = schedule.New(s.Model, s.Objective != nil, written, s.Primitives, auto)
	for _, f := range s.Model.Functions {
		s.Plan.Functions = append(s.Plan.Functions, s.compiled(f))
	}
	if s.Model.Extension != nil {
		s.planExtension()
	}
	if k := &s.Plan.Kernel; k.Lines != nil && auto != nil {
		for _, c := range auto.Constraints {
			if c.Source == len(k.Lines) {
				k.Lines = append(k.Lines, int32(c.Line))
			}
		}
	}
	s.Plan.Kernel.Confinement = s.Auto.Confinement
	if s.Auto.Terms != nil {
		s.Plan.Kernel.Relaxation = s.Plan.Relaxation(s.Auto.Terms.Tables())
	}
	if s.Objective != nil {
		s.planObjective()
	}
}
