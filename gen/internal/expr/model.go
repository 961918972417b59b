package expr

import (
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// A Model is a system of scalar constraints.
type Model struct {
	File        string // the spec's base name
	Digest      string // of the spec's statements and -D values, without comments or layout
	Variables   []Unknown
	Parameters  []Setting
	Constraints []Constraint
	Objective   *Objective // nil if there is none
	Extension   *Extension // likewise
	Functions   []Function
	// Corrected marks a spec that the first release read so that solutions could be
	// lost. It has another digest, so that no search from then is resumed.
	Corrected   bool
	Memberships []kernel.Membership
	// VariableArrays and ParameterArrays are the declarations behind
	// Variables and Parameters, in the same order.
	VariableArrays, ParameterArrays []Array
	Labels                          map[int]string // the names of constraints and objectives, by line
}

// Label returns the name of what is on a line, to follow its position, or "" if it has none.
func (m *Model) Label(line int) string {
	if m.Labels[line] == "" {
		return ""
	}
	return " (" + m.Labels[line] + ")"
}

// An Objective is what to minimise, or maximise.
type Objective struct {
	Value   *Node
	Maximum bool
	Line    int
	Start   []float64 // nil, or a guess for each variable, with NaN for none
}

// A Function is one of the spec's that is wanted in Go. Its variables are the elements of its inputs, in order.
type Function struct {
	Array  // its name, and the dimensions of its result
	Inputs []Array
	Values []*Node
	Line   int
}

// An Array is a declared name. A scalar has no dimensions.
type Array struct {
	Name string
	Dims []int
}

// An Unknown is a scalar variable.
type Unknown struct {
	Name string
	kernel.Domain
}

// A Setting is a scalar constant that can be set at run time.
type Setting struct {
	Name    string
	Default interval.Interval
}

// A Constraint relates two expressions.
type Constraint struct {
	Left, Right *Node
	Relation    kernel.Relation
	Line, Col   int
}

// Repeated returns the variables that occur more than once in c. If there are
// none, and c shares no subexpression, the paper calls it admissible.
func (c Constraint) Repeated() []int {
	var repeated []int
	occurrences, visits := map[int]int{}, map[*Node]int{}
	var walk func(*Node)
	walk = func(n *Node) {
		switch {
		case n.Fixed:
		case n.Op == Var:
			if occurrences[n.N]++; occurrences[n.N] == 2 {
				repeated = append(repeated, n.N)
			}
		case visits[n] < 2: // a third visit has nothing to add
			visits[n]++
			for _, arg := range n.Args {
				walk(arg)
			}
		}
	}
	walk(c.Left)
	walk(c.Right)
	return repeated
}

// Idempotent reports whether one HC4revise reaches c's fixed point, up to
// rounding. That needs c to be admissible, and free of poles and jumps: the hull
// of a range with a gap holds values that no point gives.
func (c Constraint) Idempotent() bool {
	gaps := false
	Walk(func(n *Node) {
		pole := n.Op == Div && !n.Args[1].Fixed || n.Op == PowInt && n.N < 0 || n.Op == Tan || n.Op == Integers
		gaps = gaps || !n.Fixed && (pole || n.Op.Operator().Continuity != nil)
	}, c.Left, c.Right)
	return !gaps && c.Repeated() == nil
}

// Projections counts the steps of ω_C: one for each operator, and one for each
// argument or side that is neither constant nor made by one-way operators alone.
func (c Constraint) Projections() int {
	count := 0
	oneWay := map[*Node]bool{}
	Walk(func(n *Node) {
		if n.Fixed || n.Op.IsLeaf() {
			return
		}
		projected := 0
		for _, arg := range n.Args {
			if !arg.Fixed && !oneWay[arg] && !n.Op.OneWay() {
				projected++
			}
		}
		if count += 1 + projected; projected == 0 {
			oneWay[n] = true
		}
	}, c.Left, c.Right)
	return count + Varying(c.Left, c.Right)
}

// Varying counts the nodes that hold a variable.
func Varying(nodes ...*Node) int {
	count := 0
	for _, n := range nodes {
		if !n.Fixed {
			count++
		}
	}
	return count
}
