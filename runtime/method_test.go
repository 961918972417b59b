package runtime_test

import (
	"slices"
	"testing"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

func TestEveryMethodSolvesThePapersProblems(t *testing.T) {
	for name, want := range map[string]int{"bratu": 2, "broyden-banded": 1, "more-cosnard": 1, "feigenbaum": 12} {
		model := scaled(t, name, 5)
		for _, method := range methods {
			result := solve(t, model, runtime.Options{Method: method})
			if got := clusters(result.Boxes); got != want || len(result.Boxes[0].Bounds) != 5 {
				t.Errorf("%s by %s: %d solutions in %d variables, want %d in 5", name, method, got, len(result.Boxes[0].Bounds), want)
			}
		}
	}
}

func TestProjectionsAreCountedAsInThePaper(t *testing.T) {
	// At its fixed point, so that each constraint or primitive is revised once.
	model := interpret(t, "variables x in [0,8]; y in [-4,4]; z in [0,16]; constraints 2*x = z - y^2; end")
	stats := solve(t, model, runtime.Options{Method: runtime.HC4, Eps: 100}).Stats
	if stats.Revisions != 1 || stats.Projections != 9 {
		t.Errorf("hc4: %+v, want one revision of 9 projections", stats)
	}
	// Then α3 narrows, which wakes z - α2 = α3: 2 + 2 + 3 + 2 + 3.
	stats = solve(t, model, runtime.Options{Method: runtime.HC3, Eps: 100}).Stats
	if stats.Revisions != 5 || stats.Projections != 12 {
		t.Errorf("hc3: %+v, want 5 revisions and 12 projections", stats)
	}
}

func TestFreshVariablesDoNotCarryOverBetweenBoxes(t *testing.T) {
	model := interpret(t, "variables x; y; constraints x^2 + 1 = y; end")
	for _, method := range []runtime.Method{runtime.HC3, runtime.HC3SB} {
		solver := newSolver(t, model, runtime.Options{Method: method})
		for _, x := range []float64{1, 5, -2} {
			box := []interval.Interval{interval.Point(x), interval.Entire()}
			if !solver.Contract(box) || !slices.Equal(box, points(x, x*x+1)) {
				t.Errorf("%s at x = %v: %v", method, x, box)
			}
		}
	}
}

func TestRepeatedVariableWakesItsOwnConstraint(t *testing.T) {
	solver := newSolver(t, interpret(t, "variables x; constraints x = x/2 + 1; end"), runtime.Options{Method: runtime.HC4})
	box := []interval.Interval{interval.New(-100, 100)}
	if solver.Contract(box); !box[0].Contains(2) || box[0].Width() > 1e-14 {
		t.Errorf("got %v", box)
	}
}
