package decompose

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/hc4gen/hc4gen/gen/internal/elaborate"
	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/interp"
	"github.com/hc4gen/hc4gen/gen/internal/schedule"
	"github.com/hc4gen/hc4gen/gen/internal/source"
	"github.com/hc4gen/hc4gen/gen/internal/syntax"
	"github.com/hc4gen/hc4gen/internal/randspec"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// A subject is one constraint, both compiled and decomposed. The conformance
// suite shows that generated code computes what the compiled form does here.
type subject struct {
	*Network
	model  *expr.Model
	hc3    *runtime.Model
	shares bool
	revise func(box []interval.Interval) bool
}

func newSubject(t *testing.T, variables int, constraint string) subject {
	log := &source.Log{File: source.NewFile("test.mbx", fmt.Appendf(nil, "variables x[%d]; constraints %s; end", variables, constraint))}
	model := elaborate.Model(log, syntax.Minibex(log), false, nil, nil)
	if log.Err() != nil {
		t.Fatal(log.Err())
	}
	compiled := interp.Model(schedule.New(model, false, schedule.AsWritten(model.Constraints), Form(model), nil))
	return subject{
		Network: New(schedule.Specialize(model.Constraints[0]), variables),
		model:   model, hc3: runtime.NewModel(compiled),
		shares: compiled.Written.Scratch > 0,
		revise: func(box []interval.Interval) bool {
			const header = 5
			frame := kernel.Frame{Slots: box}
			for bounds := range slices.Chunk(compiled.Constants, 2) {
				frame.Constants = append(frame.Constants, interval.New(bounds[0], bounds[1]))
			}
			row := compiled.Written.Table[header:]
			return compiled.Shapes[row[0]].Backward(&frame, row[1:])
		},
	}
}

// once returns box after one HC4revise, or nil.
func (s subject) once(box []interval.Interval) []interval.Interval {
	if box = slices.Clone(box); !s.revise(box) {
		return nil
	}
	return box
}

// fixedPoint returns box after HC3 at ratio 0, or nil.
func (s subject) fixedPoint(t *testing.T, box []interval.Interval) []interval.Interval {
	solver, err := runtime.NewSolver(s.hc3, runtime.Options{Method: runtime.HC3, Ratio: -1})
	if err != nil {
		t.Fatal(err)
	}
	if box = slices.Clone(box); !solver.Contract(box) {
		return nil
	}
	return box
}

func (s subject) domains(box []interval.Interval) Domains {
	return slices.Concat(box, slices.Repeat([]interval.Interval{interval.Entire()}, len(s.Primitives)))
}

func randomConstraint(s randspec.Source, patterns []string, leaf func() string) string {
	return s.Expression(patterns, 1+s.IntN(6), leaf) + randspec.Pick(s, " = ", " = ", " <= ", " > ") + s.Expression(patterns, s.IntN(3), leaf)
}

func TestHC4reviseIsDBCOverBothPartitions(t *testing.T) {
	const variables = 4
	s, narrowed := randspec.New(1), 0
	for range 400 {
		text := randomConstraint(s, randspec.All, s.AnyOf(variables))
		c := newSubject(t, variables, text)
		if c.shares {
			continue // DBC is defined for trees; chi shares its condition with a branch's guards
		}
		for range 40 {
			box, _ := s.Box(variables)
			want := c.once(box)
			byDBC, byOrder := c.domains(box), c.domains(box)
			if c.DBC(byDBC, c.Gamma()) && c.DBC(byDBC, c.GammaPrime()) {
				byDBC = byDBC[:variables]
			} else {
				byDBC = nil
			}
			if slices.ContainsFunc(c.Order(), func(r Revision) bool { return !byOrder.ReviseBounds(r.Primitive, r.Target) }) {
				byOrder = nil
			} else {
				byOrder = byOrder[:variables]
			}
			if !slices.Equal(byDBC, want) || !slices.Equal(byOrder, want) {
				t.Fatalf("%s on %v:\nHC4revise %v\nDBC       %v\nω_C       %v", text, box, want, byDBC, byOrder)
			}
			if want != nil && !slices.Equal(want, box) {
				narrowed++
			}
		}
	}
	if narrowed < 2000 {
		t.Errorf("only %d boxes were narrowed", narrowed)
	}
}

// The paper's claim needs operators that are continuous, and holds up to rounding.
func TestOneReviseReachesTheFixedPointOfHC3IfAdmissible(t *testing.T) {
	const variables = 12
	patterns := append([]string{"abs(@)", "min(@,@)", "max(@,@)", "atan(@)", "asinh(@)", "sin(@)"}, randspec.Arithmetic...)
	s, narrowed := randspec.New(2), 0
	for range 300 {
		used := 0
		text := randomConstraint(s, patterns, func() string { used++; return fmt.Sprintf("x(%d)", used) })
		c := newSubject(t, variables, text)
		if repeated := c.model.Constraints[0].Repeated(); repeated != nil {
			t.Fatalf("%s is said to repeat %v", text, repeated)
		}
		for range 20 {
			var box []interval.Interval
			for range variables {
				lo := 4*s.Float64() - 3
				box = append(box, interval.New(lo, lo+3*s.Float64()))
			}
			got, want := c.once(box), c.fixedPoint(t, box)
			if !slices.EqualFunc(got, want, func(x, y interval.Interval) bool { return math.Abs(x.Lo()-y.Lo())+math.Abs(x.Hi()-y.Hi()) < 1e-9 }) {
				t.Fatalf("%s on %v:\nHC4revise %v\nHC3       %v", text, box, got, want)
			}
			if got != nil && !slices.Equal(got, box) {
				narrowed++
			}
		}
	}
	if narrowed < 500 {
		t.Errorf("only %d boxes were narrowed", narrowed)
	}
}

// The hull of 1/x over [-1, 1] covers the gap between -1 and 1.
func TestAGapKeepsOneReviseFromTheFixedPoint(t *testing.T) {
	c, box := newSubject(t, 2, "1/x(1) = x(2)"), []interval.Interval{interval.New(-1, 1), interval.New(0, 2)}
	once, fixed := c.once(box), c.fixedPoint(t, box)
	if once[1] != interval.New(0, 2) || fixed[1] != interval.New(1, 2) {
		t.Errorf("one revise gives %v, and HC3 %v", once, fixed)
	}
}

// The float below π is within rounding of a root, and only a second look refutes it.
func TestRoundingKeepsOneReviseFromTheFixedPoint(t *testing.T) {
	c := newSubject(t, 1, "sin(x(1)) = 0")
	box := []interval.Interval{interval.New(5e-324, math.Pi)}
	if once := c.once(box); len(once) != 1 || once[0] != interval.Point(math.Pi) || c.once(once) != nil {
		t.Errorf("one revise gives %v", once)
	}
}
