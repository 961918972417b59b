package passes

import (
	"slices"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/rewrite"
	"github.com/hc4gen/hc4gen/gen/internal/schedule"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// The passes see only a model's fixed list of constraints, and what they conclude from those
// holds beside any others. A template need not hold, so it is rewritten on its own.

// planExtension adds the templates to the plan, for the methods of solve.
func (s *State) planExtension() {
	k, root := s.Plan.Kernel.Extension, s.Model.Extension.Root
	if s.Targets.Written {
		k.Written = s.formulas(root, false, nil)
	}
	if s.Targets.Auto {
		k.Rewritten = s.formulas(root, !s.Targets.NoRewrite, nil)
	}
}

// formulas compiles the templates that root needs. Unless slack is nil, equations may be missed by it.
func (s *State) formulas(root []kernel.Formula, rewrites bool, slack *expr.Node) *kernel.Formulas {
	x, named := s.Model.Extension, s.Model.TemplateModel().Variables[len(s.Model.Variables):]
	form := &schedule.Form{Fresh: len(named), Named: named, Scratch: make([]int32, len(x.Templates))}
	needed := make([]bool, len(x.Templates))
	s.Model.Reach(root, func(i int) { needed[i] = true }, func(*expr.Node) {})
	for i, t := range x.Templates {
		if !needed[i] {
			continue
		}
		forms := TemplateForms(t, rewrites)
		for k, c := range forms {
			if slack != nil && t.Role == expr.Stating && c.Relation == kernel.Equal {
				c = loosened(c, slack)
			}
			form.Constraints = append(form.Constraints, schedule.Constraint{
				Constraint: c, Source: i, Projections: c.Projections(), Gradient: k == len(forms)-1, Rootless: t.Role == expr.Accumulating,
			})
		}
	}
	return &kernel.Formulas{Templates: s.Plan.Add(form), Scratch: form.Scratch, Root: root}
}

// TemplateForms returns the forms that a template is compiled in, the most accurate last.
func TemplateForms(t expr.Template, rewrites bool) []expr.Constraint {
	if !rewrites || t.Role != expr.Stating && t.Role != expr.Defining {
		return []expr.Constraint{t.Constraint}
	}
	forms := rewrite.Factor(t.Constraint).Shared()
	return slices.Compact([]expr.Constraint{forms.Tight, forms.Accurate})
}

// revealed returns the model that optimize works on, and the formulas that go with it. To optimise
// over a projection is to optimise over all variables, so the hidden ones become ordinary.
func revealed(spec *expr.Model) (_ *expr.Model, root []kernel.Formula) {
	x := spec.Extension
	if x == nil {
		return spec, nil
	}
	model := *spec
	model.Variables, model.Constraints = spec.AllVariables(), slices.Clip(spec.Constraints)
	for _, f := range x.Root {
		if f.Kind != kernel.Exists {
			root = append(root, f)
			continue
		}
		for _, member := range f.Members {
			if member.Kind == kernel.Atom && isFixed(&model, x.Templates[member.N]) {
				model.Constraints = append(model.Constraints, x.Templates[member.N].Constraint)
			} else {
				root = append(root, member)
			}
		}
	}
	if x.Goal != nil && spec.Objective != nil { // it may have been dropped
		model.Objective = &expr.Objective{Maximum: spec.Objective.Maximum, Line: spec.Objective.Line}
	}
	return &model, append(root, x.Goal...)
}

// isFixed reports whether a template has no datum and no sum.
func isFixed(model *expr.Model, t expr.Template) bool {
	fixed := true
	expr.Walk(func(n *expr.Node) {
		fixed = fixed && n.DatumIndex() < 0 && (n.Op != expr.Var || n.N < len(model.Variables))
	}, t.Left, t.Right)
	return fixed
}
