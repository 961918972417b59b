package expr

import (
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// An Op is a kind of node: a leaf, or a row of the operator table.
type Op uint8

// The leaves, then the operators.
const (
	Const Op = iota
	Var
	Param

	Add
	Sub
	Mul
	Div
	Neg
	Sqr
	Sqrt
	PowInt
	Pow
	Exp
	Ln
	Sin
	Cos
	Tan
	Asin
	Acos
	Atan
	Atan2
	Sinh
	Cosh
	Tanh
	Asinh
	Acosh
	Atanh
	Abs
	Min
	Max
	Sign
	Floor
	Ceil
	Chi
	Log2
	Log10
	Cbrt
	Hypot
	Cot
	Sinc
	Erf
	Erfc
	Mod
	SincDerivative // of the order that its second argument, a constant, gives
	Unsure         // its second argument where the first is above zero, and elsewhere any value or none
	LowerEnd       // of the range that a parameter, or its negation, is set to
	Integers       // the identity, defined on integers only
	MulPositive    // chosen by the schedule for a constant of known sign
	DivPositive
	// These stand for the sum and the product of their argument over loop N, until a spec has been read.
	SumOverRows
	ProductOverRows

	// Package kernel defines the rest. They act on enclosures, not on points, so only
	// the schedule and the back ends meet them.
	Meet
	Held
	Lowest
	Turn
	Provided

	NumOps
)

// Args holds an operator's arguments; those beyond its arity are ignored.
type Args = [3]interval.Interval

// An Operator is one row of the table that every stage reads.
type Operator struct {
	Name  string // as a function in a spec; empty if it is not one
	Arity int
	// GoName names the forward function in package interval. The reverse is
	// GoName+"Rev", followed by the argument's number if Numbered.
	GoName   string
	Numbered bool
	// Forward and Reverse are those functions; n is PowInt's exponent.
	Forward func(x Args, n int) interval.Interval
	Reverse func(z interval.Interval, x Args, n, arg int) interval.Interval
	rules
}

// Operator returns op's row of the table.
func (op Op) Operator() *Operator { return &operators[op] }

// IsLeaf reports whether op has no arguments.
func (op Op) IsLeaf() bool { return op < Add }

// InKernel reports whether op's functions are in package kernel, not in package interval.
func (op Op) InKernel() bool { return op >= Meet }

// OverRows reports whether op repeats its argument for the rows of a table.
func (op Op) OverRows() bool { return op == SumOverRows || op == ProductOverRows }

// OneWay reports whether nothing is projected through op.
func (op Op) OneWay() bool { return op > Meet }

// Partial reports whether op, with exponent n, is undefined somewhere.
func (op Op) Partial(n int) bool { return operators[op].Domain != nil && (op != PowInt || n < 0) }

// Divides reports whether op is undefined just where its second argument is zero.
func (op Op) Divides() bool { return op == Div || op == Mod }

// Restricted returns the argument that op's Safe value is for.
func (op Op) Restricted() int {
	if op.Divides() {
		return 1
	}
	return 0
}

// MayFail reports whether n's operator can be undefined at these arguments.
func MayFail(n *Node, args []*Node) bool {
	return n.Op.Partial(n.N) && !(n.Op.Divides() && args[1].Op == Const && !args[1].Value.Range.Contains(0))
}

// Named returns the operator that specs call by this name.
func Named(name string) (Op, bool) {
	for op := Add; op < NumOps; op++ {
		if operators[op].Name == name {
			return op, true
		}
	}
	return 0, false
}

var operators = [NumOps]Operator{
	Add:         symmetric("", "Add", interval.Add, interval.AddRev, addRules),
	Sub:         binary("", "Sub", interval.Sub, interval.SubRev1, interval.SubRev2, subRules),
	Mul:         symmetric("", "Mul", interval.Mul, interval.MulRev, mulRules),
	Div:         binary("", "Div", interval.Div, interval.DivRev1, interval.DivRev2, divRules),
	Neg:         unary("", "Neg", interval.Neg, interval.NegRev, negRules),
	Sqr:         unary("sqr", "Sqr", interval.Sqr, interval.SqrRev, sqrRules),
	Sqrt:        unary("sqrt", "Sqrt", interval.Sqrt, interval.SqrtRev, sqrtRules),
	Pow:         binary("pow", "Pow", interval.Pow, interval.PowRev1, interval.PowRev2, powRules),
	Exp:         unary("exp", "Exp", interval.Exp, interval.ExpRev, expRules),
	Ln:          unary("ln", "Ln", interval.Ln, interval.LnRev, lnRules),
	Sin:         unary("sin", "Sin", interval.Sin, interval.SinRev, sinRules),
	Cos:         unary("cos", "Cos", interval.Cos, interval.CosRev, cosRules),
	Tan:         unary("tan", "Tan", interval.Tan, interval.TanRev, tanRules),
	Asin:        unary("asin", "Asin", interval.Asin, interval.AsinRev, asinRules),
	Acos:        unary("acos", "Acos", interval.Acos, interval.AcosRev, acosRules),
	Atan:        unary("atan", "Atan", interval.Atan, interval.AtanRev, atanRules),
	Atan2:       binary("atan2", "Atan2", interval.Atan2, interval.Atan2Rev1, interval.Atan2Rev2, atan2Rules),
	Sinh:        unary("sinh", "Sinh", interval.Sinh, interval.SinhRev, sinhRules),
	Cosh:        unary("cosh", "Cosh", interval.Cosh, interval.CoshRev, coshRules),
	Tanh:        unary("tanh", "Tanh", interval.Tanh, interval.TanhRev, tanhRules),
	Asinh:       unary("asinh", "Asinh", interval.Asinh, interval.AsinhRev, asinhRules),
	Acosh:       unary("acosh", "Acosh", interval.Acosh, interval.AcoshRev, acoshRules),
	Atanh:       unary("atanh", "Atanh", interval.Atanh, interval.AtanhRev, atanhRules),
	Abs:         unary("abs", "Abs", interval.Abs, interval.AbsRev, absRules),
	Min:         symmetric("min", "Min", interval.Min, interval.MinRev, minRules),
	Max:         symmetric("max", "Max", interval.Max, interval.MaxRev, maxRules),
	Sign:        unary("sign", "Sign", interval.Sign, interval.SignRev, stepRules),
	Floor:       unary("floor", "Floor", interval.Floor, interval.FloorRev, stepRules),
	Ceil:        unary("ceil", "Ceil", interval.Ceil, interval.CeilRev, stepRules),
	Log2:        unary("log2", "Log2", interval.Log2, interval.Log2Rev, logRules(2)),
	Log10:       unary("log10", "Log10", interval.Log10, interval.Log10Rev, logRules(10)),
	Cbrt:        unary("cbrt", "Cbrt", interval.Cbrt, interval.CbrtRev, cbrtRules),
	Hypot:       symmetric("hypot", "Hypot", interval.Hypot, interval.HypotRev, hypotRules),
	Cot:         unary("cot", "Cot", interval.Cot, interval.CotRev, cotRules),
	Sinc:        unary("sinc", "Sinc", interval.Sinc, interval.SincRev, sincRules),
	Erf:         unary("erf", "Erf", interval.Erf, interval.ErfRev, erfRules),
	Erfc:        unary("erfc", "Erfc", interval.Erfc, interval.ErfcRev, erfcRules),
	Mod:         binary("mod", "Mod", interval.Mod, interval.ModRev1, interval.ModRev2, modRules),
	Unsure:      binary("", "Unsure", interval.Unsure, interval.UnsureRev1, interval.UnsureRev2, unsureRules),
	LowerEnd:    unary("", "LowerEnd", interval.LowerEnd, nil, rules{}), // of constants alone, so never reversed
	Integers:    unary("", "Integers", interval.Integers, interval.IntegersRev, integersRules),
	MulPositive: symmetric("", "MulPositive", interval.MulPositive, interval.MulPositiveRev, scaleRules(MulPositive)),
	DivPositive: symmetric("", "DivPositive", interval.DivPositive, interval.DivPositiveRev, scaleRules(DivPositive)),

	SincDerivative: symmetric("", "SincDerivative", interval.SincDerivative, interval.SincDerivativeRev, sincDerivativeRules),

	SumOverRows:     unary("", "", anyValue, nil, rules{}),
	ProductOverRows: unary("", "", anyValue, nil, rules{}),

	Meet:     symmetric("", "Meet", kernel.Meet, kernel.MeetRev, meetRules),
	Held:     unary("", "Held", kernel.Held, nil, rules{}),
	Lowest:   unary("", "Lowest", kernel.Lowest, nil, rules{}),
	Provided: symmetric("", "Provided", kernel.Provided, nil, rules{}),
	Turn:     {Arity: 3, GoName: "Turn", Forward: func(x Args, _ int) interval.Interval { return kernel.Turn(x[0], x[1], x[2]) }},

	PowInt: {
		Arity: 1, GoName: "PowInt", rules: powIntRules,
		Forward: func(x Args, n int) interval.Interval { return interval.PowInt(x[0], n) },
		Reverse: func(z interval.Interval, x Args, n, _ int) interval.Interval { return interval.PowIntRev(z, x[0], n) },
	},
	Chi: {
		Name: "chi", Arity: 3, GoName: "Chi", Numbered: true, rules: chiRules,
		Forward: func(x Args, _ int) interval.Interval { return interval.Chi(x[0], x[1], x[2]) },
		Reverse: func(z interval.Interval, x Args, _, arg int) interval.Interval {
			reverse := [...]func(z, c, x, y interval.Interval) interval.Interval{interval.ChiRev1, interval.ChiRev2, interval.ChiRev3}
			return reverse[arg](z, x[0], x[1], x[2])
		},
	},
}

type (
	func1 = func(x interval.Interval) interval.Interval
	func2 = func(x, y interval.Interval) interval.Interval
	func3 = func(z, x, y interval.Interval) interval.Interval
)

func anyValue(interval.Interval) interval.Interval { return interval.Entire() }

func unary(name, goName string, forward func1, reverse func2, r rules) Operator {
	return Operator{
		Name: name, Arity: 1, GoName: goName, rules: r,
		Forward: func(x Args, _ int) interval.Interval { return forward(x[0]) },
		Reverse: func(z interval.Interval, x Args, _, _ int) interval.Interval { return reverse(z, x[0]) },
	}
}

// symmetric makes a row whose one reverse function takes first the argument to narrow.
func symmetric(name, goName string, forward func2, reverse func3, r rules) Operator {
	return Operator{
		Name: name, Arity: 2, GoName: goName, rules: r,
		Forward: func(x Args, _ int) interval.Interval { return forward(x[0], x[1]) },
		Reverse: func(z interval.Interval, x Args, _, arg int) interval.Interval { return reverse(z, x[arg], x[1-arg]) },
	}
}

func binary(name, goName string, forward func2, first, second func3, r rules) Operator {
	row, reverse := symmetric(name, goName, forward, nil, r), [...]func3{first, second}
	row.Numbered = true
	row.Reverse = func(z interval.Interval, x Args, _, arg int) interval.Interval { return reverse[arg](z, x[0], x[1]) }
	return row
}
