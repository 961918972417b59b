package elaborate

import (
	"fmt"
	"maps"
	"slices"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/source"
	"github.com/hc4gen/hc4gen/gen/internal/syntax"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// hasOpenRows reports whether a constant's declaration starts with [].
func hasOpenRows(s *syntax.Node) bool { return len(s.Args[0].Args) > 0 && s.Args[0].Args[0] == nil }

// openRows evaluates a constant that has as many rows as its value.
func (e *elaborator) openRows(s *syntax.Node) array {
	dims, written := s.Args[0].Args, s.Args[1]
	if len(dims) > 2 {
		e.log.Failf(dims[2].Pos, "a table has rows and columns, and no third dimension")
	}
	if written.Kind == syntax.Member {
		e.log.Failf(written.Pos, "write = and the rows, as they say how many there are")
	}
	width, value := 1, e.evaluate(written)
	if len(dims) == 2 {
		width = e.dimension(dims[1])
	}
	if width == 1 && value.isVector() && value.shape[rows] == 1 {
		value = value.turned()
	}
	if value.shape[columns] != width || value.shape[pages] > 1 {
		e.log.Failf(written.Pos, "each row of %s has %d column(s), but its value is %s; commas make rows, and semicolons stack them", s.Text, width, value)
	}
	return e.fill(written.Pos, e.newArray(s.Pos, value.shape), value)
}

func (e *elaborator) declareTable(s *syntax.Node) {
	defaults := e.openRows(s)
	table := kernel.Table{Name: s.Text, Columns: defaults.shape[columns]}
	for _, value := range defaults.elements {
		e.checkDefault(s, value)
		table.Cells = append(table.Cells, value.Value.Range.Lo(), value.Value.Range.Hi())
	}
	x := &e.extension
	x.Tables, x.TableArrays = append(x.Tables, table), append(x.TableArrays, expr.Array{Name: s.Text, Dims: []int{table.Columns}[:len(s.Args[0].Args)-1]})
	e.bind(s, &binding{table: len(x.Tables)})
}

// tableOf returns the number of the table that n names, or -1.
func (e *elaborator) tableOf(n *syntax.Node) int {
	if n.Kind == syntax.Name {
		if b := e.lookup(n.Text); b != nil {
			return b.table - 1
		}
	}
	return -1
}

func (e *elaborator) failOnWholeTable(pos source.Pos, name string) {
	e.log.Failf(pos, "the rows of %s are known only at run time, so take one at a time, as in for i = 1:rows(%[1]s); ... %[1]s(i, 1)", name)
}

// rowCount evaluates rows(a).
func (e *elaborator) rowCount(callee *syntax.Node, args []*syntax.Node) *expr.Node {
	e.checkArity(callee, len(args), 1)
	if table := e.tableOf(args[0]); table >= 0 {
		return e.datum(callee.Pos, "rows("+args[0].Text+")", kernel.Datum{Kind: kernel.RowCount, Of: int32(table), Closed: true})
	}
	a := e.evaluate(args[0])
	if a.shape[pages] > 1 {
		e.log.Failf(args[0].Pos, "rows takes a table, a matrix or a vector, not %s", a)
	}
	return expr.Literal(float64(a.shape[rows]))
}

// tableRow evaluates t(i), t(i, j) or t(i, j:k).
func (e *elaborator) tableRow(n *syntax.Node, table int) array {
	t, index := &e.extension.Tables[table], n.Args[1]
	if index.Kind == syntax.Slice {
		e.failOnWholeTable(index.Pos, t.Name)
	}
	if len(n.Args) > 3 {
		e.log.Failf(n.Args[3].Pos, "too many indices for a table")
	}
	row := e.linear(index, e.scalar(index))
	if len(row) == 1 && row[0] < 1 {
		e.log.Failf(index.Pos, "index %d is out of range; the rows of %s count from 1", row[0], t.Name)
	}
	cells := e.newArray(n.Pos, [3]int{1, 1, t.Columns}).set(func(_, _, column int) *expr.Node {
		name := fmt.Sprintf("%s(%s,%d)", t.Name, e.extension.IndexText(row), column+1)
		return e.datum(n.Pos, name, kernel.Datum{Kind: kernel.TableCell, Of: int32(table), Row: row, Column: int32(column)})
	})
	if len(n.Args) == 2 {
		return cells
	}
	return e.index(&syntax.Node{Kind: syntax.Call, Pos: n.Pos, Args: n.Args[1:]}, cells, 1)
}

// datum returns the one leaf for d.
func (e *elaborator) datum(pos source.Pos, name string, d kernel.Datum) *expr.Node {
	key := fmt.Sprint(d.Kind, d.Of, d.Row, d.Column)
	if e.spend(pos, 4); e.data[key] == nil {
		e.hold(pos, 4)
		x := &e.extension
		d.Line = e.line(pos)
		e.data[key], x.Data, x.DataNames = expr.Datum(len(x.Data)), append(x.Data, d), append(x.DataNames, name)
	}
	return e.data[key]
}

func (e *elaborator) line(pos source.Pos) int32 {
	line, _ := e.log.File.Locate(pos)
	return int32(line)
}

// isCount reports whether n is a counter or a number of rows.
func (e *elaborator) isCount(n *expr.Node) bool {
	i := n.DatumIndex()
	return i >= 0 && (e.extension.Data[i].Kind == kernel.Counter || e.extension.Data[i].Kind == kernel.RowCount)
}

// linear returns the value of written as an index.
func (e *elaborator) linear(written *syntax.Node, value *expr.Node) kernel.Index {
	const limit = 1 << 30
	offset, factors, fixed := 0, map[int]int{}, !expr.UsesTables(value)
	var add func(factor int, n *expr.Node)
	add = func(factor int, n *expr.Node) {
		e.spend(written.Pos, 1)
		switch {
		case n.Op == expr.Const || fixed:
			offset += factor * e.integerOf(written, n)
		case e.isCount(n):
			factors[n.DatumIndex()] += factor
		case n.Op == expr.Neg:
			add(-factor, n.Args[0])
		case n.Op == expr.Add:
			add(factor, n.Args[0])
			add(factor, n.Args[1])
		case n.Op == expr.Sub:
			add(factor, n.Args[0])
			add(-factor, n.Args[1])
		case n.Op == expr.Mul && n.Args[0].Op == expr.Const && max(factor, -factor) <= limit:
			add(factor*e.integerOf(written, n.Args[0]), n.Args[1])
		case n.Op == expr.Mul && n.Args[1].Op == expr.Const && max(factor, -factor) <= limit:
			add(factor*e.integerOf(written, n.Args[1]), n.Args[0])
		default:
			e.log.Failf(written.Pos, "an index or a bound over rows may only add whole multiples of counters and of rows(...), as in 2*i - 1")
		}
		if max(factor, -factor, offset, -offset, factors[n.DatumIndex()], -factors[n.DatumIndex()]) > limit {
			e.log.Failf(written.Pos, "an index, count or dimension exceeds the limit of %g", 1e9)
		}
	}
	add(1, value)
	index := kernel.Index{int32(offset)}
	for _, datum := range slices.Sorted(maps.Keys(factors)) {
		if factors[datum] != 0 {
			index = append(index, int32(factors[datum]), int32(datum))
		}
	}
	return index
}

// overRows runs body once, with a datum for the counter, and returns the number of the loop.
func (e *elaborator) overRows(n *syntax.Node, from, to *expr.Node, body func()) (loop int) {
	x := &e.extension
	loop = len(x.Loops)
	x.Loops = append(x.Loops, kernel.Loop{From: e.linear(n.Args[0], from), To: e.linear(n.Args[1], to), Line: e.line(n.Pos)})
	x.CounterNames = append(x.CounterNames, n.Text)
	counter := e.datum(n.Pos, n.Text, kernel.Datum{Kind: kernel.Counter, Of: int32(loop)})
	e.scopes = append(e.scopes, map[string]*binding{n.Text: {pos: n.Pos, value: scalar(counter)}})
	body()
	e.scopes = e.scopes[:len(e.scopes)-1]
	return loop
}

// sumOverRows evaluates a sum or a product whose bounds depend on a table.
func (e *elaborator) sumOverRows(n *syntax.Node, from, to *expr.Node) array {
	var term array
	loop, op := e.overRows(n, from, to, func() { term = e.evaluate(n.Args[2]) }), expr.SumOverRows
	if n.Kind == syntax.Product {
		op, term = expr.ProductOverRows, e.multiplyAll(n.Args[2].Pos, []array{term})
	}
	return e.newArray(n.Pos, term.shape).set(func(page, row, column int) *expr.Node {
		args := []*expr.Node{term.at(page, row, column)}
		return e.admit(n.Pos, expr.Rebuild(op, loop, args...), args)
	})
}
