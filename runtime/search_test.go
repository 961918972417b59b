package runtime_test

import (
	"context"
	"math"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/hc4gen/hc4gen/generated/bratu"
	"github.com/hc4gen/hc4gen/generated/broydenbanded"
	"github.com/hc4gen/hc4gen/generated/feigenbaum"
	"github.com/hc4gen/hc4gen/generated/feigenbaumfactored"
	"github.com/hc4gen/hc4gen/generated/morecosnard"
	"github.com/hc4gen/hc4gen/generated/paper"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

func TestFeigenbaumSolutionCounts(t *testing.T) {
	for n, want := range map[int]int{5: 12, 10: 124, 14: 844} {
		for _, name := range []string{"feigenbaum", "feigenbaum-factored"} {
			result := solve(t, scaled(t, name, n), runtime.Options{Method: runtime.HC4})
			if got := clusters(result.Boxes); got != want || !result.Complete {
				t.Errorf("%s, n = %d: %d solutions, want %d", name, n, got, want)
			}
		}
	}
}

func TestGeneratedBenchmarks(t *testing.T) {
	for model, want := range map[*runtime.Model]int{
		bratu.Bratu: 2, broydenbanded.BroydenBanded: 1, morecosnard.MoreCosnard: 1,
		feigenbaum.Feigenbaum: 12, feigenbaumfactored.FeigenbaumFactored: 12,
	} {
		for _, options := range compiledOptions(t) {
			if got := clusters(solve(t, model, options).Boxes); got != want {
				t.Errorf("%s, %+v: %d solutions, want %d", model.Name(), options, got, want)
			}
		}
	}
	x1 := solve(t, morecosnard.MoreCosnard, runtime.Options{}).Boxes[0].Bounds[0]
	if math.Abs(x1.Mid()+0.04316498251876) > 1e-8 {
		t.Errorf("moré-cosnard: x(1) = %v", x1)
	}
}

func TestWorkersFindTheSameBoxes(t *testing.T) {
	model := scaled(t, "feigenbaum", 9)
	want := solve(t, model, runtime.Options{Method: runtime.HC4, Workers: 1})
	for _, workers := range []int{2, 3, 16} {
		solver := newSolver(t, model, runtime.Options{Method: runtime.HC4, Workers: workers})
		for range 3 {
			got := solver.Solve(t.Context())
			same := slices.EqualFunc(got.Boxes, want.Boxes, func(a, b runtime.Box) bool { return slices.Equal(a.Bounds, b.Bounds) })
			if !same || got.Stats.Nodes != want.Stats.Nodes || math.Abs(got.Stats.Explored-1) > 1e-9 {
				t.Errorf("%d workers: %d boxes and %+v, want %d and %+v", workers, len(got.Boxes), got.Stats, len(want.Boxes), want.Stats)
			}
		}
	}
}

func TestStoppedSearchStillCoversEverySolution(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, model := range []*runtime.Model{scaled(t, "feigenbaum", 10), feigenbaum.Feigenbaum} {
		roots := solve(t, model, runtime.Options{Method: runtime.HC4}).Boxes
		for _, method := range []runtime.Method{runtime.Auto, runtime.HC4} {
			for _, stop := range []struct {
				ctx     context.Context
				options runtime.Options
			}{
				{cancelled, runtime.Options{}},
				{t.Context(), runtime.Options{MaxNodes: 5}},
				{t.Context(), runtime.Options{MaxSolutions: 1}},
				{t.Context(), runtime.Options{MaxSolutions: int64(clusters(roots) / 2), Workers: 4}},
			} {
				stop.options.Method = method
				got := newSolver(t, model, stop.options).Solve(stop.ctx)
				found := int64(len(got.Boxes) - count(got.Boxes, runtime.Pending))
				if got.Complete || stop.options.MaxSolutions > 0 && found != stop.options.MaxSolutions {
					t.Errorf("%+v: complete %v, %d boxes found", stop.options, got.Complete, found)
				}
				for _, root := range roots {
					if !covered(got.Boxes, root.Bounds, 1e-5) {
						t.Fatalf("%+v: lost %v", stop.options, root.Bounds)
					}
				}
			}
		}
	}
}

func TestCancellationReachesInsidePropagation(t *testing.T) {
	model := interpret(t, "variables x in [-1e15, 1e15]; constraints x = x + 7; end")
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if result := newSolver(t, model, runtime.Options{Method: runtime.HC4, Ratio: -1}).Solve(ctx); result.Complete {
		t.Error("a search of 1e14 steps ended")
	}
}

func TestIteratorStopsOnBreakAndOnPanic(t *testing.T) {
	solver := newSolver(t, paper.Paper, runtime.Options{Method: runtime.HC4, Eps: 1e-4, Workers: 4})
	seen := 0
	for range solver.Boxes(t.Context()) {
		if seen++; seen == 50000 {
			break
		}
	}
	defer func() {
		if cause := recover(); cause != "enough" || seen != 100000 {
			t.Errorf("recovered %v after %d boxes", cause, seen)
		}
	}()
	for range solver.Boxes(t.Context()) {
		if seen++; seen == 100000 {
			panic("enough")
		}
	}
}

func TestBoxThatCannotBeSplitIsUndecided(t *testing.T) {
	model := interpret(t, "variables x in [1, 2]; constraints x*x = 2; end")
	result := solve(t, model, runtime.Options{Method: runtime.HC4, Eps: -1})
	if !result.Complete || count(result.Boxes, runtime.Undecided) != len(result.Boxes) || !covered(result.Boxes, points(math.Sqrt2), 0) {
		t.Errorf("got %+v", result)
	}
}

func TestContract(t *testing.T) {
	solver := newSolver(t, paper.Paper, runtime.Options{Method: runtime.HC4})
	box, domain := paper.Paper.Domain(), paper.Paper.Domain()
	want := []interval.Interval{interval.New(0, 8), interval.New(-4, 4), interval.New(0, 16)}
	if !solver.Contract(box) || !slices.Equal(box, want) {
		t.Errorf("got %v, want %v", box, want)
	}
	if box = points(1, 1, 1); solver.Contract(box) || !box[2].IsEmpty() {
		t.Errorf("(1, 1, 1) gave %v", box)
	}
	if n := testing.AllocsPerRun(10, func() { copy(box, domain); solver.Contract(box) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestContractBatch(t *testing.T) {
	for _, method := range []runtime.Method{runtime.HC4, runtime.HC4SB, runtime.BC4, runtime.Auto} {
		solver := newSolver(t, paper.Paper, runtime.Options{Method: method})
		var boxes, want [][]interval.Interval
		feasible := 0
		for i := range 37 {
			box := []interval.Interval{interval.New(float64(i%11), 20), interval.New(-10, float64(i%5)), interval.New(0, 16)}
			if i == 9 {
				box[1] = interval.Empty()
			}
			boxes, want = append(boxes, box), append(want, slices.Clone(box))
			if solver.Contract(want[i]) {
				feasible++
			}
		}
		got := solver.ContractBatch(boxes)
		same := slices.EqualFunc(boxes, want, func(a, b []interval.Interval) bool { return slices.EqualFunc(a, b, interval.Interval.Equal) })
		if !same || got != feasible || feasible == 0 || feasible == len(boxes) {
			t.Errorf("%s: %d boxes are left, want %d:\n%v\n%v", method, got, feasible, boxes, want)
		}
		if n := testing.AllocsPerRun(5, func() { solver.ContractBatch(boxes) }); n != 0 {
			t.Errorf("%s: %v allocations", method, n)
		}
	}
}

func TestReusedSolverDoesNotAllocate(t *testing.T) {
	for _, options := range []runtime.Options{{}, {Method: runtime.HC4, Workers: 1}, {Method: runtime.HC4, Engine: runtime.Go, Workers: 1}} {
		solver := newSolver(t, feigenbaum.Feigenbaum, options)
		solver.Solve(t.Context())
		solver.Solve(t.Context())
		if n := testing.AllocsPerRun(5, func() { solver.Solve(t.Context()) }); n != 0 {
			t.Errorf("%+v: %v allocations", options, n)
		}
	}
}

func TestModelIsSafeToShare(t *testing.T) {
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			if result, err := feigenbaumfactored.FeigenbaumFactored.Solve(t.Context(), runtime.Options{}); err != nil || clusters(result.Boxes) != 12 {
				t.Errorf("%d solutions, error %v", clusters(result.Boxes), err)
			}
		})
	}
	group.Wait()
}

func TestInvalidOptions(t *testing.T) {
	for _, options := range []runtime.Options{
		{Method: "hc5"}, {Method: runtime.HC3}, {Engine: "gpu"}, {Engine: runtime.Interpreter},
		{Eps: math.NaN()}, {Ratio: 1}, {Ratio: math.NaN()}, {Workers: -1}, {MaxSolutions: -1},
	} {
		if _, err := runtime.NewSolver(paper.Paper, options); err == nil {
			t.Errorf("%+v is accepted", options)
		}
	}
}
