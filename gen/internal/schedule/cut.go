package schedule

import (
	"math"
	"math/bits"
	"slices"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
)

// minRun is the fewest like terms of a big sum that are worth parts of their own.
const minRun = 4

// A cutter cuts one constraint into parts. It builds trees whose leaves hold
// slots and indices of constants, which addPart then turns into operands.
type cutter struct {
	plan         *Plan
	source       expr.Constraint
	gradients    bool
	firstScratch int

	parents map[*expr.Node]int
	shared  map[*expr.Node]*Tree
	big     bool

	rows           []int32
	parts, scratch int
}

func (c *cutter) constraint(rootless bool) {
	special := Specialize(c.source)
	left, right := special.Left, special.Right
	c.parents, c.shared = map[*expr.Node]int{left: 1}, map[*expr.Node]*Tree{}
	c.parents[right]++
	total := 0
	expr.Walk(func(n *expr.Node) {
		if !n.Op.IsLeaf() {
			total += weight(n.Op)
		}
		for _, arg := range n.Args {
			if !arg.Op.IsLeaf() {
				c.parents[arg]++
			}
		}
	}, left, right)
	c.big = total > c.plan.grain.whole
	if rootless {
		c.cutOff(c.tree(left))
		return
	}
	sides := c.fit(&Tree{Op: expr.Sub, Args: []*Tree{c.tree(left), c.tree(right)}})
	c.addPart(&Shape{Tree: sides.Args[0], Right: sides.Args[1], Relation: c.source.Relation})
}

// tree returns what is left of n once the parts below it are cut off.
func (c *cutter) tree(n *expr.Node) *Tree {
	switch {
	case n.Op == expr.Var:
		return slotLeaf(n.N)
	case n.Op == expr.Param:
		return &Tree{Op: expr.Const, N: n.N}
	case n.Op == expr.Const:
		return &Tree{Op: expr.Const, N: c.plan.constant(n)}
	case c.shared[n] != nil:
		return c.shared[n]
	}
	var t *Tree
	if c.big && isSum(n) {
		t = c.sum(n)
	} else {
		t = &Tree{Op: n.Op, N: n.N}
		for _, arg := range n.Args {
			t.Args = append(t.Args, c.tree(arg))
		}
		c.fit(t)
	}
	if c.parents[n] > 1 {
		t = c.cutOff(t)
		c.shared[n] = t
	}
	return t
}

func slotLeaf(slot int) *Tree { return &Tree{Op: expr.Var, N: slot, pattern: 1} }

func isSum(n *expr.Node) bool { return n.Op == expr.Add || n.Op == expr.Sub }

// fit cuts off t's heaviest arguments until t is small enough.
func (c *cutter) fit(t *Tree) *Tree {
	for t.measure(); c.big && t.weight > c.plan.grain.part; t.measure() {
		heaviest := slices.MaxFunc(t.Args, func(a, b *Tree) int { return a.weight - b.weight })
		if heaviest.weight == 0 {
			break
		}
		t.Args[slices.Index(t.Args, heaviest)] = c.cutOff(heaviest)
	}
	return t
}

// sum cuts a chain of additions so that a run of like terms becomes parts of a
// few shapes, however long it is.
func (c *cutter) sum(n *expr.Node) *Tree {
	var links []*expr.Node
	for len(links) == 0 || isSum(n) && c.parents[n] == 1 {
		links = append(links, n)
		n = n.Args[0]
	}
	slices.Reverse(links)
	total := c.tree(n)
	terms := make([]*Tree, len(links)) // each lacks its left argument
	for i, link := range links {
		terms[i] = &Tree{Op: link.Op, Args: []*Tree{slotLeaf(0), c.tree(link.Args[1])}}
		terms[i].measure()
	}
	for len(terms) > 0 {
		run := 1
		for run < len(terms) && terms[run].pattern == terms[0].pattern {
			run++
		}
		each := terms[0].weight
		for rest := terms[:run]; len(rest) > 0; {
			block := 1
			if run >= minRun {
				total = c.cutOff(total)
				fitting := max(1, min(len(rest), c.plan.grain.part/2/each))
				block = 1 << (bits.Len(uint(fitting)) - 1)
			}
			for _, term := range rest[:block] {
				term.Args[0] = total
				total = c.fit(term)
			}
			rest = rest[block:]
		}
		if terms = terms[run:]; run >= minRun {
			total = c.cutOff(total)
		}
	}
	return total
}

// cutOff makes t a part and returns a leaf for its value.
func (c *cutter) cutOff(t *Tree) *Tree {
	if t.Op.IsLeaf() {
		return t
	}
	shape := c.addPart(&Shape{Tree: t})
	base := c.firstScratch + c.scratch
	c.scratch += 1 + shape.Operators
	c.rows = append(c.rows, int32(base))
	return slotLeaf(base)
}

// addPart appends a part's row, and returns the shape that it shares.
func (c *cutter) addPart(part *Shape) *Shape {
	p := c.plan
	key, slots, constants := part.key()
	index, known := p.shapes[key]
	if !known {
		index = len(p.Shapes)
		p.shapes[key] = index
		part.adopt(slots, len(constants))
		part.Example, part.Common = c.source, slices.Concat(slots, constants)
		p.Shapes = append(p.Shapes, part)
		p.weight += 1 + part.weight()
	}
	shape := p.Shapes[index]
	for i, k := range constants {
		shape.Thick[i] = shape.Thick[i] || int(k) < p.settable || p.Kernel.Constants[2*k] != p.Kernel.Constants[2*k+1]
		shape.PowerOfTwo[i] = shape.PowerOfTwo[i] && !shape.Thick[i] && isPowerOfTwo(p.Kernel.Constants[2*k])
	}
	shape.Gradient = shape.Gradient || c.gradients
	c.rows = append(append(append(c.rows, int32(index)), slots...), constants...)
	for i, operand := range c.rows[len(c.rows)-len(shape.Common):] {
		if shape.Common[i] != operand {
			shape.Common[i] = Varies
		}
	}
	c.parts++
	return shape
}

func isPowerOfTwo(x float64) bool {
	fraction, _ := math.Frexp(x)
	return fraction == 0.5 && 0x1p-1022 <= x && x <= 0x1p1022
}
