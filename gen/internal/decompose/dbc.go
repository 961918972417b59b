package decompose

import (
	"slices"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/interp"
	"github.com/hc4gen/hc4gen/gen/internal/schedule"
	"github.com/hc4gen/hc4gen/interval"
)

// Domains holds an interval for each variable, the fresh ones included. All
// occurrences of a variable share one.
type Domains []interval.Interval

// DBC is the paper's DIRECTIONAL-BOUNDS-CONSISTENCY, line for line, for a
// network that is a tree. It defines what generated code must compute, and is
// not meant to be fast. It returns false if a domain becomes empty.
func (n *Network) DBC(d Domains, partition Partition) bool {
	for i, gamma := range slices.Backward(partition) {
		earlier := slices.Concat(partition[:i+1]...)
		for _, p := range n.Primitives {
			scope := append(p.Targets(), p.Result)
			if !subset(gamma, scope) || !subset(scope, earlier) {
				continue
			}
			for _, x := range scope {
				if !slices.Contains(gamma, x) && !d.ReviseBounds(p, x) {
					return false
				}
			}
		}
	}
	return true
}

func subset(some, all []*Place) bool {
	return !slices.ContainsFunc(some, func(place *Place) bool { return !slices.Contains(all, place) })
}

// ReviseBounds narrows one place by one primitive, and reports whether anything is left.
func (d Domains) ReviseBounds(p *Primitive, x *Place) bool {
	if x.Node == nil {
		return true // α0 only starts the order
	}
	arg := slices.Index(p.Args, x)
	var args expr.Args
	for i, n := range p.Left.Args {
		args[i] = d.of(n)
	}
	switch domain := &d[x.Node.N]; {
	case p.IsRoot() && arg == 0:
		*domain = interp.Relate(schedule.Closure(p.Relation), *domain, d.of(p.Right))
	case p.IsRoot():
		*domain = interp.Relate(schedule.Mirror(schedule.Closure(p.Relation)), *domain, d.of(p.Left))
	case x == p.Result:
		*domain = interval.Intersect(*domain, p.Left.Op.Operator().Forward(args, p.Left.N))
	default:
		*domain = p.Left.Op.Operator().Reverse(d.of(p.Right), args, p.Left.N, arg)
	}
	return !d[x.Node.N].IsEmpty()
}

func (d Domains) of(n *expr.Node) interval.Interval {
	if n.Fixed {
		return n.Value.Range
	}
	return d[n.N]
}
