package datafile_test

import (
	"fmt"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/datafile"
)

func ExampleRead() {
	// The file holds:
	//
	//	time;level
	//	0;2
	//	0,5;[1,25; 1,5]
	var readings [][2]interval.Interval
	if err := datafile.Read("testdata/readings.csv", &readings); err != nil {
		fmt.Println(err)
		return
	}
	for _, row := range readings {
		fmt.Println(row[0], row[1])
	}
	// Output:
	// [0, 0] [2, 2]
	// [0.5, 0.5] [1.25, 1.5]
}
