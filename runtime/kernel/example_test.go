package kernel_test

import (
	"fmt"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// This is the root kernel that hc4gen writes for x <= c.
func ExampleFunc() {
	var revise kernel.Func = func(f *kernel.Frame, row []int32) bool {
		x := &f.Slots[row[0]]
		*x = kernel.AtMost(*x, f.Constants[row[1]])
		return !x.IsEmpty()
	}
	frame := kernel.Frame{Slots: []interval.Interval{interval.New(0, 9)}, Constants: []interval.Interval{interval.Point(4)}}
	fmt.Println(revise(&frame, []int32{0, 0}), frame.Slots[0])
	// Output: true [0, 4]
}
