// Downstream uses the API as a program of the first release would.
package main

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func main() {
	ctx := context.Background()
	for _, method := range []runtime.Method{runtime.Auto, runtime.HC4, runtime.HC4SB, runtime.BC4} {
		result, err := Gear.Solve(ctx, runtime.Options{Method: method, Engine: runtime.Fastest, Workers: 2})
		check(err)
		v := GearVarsOf(result.Boxes[0].Bounds)
		fmt.Println(method, result.Complete, v.A, v.B, v.Angle.Text(3))
	}

	positive := runtime.Contractor{Variables: []string{"x"}, Contract: func(box []interval.Interval) bool { return box[0].Hi() > 0.01 }}
	solver, err := runtime.NewSolver(Logistic, runtime.Options{Eps: 1e-9, Ratio: 0.02, MaxSolutions: 2, Contractors: []runtime.Contractor{positive}})
	check(err)
	check(LogisticParams[float64]{Rate: 4}.Set(solver))
	var found []runtime.Box
	for more := true; more; {
		boxes := slices.Collect(solver.Boxes(ctx))
		more = slices.ContainsFunc(boxes, func(b runtime.Box) bool { return b.Status == runtime.Pending })
		solver.Resume(slices.Concat(found, boxes))
		found = append(found, slices.DeleteFunc(boxes, func(b runtime.Box) bool { return b.Status != runtime.Unique })...)
	}
	fmt.Println(Logistic.Name(), Logistic.Variables(), Logistic.Parameters(), len(runtime.Merge(found)))

	check(LogisticDefaults().Set(solver))
	half, err := interval.Parse("0.5")
	check(err)
	v := LogisticVarsOf(Logistic.Domain())
	v.X[0] = half
	fmt.Println(solver.Contract(v.Box()), solver.ContractBatch([][]interval.Interval{Logistic.Domain()}), solver.SetDomain(Logistic.Domain()))
	fmt.Println(interval.ExpRev(interval.Sqr(half), interval.Entire()).Text(4))
}
