package elaborate

import (
	"slices"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/source"
	"github.com/hc4gen/hc4gen/gen/internal/syntax"
	"github.com/hc4gen/hc4gen/interval"
)

// diff evaluates diff(f, x, ...): a scalar's gradient as a column, or a
// vector's Jacobian matrix.
func (e *elaborator) diff(callee *syntax.Node, args []*syntax.Node) array {
	pos := callee.Pos
	if len(args) < 2 {
		e.log.Failf(pos, "diff takes an expression and then variables")
	}
	f := e.evaluate(args[0])
	if !f.isVector() {
		e.log.Failf(args[0].Pos, "diff takes a scalar or a vector, not %s", f)
	}
	var variables []*expr.Node
	for _, arg := range args[1:] {
		elements := e.evaluate(arg).elements
		if slices.ContainsFunc(elements, func(n *expr.Node) bool { return n.Op != expr.Var }) {
			e.log.Failf(arg.Pos, "expected a variable to differentiate by")
		}
		e.spend(arg.Pos, len(elements))
		variables = append(variables, elements...)
	}
	jacobian := e.newArray(pos, [3]int{1, len(f.elements), len(variables)})
	jacobian.elements = jacobian.elements[:0]
	for _, component := range f.elements {
		jacobian.elements = append(jacobian.elements, e.gradientOverRows(pos, component, variables)...)
	}
	if f.isScalar() {
		jacobian.pliable = true
		return jacobian.turned()
	}
	return jacobian
}

// gradientOverRows is gradient for an expression with sums over rows. Each stands in as a
// variable, and the chain rule then adds the sum of its term's slopes.
func (e *elaborator) gradientOverRows(pos source.Pos, f *expr.Node, variables []*expr.Node) []*expr.Node {
	var sums, standIns []*expr.Node
	hidden := map[*expr.Node]*expr.Node{}
	var hide func(*expr.Node) *expr.Node
	hide = func(n *expr.Node) *expr.Node {
		switch {
		case n.Fixed || n.Op.IsLeaf():
			return n
		case hidden[n] != nil:
		case n.Op == expr.ProductOverRows:
			e.log.Failf(pos, "diff cannot take a product over the rows of a table; differentiate the sum of the logarithms")
		case n.Op == expr.SumOverRows:
			e.standIns++
			hidden[n] = expr.Variable(-maxWork - e.standIns)
			sums, standIns = append(sums, n), append(standIns, hidden[n])
		default:
			args := slices.Clone(n.Args)
			for i := range args {
				args[i] = hide(args[i])
			}
			hidden[n] = n.With(args)
		}
		return hidden[n]
	}
	outer := hide(f)
	if sums == nil {
		return e.gradient(pos, f, variables)
	}
	slopes := e.gradient(pos, outer, slices.Concat(variables, standIns))
	for j, sum := range sums {
		for i, slope := range e.gradientOverRows(pos, sum.Args[0], variables) {
			if !slope.Is(0) {
				inner := expr.Rebuild(expr.SumOverRows, sum.N, slope)
				slopes[i] = e.apply(pos, expr.Add, slopes[i], e.apply(pos, expr.Mul, slopes[len(variables)+j], inner))
			}
		}
	}
	reveal := e.mapper(pos, func(n *expr.Node, _ []*expr.Node) *expr.Node {
		if j := standIns[0].N - n.N; n.Op == expr.Var && 0 <= j && j < len(sums) {
			return sums[j]
		}
		return n
	})
	for i := range variables {
		slopes[i] = reveal(slopes[i])
	}
	return slopes[:len(variables)]
}

// nodeCalculus evaluates derivative rules symbolically.
type nodeCalculus struct {
	e     *elaborator
	pos   source.Pos
	nodes []*expr.Node
	plain bool // its nodes are known to be defined, and skip the checks
}

func (c *nodeCalculus) term(n *expr.Node) expr.Term {
	c.e.spend(c.pos, 2)
	c.nodes = append(c.nodes, n)
	return expr.Term(len(c.nodes) - 1)
}

func (c *nodeCalculus) Number(x float64) expr.Term { return c.term(expr.Literal(x)) }

func (c *nodeCalculus) Power(x expr.Term, n int) expr.Term {
	return c.Apply(expr.Pow, x, c.Number(float64(n)))
}

func (c *nodeCalculus) Apply(op expr.Op, args ...expr.Term) expr.Term {
	nodes := make([]*expr.Node, len(args))
	for i, arg := range args {
		nodes[i] = c.nodes[arg]
	}
	if c.plain {
		return c.term(expr.Apply(op, nodes...))
	}
	return c.term(c.build(op, nodes...))
}

