// Package schedule fixes what every back end runs: it cuts constraints into
// parts, finds the parts that share a shape, and orders each shape's steps.
package schedule

import (
	"slices"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// A Form is a list of constraints to compile into one program.
type Form struct {
	Constraints []Constraint
	Hidden      int            // variables after the model's own that the program counts as such
	Fresh       int            // variables beyond those
	Named       []expr.Unknown // the first of both kinds, if they have names
	// Scratch, if not nil, is filled with the slots that each source needs.
	Scratch []int32
}

// A Constraint is an expression to compile, with what the runtime is told of it.
type Constraint struct {
	expr.Constraint
	Source      int // the model's constraint that it comes from
	Projections int
	Gradient    bool // the runtime will differentiate it
	Implied     bool // it is an equation that follows from the others
	Rootless    bool // its left side is compiled alone, and ends in a part like the others
}

// AsWritten returns the form that holds these constraints one for one.
func AsWritten(constraints []expr.Constraint) *Form {
	form := &Form{}
	for i, c := range constraints {
		form.Constraints = append(form.Constraints, Constraint{Constraint: c, Source: i, Projections: c.Projections()})
	}
	return form
}

// A Plan is a model ready for a back end.
type Plan struct {
	LaneAdjoints bool // the assembly should have gradients too

	Model     *expr.Model
	Shapes    []*Shape
	Functions []expr.Function // the model's, as they are compiled
	// Kernel is complete but for the functions of its shapes.
	Kernel kernel.Model
	// Constants and Forms say what Kernel's constants and programs were made from.
	Constants []*expr.Node
	Forms     map[*kernel.Program]*Form

	grain     grain
	weight    int
	settable  int // the first constants, which are set at run time
	shapes    map[string]int
	constants map[interval.Interval]int
}

// A grain says how finely constraints are cut, in units of [weight]. A
// constraint within whole is one part; any other is cut into parts within part.
type grain struct{ whole, part int }

// Coarse parts run fastest, but fine ones share more code. The first grain whose
// shapes weigh less than the budget is used, which bounds the time to compile. The
// second is also used where it spares most of the code, unless that is small anyway.
var grains = []grain{{100, 32}, {32, 16}, {12, 8}, {4, 3}}

const smallWeight, weightBudget = 500, 3000

// New plans the given forms of a model. Any of them may be nil. With slack, the constant after
// the parameters is set at run time too.
func New(model *expr.Model, slack bool, written, primitives, rewritten *Form) *Plan {
	p := newPlan(model)
	if p.declare(); slack {
		p.Constants, p.Kernel.Constants = append(p.Constants, expr.Parameter(len(model.Parameters))), append(p.Kernel.Constants, 0, 0)
	}
	p.settable = len(p.Constants)
	p.Kernel.Written, p.Kernel.Primitives, p.Kernel.Rewritten = p.Add(written), p.Add(primitives), p.Add(rewritten)
	p.Kernel.Degrees = degrees(rewritten)
	return p
}

// Relaxation returns r with the program of its functions, unless that is nil.
func (p *Plan) Relaxation(r *kernel.Relaxation, functions *Form) *kernel.Relaxation {
	r.Functions = p.Add(functions)
	return r
}

func newPlan(model *expr.Model) *Plan {
	return &Plan{Model: model, Forms: map[*kernel.Program]*Form{}, shapes: map[string]int{}, constants: map[interval.Interval]int{}}
}

// Add compiles a form, unless it is nil. It picks the grain by trials of that form alone, so that its bounds do
// not depend on what else is compiled.
func (p *Plan) Add(form *Form) *kernel.Program {
	if form == nil {
		return nil
	}
	chosen, total := 0, p.trial(form, grains[0])
	for total > weightBudget && chosen+1 < len(grains) {
		chosen++
		total = p.trial(form, grains[chosen])
	}
	if chosen == 0 && total > smallWeight && p.trial(form, grains[1]) < total/3 {
		chosen = 1
	}
	p.grain = grains[chosen]
	return p.program(form)
}

// trial returns the weight of a form's shapes, or something above the budget.
func (p *Plan) trial(form *Form, g grain) int {
	trial := newPlan(p.Model)
	trial.grain, trial.settable = g, p.settable
	for _, c := range form.Constraints {
		if trial.cut(form, c); trial.weight > weightBudget {
			break
		}
	}
	return trial.weight
}

// declare describes the variables and parameters.
func (p *Plan) declare() {
	model := p.Model
	k := &p.Kernel
	k.Name, k.Fingerprint = model.File, model.Digest
	k.Memberships = model.Memberships
	if slices.ContainsFunc(model.Constraints, func(c expr.Constraint) bool { return !c.Left.Total || !c.Right.Total }) {
		for _, c := range model.Constraints {
			k.Lines = append(k.Lines, int32(c.Line))
		}
	}
	if k.Variables = runs(model.Variables); model.Extension != nil {
		k.Extension = new(model.Extension.Extension)
		k.Extension.Hidden = runs(model.Extension.Hidden)
	}
	for i, parameter := range model.Parameters {
		p.Constants = append(p.Constants, expr.Parameter(i))
		k.Parameters = append(k.Parameters, parameter.Name)
		k.Constants = append(k.Constants, parameter.Default.Lo(), parameter.Default.Hi())
	}
}

// runs groups the neighbours that have one domain.
func runs(variables []expr.Unknown) (runs []kernel.Variables) {
	for _, v := range variables {
		if len(runs) == 0 || runs[len(runs)-1].Domain != v.Domain {
			runs = append(runs, kernel.Variables{Domain: v.Domain})
		}
		run := &runs[len(runs)-1]
		run.Names = append(run.Names, v.Name)
	}
	return runs
}

// Constant returns what a constant operand stands for.
func (p *Plan) Constant(operand int32) *expr.Node {
	if operand < 0 {
		return expr.Parameter(int(operand))
	}
	return p.Constants[operand]
}

// cut adds the shapes of one of a form's constraints, and returns its parts.
func (p *Plan) cut(form *Form, c Constraint) *cutter {
	cut := &cutter{plan: p, source: c.Constraint, gradients: c.Gradient, firstScratch: len(p.Model.Variables) + form.Hidden + form.Fresh}
	cut.constraint(c.Rootless)
	return cut
}

func (p *Plan) program(form *Form) *kernel.Program {
	program := &kernel.Program{Fresh: form.Fresh}
	p.Forms[program] = form
	for _, c := range form.Constraints {
		cut := p.cut(form, c)
		idempotent := int32(0)
		if c.Idempotent() {
			idempotent = 1
		}
		if c.Implied {
			c.Relation = kernel.Implied
		}
		program.Table = append(program.Table, int32(c.Relation), int32(c.Source), int32(c.Projections), idempotent, int32(cut.parts))
		program.Table = append(program.Table, cut.rows...)
		if program.Scratch = max(program.Scratch, cut.scratch); form.Scratch != nil {
			form.Scratch[c.Source] = max(form.Scratch[c.Source], int32(cut.scratch))
		}
	}
	return program
}

// constant returns the index of n's range among the constants.
func (p *Plan) constant(n *expr.Node) int {
	x := n.Value.Range
	index, known := p.constants[x]
	if !known {
		index = len(p.Kernel.Constants) / 2
		p.constants[x] = index
		p.Constants = append(p.Constants, n)
		p.Kernel.Constants = append(p.Kernel.Constants, x.Lo(), x.Hi())
	}
	return index
}
