// Package elaborate turns syntax into a scalar model: it resolves names, unrolls
// loops, expands arrays and functions, and folds constants.
package elaborate

import (
	"maps"
	"path/filepath"
	"slices"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/source"
	"github.com/hc4gen/hc4gen/gen/internal/syntax"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// Limits, chosen so that any spec is read or refused within a second, and in
// the heap that Go has under a 1 GB cap on address space.
const (
	maxWork      = 4_000_000 // evaluation steps, with loops and functions unrolled
	maxNodes     = 1_000_000 // in all constraints, and also held while reading
	maxElements  = 100_000   // in one array, and scalar variables in all
	maxRank      = 3
	maxDepth     = 20_000 // of an expression, with definitions expanded
	maxDigits    = 1000   // in a literal
	maxExponent  = 9999   // of ten, in a literal
	maxPowerSize = 1 << 16
)

// A binding is what a name stands for.
type binding struct {
	pos      source.Pos
	value    array
	function *function
	table    int  // its number from 1, if it is one
	broken   bool // its declaration failed, and has been reported
	used     bool
}

type elaborator struct {
	log       *source.Log
	model     *expr.Model
	realPaver bool
	defines   map[string]string
	constants []string // the names that -D may set
	scopes    []map[string]*binding
	literals  map[string]*expr.Node
	pool      expr.Pool // set inside functions, whose nested calls must not multiply
	oddRoots  oddRoots
	guarded   int // depth of branches of chi
	work      int
	held      int
	nodes     int

	unknowns   []span                    // the ends of each interval constant, as they were written
	originals  map[*expr.Node]*expr.Node // of those that were made by copying another
	named      int                       // how many of them are older than this statement
	ends       map[*expr.Node]span       // of other constants, once asked for
	ranges     map[span][]*expr.Node     // those ends that depend on parameters alone, and on which
	defaults   []*expr.Node              // of the parameters
	tightening int                       // steps spent in tighten
	searching  int                       // and in searched
	used       []bool                    // by variable

	extension     expr.Extension
	root          formula               // has what does not fit in the model's list of constraints
	block         *formula              // that takes the next constraint
	data          map[string]*expr.Node // the leaf of each datum
	hidden        int                   // so many of the variables, the last, are those of "exists"
	isHiddenArray map[string]bool
	standIns      int // for sums over rows, in diff

	firstBracket    *syntax.Node
	bracketFromZero bool
}

// Model builds the model of a parsed spec. defines overrides scalar constants, and functions are wanted in Go.
// The result is meaningful only if log has no error.
func Model(log *source.Log, statements []*syntax.Node, realPaver bool, defines map[string]string, functions []string) *expr.Model {
	e := &elaborator{
		log: log, model: &expr.Model{File: filepath.Base(log.File.Name)}, realPaver: realPaver, defines: defines,
		scopes: []map[string]*binding{{}}, literals: map[string]*expr.Node{},
		ends: map[*expr.Node]span{}, ranges: map[span][]*expr.Node{}, originals: map[*expr.Node]*expr.Node{},
		data: map[string]*expr.Node{}, isHiddenArray: map[string]bool{},
	}
	e.block = &e.root
	e.statements(hiddenLast(statements))
	e.warnOfUnusedDefinitions(statements)
	if e.firstBracket != nil && !e.bracketFromZero {
		log.Errorf(e.firstBracket.Pos, bracketAdvice)
	}
	if log.Err() != nil {
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(defines)) {
		if !slices.Contains(e.constants, name) {
			log.Errorf(0, "-D %s: the spec has no scalar constant of that name%s", name, source.Suggest(name, slices.Values(e.constants)))
		}
	}
	for _, name := range slices.Compact(slices.Sorted(slices.Values(functions))) {
		e.export(name)
	}
	if len(e.model.Variables) == e.hidden && (functions == nil || e.hidden > 0) {
		log.Errorf(0, "the spec declares no variables")
	}
	e.warnOfUnusedVariables()
	e.extend()
	return e.model
}

// statements reports whether all of them were free of errors.
func (e *elaborator) statements(statements []*syntax.Node) (ok bool) {
	ok = true
	for _, s := range statements {
		if e.log.Stopped() {
			return false
		}
		scopes := len(e.scopes)
		if !e.log.Try(func() { e.statement(s) }) {
			ok = false
			e.scopes, e.pool = e.scopes[:scopes], nil
			if name := e.declaredBy(s); name != "" && e.lookup(name) == nil {
				e.scopes[scopes-1][name] = &binding{broken: true, used: true}
			}
		}
	}
	return ok
}

func (e *elaborator) statement(s *syntax.Node) {
	e.spend(s.Pos, 1)
	e.named = len(e.unknowns)
	switch s.Kind {
	case syntax.Constant:
		e.bind(s, &binding{value: e.constantValue(s)})
	case syntax.Parameter:
		e.declareParameter(s)
	case syntax.Variable, syntax.Integer, syntax.Hidden:
		e.declareVariable(s)
	case syntax.Function:
		e.declareFunction(s)
	case syntax.Define:
		e.bind(s, &binding{value: e.evaluate(s.Args[0])})
	case syntax.Objective:
		e.objective(s)
	case syntax.For:
		e.loop(s)
	case syntax.AtLeast:
		e.atLeast(s)
	default:
		if e.isDefinition(s) {
			e.bind(s.Args[0], &binding{value: e.evaluate(s.Args[1])})
		} else {
			e.require(s)
		}
	}
}

// body reads the statements of a block.
func (e *elaborator) body(statements []*syntax.Node) {
	if !e.statements(statements) {
		e.log.Abandon()
	}
	e.warnOfUnusedDefinitions(statements)
}

func (e *elaborator) loop(s *syntax.Node) {
	from, to, body := e.scalar(s.Args[0]), e.scalar(s.Args[1]), func() { e.body(s.Args[2:]) }
	if !expr.UsesTables(from, to) {
		e.count(s, from, to, body)
		return
	}
	each := &formula{kind: kernel.Each}
	e.within(each, func() { each.n = e.overRows(s, from, to, body) })
	e.add(each)
}

// require reads a constraint statement.
func (e *elaborator) require(s *syntax.Node) {
	switch first := len(e.model.Constraints); {
	case s.Kind == syntax.Or || e.block != &e.root:
		e.add(e.formula(s))
	case s.Kind == syntax.And:
		for _, arg := range s.Args {
			e.require(arg)
		}
	default:
		for _, c := range e.constraints(s) {
			e.addConstraint(s.Pos, c)
			e.use(c.Left, c.Right)
			e.noteCopies(c)
		}
		if s.Kind == syntax.Relation && s.Text == "in" {
			e.noteMemberships(first)
		}
	}
}

// objective keeps the first.
func (e *elaborator) objective(s *syntax.Node) {
	value := e.scalar(s.Args[0])
	e.use(value)
	if first := e.model.Objective; first != nil {
		e.log.Warnf(s.Pos, "only the objective on line %d can be optimised; this one is ignored", first.Line)
		return
	}
	line, _ := e.log.File.Locate(s.Pos)
	e.model.Objective = &expr.Objective{Value: value, Maximum: s.Text == "max", Line: line}
}

// isDefinition reports whether s is "name = value" for a new name.
func (e *elaborator) isDefinition(s *syntax.Node) bool {
	return !e.realPaver && s.Kind == syntax.Relation && s.Text == "=" && s.Args[0].Kind == syntax.Name &&
		e.lookup(s.Args[0].Text) == nil && e.predefined(s.Args[0].Text) == nil
}

func (e *elaborator) declaredBy(s *syntax.Node) string {
	switch {
	case e.isDefinition(s):
		return s.Args[0].Text
	case syntax.Constant <= s.Kind && s.Kind <= syntax.Define:
		return s.Text
	}
	return ""
}

// warnOfUnusedDefinitions catches a misspelt variable alone on the left of "=".
func (e *elaborator) warnOfUnusedDefinitions(statements []*syntax.Node) {
	for _, s := range statements {
		if s.Kind != syntax.Relation || s.Args[0].Kind != syntax.Name {
			continue
		}
		name := s.Args[0]
		if b := e.lookup(name.Text); b != nil && b.pos == name.Pos && !b.used {
			e.log.Warnf(name.Pos, "%s is not a variable, so this only names an expression, which is never used", name.Text)
		}
	}
}

// count runs body for each value of a loop's or a sum's counter.
func (e *elaborator) count(loop *syntax.Node, first, last *expr.Node, body func()) {
	from, to := e.integerOf(loop.Args[0], first), e.integerOf(loop.Args[1], last)
	e.spend(loop.Pos, 2*max(0, min(to-from, maxWork)+1))
	scope, counter := map[string]*binding{}, &binding{pos: loop.Pos}
	e.scopes = append(e.scopes, scope)
	for i := from; i <= to; i++ {
		if len(scope) != 1 {
			clear(scope)
			scope[loop.Text] = counter
		}
		counter.value = scalar(expr.Literal(float64(i)))
		body()
	}
	e.scopes = e.scopes[:len(e.scopes)-1]
}

func (e *elaborator) lookup(name string) *binding {
	e.work += len(e.scopes) / 4
	for _, scope := range slices.Backward(e.scopes) {
		if b := scope[name]; b != nil {
			return b
		}
	}
	return nil
}

func (e *elaborator) bind(name *syntax.Node, b *binding) {
	scope := e.scopes[len(e.scopes)-1]
	if earlier := scope[name.Text]; earlier != nil {
		line, _ := e.log.File.Locate(earlier.pos)
		e.log.Failf(name.Pos, "%s is already declared on line %d", name.Text, line)
	}
	e.hold(name.Pos, 4+len(b.value.elements)/2)
	b.pos = name.Pos
	scope[name.Text] = b
}

// hold charges for memory that stays in use, in units of one node.
func (e *elaborator) hold(pos source.Pos, nodes int) {
	if e.held += nodes; e.held > maxNodes {
		e.log.Stopf(pos, "unrolled, the spec exceeds the limit of %d nodes", maxNodes)
	}
}

// spend charges for time, in units of one evaluation.
func (e *elaborator) spend(pos source.Pos, steps int) {
	if e.work += steps; e.work > maxWork || steps > maxWork {
		e.log.Stopf(pos, "unrolled, the spec exceeds the limit of %d steps", maxWork)
	}
}