// build applies op within the limits. As in the rules, chi needs both its branches defined.
func (c *nodeCalculus) build(op expr.Op, args ...*expr.Node) *expr.Node {
	if op == expr.Chi {
		return c.e.admit(c.pos, expr.Apply(op, args...), args)
	}
	return c.e.apply(c.pos, op, args...)
}

// site returns a use of op on these arguments, with this value.
func (c *nodeCalculus) site(value *expr.Node, n int, args []*expr.Node) expr.Site {
	var terms [3]expr.Term
	for i, arg := range args {
		terms[i] = c.term(arg)
	}
	return expr.Site{Calculus: c, Z: c.term(value), X: terms[0], Y: terms[1], W: terms[2], N: n}
}

// A derivation differentiates one scalar expression in reverse mode. rough.go has
// what it does about the points where some operator has no derivative.
type derivation struct {
	*nodeCalculus
	by     map[int]bool          // the variables to differentiate by
	stages map[*expr.Node]*stage // of the operators that depend on them
	ranges map[*expr.Node]interval.Interval
	// The measures of the rough operators that each variable reaches.
	ties, doubts map[int][]*expr.Node
	edges        map[int][]edge
}

func (e *elaborator) gradient(pos source.Pos, f *expr.Node, variables []*expr.Node) []*expr.Node {
	e.guarded++ // a slope may be undefined where it does not count
	defer func() { e.guarded-- }()
	d := &derivation{
		nodeCalculus: &nodeCalculus{e: e, pos: pos}, by: map[int]bool{}, stages: map[*expr.Node]*stage{},
		ranges: map[*expr.Node]interval.Interval{},
		ties:   map[int][]*expr.Node{}, doubts: map[int][]*expr.Node{}, edges: map[int][]edge{},
	}
	for _, variable := range variables {
		d.by[variable.N] = true
	}
	root := f
	if slices.ContainsFunc(d.operators(f), isRough) {
		root = expr.Interner()(f) // a root that is written twice has one edge
	}
	for _, n := range d.operators(root) {
		d.evaluate(n)
	}
	d.trace(root)
	shares := d.sweep(root, d.noteRoughness)
	gradient := make([]*expr.Node, len(variables))
	for i, variable := range variables {
		gradient[i] = d.qualify(variable.N, e.join(pos, expr.Add, shares[variable.N]))
		if !f.Total { // the derivative of ln(x) has no value where ln(x) has none
			gradient[i] = d.confine(gradient[i], f)
		}
	}
	return gradient
}

// confine returns n, defined only where other is.
func (d *derivation) confine(n, other *expr.Node) *expr.Node {
	return d.build(expr.Add, n, d.build(expr.Mul, expr.Literal(0), other))
}

// operators lists those under root that hold a variable, arguments first.
func (d *derivation) operators(root *expr.Node) (order []*expr.Node) {
	size := 0
	expr.Walk(func(n *expr.Node) {
		if size++; !n.Fixed && !n.Op.IsLeaf() {
			order = append(order, n)
		}
	}, root)
	d.e.spend(d.pos, (size+1)/2)
	return order
}

// depends reports whether n may change with the variables.
func (d *derivation) depends(n *expr.Node) bool {
	return n.Op == expr.Var && d.by[n.N] || d.stages[n] != nil
}

// sweep returns the terms of root's derivative by each variable. visit is given each
// operator that the derivative passes through, and the derivative by that.
func (d *derivation) sweep(root *expr.Node, visit func(n, adjoint *expr.Node)) map[int][]*expr.Node {
	shares, byVariable := map[*expr.Node][]*expr.Node{}, map[int][]*expr.Node{}
	credit := func(n, share *expr.Node) {
		if n.Op == expr.Var {
			byVariable[n.N] = append(byVariable[n.N], share)
		} else {
			shares[n] = append(shares[n], share)
		}
	}
	credit(root, expr.Literal(1))
	for _, n := range slices.Backward(d.operators(root)) {
		if shares[n] == nil || !d.depends(n) {
			continue // a condition has a value, and needs no derivative
		}
		adjoint := d.e.join(d.pos, expr.Add, shares[n])
		visit(n, adjoint)
		site, g := d.slopeSite(n), d.term(adjoint)
		for i, arg := range n.Args {
			if !d.depends(arg) {
				continue
			}
			if share := n.Op.Operator().Slope(site, g, i); share != expr.Zero {
				credit(arg, d.nodes[share])
			}
		}
	}
	return byVariable
}
