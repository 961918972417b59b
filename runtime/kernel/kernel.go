// Package kernel is the contract between generated code and package runtime.
// Programs have no need to use it by hand.
//
// A constraint is compiled as one or more parts, each a small expression tree.
// Parts with the same tree have one [Shape], which holds their code, and differ
// only in their row of operands in a [Program]'s table. The last part of a
// constraint is its root and holds the relation; the others pass their values
// to later parts through scratch slots.
package kernel

import "github.com/hc4gen/hc4gen/interval"

// Every generated file names the version of the contract that it was written for.
// If a build fails because a ContractVersion is undefined, the file comes from a
// newer hc4gen than this module: upgrade the module, or run go generate.
const (
	ContractVersion1 = 1
	ContractVersion2 = 2 // adds operators, and a model's Lines, Memberships, Confinement and Relaxation
	ContractVersion3 = 3 // adds Extension and Vouch; only a file that uses them names this version
)

// A Model is everything that the compiler knows of a spec.
type Model struct {
	Name string
	// Fingerprint identifies the variables and constraints, whatever the engine.
	Fingerprint string
	Variables   []Variables
	// Parameters names the first constants, which may be set at run time.
	Parameters []string
	// Constants holds a lower and an upper bound for each constant.
	Constants []float64
	Shapes    []Shape
	// Written holds the constraints as written, Primitives the same decomposed
	// for HC3, and Rewritten the form for the automatic method. That may
	// hold several forms of a constraint: the first narrows wide boxes best, and
	// the last, which has a gradient, is the most accurate. Any may be nil.
	Written, Primitives, Rewritten *Program
	Lanes                          *Lanes // nil without assembly
	// Interpreted marks shapes whose functions walk trees.
	Interpreted bool

	// Lines has the spec's line for each source constraint, if any can have a pole.
	Lines       []int32
	Memberships []Membership
	// Degrees bounds the degree of each source constraint whose gradient in Rewritten is that
	// of a polynomial of degree 1 to 4. The others have 0, or are beyond its end.
	Degrees     []uint8
	Confinement *Confinement // nil if the compiler bounded no variable
	Objective   *Objective   // nil if the spec has none
	Relaxation  *Relaxation  // nil if no constraint has terms with envelopes
	Extension   *Extension   // nil unless the spec has a table, an alternative or "exists"
}

// A Membership is "e in d" for a parameter d. It is two source constraints: this
// one, e >= inf(d), and the next, e <= sup(d). While d is one number, they are an equation.
// If d is a formula, each of its parameters has an entry, and those are adjacent.
type Membership struct{ Constraint, Parameter int32 }

// A Confinement is a box that the compiler proved to hold every solution. Both
// lists have a lower and an upper bound for each entry.
type Confinement struct {
	Variables []float64 // in a model's, an extension's hidden ones follow
	// Parameters has the ranges that the proof assumed.
	Parameters []float64
}

// HoldsFor reports whether a model's constants, which start with its parameters, are as the proof assumed.
func (c *Confinement) HoldsFor(constants []interval.Interval) bool {
	for i := range len(c.Parameters) / 2 {
		if !constants[i].Subset(interval.New(c.Parameters[2*i], c.Parameters[2*i+1])) {
			return false
		}
	}
	return true
}

// Variables is a run of scalar variables with one domain.
type Variables struct {
	Names  []string
	Domain Domain
}

// A Domain is the set in which a variable is sought.
type Domain struct {
	// Lo and Hi are the declared bounds, rounded outward.
	Lo, Hi float64
	// LoSlack and HiSlack bound how far each was moved by rounding.
	LoSlack, HiSlack float64
	Integer          bool
	// If OwnTolerance is set, the variable is narrow enough once its width is
	// within AbsTolerance, or RelTolerance times its magnitude.
	OwnTolerance               bool
	AbsTolerance, RelTolerance float64
}

// A Program is one form of a model's constraints.
type Program struct {
	// Fresh counts the variables that the compiler adds after the model's own. In
	// Rewritten, the last so many source constraints define them in order: the left
	// side minus the right is an expression in earlier variables, minus the variable.
	Fresh int
	// Scratch counts the slots that parts need after all variables.
	Scratch int
	// Table holds, for each constraint, a header and then a row for each part.
	//
	//	header: relation, source constraint, projections, 1 if idempotent, parts
	//	row:    shape, slot operands, constant operands, first scratch slot unless a root
	Table []int32
}

// A Relation compares the two sides of a constraint.
type Relation int32

// The relations. Defined holds wherever the left side has a value. Implied, which
// only a table has, is an equation that follows from the others: it narrows, and needs no proof.
const (
	Equal Relation = iota
	LessEqual
	Less
	GreaterEqual
	Greater
	Defined
	Implied
)

// A Shape is the code for parts that have the same tree.
type Shape struct {
	Slots, Constants int // operands in a row
	// Forward evaluates a part into its scratch slots. A root has none.
	Forward Func
	// Backward projects a part's value onto its slot operands. For a root it
	// is the whole of HC4revise: evaluation, relation and projection.
	Backward Func
	// Adjoint adds the part's share to Frame.Slopes. A root's first evaluates
	// into Frame.Value. It returns false unless the part is certainly defined
	// on the whole box. It may be nil if no gradient needs it.
	Adjoint Func
}

// A Func runs one part on the operands in row, which omits the shape. Forward
// and Backward return false if the box holds no solution; its bounds then mean
// nothing.
type Func func(f *Frame, row []int32) bool

// A Frame is the memory that a [Func] works on. It belongs to one goroutine.
type Frame struct {
	Slots     []interval.Interval // variables, then scratch
	Constants []interval.Interval
	Slopes    []interval.Interval // derivatives, indexed as Slots
	Value     interval.Interval   // left side minus right side
	ValueOnly bool                // asks Adjoint for its checks and Value alone
	Jump      bool                // set by Adjoint if the part may be discontinuous
	Temps     []interval.Interval // free for a Func's own use
}
