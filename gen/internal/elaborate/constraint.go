package elaborate

import (
	"math"
	"slices"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/source"
	"github.com/hc4gen/hc4gen/gen/internal/syntax"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

var relations = map[string]kernel.Relation{
	"=": kernel.Equal, "<=": kernel.LessEqual, "<": kernel.Less, ">=": kernel.GreaterEqual, ">": kernel.Greater,
}

// addConstraint takes one that must hold.
func (e *elaborator) addConstraint(pos source.Pos, c expr.Constraint) {
	if c = e.admitConstraint(pos, c); e.needsTemplate(c) {
		e.add(&formula{atom: c})
	} else {
		e.model.Constraints = append(e.model.Constraints, c)
	}
}

// admitConstraint charges for c, checks it, and returns it with its position.
func (e *elaborator) admitConstraint(pos source.Pos, c expr.Constraint) expr.Constraint {
	// A definition is evaluated once, but compiled into each constraint that uses it.
	size := 0
	expr.Walk(func(n *expr.Node) {
		if size++; n.Op == expr.Const && n.Value.IsExact() && n.Value.Range.Mag() > math.MaxFloat64 {
			e.log.Warnf(pos, "a constant here is beyond the range of doubles, so little can be pruned; scale the constraint")
		}
	}, c.Left, c.Right)
	if e.nodes += size + 1; e.nodes > maxNodes {
		e.log.Stopf(pos, "unrolled, the spec exceeds the limit of %d nodes", maxNodes)
	}
	e.warnOfOddRoots(pos, c)
	e.spend(pos, 4)
	e.hold(pos, 2)
	c.Line, c.Col = e.log.File.Locate(pos)
	return c
}

// constraints returns the scalar constraints that s stands for.
func (e *elaborator) constraints(s *syntax.Node) (list []expr.Constraint) {
	switch {
	case s.Kind == syntax.Integral:
		for _, element := range e.evaluate(s.Args[0]).elements {
			list = append(list, integral(element))
		}
		return list
	case s.Kind == syntax.Implies:
		return e.implication(s)
	case s.Kind == syntax.Table:
		return e.table(s)
	case s.Kind == syntax.Piecewise:
		return e.piecewise(s)
	case s.Text == "in":
		left := e.evaluate(s.Args[0])
		spans := e.spans(s.Args[1], left)
		for i, element := range left.elements {
			list = append(list, within(element, spans[i%len(spans)])...)
		}
		return list
	}
	links := []*syntax.Node{s}
	if s.Kind == syntax.Ordering {
		links = s.Args
	}
	left := e.evaluate(links[0].Args[0])
	for _, link := range links {
		right := e.evaluate(link.Args[1])
		if list, left = append(list, e.compare(link, left, right)...), right; len(list) > maxNodes/3 {
			e.log.Stopf(link.Pos, "unrolled, the spec exceeds the limit of %d nodes", maxNodes)
		}
	}
	return list
}

// compare relates two arrays element by element.
func (e *elaborator) compare(s *syntax.Node, left, right array) (list []expr.Constraint) {
	// A constant stands for each element, as in x >= 0. Any other scalar beside an
	// array is more likely a dot product that was not meant.
	if left.elements[0].Fixed {
		left = e.spread(s.Pos, left, right)
	}
	if right.elements[0].Fixed {
		right = e.spread(s.Pos, right, left)
	}
	if left.facing(right).shape != right.shape && right.facing(left).shape != left.shape {
		e.log.Failf(s.Args[1].Pos, "cannot compare %s with %s", left, right)
	}
	for i := range left.elements {
		list = append(list, expr.Constraint{Left: left.elements[i], Right: right.elements[i], Relation: relations[s.Text]})
	}
	return list
}

// noteMemberships records which constraints of an "in", from first on, are the
// two sides of a range that is one number whenever its parameters are.
func (e *elaborator) noteMemberships(first int) {
	list := e.model.Constraints
	for i := first; i+1 < len(list); i++ {
		for _, parameter := range e.ranges[span{list[i].Right, list[i+1].Right}] {
			e.model.Memberships = append(e.model.Memberships, kernel.Membership{Constraint: int32(i), Parameter: int32(parameter.N)})
		}
	}
}

func defined(n *expr.Node) expr.Constraint {
	return expr.Constraint{Left: n, Right: expr.Constant(expr.Number{Range: interval.Entire()}), Relation: kernel.Defined}
}

func integral(n *expr.Node) expr.Constraint { return defined(expr.Apply(expr.Integers, n)) }

func within(n *expr.Node, ends span) (list []expr.Constraint) {
	switch {
	case ends.lo == nil && ends.hi == nil:
		return []expr.Constraint{defined(n)}
	case ends.lo == ends.hi:
		return []expr.Constraint{{Left: n, Right: ends.lo, Relation: kernel.Equal}}
	}
	if ends.lo != nil {
		list = append(list, expr.Constraint{Left: n, Right: ends.lo, Relation: kernel.GreaterEqual})
	}
	if ends.hi != nil {
		list = append(list, expr.Constraint{Left: n, Right: ends.hi, Relation: kernel.LessEqual})
	}
	return list
}

func notAbove(n *expr.Node) expr.Constraint {
	return expr.Constraint{Left: n, Right: expr.Literal(0), Relation: kernel.LessEqual}
}

// violation returns an expression that is at most zero exactly where all the
// constraints hold.
func (e *elaborator) violation(pos source.Pos, constraints []expr.Constraint) *expr.Node {
	var terms []*expr.Node
	for _, c := range constraints {
		term := e.apply(pos, expr.Sub, c.Left, c.Right)
		switch c.Relation {
		case kernel.Equal:
			term = e.apply(pos, expr.Abs, term)
		case kernel.GreaterEqual:
			term = e.apply(pos, expr.Neg, term)
		case kernel.Less:
			term = e.apply(pos, expr.Chi, e.apply(pos, expr.Neg, term), expr.Literal(1), expr.Literal(0))
		case kernel.Greater:
			term = e.apply(pos, expr.Chi, term, expr.Literal(1), expr.Literal(0))
		case kernel.Defined:
			term = e.apply(pos, expr.Mul, expr.Literal(0), c.Left)
		}
		terms = append(terms, term)
	}
	return e.join(pos, expr.Max, terms)
}

func (e *elaborator) implication(s *syntax.Node) []expr.Constraint {
	condition := e.violation(s.Pos, e.constraints(s.Args[0]))
	consequence := e.violation(s.Pos, e.constraints(s.Args[1]))
	return []expr.Constraint{notAbove(e.apply(s.Pos, expr.Chi, condition, consequence, expr.Literal(0)))}
}

// piecewise demands that some piece holds the selector and has its constraint met.
func (e *elaborator) piecewise(s *syntax.Node) []expr.Constraint {
	selector := e.scalar(s.Args[0])
	var pieces []*expr.Node
	for piece := range slices.Chunk(s.Args[1:], 2) {
		outside := e.violation(s.Pos, within(selector, e.span(piece[0])))
		pieces = append(pieces, e.orElse(s.Pos, outside, e.violation(s.Pos, e.constraints(piece[1])), expr.Literal(1)))
	}
	return []expr.Constraint{notAbove(e.join(s.Pos, expr.Min, pieces))}
}

func (e *elaborator) table(s *syntax.Node) (list []expr.Constraint) {
	variables, values := e.scalars(s.Args[0].Args), e.scalars(s.Args[1].Args)
	if len(values)%len(variables) != 0 {
		e.log.Failf(s.Args[1].Pos, "%d values do not make rows of %d", len(values), len(variables))
	}
	for column, variable := range variables {
		var cells []*expr.Node
		for row := range slices.Chunk(values, len(variables)) {
			cells = append(cells, row[column])
		}
		// The rows alone prune nothing until only one is left.
		list = append(list, within(variable, e.cover(s.Pos, cells))...)
	}
	return append(list, e.oneOf(s.Pos, variables, values))
}

// oneOf demands that the variables match one row of values, which may be intervals.
func (e *elaborator) oneOf(pos source.Pos, variables, values []*expr.Node) expr.Constraint {
	var distances []*expr.Node
	for row := range slices.Chunk(values, len(variables)) {
		var equations []expr.Constraint
		for i, value := range row {
			equations = append(equations, within(variables[i], e.endsOf(pos, value))...)
		}
		distances = append(distances, e.violation(pos, equations))
	}
	return notAbove(e.join(pos, expr.Min, distances))
}
