package elaborate

import (
	"fmt"
	"slices"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/syntax"
	"github.com/hc4gen/hc4gen/internal/numeric/sparsity"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// hiddenLast moves the declarations of "exists" behind those of all other variables, which keeps the numbers of those in one run.
func hiddenLast(statements []*syntax.Node) (ordered []*syntax.Node) {
	end := 0
	for i, s := range statements {
		if s.Kind == syntax.Variable {
			end = i + 1
		}
	}
	var hidden []*syntax.Node
	for _, s := range statements[:end] {
		if s.Kind == syntax.Hidden {
			hidden = append(hidden, s)
		} else {
			ordered = append(ordered, s)
		}
	}
	return slices.Concat(ordered, hidden, statements[end:])
}

func (e *elaborator) isHidden(n *expr.Node) bool {
	return n.Op == expr.Var && n.N >= len(e.model.Variables)-e.hidden
}

// needsTemplate reports whether c cannot be in the model's fixed list.
func (e *elaborator) needsTemplate(c expr.Constraint) (needs bool) {
	if e.hidden > 0 {
		expr.Walk(func(n *expr.Node) { needs = needs || e.isHidden(n) }, c.Left, c.Right)
	}
	return needs || e.extension.Tables != nil && expr.UsesTables(c.Left, c.Right)
}

// extend gives the model its extension, if it needs one.
func (e *elaborator) extend() {
	m, x := e.model, &e.extension
	if x.Tables == nil && e.hidden == 0 && e.root.members == nil {
		return
	}
	t := &templater{Extension: x, firstSum: len(m.Variables), needs: map[*expr.Node][]int32{}}
	t.printed = expr.Model{Variables: slices.Clone(m.Variables), Parameters: m.Parameters, Extension: x}
	t.convert = expr.Mapper(t.replaceSum)
	own := len(m.Variables) - e.hidden
	m.Extension, m.Variables, x.Hidden = x, m.Variables[:own:own], m.Variables[own:]
	m.VariableArrays = slices.DeleteFunc(m.VariableArrays, func(a expr.Array) bool { return e.isHiddenArray[a.Name] })
	for _, f := range e.root.members {
		x.Root = append(x.Root, t.formula(f))
		if c := f.atom; f.kind == kernel.Atom && c.Left.Op == expr.Integers && c.Left.Args[0].Op == expr.Var {
			x.Hidden[c.Left.Args[0].N-own].Integer = true // in the fixed list otherwise
		}
	}
	if o := m.Objective; o != nil && expr.UsesTables(o.Value) {
		o.Value = t.convert(o.Value)
		definition := expr.Constraint{Left: o.Value, Right: expr.Variable(t.firstSum + len(x.Sums)), Line: o.Line}
		if o.Maximum {
			definition.Left = expr.Apply(expr.Neg, o.Value)
		}
		x.Goal = []kernel.Formula{{Kind: kernel.Definition, N: t.add(definition, expr.Defining)}}
	}
	x.Root = quantified(m)
}

// quantified returns the root, with the formulas that hidden variables link gathered in one each.
func quantified(m *expr.Model) (root []kernel.Formula) {
	x, own := m.Extension, len(m.Variables)
	used, pattern := make([][]int32, len(x.Root)), make(sparsity.Pattern, len(x.Root))
	for i := range x.Root {
		m.Reach(x.Root[i:i+1], func(int) {}, func(n *expr.Node) {
			if n.Op != expr.Var {
				return
			}
			if used[i] = append(used[i], int32(n.N)); n.N >= own {
				pattern[i] = append(pattern[i], n.N-own)
			}
		})
	}
	components, componentOf := pattern.Components(len(x.Hidden)), make([]int, len(x.Hidden))
	for i, variables := range components {
		for _, v := range variables {
			componentOf[v] = i
		}
	}
	gathered := make([]kernel.Formula, len(components))
	for i, f := range x.Root {
		if pattern[i] == nil {
			root = append(root, f)
			continue
		}
		g := &gathered[componentOf[pattern[i][0]]]
		g.Members, g.Variables = append(g.Members, f), append(g.Variables, used[i]...)
	}
	for _, g := range gathered {
		if slices.Sort(g.Variables); g.Members != nil {
			root = append(root, kernel.Formula{Kind: kernel.Exists, Members: g.Members, Variables: slices.Compact(g.Variables)})
		}
	}
	return root
}

// A templater turns formulas into templates, in which a leaf stands for each sum over rows.
type templater struct {
	*expr.Extension
	printed  expr.Model // has the names of the sums so far
	firstSum int
	convert  func(*expr.Node) *expr.Node
	needs    map[*expr.Node][]int32 // the loops whose counters change such a leaf
}

func (t *templater) add(c expr.Constraint, role expr.Role) int32 {
	c.Col = max(c.Col, 1) // of a sum or a count, only the line is kept
	t.Templates, t.Lines = append(t.Templates, expr.Template{Constraint: c, Role: role}), append(t.Lines, int32(c.Line))
	return int32(len(t.Templates) - 1)
}

func (t *templater) formula(f *formula) kernel.Formula {
	made := kernel.Formula{Kind: f.kind, N: int32(f.n)}
	switch c := f.atom; f.kind {
	case kernel.Atom:
		c.Left, c.Right = t.convert(c.Left), t.convert(c.Right)
		made.N = t.add(c, expr.Stating)
	case kernel.Quorum:
		made.N = int32(t.computed(t.convert(c.Left), c.Line).DatumIndex())
	}
	for _, member := range f.members {
		made.Members = append(made.Members, t.formula(member))
	}
	return made
}

// computed returns a datum for an expression without variables of the spec.
func (t *templater) computed(value *expr.Node, line int) *expr.Node {
	leaf := expr.Datum(len(t.Data))
	t.needs[leaf] = t.loopsOf(value)
	template := t.add(expr.Constraint{Left: value, Right: expr.Literal(0), Line: line}, expr.Computing)
	t.Data = append(t.Data, kernel.Datum{Kind: kernel.Computed, Of: template, Closed: len(t.needs[leaf]) == 0, Line: int32(line)})
	t.DataNames = append(t.DataNames, t.text(value))
	return leaf
}

func (t *templater) text(n *expr.Node) string {
	const longest = 120
	return expr.Printer{Model: &t.printed, Limit: longest}.Node(n)
}

func (t *templater) replaceSum(n *expr.Node, args []*expr.Node) *expr.Node {
	if !n.Op.OverRows() {
		return n.With(args)
	}
	loop, term, slot := t.Loops[n.N], args[0], expr.Variable(t.firstSum+len(t.Sums))
	op, start, name := expr.Add, 0.0, "sum"
	if n.Op == expr.ProductOverRows {
		op, start, name = expr.Mul, 1, "prod"
	}
	// These nodes are not folded, as each must become a part.
	partial := func(n *expr.Node) int32 {
		return t.add(expr.Constraint{Left: n, Right: expr.Literal(1), Line: int(loop.Line)}, expr.Accumulating)
	}
	others := slices.DeleteFunc(t.loopsOf(term), func(loop int32) bool { return int(loop) == n.N })
	t.needs[slot] = slices.Concat(others, t.loopsIn(loop.From), t.loopsIn(loop.To))
	t.Sums = append(t.Sums, kernel.Sum{
		Loop: int32(n.N), Closed: len(t.needs[slot]) == 0,
		Start: partial(&expr.Node{Op: expr.Abs, Fixed: true, Total: true, Depth: 1, Args: []*expr.Node{expr.Literal(start)}}),
		Step:  partial(&expr.Node{Op: op, Total: term.Total, Depth: term.Depth + 1, Args: []*expr.Node{slot, term}}),
	})
	name = fmt.Sprintf("%s(%s, %s)", name, t.LoopText(n.N), t.text(term))
	t.SumNames, t.printed.Variables = append(t.SumNames, name), append(t.printed.Variables, expr.Unknown{Name: name})
	if n.Fixed {
		return t.computed(slot, int(loop.Line))
	}
	return slot
}

// loopsOf lists the loops whose counters change a converted expression.
func (t *templater) loopsOf(root *expr.Node) (loops []int32) {
	expr.Walk(func(n *expr.Node) {
		if loops = append(loops, t.needs[n]...); n.DatumIndex() >= 0 {
			loops = slices.Concat(loops, t.loopsIn(t.Data[n.DatumIndex()].Row), t.loopsIn(kernel.Index{0, 1, int32(n.DatumIndex())}))
		}
		slices.Sort(loops)
		loops = slices.Compact(loops)
	}, root)
	return loops
}

func (t *templater) loopsIn(index kernel.Index) (loops []int32) {
	for i := 2; i < len(index); i += 2 {
		if d := t.Data[index[i]]; d.Kind == kernel.Counter {
			loops = append(loops, d.Of)
		}
	}
	return loops
}
