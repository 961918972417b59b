// Fit measures the region of parameters that explain readings with bounded errors.
//
//	go run ./examples/fit examples/fit/readings.csv
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
	"github.com/hc4gen/hc4gen/runtime/datafile"
)

//go:generate go run ../../cmd/hc4gen fit.mbx

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: fit FILE, where each row has a time and a level")
	}
	if err := fit(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func fit(path string) error {
	var params FitParams[interval.Interval]
	if err := datafile.Read(path, &params.Readings); err != nil {
		return err
	}
	solver, err := runtime.NewSolver(Fit, runtime.Options{Eps: 1e-3})
	if err != nil {
		return err
	}
	if err := params.Set(solver); err != nil {
		return err
	}
	// Inner boxes surely count toward the area, and undecided ones may.
	var area interval.Interval
	for box := range solver.Boxes(context.Background()) {
		v := FitVarsOf(box.Bounds)
		size := interval.Point(v.A.Width() * v.K.Width())
		if box.Status != runtime.Inner {
			size = interval.Hull(size, interval.Point(0))
		}
		area = interval.Add(area, size)
	}
	fmt.Printf("%d readings leave a region whose area is in %s\n", len(params.Readings), area.Text(2))
	return nil
}
