// Fit measures the region of parameters that explain data with bounded errors.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

//go:generate go run ../../cmd/hc4gen fit.mbx

func main() {
	result, err := Fit.Solve(context.Background(), runtime.Options{Eps: 1e-3})
	if err != nil {
		log.Fatal(err)
	}
	// Inner boxes surely count toward the area, and undecided ones may.
	var area interval.Interval
	for _, box := range result.Boxes {
		v := FitVarsOf(box.Bounds)
		size := interval.Point(v.A.Width() * v.K.Width())
		if box.Status != runtime.Inner {
			size = interval.Hull(size, interval.Point(0))
		}
		area = interval.Add(area, size)
	}
	fmt.Println("the area of the region is in", area.Text(2))
}
