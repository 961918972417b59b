package elaborate

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/source"
	"github.com/hc4gen/hc4gen/gen/internal/syntax"
	"github.com/hc4gen/hc4gen/interval"
)

func (e *elaborator) evaluate(n *syntax.Node) array {
	e.spend(n.Pos, 1)
	switch n.Kind {
	case syntax.Number:
		return scalar(e.literal(n))
	case syntax.Name:
		return e.name(n)
	case syntax.Chain:
		return e.chain(n)
	case syntax.Negate:
		return e.elementwise(n.Pos, expr.Neg, e.evaluate(n.Args[0]))
	case syntax.Abs:
		return e.elementwise(n.Pos, expr.Abs, e.evaluate(n.Args[0]))
	case syntax.Power:
		return scalar(e.apply(n.Pos, expr.Pow, e.scalars(n.Args)...))
	case syntax.Transpose:
		return e.transpose(n.Pos, e.evaluate(n.Args[0]))
	case syntax.Call:
		return e.call(n)
	case syntax.Bracket:
		if e.firstBracket == nil {
			e.firstBracket = n
		}
		return e.index(n, e.evaluate(n.Args[0]), 0)
	case syntax.Row, syntax.Column:
		return e.concatenate(n)
	case syntax.Bounds:
		return scalar(e.thick(n.Pos, e.span(n)))
	case syntax.Ball:
		return e.ball(n)
	case syntax.Sum, syntax.Product:
		return e.sum(n)
	}
	e.log.Failf(n.Pos, "expected an expression, found a range or a constraint")
	return array{}
}

func (e *elaborator) scalar(n *syntax.Node) *expr.Node {
	a := e.evaluate(n)
	if !a.isScalar() {
		e.log.Failf(n.Pos, "expected a scalar, found %s", a)
	}
	return a.elements[0]
}

func (e *elaborator) scalars(list []*syntax.Node) []*expr.Node {
	values := make([]*expr.Node, len(list))
	for i, n := range list {
		values[i] = e.scalar(n)
	}
	return values
}

func (e *elaborator) integer(n *syntax.Node) int { return e.integerOf(n, e.scalar(n)) }

// integerOf takes the value that n has.
func (e *elaborator) integerOf(n *syntax.Node, value *expr.Node) int {
	const limit = 1e9
	if value.Op != expr.Const && expr.UsesTables(value) {
		e.log.Failf(n.Pos, "expected a constant integer, but this depends on a table; only a table's rows can be chosen at run time")
	}
	if value.Op == expr.Const && interval.Abs(value.Value.Range).Lo() > limit {
		e.log.Failf(n.Pos, "an index, count or dimension exceeds the limit of %g", limit)
	}
	i, ok := value.Value.Int()
	if !ok || value.Op != expr.Const {
		e.log.Failf(n.Pos, "expected a constant integer")
	}
	return i
}

// apply builds one scalar operation, within the limits.
func (e *elaborator) apply(pos source.Pos, op expr.Op, args ...*expr.Node) *expr.Node {
	if op == expr.Pow {
		e.checkPower(pos, args[0], args[1])
	}
	if e.pool != nil {
		for i := range args {
			args[i] = e.pool.Intern(args[i])
		}
	}
	if op == expr.Chi {
		e.guardBranches(pos, args)
	}
	return e.admit(pos, expr.Apply(op, args...), args)
}

// admit charges for a new node and checks it.
func (e *elaborator) admit(pos source.Pos, n *expr.Node, args []*expr.Node) *expr.Node {
	bits := n.Value.Bits()
	for _, arg := range args {
		bits += arg.Value.Bits()
	}
	if n.Fixed && bits > 0 {
		e.spend(pos, expr.ExactCost(bits))
	}
	if n.Op != expr.Const {
		e.hold(pos, 1+bits/512)
	} else if n.Origin != nil && n.Newest > 0 && len(args) > 0 {
		e.hold(pos, 2+bits/512)
	}
	if len(args) > 0 && !slices.Contains(args, n) {
		n = e.tighten(n)
	}
	switch {
	case n.Unfolded().Depth > maxDepth:
		e.log.Stopf(pos, "with its definitions expanded, nesting exceeds the limit of %d levels", maxDepth)
	case n.Fixed && n.Value.Range.IsEmpty() && e.guarded == 0:
		e.log.Failf(pos, "this constant expression is undefined")
	case e.pool != nil:
		e.spend(pos, 4)
		e.hold(pos, 3)
		return e.pool.Intern(n)
	}
	return n
}

// join is [expr.Join] within the limits.
func (e *elaborator) join(pos source.Pos, op expr.Op, terms []*expr.Node) *expr.Node {
	return expr.JoinWith(terms, func(x, y *expr.Node) *expr.Node { return e.apply(pos, op, x, y) })
}

