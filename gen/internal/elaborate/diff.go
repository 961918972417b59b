package elaborate

import (
	"slices"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/source"
	"github.com/hc4gen/hc4gen/gen/internal/syntax"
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
		jacobian.elements = append(jacobian.elements, e.gradient(pos, component, variables)...)
	}
	if f.isScalar() {
		return e.transpose(pos, jacobian)
	}
	return jacobian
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
	return c.term(c.e.apply(c.pos, op, nodes...))
}

// gradient differentiates in reverse mode.
func (e *elaborator) gradient(pos source.Pos, f *expr.Node, variables []*expr.Node) []*expr.Node {
	var order []*expr.Node
	expr.Walk(func(n *expr.Node) { order = append(order, n) }, f)
	e.spend(pos, len(order))
	c := &nodeCalculus{e: e, pos: pos}
	shares, byVariable := map[*expr.Node][]*expr.Node{}, map[int][]*expr.Node{}
	credit := func(n, share *expr.Node) {
		if n.Op == expr.Var {
			byVariable[n.N] = append(byVariable[n.N], share)
		} else {
			shares[n] = append(shares[n], share)
		}
	}
	credit(f, expr.Literal(1))
	for _, n := range slices.Backward(order) {
		if n.Fixed || n.Op.IsLeaf() {
			continue
		}
		adjoint := c.term(e.join(pos, expr.Add, shares[n]))
		var args [3]expr.Term
		for i, arg := range n.Args {
			args[i] = c.term(arg)
		}
		site := expr.Site{Calculus: c, Z: c.term(n), X: args[0], Y: args[1], W: args[2], N: n.N}
		for i, arg := range n.Args {
			if arg.Fixed {
				continue
			}
			if share := n.Op.Operator().Slope(site, adjoint, i); share != expr.Zero {
				credit(arg, c.nodes[share])
			}
		}
	}
	gradient := make([]*expr.Node, len(variables))
	for i, variable := range variables {
		gradient[i] = e.join(pos, expr.Add, byVariable[variable.N])
		if !f.Total { // the derivative of ln(x) has no value where ln(x) has none
			gradient[i] = e.apply(pos, expr.Add, gradient[i], e.apply(pos, expr.Mul, expr.Literal(0), f))
		}
	}
	return gradient
}
