package passes

import (
	"math"
	"slices"

	"github.com/hc4gen/hc4gen/gen/internal/confine"
	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// mostSlack is the slack that the proofs of sublevels allow for.
const mostSlack = 0x1p-10

// mostSublevelProofs bounds the time, as each proof has a budget of its own.
const mostSublevelProofs = 12

// proveSublevels bounds each part's unbounded variables by dominant terms: by the constraints
// alone if it can, and otherwise where the part's value is below some level.
func (o *Optimization) proveSublevels(rewrite bool) {
	if !confine.Needed(o.Model) || o.Parts == nil { // a sum over rows has no known terms
		return
	}
	conditions, used, proofs := o.widenedByPart(), o.Used(), 0
	for part := 0; part < len(o.Parts) && proofs < mostSublevelProofs; part++ {
		model := expr.Model{Variables: slices.Clone(o.Model.Variables), Parameters: o.Model.Parameters}
		for i := range model.Variables {
			if int(o.PartOf[i]) != part || !used[i] {
				model.Variables[i].Domain = kernel.Domain{}
			}
		}
		if !confine.Needed(&model) {
			continue
		}
		generous, modest := o.Levels(o.Parts[part])
		levels := []float64{math.Inf(1), generous}
		if conditions[part] == nil {
			levels = []float64{generous, min(modest, generous)}
		}
		for _, level := range slices.Compact(levels) {
			if model.Constraints = slices.Clip(conditions[part]); !math.IsInf(level, 1) {
				model.Constraints = append(model.Constraints, expr.Constraint{Left: o.Parts[part], Relation: kernel.LessEqual, Right: expr.Literal(level)})
			}
			proofs++
			if proof := confined(&model, rewrite); proof != nil && o.keepSublevel(part, level, proof, used) {
				break
			}
		}
	}
}

// widenedByPart returns the constraints, with two inequalities for each that may be missed.
func (o *Optimization) widenedByPart() [][]expr.Constraint {
	parts := make([][]expr.Constraint, len(o.Parts))
	for i, c := range o.Model.Constraints {
		list := &parts[o.PartOfConstraint(c)]
		if !o.State.mayBeMissed(o.State.Auto.Constraints[i]) {
			*list = append(*list, c)
			continue
		}
		for i, relation := range []kernel.Relation{kernel.LessEqual, kernel.GreaterEqual} {
			if c.Relation == kernel.Equal || c.Relation == relation {
				*list = append(*list, expr.Constraint{Left: expr.Apply(expr.Sub, c.Left, c.Right), Relation: relation, Right: expr.Literal(mostSlack * float64(1-2*i))})
			}
		}
	}
	return parts
}

func confined(model *expr.Model, rewrite bool) *kernel.Confinement {
	s := &State{Model: model}
	if asWritten(s); rewrite {
		factor(s)
		share(s)
	}
	return confine.Prove(model, s.AutoForm())
}

// keepSublevel reports whether the proof leaves nothing unbounded.
func (o *Optimization) keepSublevel(part int, level float64, proof *kernel.Confinement, used []bool) bool {
	sublevel, bounded := kernel.Sublevel{Part: int32(part), Level: level, Slack: mostSlack}, true
	sublevel.Box.Parameters = proof.Parameters
	for i, v := range o.Model.Variables {
		if int(o.PartOf[i]) == part {
			lo, hi := proof.Variables[2*i], proof.Variables[2*i+1]
			sublevel.Box.Variables = append(sublevel.Box.Variables, lo, hi)
			bounded = bounded && (!used[i] || !math.IsInf(max(lo, v.Lo), -1) && !math.IsInf(min(hi, v.Hi), 1))
		}
	}
	o.Sublevels = append(o.Sublevels, sublevel)
	return bounded
}
