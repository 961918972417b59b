// Locate bounds a robot's position from ranges with bounded errors, of which one is
// wrong, and then again knowing that it is not inside a wall.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

//go:generate go run ../../cmd/hc4gen locate.mbx

// wall is knowledge that the spec does not have: a wall covers x from 3 to 4.
var wall = runtime.Contractor{
	Variables: []string{"x"},
	Contract: func(box []interval.Interval) bool {
		x := &LocateVarsOf(box).X
		*x = interval.Hull(interval.Intersect(*x, interval.New(-20, 3)), interval.Intersect(*x, interval.New(4, 20)))
		return !x.IsEmpty()
	},
}

func main() {
	locate("in the open", runtime.Options{Eps: 1e-3})
	locate("by a wall", runtime.Options{Eps: 1e-3, Contractors: []runtime.Contractor{wall}})
}

func locate(place string, options runtime.Options) {
	solver, err := runtime.NewSolver(Locate, options)
	if err != nil {
		log.Fatal(err)
	}
	params := LocateParams[float64]{
		Beacons: [][3]float64{{0, 0, 5.05}, {10, 0, 8.1}, {4, 8, 4.1}, {-5, 10, 2.5}, {9, 12, 9.95}},
		Error:   0.2, Outliers: 1,
	}
	if err := params.Set(solver); err != nil {
		log.Fatal(err)
	}
	hull := LocateVars{X: interval.Empty(), Y: interval.Empty()}
	for box := range solver.Boxes(context.Background()) {
		position := LocateVarsOf(box.Bounds)
		hull.X, hull.Y = interval.Hull(hull.X, position.X), interval.Hull(hull.Y, position.Y)
	}
	fmt.Printf("%s: x in %s, y in %s\n", place, hull.X.Text(2), hull.Y.Text(2))
}
