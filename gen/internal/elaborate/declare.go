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

// declaredShape returns an array of the declared size, and the dimensions as written.
func (e *elaborator) declaredShape(declaration *syntax.Node) (array, []int) {
	list := declaration.Args[0].Args
	if len(list) > maxRank {
		e.log.Failf(list[maxRank].Pos, "an array exceeds the limit of %d dimensions", maxRank)
	}
	var dims []int
	size := 1.0
	for _, dim := range list {
		n := e.dimension(dim)
		size *= float64(n)
		e.checkSize(dim.Pos, size)
		dims = append(dims, n)
	}
	shape := [3]int{1, 1, 1}
	if len(dims) == maxRank {
		copy(shape[:], dims)
	} else {
		copy(shape[1:], dims)
	}
	return e.newArray(declaration.Pos, shape), dims
}

func (e *elaborator) dimension(written *syntax.Node) int {
	n := e.integer(written)
	if n < 1 {
		e.log.Failf(written.Pos, "a dimension must be at least 1, not %d", n)
	}
	return n
}

// fill gives each element of a its value, or the one value if that is a scalar.
func (e *elaborator) fill(pos source.Pos, a, value array) array {
	stacked := [3]int{1, a.shape[pages] * a.shape[rows], a.shape[columns]} // how (M1; M2) comes out
	if value.shape != a.shape && value.shape != stacked && !value.isScalar() {
		e.log.Failf(pos, "the declaration is %s, but its value is %s", a, value)
	}
	for i := range a.elements {
		if a.elements[i] = value.elements[i%len(value.elements)]; i >= len(value.elements) {
			a.elements[i] = e.again(pos, a.elements[i])
		}
		if !a.elements[i].Fixed {
			e.log.Failf(pos, "this value must be constant, but it depends on a variable")
		}
	}
	return a
}

func (e *elaborator) constantValue(s *syntax.Node) array {
	if hasOpenRows(s) {
		return e.openRows(s)
	}
	a, dims := e.declaredShape(s)
	if len(dims) == 0 {
		e.constants = append(e.constants, s.Text)
		if text, ok := e.defines[s.Text]; ok {
			return e.fill(s.Pos, a, e.defined(s, text))
		}
	}
	value := s.Args[1]
	if value.Kind != syntax.Member {
		return e.fill(value.Pos, a, e.evaluate(value))
	}
	for i, element := range e.fill(value.Pos, a, e.evaluate(value.Args[0])).elements {
		a.elements[i] = e.member(value.Pos, element)
	}
	return a
}

// defined evaluates the text of a -D flag.
func (e *elaborator) defined(s *syntax.Node, text string) (value array) {
	log := e.log
	flagLog := &source.Log{File: source.NewFile("-D "+s.Text, []byte(text))}
	if tree := syntax.Expression(flagLog); flagLog.Err() == nil {
		e.log = flagLog
		flagLog.Try(func() { value = e.evaluate(tree) })
		e.log = log
	}
	if flagLog.Err() != nil {
		log.Failf(s.Pos, "-D %s=%s: the value is not a constant expression", s.Text, text)
	}
	return value
}

func (e *elaborator) declareParameter(s *syntax.Node) {
	if hasOpenRows(s) {
		e.declareTable(s)
		return
	}
	defaults := e.constantValue(s)
	a, dims := e.declaredShape(s)
	for i, value := range defaults.elements {
		e.checkDefault(s, value)
		a.elements[i] = expr.Parameter(len(e.model.Parameters))
		e.defaults = append(e.defaults, value)
		e.model.Parameters = append(e.model.Parameters, expr.Setting{Name: elementName(s.Text, dims, i), Default: value.Value.Range})
	}
	e.model.ParameterArrays = append(e.model.ParameterArrays, expr.Array{Name: s.Text, Dims: dims})
	e.bind(s, &binding{value: a})
}

func (e *elaborator) checkDefault(s *syntax.Node, value *expr.Node) {
	if value.Op != expr.Const {
		e.log.Failf(s.Args[1].Pos, "the default of a run-time constant must be known when the spec is read")
	}
}

func (e *elaborator) declareVariable(s *syntax.Node) {
	a, dims := e.declaredShape(s)
	if len(e.model.Variables)+len(a.elements) > maxElements {
		e.log.Stopf(s.Pos, "the spec exceeds the limit of %d variables", maxElements)
	}
	ranges := e.declaredRanges(s, a)
	for i := range a.elements {
		a.elements[i] = expr.Variable(len(e.model.Variables))
		e.used, e.model.Variables = append(e.used, false), append(e.model.Variables, expr.Unknown{Name: elementName(s.Text, dims, i)})
		if s.Kind == syntax.Hidden {
			e.hidden, e.isHiddenArray[s.Text] = e.hidden+1, true
		}
		e.model.Variables[a.elements[i].N].Domain = e.domain(s, a.elements[i], ranges[i%len(ranges)])
	}
	e.model.VariableArrays = append(e.model.VariableArrays, expr.Array{Name: s.Text, Dims: dims})
	e.bind(s, &binding{value: a})
	if s.Kind == syntax.Integer {
		e.addConstraint(s.Pos, integral(a.elements[0]))
	}
	if set := s.Args[1]; set != nil && set.Kind == syntax.List {
		e.addConstraint(s.Pos, e.oneOf(set.Pos, a.elements, e.scalars(set.Args)))
	}
}

