// Arm finds every pose in which a robot arm reaches targets given at run time.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/hc4gen/hc4gen/runtime"
)

//go:generate go run ../../cmd/hc4gen arm.mbx

func main() {
	solver, err := runtime.NewSolver(Arm, runtime.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, target := range [][2]float64{{1, 0.5}, {-0.3, 1.2}, {2, 0}} {
		if err := (ArmParams[float64]{Target: target}).Set(solver); err != nil {
			log.Fatal(err)
		}
		poses := solver.Solve(context.Background()).Boxes
		fmt.Printf("target %v: %d poses\n", target, len(poses))
		for _, box := range poses {
			pose := ArmVarsOf(box.Bounds)
			fmt.Printf("  %s: shoulder %.6f, elbow %.6f\n", box.Status, pose.Shoulder.Mid(), pose.Elbow.Mid())
		}
	}
}
