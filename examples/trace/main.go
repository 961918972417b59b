// Trace draws a surface from a function in a spec. Its enclosures find each ray's first hit, and its gradient is the normal.
package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/hc4gen/hc4gen/interval"
)

//go:generate go run ../../cmd/hc4gen -func distance scene.mbx

var scene = SceneDefaults()

// hit returns the nearest short piece of a ray, parallel to z, that may meet the surface.
func hit(ray [3]interval.Interval) (piece [3]interval.Interval, found bool) {
	if !SceneDistance(&scene, ray).Contains(0) {
		return ray, false
	}
	if ray[2].Width() < 1e-6 {
		return ray, true
	}
	near, far := ray, ray
	near[2], far[2], _ = ray[2].Split(0.5)
	if piece, found = hit(near); found {
		return piece, true
	}
	return hit(far)
}

func shade(x, y float64) byte {
	const ramp = ".:-=+*#@"
	piece, found := hit([3]interval.Interval{interval.Point(x), interval.Point(y), interval.New(-2, 2)})
	if !found {
		return ' '
	}
	_, normal, smooth := SceneDistanceGradient(&scene, piece)
	if !smooth {
		return '?'
	}
	light := max(0, 0.6*normal[1].Mid()-0.8*normal[2].Mid())
	return ramp[int(math.Round(light*float64(len(ramp)-1)))]
}

func main() {
	for row := range 13 {
		var line []byte
		for column := range 41 {
			line = append(line, shade(0.07*float64(column-20), 0.15*float64(6-row)))
		}
		fmt.Println("|" + strings.TrimRight(string(line), " "))
	}
}
