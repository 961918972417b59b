// Package interp is the back end that needs no compiler: it runs HC4revise by
// walking expression trees, with the arithmetic and shortcuts of generated code.
package interp

import (
	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/schedule"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// Model returns a model whose kernels interpret the plan.
func Model(plan *schedule.Plan) *kernel.Model {
	model := plan.Kernel
	model.Interpreted = true
	for _, s := range plan.Shapes {
		shape := kernel.Shape{Slots: s.Slots, Constants: s.Constants, Adjoint: adjoint(s)}
		if s.IsRoot() {
			shape.Backward = root{s}.revise
		} else {
			shape.Forward, shape.Backward = part{s}.forward, part{s}.backward
		}
		model.Shapes = append(model.Shapes, shape)
	}
	return &model
}

// A walker binds a shape's trees to one row.
type walker struct {
	frame            *kernel.Frame
	slots, constants []int32
	values           []interval.Interval // of operators, from the forward sweep
}

func temps(f *kernel.Frame, n int) []interval.Interval {
	if len(f.Temps) < n {
		f.Temps = make([]interval.Interval, n)
	}
	return f.Temps
}

type root struct{ *schedule.Shape }

func (s root) revise(f *kernel.Frame, row []int32) bool {
	w := walker{f, row, row[s.Slots:], temps(f, s.Operators)}
	left, right := w.evaluate(s.Tree), w.evaluate(s.Right)
	if !s.Right.Fixed {
		if right = Relate(schedule.Mirror(s.Relation), right, left); !w.accept(s.Right, right) {
			return false
		}
		left = w.value(s.Tree)
	}
	if !s.Tree.Fixed || s.Right.Fixed {
		if left = Relate(s.Relation, left, right); !w.accept(s.Tree, left) {
			return false
		}
	}
	return w.project(s.Tree, left) && w.project(s.Right, right)
}

// Relate narrows x to what can stand in a closed relation to bound.
func Relate(relation kernel.Relation, x, bound interval.Interval) interval.Interval {
	switch relation {
	case kernel.LessEqual:
		return kernel.AtMost(x, bound)
	case kernel.GreaterEqual:
		return kernel.AtLeast(x, bound)
	}
	return interval.Intersect(x, bound)
}

type part struct{ *schedule.Shape }

func (s part) bind(f *kernel.Frame, row []int32) (w walker, value *interval.Interval) {
	scratch := f.Slots[row[s.Slots+s.Constants]:]
	return walker{f, row, row[s.Slots:], scratch[1:]}, &scratch[0]
}

func (s part) forward(f *kernel.Frame, row []int32) bool {
	w, value := s.bind(f, row)
	*value = w.evaluate(s.Tree)
	return !value.IsEmpty()
}

func (s part) backward(f *kernel.Frame, row []int32) bool {
	w, value := s.bind(f, row)
	return w.project(s.Tree, *value)
}

func (w *walker) value(t *schedule.Tree) interval.Interval {
	switch t.Op {
	case expr.Var:
		return w.frame.Slots[w.slots[t.N]]
	case expr.Const:
		return w.frame.Constants[w.constants[t.N]]
	}
	return w.values[t.Index]
}

// evaluate is the forward sweep.
func (w *walker) evaluate(t *schedule.Tree) interval.Interval {
	var z interval.Interval
	switch t.Op {
	case expr.Var, expr.Const:
		return w.value(t)
	case expr.Add:
		z = interval.Add(w.evaluate(t.Args[0]), w.evaluate(t.Args[1]))
	case expr.Sub:
		z = interval.Sub(w.evaluate(t.Args[0]), w.evaluate(t.Args[1]))
	case expr.Mul:
		z = interval.Mul(w.evaluate(t.Args[0]), w.evaluate(t.Args[1]))
	case expr.MulPositive:
		z = interval.MulPositive(w.evaluate(t.Args[0]), w.value(t.Args[1]))
	case expr.Neg:
		z = interval.Neg(w.evaluate(t.Args[0]))
	case expr.Sqr:
		z = interval.Sqr(w.evaluate(t.Args[0]))
	default:
		var args expr.Args
		for i, arg := range t.Args {
			args[i] = w.evaluate(arg)
		}
		z = t.Op.Operator().Forward(args, t.N)
	}
	w.values[t.Index] = z
	return z
}

// accept takes x as t's narrowed value, and reports whether anything is left.
func (w *walker) accept(t *schedule.Tree, x interval.Interval) bool {
	if t.Op == expr.Var {
		w.frame.Slots[w.slots[t.N]] = x
	}
	return !x.IsEmpty()
}

// project is the backward sweep below t, whose value is now z.
func (w *walker) project(t *schedule.Tree, z interval.Interval) bool {
	if t.Op.IsLeaf() || t.Fixed || t.Total && z == w.values[t.Index] {
		return true
	}
	var args expr.Args
	for i, arg := range t.Args {
		args[i] = w.value(arg)
	}
	for i, arg := range t.Args {
		if arg.Fixed {
			continue
		}
		narrowed := reverse(t, z, &args, i)
		if !w.accept(arg, narrowed) {
			return false
		}
		for j, other := range t.Args {
			if j == i || arg.Op == expr.Var && other.Op == expr.Var && other.N == arg.N {
				args[j] = narrowed
			}
		}
	}
	for i, arg := range t.Args {
		if !arg.Op.IsLeaf() && !w.project(arg, args[i]) {
			return false
		}
	}
	return true
}

// reverse calls the commonest operators directly, and the rest through the table.
func reverse(t *schedule.Tree, z interval.Interval, x *expr.Args, arg int) interval.Interval {
	switch t.Op {
	case expr.Add:
		return interval.AddRev(z, x[arg], x[1-arg])
	case expr.Sub:
		if arg == 0 {
			return interval.SubRev1(z, x[0], x[1])
		}
		return interval.SubRev2(z, x[0], x[1])
	case expr.Mul:
		return interval.MulRev(z, x[arg], x[1-arg])
	case expr.MulPositive:
		return interval.MulPositiveRev(z, x[0], x[1])
	case expr.Neg:
		return interval.NegRev(z, x[0])
	case expr.Sqr:
		return interval.SqrRev(z, x[0])
	}
	return t.Op.Operator().Reverse(z, *x, t.N, arg)
}
