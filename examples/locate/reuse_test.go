package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hc4gen/hc4gen/runtime"
)

const robotX, robotY = 3, 4

// survey returns ranges with errors up to half of what is allowed, but for a fifth that are metres off.
func survey(beacons int, seed uint64) LocateParams[float64] {
	r := rand.New(rand.NewPCG(seed, 1))
	params := LocateParams[float64]{Error: 0.1, Outliers: float64(beacons / 5)}
	for i := range beacons {
		x, y, miss := 40*r.Float64()-20, 40*r.Float64()-20, 0.1*r.Float64()-0.05
		if i < beacons/5 {
			miss = 1 + 5*r.Float64()
		}
		params.Beacons = append(params.Beacons, [3]float64{x, y, math.Hypot(x-robotX, y-robotY) + miss})
	}
	return params
}

func newSolver(t testing.TB, engine runtime.Engine) *runtime.Solver {
	solver, err := runtime.NewSolver(Locate, runtime.Options{Eps: 0.005, Workers: 1, Engine: engine})
	if err != nil {
		t.Fatal(err)
	}
	return solver
}

// find fails unless the robot is in an inner box, and all boxes are near it.
func find(t testing.TB, solver *runtime.Solver, params LocateParams[float64]) runtime.Result {
	if err := params.Set(solver); err != nil {
		t.Fatal(err)
	}
	result, found := solver.Solve(t.Context()), false
	for _, box := range result.Boxes {
		v := LocateVarsOf(box.Bounds)
		if math.Abs(v.X.Mid()-robotX) > 0.5 || math.Abs(v.Y.Mid()-robotY) > 0.5 {
			t.Fatalf("%d beacons: a box at %v", len(params.Beacons), box.Bounds)
		}
		found = found || box.Status == runtime.Inner && v.X.Contains(robotX) && v.Y.Contains(robotY)
	}
	if !found {
		t.Fatalf("%d beacons: no inner box holds the robot", len(params.Beacons))
	}
	return result
}

func TestOneSolverTakesAnyNumberOfBeacons(t *testing.T) {
	solver := newSolver(t, runtime.Fastest)
	for _, beacons := range []int{20, 7, 300, 20, 64, 65} {
		params := survey(beacons, uint64(beacons))
		warm, fresh := find(t, solver, params), find(t, newSolver(t, runtime.Fastest), params)
		if !slices.EqualFunc(warm.Boxes, fresh.Boxes, func(a, b runtime.Box) bool { return slices.Equal(a.Bounds, b.Bounds) }) {
			t.Errorf("%d beacons: a solver that was used before gives other boxes", beacons)
		}
	}
}

func TestWarmSolveDoesNotAllocate(t *testing.T) {
	solver, surveys := newSolver(t, runtime.Fastest), []LocateParams[float64]{survey(20, 1), survey(20, 2)}
	solve := func() {
		for _, params := range surveys {
			find(t, solver, params)
		}
	}
	solve()
	if n := testing.AllocsPerRun(5, solve); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestRefusedDataChangesNothing(t *testing.T) {
	solver, bad := newSolver(t, runtime.Fastest), survey(9, 1)
	before := find(t, solver, survey(20, 1)).Clone()
	bad.Beacons[7][2] = math.NaN()
	if err := bad.Set(solver); err == nil || err.Error() != "beacons: row 8, column 3 is empty, infinite or not a number" {
		t.Errorf("got %v", err)
	}
	if after := solver.Solve(t.Context()); len(after.Boxes) != len(before.Boxes) || !slices.Equal(after.Boxes[0].Bounds, before.Boxes[0].Bounds) {
		t.Error("the result has changed")
	}
}

// Each turn sets new ranges and solves, to boxes of a twentieth of the error.
func BenchmarkWarmSolve(b *testing.B) {
	for _, beacons := range []int{20, 1000, 10_000, 100_000} {
		for _, engine := range []runtime.Engine{runtime.Go, runtime.Fastest} {
			b.Run(fmt.Sprintf("beacons=%d/engine=%s", beacons, engine), func(b *testing.B) {
				solver := newSolver(b, engine)
				var surveys [4]LocateParams[float64]
				boxes := 0
				for i := range 2 * len(surveys) {
					surveys[i/2] = survey(beacons, uint64(i/2))
					boxes += len(find(b, solver, surveys[i/2]).Boxes)
				}
				b.ReportAllocs()
				for i := 0; b.Loop(); i++ {
					surveys[i%len(surveys)].Set(solver)
					solver.Solve(b.Context())
				}
				b.ReportMetric(float64(boxes)/float64(2*len(surveys)), "boxes")
			})
		}
	}
}
