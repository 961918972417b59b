package passes

import (
	"fmt"
	"slices"

	"github.com/hc4gen/hc4gen/gen/internal/auxiliary"
	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/rewrite"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

func addVariables(s *State) {
	if s.Model.Extension != nil || !s.isSquare() || s.holdsIntervalConstant() {
		return
	}
	var indices []int
	var constraints []expr.Constraint
	for i, c := range s.Auto.Constraints {
		if !c.Redundant && !c.Definition {
			indices, constraints = append(indices, i), append(constraints, c.Accurate)
		}
	}
	before := slices.Clone(s.Auto.Constraints)
	restated := auxiliary.Introduce(s.AutoModel(), constraints, func(value *expr.Node, line int) *expr.Node {
		return s.Define(fmt.Sprintf("σ%d", len(s.Auto.Added)+1), value, line)
	})
	if len(s.Auto.Added) == 0 {
		return
	}
	s.Auto.plain = before
	for k, c := range restated {
		s.Auto.Constraints[indices[k]].Forms = rewrite.Forms{Tight: c, Accurate: c}
	}
}

// isSquare reports whether the system is square, whatever its parameters are.
// Added variables serve Newton; where it cannot run, they would only blur inner boxes.
func (s *State) isSquare() bool {
	equations, unknowns := 0, 0
	for _, c := range s.Auto.Constraints {
		if c.Accurate.Relation == kernel.Equal && !c.Redundant {
			equations++
		}
	}
	for _, v := range s.Model.Variables {
		if !v.Integer && v.Lo != v.Hi {
			unknowns++
		}
	}
	return equations == unknowns && unknowns > 0 && s.Model.Memberships == nil
}

// holdsIntervalConstant reports whether roots are spread over sets. A proof of such a
// root has little room to spare, and an added variable would take some.
func (s *State) holdsIntervalConstant() bool {
	return slices.ContainsFunc(s.Model.Constraints, func(c expr.Constraint) bool { return c.Left.Newest > 0 || c.Right.Newest > 0 }) ||
		slices.ContainsFunc(s.Model.Parameters, func(p expr.Setting) bool { return p.Default.Width() > 1e-12*p.Default.Mag() })
}

// withoutAdded returns the state that the passes would have reached with no added variables.
// Dominant terms show only in the spec's variables.
func (s *State) withoutAdded() *State {
	if s.Auto.plain == nil {
		return s
	}
	plain := &State{Model: s.Model, Auto: System{Constraints: s.Auto.plain}}
	factor(plain)
	share(plain)
	return plain
}
