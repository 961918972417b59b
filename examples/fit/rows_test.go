package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hc4gen/hc4gen/runtime"
)

// Each turn makes a solver, gives it the rows and solves, so the bytes are all that a search needs.
func BenchmarkRows(b *testing.B) {
	for _, rows := range []int{1000, 10_000, 100_000} {
		var params FitParams[float64]
		r := rand.New(rand.NewPCG(1, 1))
		for i := range rows {
			time := 5 * float64(i) / float64(rows)
			params.Readings = append(params.Readings, [2]float64{time, 10*math.Exp(-0.5*time) + 0.8*r.Float64() - 0.4})
		}
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				solver, err := runtime.NewSolver(Fit, runtime.Options{Eps: 1e-3, Workers: 1})
				if err != nil || params.Set(solver) != nil || len(solver.Solve(b.Context()).Boxes) == 0 {
					b.Fatal("no region is found")
				}
			}
		})
	}
}
