package main

import (
	"math"
	"testing"

	"github.com/hc4gen/hc4gen/generated/paper"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

func newSolver(t testing.TB) *runtime.Solver {
	solver, err := runtime.NewSolver(Arm, runtime.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return solver
}

func TestReusedSolverDoesNotAllocate(t *testing.T) {
	solver := newSolver(t)
	solve := func() {
		if err := (ArmParams[float64]{Target: [2]float64{0.4, 1}}).Set(solver); err != nil || len(solver.Solve(t.Context()).Boxes) != 2 {
			t.Fatalf("want two poses; error %v", err)
		}
	}
	solve()
	if n := testing.AllocsPerRun(10, solve); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestUncertainTargetAndNarrowedDomain(t *testing.T) {
	solver, params, domain := newSolver(t), ArmDefaults(), ArmVarsOf(Arm.Domain())
	params.Target[0], domain.Elbow = interval.New(0.999, 1.001), interval.New(0, 9)
	if params.Set(solver) != nil || solver.SetDomain(domain.Box()) != nil {
		t.Fatal("the values are refused")
	}
	boxes := solver.Solve(t.Context()).Boxes
	if len(boxes) != 1 || boxes[0].Status != runtime.Unique {
		t.Fatalf("got %d boxes", len(boxes))
	}
	for _, x := range []float64{0.999, 1.001} {
		if elbow := math.Acos((x*x + 0.25 - 1.64) / 1.6); !ArmVarsOf(boxes[0].Bounds).Elbow.Contains(elbow) {
			t.Errorf("%v misses the elbow at %v", boxes[0].Bounds, elbow)
		}
	}
	domain.Elbow = interval.New(8, 9)
	if solver.SetDomain(domain.Box()) == nil || (ArmParams[float64]{Target: [2]float64{math.NaN()}}).Set(solver) == nil {
		t.Error("a domain or a value that is empty is accepted")
	}
}

func TestParametersOfAnotherModelAreRefused(t *testing.T) {
	if solver, _ := runtime.NewSolver(paper.Paper, runtime.Options{}); ArmDefaults().Set(solver) == nil {
		t.Error("no error")
	}
}

func BenchmarkReusedSolver(b *testing.B) {
	solver := newSolver(b)
	b.ReportAllocs()
	for b.Loop() {
		solver.Solve(b.Context())
	}
}
