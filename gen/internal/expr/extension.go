package expr

import (
	"slices"
	"strconv"
	"strings"

	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// An Extension is what a model has beyond its fixed list of constraints. The variables of its
// templates are the model's, then Hidden, then one for each sum, and then the objective's value.
type Extension struct {
	kernel.Extension // without its formulas and hidden variables, which the passes fill in
	Hidden           []Unknown
	TableArrays      []Array // the dimensions are those of a row
	Templates        []Template
	Root             []kernel.Formula
	Goal             []kernel.Formula // the objective's definition, if that uses a table
	// These names are as the spec would write them.
	DataNames, SumNames, CounterNames []string
}

// A Template is a constraint that may use data, sums and hidden variables.
type Template struct {
	Constraint
	Role Role
}

// A Role says what a template is for.
type Role uint8

// The roles.
const (
	Stating      Role = iota // an atom of a formula
	Defining                 // the objective
	Computing                // a datum, which is the left side
	Accumulating             // a sum; only the left side counts
)

// IndexText returns an index as a spec would write it.
func (x *Extension) IndexText(index kernel.Index) string {
	var terms []string
	for i := 1; i < len(index); i += 2 {
		terms = append(terms, strconv.Itoa(int(index[i]))+"*"+x.DataNames[index[i+1]])
	}
	if index[0] != 0 || terms == nil {
		terms = append(terms, strconv.Itoa(int(index[0])))
	}
	return strings.TrimPrefix(strings.NewReplacer("+-1*", "-", "+1*", "+", "+-", "-").Replace("+"+strings.Join(terms, "+")), "+")
}

// LoopText returns a loop's header, as in "i = 1:rows(t)".
func (x *Extension) LoopText(loop int) string {
	return x.CounterNames[loop] + " = " + x.IndexText(x.Loops[loop].From) + ":" + x.IndexText(x.Loops[loop].To)
}

// Datum returns a leaf for entry i of an extension's Data.
func Datum(i int) *Node { return Parameter(-2 - i) }

// DatumIndex is the reverse of [Datum]. It is negative for any other node.
func (n *Node) DatumIndex() int {
	if n.Op != Param {
		return -1
	}
	return -2 - n.N
}

// UsesTables reports whether an expression has a datum or a sum over rows.
func UsesTables(roots ...*Node) (found bool) {
	Walk(func(n *Node) { found = found || n.DatumIndex() >= 0 || n.Op.OverRows() }, roots...)
	return found
}

// Tables returns the model's tables, by the dimensions of a row.
func (m *Model) Tables() []Array {
	if m.Extension == nil {
		return nil
	}
	return m.Extension.TableArrays
}

// AllVariables returns the model's variables, and then any hidden ones.
func (m *Model) AllVariables() []Unknown {
	if m.Extension == nil {
		return m.Variables
	}
	return slices.Concat(m.Variables, m.Extension.Hidden)
}

// TemplateModel returns the model with a variable for each slot of its templates, if it has any.
func (m *Model) TemplateModel() *Model {
	if m.Extension == nil {
		return m
	}
	model := *m
	model.Variables = m.AllVariables()
	for _, name := range append(slices.Clip(m.Extension.SumNames), "objective") {
		model.Variables = append(model.Variables, Unknown{Name: name})
	}
	return &model
}

// Reach calls visit once for each template that some formulas need, and for each leaf in those.
func (m *Model) Reach(formulas []kernel.Formula, template func(int), leaf func(*Node)) {
	x, seen := m.Extension, map[int32]bool{}
	firstSum := len(m.Variables) + len(x.Hidden)
	var enter func(int32)
	datum := func(i int) {
		if i >= 0 && x.Data[i].Kind == kernel.Computed {
			enter(x.Data[i].Of)
		}
	}
	enter = func(i int32) {
		if seen[i] {
			return
		}
		seen[i] = true
		template(int(i))
		Walk(func(n *Node) {
			if datum(n.DatumIndex()); n.Op == Var && n.N >= firstSum && n.N-firstSum < len(x.Sums) {
				enter(x.Sums[n.N-firstSum].Start)
				enter(x.Sums[n.N-firstSum].Step)
			} else if n.Op.IsLeaf() {
				leaf(n)
			}
		}, x.Templates[i].Left, x.Templates[i].Right)
	}
	var walk func([]kernel.Formula)
	walk = func(formulas []kernel.Formula) {
		for _, f := range formulas {
			switch f.Kind {
			case kernel.Atom, kernel.Definition:
				enter(f.N)
			case kernel.Quorum:
				datum(int(f.N))
			}
			walk(f.Members)
		}
	}
	walk(formulas)
}
