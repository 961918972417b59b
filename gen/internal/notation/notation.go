// Package notation writes a plan's shapes and tables as the paper would: as
// primitives over α1, α2 and so on, revised in the order ω_C. Generated code and
// explain both use it, so they agree.
package notation

import (
	"slices"
	"strconv"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/schedule"
)

// longest bounds the text of a side of a constraint.
const longest = 160

// A Shape names the values of a [schedule.Shape].
type Shape struct {
	*schedule.Shape
	// Names has each operand as the spec writes it, or a placeholder if it differs
	// from row to row or is not the spec's: v1 for a slot, c1 for a constant.
	Names   []string
	Generic bool // there is a placeholder

	leaves  []*expr.Node
	alphas  map[*schedule.Tree]int // from 0; as in explain, a constant subtree has none
	printer expr.Printer
}

// New names the values of one of the plan's shapes.
func New(plan *schedule.Plan, shape *schedule.Shape) *Shape {
	s := &Shape{Shape: shape, alphas: map[*schedule.Tree]int{}}
	s.Names, s.leaves = make([]string, len(shape.Common)), make([]*expr.Node, len(shape.Common))
	for i, operand := range shape.Common {
		switch {
		case operand == schedule.Varies:
		case i >= shape.Slots:
			s.leaves[i] = plan.Constant(operand)
			s.Names[i] = expr.Printer{Model: plan.Model}.Node(s.leaves[i])
		case int(operand) < len(plan.Model.Variables):
			s.Names[i] = plan.Model.Variables[operand].Name
		}
	}
	s.printer = expr.Printer{Model: &expr.Model{Parameters: plan.Model.Parameters, Extension: plan.Model.Extension}, Limit: longest}
	for i := range s.Names {
		if s.Names[i] == "" {
			name := s.Placeholder(i)
			for slices.Contains(s.Names, name) {
				name += "_"
			}
			s.Names[i], s.Generic = name, true
		}
		if s.leaves[i] == nil {
			s.leaves[i] = expr.Variable(i)
		}
		s.printer.Model.Variables = append(s.printer.Model.Variables, expr.Unknown{Name: s.Names[i]})
	}
	for _, t := range shape.Trees() {
		s.number(t)
	}
	return s
}

// Placeholder returns a name for an operand that says only what kind it is.
func (s *Shape) Placeholder(operand int) string {
	if operand < s.Slots {
		return "v" + strconv.Itoa(operand+1)
	}
	return "c" + strconv.Itoa(operand-s.Slots+1)
}

func (s *Shape) number(t *schedule.Tree) {
	if t.Fixed || t.Op.IsLeaf() {
		return
	}
	for _, arg := range t.Args {
		s.number(arg)
	}
	s.alphas[t] = len(s.alphas)
}

// Alpha returns the fresh variable that stands for an operator, or "" if it has none.
func (s *Shape) Alpha(t *schedule.Tree) string {
	if _, has := s.alphas[t]; !has {
		return ""
	}
	return s.printer.Node(s.place(t))
}

// place returns what stands for t in a primitive.
func (s *Shape) place(t *schedule.Tree) *expr.Node {
	if alpha, has := s.alphas[t]; has {
		return expr.Variable(len(s.Names) + alpha)
	}
	return s.spelled(t)
}

func (s *Shape) spelled(t *schedule.Tree) *expr.Node { return s.node(t, s.spelled) }

// node returns t in the operators of a spec. It folds nothing.
func (s *Shape) node(t *schedule.Tree, argument func(*schedule.Tree) *expr.Node) *expr.Node {
	switch t.Op {
	case expr.Var:
		return s.leaves[t.N]
	case expr.Const:
		return s.leaves[s.Slots+t.N]
	}
	n := &expr.Node{Op: t.Op, N: t.N}
	for _, arg := range t.Args {
		n.Args = append(n.Args, argument(arg))
	}
	switch t.Op {
	case expr.MulPositive:
		n.Op = expr.Mul
		slices.Reverse(n.Args)
	case expr.DivPositive:
		n.Op = expr.Div
	}
	return n
}

// Text returns the whole shape: a relation if it is a root, and otherwise an expression.
func (s *Shape) Text() string {
	if !s.IsRoot() {
		return s.printer.Node(s.spelled(s.Tree))
	}
	return s.relation(s.spelled)
}

func (s *Shape) relation(side func(*schedule.Tree) *expr.Node) string {
	return s.printer.Constraint(expr.Constraint{Left: side(s.Tree), Right: side(s.Right), Relation: s.Relation})
}

func (s *Shape) primitive(t *schedule.Tree) string {
	return s.printer.Constraint(expr.Constraint{Left: s.node(t, s.place), Right: s.place(t)})
}

// A Revision is a step of ω_C: ReviseBounds(Primitive, Target).
type Revision struct {
	Number            int // from 1
	Primitive, Target string
}

// Revision returns the step of ω_C that a kernel's step is, if it is one.
func (s *Shape) Revision(step schedule.Step) (r Revision, is bool) {
	if step.Place == nil || step.Place.Fixed {
		return r, false
	}
	r = Revision{Number: len(s.alphas) + step.Narrowing, Target: s.printer.Node(s.place(step.Place))}
	switch step.Kind {
	case schedule.Evaluate:
		r.Number, r.Primitive = s.alphas[step.Place]+1, s.primitive(step.Place)
	case schedule.Relate:
		r.Primitive = s.relation(s.place)
	case schedule.Project:
		r.Primitive = s.primitive(step.Parent)
	}
	return r, r.Primitive != ""
}

// Order returns ω_C, as the shape's kernels run it.
func (s *Shape) Order() (order []Revision) {
	for step := range schedule.All(append(s.ForwardSteps(), s.BackwardSteps()...)) {
		if r, is := s.Revision(step); is {
			order = append(order, r)
		}
	}
	return order
}
