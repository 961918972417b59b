package expr

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// A Printer writes expressions in the spec language.
type Printer struct {
	Model *Model
	// Limit, if not 0, is the length at which the text is cut short. A shared
	// subexpression is spelled out at each use, so text can be exponential.
	Limit int
}

// Binding strengths.
const (
	sumLevel = iota
	productLevel
	powerLevel
	atomLevel
)

// internalNames are for the operators that a spec cannot call.
var internalNames = map[Op]string{
	Integers: "integer", Unsure: "unsure", LowerEnd: "inf", SincDerivative: "dsinc",
	Meet: "meet", Held: "held", Lowest: "lowest", Turn: "turn", Provided: "provided",
}

// RelationSymbol returns how a spec writes r.
func RelationSymbol(r kernel.Relation) string {
	return [...]string{
		kernel.Equal: "=", kernel.LessEqual: "<=", kernel.Less: "<",
		kernel.GreaterEqual: ">=", kernel.Greater: ">", kernel.Defined: "in",
	}[r]
}

// Constraint returns c as text.
func (p Printer) Constraint(c Constraint) string {
	if c.Relation == kernel.Defined {
		return p.Node(c.Left)
	}
	return p.Node(c.Left) + " " + RelationSymbol(c.Relation) + " " + p.Node(c.Right)
}

// Node returns n as text.
func (p Printer) Node(n *Node) string {
	var text strings.Builder
	p.write(&text, n, sumLevel)
	if p.Limit > 0 && text.Len() > p.Limit {
		return strings.ToValidUTF8(text.String()[:p.Limit], "") + " ..."
	}
	return text.String()
}

func (p Printer) write(text *strings.Builder, n *Node, context int) {
	if p.Limit > 0 && text.Len() > p.Limit {
		return
	}
	if level(n) < context {
		text.WriteByte('(')
		defer text.WriteByte(')')
	}
	switch n.Op {
	case Const:
		text.WriteString(n.Value.String())
	case Var:
		if fresh := n.N - len(p.Model.Variables); fresh >= 0 {
			text.WriteString("α" + strconv.Itoa(fresh+1))
		} else {
			text.WriteString(p.Model.Variables[n.N].Name)
		}
	case Param:
		if n.N < 0 {
			text.WriteString(p.Model.Extension.DataNames[n.DatumIndex()])
		} else if n.N < len(p.Model.Parameters) {
			text.WriteString(p.Model.Parameters[n.N].Name)
		} else {
			text.WriteString("slack")
		}
	case Add, Sub, Mul, Div:
		if first := n.Args[0]; first.Op == Const && context == sumLevel && !strings.Contains(first.Value.String(), "/") {
			p.write(text, first, sumLevel) // -2*x needs no parentheses
		} else {
			p.write(text, first, level(n))
		}
		text.WriteString([...]string{Add: " + ", Sub: " - ", Mul: "*", Div: "/"}[n.Op])
		p.write(text, n.Args[1], level(n)+1)
	case Neg:
		text.WriteByte('-')
		p.write(text, n.Args[0], powerLevel)
	case Sqr:
		p.write(text, n.Args[0], atomLevel)
		text.WriteString("^2")
	case PowInt:
		p.write(text, n.Args[0], atomLevel)
		text.WriteString("^" + parenthesizeNegative(n.N))
	default:
		text.WriteString(cmp.Or(n.Op.Operator().Name, internalNames[n.Op]) + "(")
		for i, arg := range n.Args {
			if i > 0 {
				text.WriteString(", ")
			}
			p.write(text, arg, sumLevel)
		}
		text.WriteByte(')')
	}
}

func parenthesizeNegative(n int) string {
	if n < 0 {
		return "(" + strconv.Itoa(n) + ")"
	}
	return strconv.Itoa(n)
}

func level(n *Node) int {
	switch n.Op {
	case Add, Sub, Neg:
		return sumLevel
	case Mul, Div:
		return productLevel
	case Sqr, PowInt:
		return powerLevel
	case Const:
		if text := n.Value.String(); text[0] == '-' {
			return sumLevel
		} else if strings.Contains(text, "/") {
			return productLevel
		}
	}
	return atomLevel
}

// String returns n exactly if that is short, and otherwise its enclosure.
func (n Number) String() string {
	const short = 24
	if !n.IsExact() || n.Bits() > maxExactBits {
		return n.enclosure()
	}
	r := n.Rat()
	if digits, finite := r.FloatPrec(); finite && len(r.FloatString(digits)) <= short {
		return r.FloatString(digits)
	}
	if text := r.RatString(); len(text) <= short {
		return text
	}
	return n.enclosure()
}

func (n Number) enclosure() string { return strings.ReplaceAll(n.Range.String(), "inf", "oo") }
