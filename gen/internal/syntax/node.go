// Package syntax parses specs into trees of one node type. It knows nothing of
// names or values.
package syntax

import (
	"strings"

	"github.com/hc4gen/hc4gen/gen/internal/source"
)

// A Kind says what a [Node] is, and so what its Text and Args hold.
type Kind uint8

// The kinds of node. Optional arguments are nil when absent.
const (
	Number    Kind = iota // Text
	Name                  // Text
	Chain                 // operands of + and -, or of * and /, each with its Join
	Negate                // operand
	Power                 // base, exponent
	Transpose             // operand
	Call                  // callee or array, then arguments or indices
	Bracket               // array, index from 0
	Slice                 // from, to; no arguments for a bare colon
	Row                   // elements
	Column                // elements
	Bounds                // lower, upper
	Ball                  // centre, radius
	Abs                   // operand
	Sum                   // Text is the counter: from, to, term
	Product               // as Sum
	List                  // elements
	Member                // the range after a constant's "in"

	Constant  // Text: List of dimensions, of which the first may be absent; value
	Parameter // as Constant
	Variable  // Text: List of dimensions, optional domain, optional List of tolerances
	Integer   // as Variable
	Hidden    // as Variable, but declared by "exists"
	Function  // Text: List of Variables, List of Defines, result
	Define    // Text: value
	Objective // Text is min or max: expression
	Relation  // Text is the operator, or "in": left, right
	Ordering  // the Relations of a <= b <= c, each sharing an operand with the next
	Integral  // expression
	For       // Text is the counter: from, to, statements
	Implies   // condition, consequence
	Table     // List of variables, List of values
	Piecewise // selector, then Bounds and a constraint for each piece
	Or        // constraints
	And       // constraints
	AtLeast   // count, statements
)

var kindNames = strings.Fields(`number name chain neg ^ ' call bracket slice row column bounds ball abs sum prod list member
	constant parameter variable integer hidden function define objective relation ordering integral for implies table piecewise or and atleast`)

// A Node is an expression, a declaration or a constraint.
type Node struct {
	Kind    Kind
	Join    byte // the operator before this operand of a Chain
	JoinPos source.Pos
	Pos     source.Pos
	Text    string
	Args    []*Node
}

// String returns n as an S-expression.
func (n *Node) String() string {
	if n == nil {
		return "_"
	}
	if n.Kind == Number || n.Kind == Name {
		return n.Text
	}
	words := []string{kindNames[n.Kind]}
	if n.Text != "" {
		words = append(words, n.Text)
	}
	for i, arg := range n.Args {
		if n.Kind == Chain && i > 0 {
			words = append(words, string(arg.Join))
		}
		words = append(words, arg.String())
	}
	return "(" + strings.Join(words, " ") + ")"
}
