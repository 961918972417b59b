// Package decompose is the paper's view of a constraint: a tree of primitives
// over fresh variables, with the order ω_C and the partitions Γ and Γ′.
package decompose

import (
	"slices"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/schedule"
)

// A Place is a variable of the decomposed constraint. Each occurrence of a
// user's variable is a place of its own, as the paper's partitions require.
type Place struct {
	Node *expr.Node // a Var; nil for the root's dummy, α0
	// Definition is the primitive that computes it; nil for a user's variable.
	Definition *Primitive
}

// A Primitive is "operator(arguments) = fresh variable", or the root relation.
type Primitive struct {
	expr.Constraint
	Result *Place
	Args   []*Place // nil where the argument is constant
}

// A Network is one decomposed constraint.
type Network struct {
	Primitives []*Primitive // arguments first; the root is last
}

// New decomposes c, numbering its fresh variables from firstFresh.
func New(c expr.Constraint, firstFresh int) *Network {
	network, places := &Network{}, map[*expr.Node]*Place{}
	var operands func(nodes ...*expr.Node) ([]*expr.Node, []*Place)
	place := func(n *expr.Node) *Place {
		if n.Op == expr.Var {
			return &Place{Node: n}
		}
		if places[n] == nil {
			nodes, args := operands(n.Args...)
			fresh := expr.Variable(firstFresh + len(network.Primitives))
			places[n] = network.add(expr.Constraint{Left: n.With(nodes), Right: fresh, Line: c.Line, Col: c.Col}, fresh, args)
		}
		return places[n]
	}
	operands = func(nodes ...*expr.Node) ([]*expr.Node, []*Place) {
		nodes, args := slices.Clone(nodes), make([]*Place, len(nodes))
		for i, n := range nodes {
			if !n.Fixed {
				args[i] = place(n)
				nodes[i] = args[i].Node
			}
		}
		return nodes, args
	}
	sides, args := operands(c.Left, c.Right)
	c.Left, c.Right = sides[0], sides[1]
	network.add(c, nil, args)
	return network
}

func (n *Network) add(c expr.Constraint, result *expr.Node, args []*Place) *Place {
	p := &Primitive{Constraint: c, Result: &Place{Node: result}, Args: args}
	p.Result.Definition = p
	n.Primitives = append(n.Primitives, p)
	return p.Result
}

// Root returns the primitive that holds the relation.
func (n *Network) Root() *Primitive { return n.Primitives[len(n.Primitives)-1] }

// IsRoot reports whether p is the relation.
func (p *Primitive) IsRoot() bool { return p.Result.Node == nil }

// Children returns the places of p's arguments.
func (p *Primitive) Children() []*Place {
	return slices.DeleteFunc(slices.Clone(p.Args), func(place *Place) bool { return place == nil })
}

// Targets returns p's children in the order in which they are narrowed: left to
// right, except that the paper narrows a relation's right side first.
func (p *Primitive) Targets() []*Place {
	targets := p.Children()
	if p.IsRoot() {
		slices.Reverse(targets)
	}
	return targets
}

// preorder visits places from the root down. A shared place is visited after
// the last of its parents.
func (n *Network) preorder(rightToLeft bool, visit func(*Place)) {
	parents := map[*Place]int{}
	for _, p := range n.Primitives {
		for _, child := range p.Children() {
			parents[child]++
		}
	}
	var walk func(*Place)
	walk = func(place *Place) {
		visit(place)
		if place.Definition == nil {
			return
		}
		children := place.Definition.Children()
		if rightToLeft {
			slices.Reverse(children)
		}
		for _, child := range children {
			if parents[child]--; parents[child] == 0 {
				walk(child)
			}
		}
	}
	walk(n.Root().Result)
}

// A Revision is ReviseBounds of a primitive for one of its places.
type Revision struct {
	Primitive *Primitive
	Target    *Place
}

// Order returns ω_C.
func (n *Network) Order() (order []Revision) {
	for _, p := range n.Primitives[:len(n.Primitives)-1] {
		order = append(order, Revision{p, p.Result})
	}
	n.preorder(false, func(place *Place) {
		if p := place.Definition; p != nil {
			for _, target := range p.Targets() {
				order = append(order, Revision{p, target})
			}
		}
	})
	return order
}

// A Partition is an ordered list of sets of places.
type Partition [][]*Place

// Gamma returns Γ, over which DBC is the forward sweep.
func (n *Network) Gamma() Partition {
	partition := Partition{{n.Root().Result}}
	n.preorder(true, func(place *Place) {
		if p := place.Definition; p != nil && len(p.Children()) > 0 {
			partition = append(partition, p.Children())
		}
	})
	return partition
}

// GammaPrime returns Γ′, over which DBC is the backward sweep.
func (n *Network) GammaPrime() (partition Partition) {
	n.preorder(false, func(place *Place) { partition = append(partition, []*Place{place}) })
	slices.Reverse(partition)
	return partition
}

// Form returns the primitives of a whole model, for HC3. HC4revise on a
// primitive is HC3revise, so they compile as any constraint does.
func Form(model *expr.Model) *schedule.Form {
	form := &schedule.Form{}
	for source, c := range model.Constraints {
		network := New(c, len(model.Variables)+form.Fresh)
		form.Fresh += len(network.Primitives) - 1
		for _, p := range network.Primitives {
			projections := len(p.Children())
			if !p.IsRoot() {
				projections++
			}
			form.Constraints = append(form.Constraints, schedule.Constraint{Constraint: p.Constraint, Source: source, Projections: projections})
		}
	}
	return form
}
