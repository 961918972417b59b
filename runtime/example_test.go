package runtime_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hc4gen/hc4gen/generated/bratu"
	"github.com/hc4gen/hc4gen/generated/paper"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

func Example() {
	result, err := bratu.Bratu.Solve(context.Background(), runtime.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, box := range result.Boxes {
		fmt.Println(box.Status, bratu.BratuVarsOf(box.Bounds).X[4].Text(6))
	}
	// Output:
	// unique [0.139467, 0.139468]
	// unique [4.02565, 4.02566]
}

func ExampleSolver_Contract() {
	solver, err := runtime.NewSolver(paper.Paper, runtime.Options{}) // 2*x = z - y^2
	if err != nil {
		log.Fatal(err)
	}
	v := paper.PaperVars{X: interval.New(0, 20), Y: interval.New(-10, 10), Z: interval.New(0, 16)}
	fmt.Println(solver.Contract(v.Box()), v.X, v.Y)
	// Output: true [0, 8] [-4, 4]
}