// A span is a range with its ends kept apart, each as exact as it was written.
type span struct{ lo, hi *expr.Node }

// declaredRanges returns a range for each element of a, or one for all.
func (e *elaborator) declaredRanges(s *syntax.Node, a array) []span {
	domain := s.Args[1]
	switch {
	case domain == nil:
		return []span{{}}
	case domain.Kind == syntax.List:
		return []span{e.cover(domain.Pos, e.scalars(domain.Args))}
	}
	return e.spans(domain, a)
}

// spans evaluates the right side of "in" for the array on its left.
func (e *elaborator) spans(n *syntax.Node, a array) []span {
	if n.Kind == syntax.Bounds {
		return []span{e.span(n)}
	}
	values := e.evaluate(n)
	if a.pliable {
		values.pliable = true
		values = values.facing(a)
	}
	if values.isScalar() {
		a = values
	}
	a.elements = slices.Clone(a.elements)
	var spans []span
	for _, value := range e.fill(n.Pos, a, values).elements {
		spans = append(spans, e.endsOf(n.Pos, value))
	}
	return spans
}

// cover returns the smallest range that holds all the values.
func (e *elaborator) cover(pos source.Pos, values []*expr.Node) span {
	var lows, highs []*expr.Node
	for _, value := range values {
		if !value.Fixed {
			e.log.Failf(pos, "these values must be constant, but one depends on a variable")
		}
		ends := e.endsOf(pos, value)
		lows, highs = append(lows, ends.lo), append(highs, ends.hi)
	}
	extreme := func(op expr.Op, ends []*expr.Node) *expr.Node {
		if slices.Contains(ends, nil) {
			return nil
		}
		return e.join(pos, op, ends)
	}
	return span{extreme(expr.Min, lows), extreme(expr.Max, highs)}
}

// span evaluates [lo, hi]. An infinite end is nil.
func (e *elaborator) span(n *syntax.Node) span {
	s := span{e.end(n.Args[0], -1), e.end(n.Args[1], 1)}
	if s.lo != nil && s.hi != nil && e.apply(n.Pos, expr.Sub, s.lo, s.hi).Value.Range.Lo() > 0 {
		e.log.Failf(n.Pos, "the interval is empty: its lower bound is above its upper bound")
	}
	return s
}

func (e *elaborator) end(n *syntax.Node, side int) *expr.Node {
	sign, operand := 1, n
	for ; operand.Kind == syntax.Negate; operand = operand.Args[0] {
		sign = -sign
	}
	if operand.Kind == syntax.Name && e.isInfinity(operand.Text) {
		if sign != side {
			e.log.Failf(n.Pos, "the interval is empty: it holds no real number")
		}
		return nil
	}
	end := e.scalar(n)
	if !end.Fixed {
		e.log.Failf(n.Pos, "a bound must be constant, but this one depends on a variable")
	}
	return end
}

// hull returns an interval that holds all of s.
func (s span) hull() interval.Interval {
	lo, hi := math.Inf(-1), math.Inf(1)
	if s.lo != nil {
		lo = s.lo.Value.Range.Lo()
	}
	if s.hi != nil {
		hi = s.hi.Value.Range.Hi()
	}
	return interval.New(lo, hi)
}

// domain rounds a range outward. An end that is only known at run time becomes
// a constraint.
func (e *elaborator) domain(s *syntax.Node, variable *expr.Node, ends span) kernel.Domain {
	hull := ends.hull()
	d := kernel.Domain{Lo: hull.Lo(), Hi: hull.Hi(), Integer: s.Kind == syntax.Integer}
	slack := func(end *expr.Node, relation kernel.Relation) float64 {
		switch {
		case end == nil:
			return 0
		case end.Op == expr.Const && !math.IsInf(end.Value.Range.Width(), 1):
			return end.Value.Range.Width()
		}
		e.addConstraint(s.Pos, expr.Constraint{Left: variable, Right: end, Relation: relation})
		return 0
	}
	d.LoSlack, d.HiSlack = slack(ends.lo, kernel.GreaterEqual), slack(ends.hi, kernel.LessEqual)
	if tolerances := s.Args[2]; tolerances != nil {
		d.OwnTolerance = true
		d.RelTolerance, d.AbsTolerance = e.tolerance(tolerances.Args[0]), e.tolerance(tolerances.Args[1])
	}
	return d
}

func (e *elaborator) tolerance(n *syntax.Node) float64 {
	value := e.scalar(n)
	if value.Op != expr.Const || value.Value.Range.Lo() < 0 {
		e.log.Failf(n.Pos, "a tolerance must be a constant that is not negative")
	}
	return value.Value.Range.Lo()
}
