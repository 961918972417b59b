package schedule

import "github.com/hc4gen/hc4gen/gen/internal/expr"

// AdjointSteps returns the steps of [kernel.Shape.Adjoint], or nil if no part
// needs them: checks that the part is defined and continuous, then derivatives
// in reverse mode.
func (s *Shape) AdjointSteps() []Step {
	if !s.Gradient {
		return nil
	}
	b := newStepper(s)
	if s.IsRoot() {
		b.evaluate(s.Tree, false)
		b.evaluate(s.Right, false)
		b.add(Step{Kind: SetValue, Args: []Value{b.Apply(expr.Sub, b.value(s.Tree), b.value(s.Right))}})
	}
	for _, t := range s.Trees() {
		b.check(t)
	}
	b.add(Step{Kind: StopIfValueOnly})
	shares := make([][]Value, s.Slots)
	if s.IsRoot() {
		b.differentiate(s.Tree, b.Number(1), shares)
		b.differentiate(s.Right, b.Number(-1), shares)
	} else {
		b.differentiate(s.Tree, b.assign(Step{Kind: TakeSlope}), shares)
	}
	for slot, terms := range shares {
		if len(terms) == 0 {
			continue
		}
		total := terms[0]
		for _, term := range terms[1:] {
			total = b.Apply(expr.Add, total, term)
		}
		b.add(Step{Kind: AddSlope, N: slot, Args: []Value{total}})
	}
	return prune(b.steps)
}

func (b *stepper) site(t *Tree) expr.Site {
	var args [3]Value
	copy(args[:], b.values(t.Args))
	return expr.Site{Calculus: b, Z: b.value(t), X: args[0], Y: args[1], W: args[2], N: t.N}
}

func (b *stepper) check(t *Tree) {
	for _, arg := range t.Args {
		b.check(arg)
	}
	require := func(kind StepKind, condition expr.Condition) {
		b.add(Step{Kind: kind, Strict: condition.Strict, Args: []Value{condition.Term}})
	}
	if t.Op.Partial(t.N) {
		require(Require, t.Op.Operator().Domain(b.site(t)))
	}
	if rule := t.Op.Operator().Continuity; rule != nil && !t.Fixed {
		require(RequireSteady, rule(b.site(t)))
	}
}

// differentiate passes the adjoint g of t down to the slot operands.
func (b *stepper) differentiate(t *Tree, g Value, shares [][]Value) {
	if t.Op == expr.Var {
		shares[t.N] = append(shares[t.N], g)
	}
	for i, arg := range t.Args {
		if arg.Fixed {
			continue
		}
		if share := t.Op.Operator().Slope(b.site(t), g, i); share != expr.Zero {
			b.differentiate(arg, share, shares)
		}
	}
}

// Number is part of [expr.Calculus].
func (b *stepper) Number(x float64) Value {
	v := b.assign(Step{Kind: Literal, Number: x})
	b.literals[v] = x
	return v
}

// Power is part of [expr.Calculus].
func (b *stepper) Power(x Value, n int) Value {
	switch {
	case n == 1:
		return x
	case 0 < n && n <= maxSquaredPower && n%2 == 0:
		return b.Apply(expr.Sqr, b.Power(x, n/2))
	}
	return b.assign(Step{Kind: Evaluate, Op: expr.PowInt, N: n, Args: []Value{x}})
}

// Apply is part of [expr.Calculus]. It spares the products with 1 and -1 that
// start every adjoint.
func (b *stepper) Apply(op expr.Op, args ...Value) Value {
	if x, isLiteral := b.literals[args[0]]; isLiteral {
		switch product := op == expr.Mul || op == expr.MulPositive; {
		case op == expr.Neg:
			return b.Number(-x)
		case product && x == 1:
			return args[1]
		case product && x == -1:
			return b.Apply(expr.Neg, args[1])
		case product && x > 0:
			op, args = expr.MulPositive, []Value{args[1], args[0]}
		}
	}
	return b.assign(Step{Kind: Evaluate, Op: op, Args: args})
}