func (e *elaborator) literal(n *syntax.Node) *expr.Node {
	if known := e.literals[n.Text]; known != nil {
		return known
	}
	value := e.number(n)
	e.literals[n.Text] = e.admit(n.Pos, expr.Constant(value), nil)
	return e.literals[n.Text]
}

func (e *elaborator) number(n *syntax.Node) expr.Number {
	if digits, isBits := strings.CutPrefix(n.Text, "#"); isBits {
		bits, err := strconv.ParseUint(digits, 16, 64)
		if value := expr.Float(math.Float64frombits(bits)); err == nil && value.IsPoint() {
			return value
		}
		e.log.Failf(n.Pos, "# must be followed by the hexadecimal bits of a finite double; comments start with //")
	}
	mantissa, exponent, _ := strings.Cut(strings.ToLower(n.Text), "e")
	power, err := strconv.Atoi(exponent)
	if len(mantissa) > maxDigits || exponent != "" && (err != nil || power > maxExponent || power < -maxExponent) {
		e.log.Failf(n.Pos, "the literal exceeds the limit of %d digits and an exponent of ±%d", maxDigits, maxExponent)
	}
	exact, _ := new(big.Rat).SetString(n.Text) // the scanner admits only decimals
	return expr.Rational(exact)
}

func (e *elaborator) name(n *syntax.Node) array {
	b := e.lookup(n.Text)
	switch {
	case b == nil && e.predefined(n.Text) != nil:
		return scalar(e.predefined(n.Text))
	case b == nil && e.isInfinity(n.Text):
		e.log.Failf(n.Pos, "%s is not a number; it can only be a bound of an interval", n.Text)
	case b == nil && isBuiltin(n.Text), b != nil && b.function != nil:
		e.log.Failf(n.Pos, "%s is a function; write %[1]s(...)", n.Text)
	case b == nil:
		e.log.Failf(n.Pos, "%s is not declared%s", n.Text, e.suggest(n.Text))
	case b.table > 0:
		e.failOnWholeTable(n.Pos, n.Text)
	case b.broken:
		e.log.Abandon()
	}
	b.used = true
	return b.value
}

var pi = expr.Constant(expr.Number{Range: interval.Pi()})

func (e *elaborator) predefined(name string) *expr.Node {
	if strings.EqualFold(name, "pi") || name == "π" {
		return pi
	}
	return nil
}

func (e *elaborator) isInfinity(name string) bool {
	return slices.Contains([]string{"oo", "inf", "infinity", "∞"}, strings.ToLower(name)) && e.lookup(name) == nil
}

func (e *elaborator) chain(n *syntax.Node) array {
	if len(n.Args) > expr.MaxChain && (n.Args[1].Join == '+' || n.Args[1].Join == '-') {
		terms := make([]array, len(n.Args))
		for i, arg := range n.Args {
			if terms[i] = e.evaluate(arg); i > 0 && arg.Join == '-' {
				terms[i] = e.elementwise(arg.JoinPos, expr.Neg, terms[i])
			}
		}
		return e.addAll(n.Pos, terms)
	}
	result := e.evaluate(n.Args[0])
	for _, arg := range n.Args[1:] {
		switch pos := arg.JoinPos; arg.Join {
		case '+':
			result = e.elementwise(pos, expr.Add, result, e.evaluate(arg))
		case '-':
			result = e.elementwise(pos, expr.Sub, result, e.evaluate(arg))
		case '*':
			result = e.product(pos, result, e.evaluate(arg))
		case '/':
			result = e.elementwise(pos, expr.Div, result, e.spread(pos, scalar(e.scalar(arg)), result))
		}
	}
	return result
}

func (e *elaborator) sum(n *syntax.Node) array {
	from, to := e.scalar(n.Args[0]), e.scalar(n.Args[1])
	if expr.UsesTables(from, to) {
		return e.sumOverRows(n, from, to)
	}
	var terms []array
	held := 0
	e.count(n, from, to, func() {
		term := e.evaluate(n.Args[2])
		size := 2 + len(term.elements)*(1+min(term.elements[0].Value.Bits(), 1))
		e.hold(n.Pos, size)
		terms, held = append(terms, term), held+size
	})
	defer func() { e.held -= held }()
	if n.Kind == syntax.Product {
		return e.multiplyAll(n.Args[2].Pos, terms)
	}
	return e.addAll(n.Pos, terms)
}

func (e *elaborator) addAll(pos source.Pos, terms []array) array {
	if len(terms) == 0 {
		return scalar(expr.Literal(0))
	}
	column := make([]*expr.Node, len(terms))
	return e.newArray(pos, terms[0].shape).set(func(page, row, col int) *expr.Node {
		for i, term := range terms {
			if term.shape != terms[0].shape {
				e.log.Failf(pos, "sizes differ: %s and %s", terms[0], term)
			}
			column[i] = term.at(page, row, col)
		}
		return e.join(pos, expr.Add, column)
	})
}
