package expr

import "github.com/hc4gen/hc4gen/interval"

// A Pool makes equal expressions one node.
type Pool map[poolKey]*Node

type poolKey struct {
	op    Op
	n     int
	args  [3]*Node
	value interval.Interval
	exact string
}

// Intern returns the pool's node that equals n. For operators it compares
// arguments by identity, so they should be interned first.
func (p Pool) Intern(n *Node) *Node {
	key := poolKey{op: n.Op, n: n.N}
	copy(key.args[:], n.Args)
	if n.Op == Const {
		key.value = n.Value.Range
		switch {
		case n.Value.exact != nil:
			key.exact = n.Value.exact.String()
		case !n.Value.IsPoint():
			key.args[0] = n // equal enclosures need not hold equal numbers
		}
	}
	if known := p[key]; known != nil {
		return known
	}
	p[key] = n
	return n
}

// Interner returns a function that gives equal expressions, of any depth, one node.
func Interner() func(*Node) *Node {
	pool := Pool{}
	return Mapper(func(n *Node, args []*Node) *Node { return pool.Intern(n.With(args)) })
}
