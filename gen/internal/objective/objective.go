// Package objective restates a spec's optimisation problem as the least value of a sum of
// parts that share no variable.
package objective

import (
	"slices"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// Itself is the part of a variable that is the objective itself.
const Itself = -1

// A Problem has the feasible points of a spec, and the values of its objective at them.
type Problem struct {
	// Model has the domains that bounds narrow, and the other constraints.
	Model *expr.Model
	// Integers counts the first constraints, which only say that a variable is an integer.
	Integers int
	Parts    []*expr.Node // nil if the objective has no Value
	PartOf   []int32      // by variable

	linked bool
}

// New restates a model that has an objective. Unless it may rewrite, there is one part. So there is if
// the variables are linked by more than the model's constraints.
func New(spec *expr.Model, rewrite, linked bool) *Problem {
	model := *spec
	model.Variables, model.Constraints, model.Memberships = slices.Clone(spec.Variables), nil, nil
	p := &Problem{Model: &model, PartOf: make([]int32, len(spec.Variables)), linked: linked}
	p.absorbBounds(joinPairs(spec.Constraints))
	value := spec.Objective.Value
	if rewrite {
		p.addLatticeGaps()
	}
	if rewrite = rewrite && !linked; rewrite {
		value = p.substitute(value)
	}
	if p.keepMemberships(spec); value == nil {
		return p
	}
	if spec.Objective.Maximum {
		value = expr.Apply(expr.Neg, value)
	}
	if p.Parts = []*expr.Node{value}; rewrite {
		p.separate(value)
	}
	return p
}

// substitute returns what an objective variable equals, if one equation defines it and no other
// constraint has it. That equation goes, and the variable's bounds become constraints.
func (p *Problem) substitute(value *expr.Node) *expr.Node {
	if value.Op != expr.Var || p.Model.Variables[value.N].Integer {
		return value
	}
	list, d := p.Model.Constraints, p.Model.Variables[value.N].Domain
	uses := func(c expr.Constraint) bool { return slices.Contains(variablesOf(c.Left, c.Right), value.N) }
	at := slices.IndexFunc(list, uses)
	if at < 0 || list[at].Relation != kernel.Equal || slices.ContainsFunc(list[at+1:], uses) || d.LoSlack != 0 || d.HiSlack != 0 {
		return value
	}
	equation := list[at]
	solved := solveFor(value.N, expr.Apply(expr.Sub, equation.Left, equation.Right))
	if solved == nil {
		return value
	}
	p.Model.Constraints, p.PartOf[value.N] = slices.Delete(list, at, at+1), Itself
	reach, bound := p.enclose(solved), equation
	if bound.Left = solved; !(reach.Lo() >= d.Lo) {
		bound.Relation, bound.Right = kernel.GreaterEqual, expr.Literal(d.Lo)
		p.Model.Constraints = append(p.Model.Constraints, bound)
	}
	if !(reach.Hi() <= d.Hi) {
		bound.Relation, bound.Right = kernel.LessEqual, expr.Literal(d.Hi)
		p.Model.Constraints = append(p.Model.Constraints, bound)
	}
	return solved
}

// solveFor returns the value of a variable at which zero vanishes, or nil unless it
// occurs once in that sum, times a constant.
func solveFor(variable int, zero *expr.Node) *expr.Node {
	var rest []summand
	var scale *expr.Node
	for _, s := range summands(zero) {
		switch {
		case !slices.Contains(variablesOf(s.term), variable):
			rest = append(rest, s)
		case scale != nil || s.term.Op != expr.Var || s.scale.Op != expr.Const || s.scale.Value.Range.Contains(0):
			return nil
		default:
			scale = s.scale
		}
	}
	switch {
	case scale == nil:
		return nil
	case scale.Is(1):
		return expr.Apply(expr.Neg, sum(rest))
	}
	return expr.Apply(expr.Div, sum(rest), expr.Apply(expr.Neg, scale))
}

// PartOfConstraint gives a constraint without variables to the first part.
func (p *Problem) PartOfConstraint(c expr.Constraint) int {
	if variables := variablesOf(c.Left, c.Right); variables != nil {
		return int(p.PartOf[variables[0]])
	}
	return 0
}

// Used marks the variables that a part or a constraint has.
func (p *Problem) Used() []bool {
	used, roots := slices.Repeat([]bool{p.linked}, len(p.PartOf)), slices.Clone(p.Parts)
	for _, c := range p.Model.Constraints {
		roots = append(roots, c.Left, c.Right)
	}
	for _, variable := range variablesOf(roots...) {
		used[variable] = true
	}
	return used
}

// variablesOf returns the variables under some roots, with repeats.
func variablesOf(roots ...*expr.Node) (variables []int) {
	expr.Walk(func(n *expr.Node) {
		if n.Op == expr.Var {
			variables = append(variables, n.N)
		}
	}, roots...)
	return variables
}
