package runtime_test

import (
	"math"
	"slices"
	"testing"

	"github.com/hc4gen/hc4gen/generated/paper"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
	"github.com/hc4gen/hc4gen/runtime/internal/systemtest"
)

const circle = "x in [-2,2]; y in [-2,2] | x^2 + y^2 = 1"

func coversCircle(t *testing.T, boxes []runtime.Box) {
	t.Helper()
	for angle := 0.0; angle < 2*math.Pi; angle += 0.01 {
		if !covered(boxes, points(math.Cos(angle), math.Sin(angle)), 1e-15) {
			t.Fatalf("lost the point at %g", angle)
		}
	}
}

func TestCurveIsCutAsFinelyAsThousandsOfBoxesAllow(t *testing.T) {
	for _, options := range []runtime.Options{{Workers: 1}, {Workers: 4}, {Method: runtime.HC4}, {Method: runtime.HC3}} {
		result := solve(t, short(t, circle), options)
		stats := result.Stats
		if n := len(result.Boxes); !result.Complete || n < 2000 || n > 10000 || stats.Solutions != int64(n) || stats.Eps > 0.005 || math.Abs(stats.Explored-1) > 1e-6 {
			t.Fatalf("%+v: %d boxes, %+v", options, n, stats)
		}
		widest := 0.0
		for _, b := range result.Boxes {
			widest = max(widest, b.Bounds[0].Width(), b.Bounds[1].Width())
		}
		if widest != stats.Eps {
			t.Errorf("%+v: the widest box has %g, and Eps is %g", options, widest, stats.Eps)
		}
		coversCircle(t, result.Boxes)
	}
}

func TestSurfaceEndsOnEveryEngine(t *testing.T) {
	long(t)
	for _, options := range compiledOptions(t) {
		result := solve(t, paper.Paper, options)
		if !result.Complete || len(result.Boxes) > 20000 || !covered(result.Boxes, points(4, 2, 12), 0) {
			t.Errorf("%+v: %d boxes", options, len(result.Boxes))
		}
	}
}

func TestWarmSolverPavesWithoutAllocating(t *testing.T) {
	long(t)
	solver := newSolver(t, paper.Paper, runtime.Options{Workers: 1})
	for range 4 {
		solver.Solve(t.Context())
	}
	if n := systemtest.Allocations(func() { solver.Solve(t.Context()) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestRegionHasInnerBoxesWhateverTheUnits(t *testing.T) {
	inner := 0.0
	for _, b := range solve(t, short(t, "x in [0,1e-3]; y in [0,1e5] | y <= 1e11*x^2"), runtime.Options{}).Boxes {
		if b.Status == runtime.Inner {
			inner += b.Bounds[0].Width() * b.Bounds[1].Width()
		}
	}
	if area := 100.0 / 3; inner > area || inner < 0.99*area {
		t.Errorf("inner boxes have area %g of %g", inner, area)
	}
}

func TestRootsBesideAContinuumKeepFullPrecision(t *testing.T) {
	long(t)
	for text, root := range map[string][]float64{
		"x in [-9,9]; y in [-9,9] | (x^2 + y^2 - 1)*(x - 1.01) = 0; (x^2 + y^2 - 1)*(y - 0.1) = 0": {1.01, 0.1},
		"x; y | (x - y)*(x - 3000.1) = 0; (x - y)*(y + 1.1) = 0":                                   {3000.1, -1.1},
		"x in [-9,9]; y in [-9,9] | (x^2 + y^2 - 1)*((x - 3.1)^2 + (y - 2.1)^2) = 0":               {3.1, 2.1},
	} {
		result := solve(t, short(t, text), runtime.Options{})
		var holders []runtime.Box
		for _, b := range result.Boxes {
			if near(b.Bounds, points(root...), 1e-12) {
				holders = append(holders, b)
			}
		}
		if !result.Complete || len(holders) != 1 || holders[0].Bounds[0].Width() > 1e-8 || result.Stats.Eps < 1e-4 {
			t.Errorf("%s: %v hold the root, with Eps %g", text, holders, result.Stats.Eps)
		}
	}
}

func TestWidthIsKeptUnlessTheSearchWouldFlood(t *testing.T) {
	long(t)
	for _, c := range []struct {
		text    string
		options runtime.Options
		least   int
	}{
		{circle, runtime.Options{Eps: 2e-4}, 30000},
		{circle, runtime.Options{MaxSolutions: 30000}, 30000},
		{"x in [0,1e-4]; y in [0,1] | x = y", runtime.Options{}, 10000},
		{"x in [1,1e5] | sin(x)^2 = 0", runtime.Options{}, 31830},
	} {
		result, eps := solve(t, short(t, c.text), c.options), max(c.options.Eps, 1e-8)
		tooWide := func(b runtime.Box) bool { return b.Status != runtime.Pending && b.Bounds[0].Width() > eps }
		if result.Stats.Eps != eps || len(result.Boxes) < c.least || slices.ContainsFunc(result.Boxes, tooWide) {
			t.Errorf("%s, %+v: %d boxes with Eps %g", c.text, c.options, len(result.Boxes), result.Stats.Eps)
		}
	}
}

func TestPavingStoppedAtAnyPointCoversAndResumes(t *testing.T) {
	long(t)
	model := short(t, "x in [-9,9]; y in [-9,9] | (x^2 + y^2 - 1)*(x - 1.1) = 0; (x^2 + y^2 - 1)*(y - 0.1) = 0")
	whole := solve(t, model, runtime.Options{Workers: 1}).Stats.Nodes
	for _, share := range []float64{0.3, 0.6, 0.7, 0.98} {
		stopped := solve(t, model, runtime.Options{Workers: 1, MaxNodes: int64(share * float64(whole))})
		coversCircle(t, stopped.Boxes)
		solver := newSolver(t, model, runtime.Options{})
		solver.Resume(stopped.Boxes)
		rest := solver.Solve(t.Context())
		all := slices.Concat(slices.DeleteFunc(stopped.Boxes, func(b runtime.Box) bool { return b.Status == runtime.Pending }), rest.Boxes)
		if coversCircle(t, all); stopped.Complete || !rest.Complete || count(all, runtime.Unique) != 1 {
			t.Errorf("stopped at %g: %d proofs", share, count(all, runtime.Unique))
		}
	}
}

func TestUnboundedCurveIsDrawnNearAndMergedFar(t *testing.T) {
	for _, method := range []runtime.Method{runtime.Auto, runtime.HC4} {
		result := solve(t, short(t, "x; y | x = y"), runtime.Options{Method: method})
		distant := withCause(result.Boxes, runtime.Distant)
		tail := []interval.Interval{interval.New(100, math.Inf(1)), interval.New(100, math.Inf(1))}
		if !result.Complete || result.Stats.Eps > 0.1 || len(distant) != 2 || !slices.Equal(distant[1].Bounds, tail) {
			t.Errorf("%s: Eps %g, and distant boxes %v", method, result.Stats.Eps, distant)
		}
	}
	// This one crosses the first horizon, and ends.
	result := solve(t, short(t, "x; y | (x - 2000)^2 - x*y + y^2 = 1950^2"), runtime.Options{})
	if withCause(result.Boxes, runtime.Distant) != nil || !covered(result.Boxes, points(3950, 0), 0) || result.Stats.Eps > 10 {
		t.Errorf("the ellipse has Eps %g", result.Stats.Eps)
	}
}
