// Package expr holds the scalar model that the readers produce and every later
// stage consumes: expression nodes, exact constants and the operator table.
package expr

import (
	"cmp"
	"slices"

	"github.com/hc4gen/hc4gen/interval"
)

// A Node is an immutable scalar expression. A node with several parents is a
// shared subexpression, evaluated once.
type Node struct {
	Op    Op
	Fixed bool  // no variable occurs in it
	Total bool  // it is defined everywhere
	Depth int32 // the longest path to a leaf
	N     int   // the index of a Var or Param, the exponent of PowInt, or the number of a loop
	Args  []*Node
	Value Number // of a Const; of any other Fixed node, an enclosure
	// Origin is the operation that an inexact Const was folded from, if it holds an
	// unknown or is short arithmetic. It shows that -g and 1 - g depend on the same g.
	Origin *Node
	// Newest is the highest number of a [Thick] unknown in it, or 0 if it has none.
	Newest int32
}

// Constant returns a leaf for n.
func Constant(n Number) *Node { return &Node{Op: Const, Fixed: true, Total: true, Value: n} }

// Thick returns a leaf for one unknown value in a range. Unknowns are numbered from
// 1, and each has one node.
func Thick(x interval.Interval, number int) *Node {
	n := Constant(Number{Range: x})
	n.Newest = int32(number)
	return n
}

// Within returns the constant n, now known to lie in x.
func (n *Node) Within(x interval.Interval) *Node {
	narrowed := *n
	narrowed.Value.Range = interval.Intersect(n.Value.Range, x)
	return &narrowed
}

// Unfolded returns n's Origin, or n if it has none.
func (n *Node) Unfolded() *Node { return cmp.Or(n.Origin, n) }

// Literal returns a leaf for the float x.
func Literal(x float64) *Node { return Constant(Float(x)) }

// Variable returns a leaf for the variable with this index.
func Variable(index int) *Node { return &Node{Op: Var, Total: true, N: index} }

// Parameter returns a leaf for the run-time constant with this index.
func Parameter(index int) *Node {
	return &Node{Op: Param, Fixed: true, Total: true, N: index, Value: Number{Range: interval.Entire()}}
}

// Is reports whether n is the constant x.
func (n *Node) Is(x float64) bool { return n.Op == Const && n.Value.Is(x) }

// Apply returns op(args...), with constants folded.
func Apply(op Op, args ...*Node) *Node { return Rebuild(op, 0, args...) }

// Power returns x to the integer power n.
func Power(x *Node, n int) *Node { return Rebuild(PowInt, n, x) }

// Rebuild is [Apply] for any operator, with n as the exponent of PowInt.
func Rebuild(op Op, n int, args ...*Node) *Node {
	if simpler := simplify(op, n, args); simpler != nil {
		return simpler
	}
	node := &Node{Op: op, Fixed: true, Total: !op.Partial(n), N: n, Args: args}
	if op.Divides() && args[1].Op == Const && !args[1].Value.Range.Contains(0) {
		node.Total = true
	}
	constant := !op.OverRows()
	var values [3]Number
	for i, arg := range args {
		node.Fixed = node.Fixed && arg.Fixed
		node.Total = node.Total && arg.Total
		node.Depth = max(node.Depth, arg.Depth+1)
		node.Newest = max(node.Newest, arg.Newest)
		constant = constant && arg.Op == Const
		values[i] = arg.Value
	}
	if !node.Fixed {
		return node
	}
	node.Value = Fold(op, n, values[:len(args)]...)
	if op == LowerEnd {
		node.Value = values[0] // the end of a part of a range may be anywhere in it
	}
	// A constant that may be undefined, such as 1/sin(pi), keeps its operator,
	// so that nothing is ever proved about it.
	if constant && (node.Value.exact != nil || definedOn(op, n, values[0].Range, values[1].Range)) {
		*node = Node{Op: Const, Fixed: true, Total: true, Value: node.Value, Origin: origin(node)}
		if node.Origin != nil {
			node.Newest = node.Origin.Newest
		}
	}
	return node
}

