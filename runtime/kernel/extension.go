package kernel

// An Extension is what a spec has beyond a fixed list of constraints: tables whose length is
// known only at run time, alternatives, and variables that are projected away.
//
// Its constraints are templates, which the runtime copies for each turn of a loop. In their rows,
// the constant operand -2-i stands for Data[i]. Their slots are the model's variables, then Hidden,
// then one for each of Sums, then one for the objective's value, and then scratch.
type Extension struct {
	Tables []Table
	Hidden []Variables // those of "exists"
	Loops  []Loop
	Data   []Datum
	Sums   []Sum
	Lines  []int32 // the spec's line for each template
	// These go with the model's programs of the same names, and are nil where those are.
	// The objective's program has the hidden variables after the model's own.
	Written, Rewritten, Objective *Formulas
}

// A Table is a starred constant with any number of rows.
type Table struct {
	Name    string
	Columns int
	Cells   []float64 // a lower and an upper bound for each cell of the default, row by row
}

// An Index is a whole number: its first entry, plus a multiple of a [Counter] or
// a [RowCount] for each pair of a factor and a datum that follows.
type Index []int32

// A Loop runs its counter from one index up to another.
type Loop struct {
	From, To Index
	Line     int32
}

// A Datum is a constant that depends on the tables.
type Datum struct {
	Kind   DatumKind
	Of     int32
	Row    Index // of a TableCell, from 1
	Column int32 // of a TableCell, from 0
	Closed bool  // no counter from outside changes it
	Line   int32
}

// A DatumKind says what a [Datum] is, and so what its Of numbers.
type DatumKind int32

// The kinds of datum.
const (
	Counter   DatumKind = iota // of a loop
	RowCount                   // of a table
	TableCell                  // of a table
	Computed                   // the left side of a template that has no variable
)

// A Sum is a sum or a product over a loop. Its two templates have no root, and their last part is
// the value. In Step, the sum's own slot is the value so far.
type Sum struct {
	Loop, Start, Step int32
	Closed            bool // as in a Datum
}

// Formulas are an extension's templates in one form, and what is said with them.
type Formulas struct {
	// Templates has each one's number as its source. As in a model's Rewritten, one may have several forms.
	Templates *Program
	Scratch   []int32   // the slots that each template needs for its parts
	Root      []Formula // all of which hold
}

// A Formula is a constraint that may be made of others.
type Formula struct {
	Kind    FormulaKind
	N       int32
	Members []Formula
	// Variables lists all that the members of an Exists use, in ascending order.
	Variables []int32
}

// A FormulaKind says when a [Formula] holds.
type FormulaKind int32

// The kinds of formula.
const (
	Atom       FormulaKind = iota // template N does
	All                           // all members do
	Some                          // at least N members do
	Quorum                        // at least as many as Data[N] do
	Each                          // no formula itself: its members stand in its place, for each turn of loop N
	Exists                        // all members do, for some values of the hidden variables that they use
	Definition                    // template N equates the objective with its slot
)