// origin returns a copy of n, whose arguments are constants, if it is worth keeping.
func origin(n *Node) *Node {
	const maxDepth = 2 // so that a long sum of constants is not kept in memory
	if n.Value.IsExact() || n.Newest == 0 && !slices.Contains([]Op{Add, Sub, Mul, Div, Neg}, n.Op) {
		return nil
	}
	kept := *n
	for _, arg := range n.Args {
		if arg.Origin != nil {
			kept.Depth = max(kept.Depth, arg.Origin.Depth+1)
		}
	}
	if kept.Depth > maxDepth && n.Newest == 0 {
		return nil
	}
	return &kept
}

// simplify returns a cheaper node with the same value and domain, or nil.
func simplify(op Op, n int, args []*Node) *Node {
	x, y := args[0], args[len(args)-1]
	switch op {
	case Pow:
		if exponent, ok := y.Value.Int(); ok && y.Op == Const {
			return Power(x, exponent)
		}
		if y.Is(0.5) {
			return Apply(Sqrt, x)
		}
	case PowInt:
		switch n {
		case 1:
			return x
		case 2:
			return Apply(Sqr, x)
		}
	case Neg:
		if x.Op == Neg {
			return x.Args[0]
		}
	case Add, Sub:
		switch {
		case y.Is(0):
			return x
		case op == Sub && x == y && x.Fixed && x.Total:
			return Literal(0)
		case x.Is(0) && op == Add:
			return y
		case x.Is(0):
			return Apply(Neg, y)
		case y.Op == Const && (x.Op == Add || x.Op == Sub) && x.Args[1].Op == Const:
			// (u + a) + b is u + (a + b).
			inner := Add
			if op != x.Op {
				inner = Sub
			}
			return Apply(x.Op, x.Args[0], Apply(inner, x.Args[1], y))
		}
	case Mul, Div:
		switch {
		case y.Is(1):
			return x
		case x.Is(1) && op == Mul:
			return y
		case op == Mul && x == y && x.Fixed:
			return Apply(Sqr, x)
		case x == y && x.Op == Const && !x.Value.Range.Contains(0):
			return Literal(1)
		}
	}
	return nil
}

// Walk visits each distinct operator node under the roots once, and each
// occurrence of a leaf in those, arguments first.
func Walk(visit func(*Node), roots ...*Node) {
	seen := map[*Node]bool{}
	var walk func(*Node)
	walk = func(n *Node) {
		if !n.Op.IsLeaf() {
			if seen[n] {
				return
			}
			seen[n] = true
		}
		for _, arg := range n.Args {
			walk(arg)
		}
		visit(n)
	}
	for _, root := range roots {
		walk(root)
	}
}

// Mapper returns a function that rebuilds expressions from the leaves up and
// keeps their sharing. replace is given each node and its new arguments.
func Mapper(replace func(n *Node, args []*Node) *Node) func(*Node) *Node {
	done := map[*Node]*Node{}
	var rebuild func(*Node) *Node
	rebuild = func(n *Node) *Node {
		if n.Op.IsLeaf() {
			return replace(n, nil)
		}
		if done[n] == nil {
			args := make([]*Node, len(n.Args))
			for i, arg := range n.Args {
				args[i] = rebuild(arg)
			}
			done[n] = replace(n, args)
		}
		return done[n]
	}
	return rebuild
}

// With returns n with other arguments.
func (n *Node) With(args []*Node) *Node {
	if slices.Equal(n.Args, args) {
		return n
	}
	return Rebuild(n.Op, n.N, args...)
}

// MaxChain is the longest run of terms that is joined left to right. Longer
// runs are joined in groups, which keeps recursion over any expression shallow.
const MaxChain = 1024

// Join combines terms with an associative operator. No terms give 0.
func Join(op Op, terms []*Node) *Node {
	return JoinWith(terms, func(x, y *Node) *Node { return Apply(op, x, y) })
}

// JoinWith is [Join] with the operator as a function.
func JoinWith(terms []*Node, combine func(x, y *Node) *Node) *Node {
	if len(terms) == 0 {
		return Literal(0)
	}
	if len(terms) > MaxChain {
		var groups []*Node
		for group := range slices.Chunk(terms, MaxChain) {
			groups = append(groups, JoinWith(group, combine))
		}
		return JoinWith(groups, combine)
	}
	result := terms[0]
	for _, term := range terms[1:] {
		result = combine(result, term)
	}
	return result
}
