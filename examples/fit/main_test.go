package main

import "fmt"

func Example() {
	for _, path := range []string{"readings.csv", "testdata/gap.csv"} {
		if err := fit(path); err != nil {
			fmt.Println(err)
		}
	}
	// Output:
	// 50 readings leave a region whose area is in [0.036, 0.038]
	// testdata/gap.csv: row 3, column 2: the cell is empty; fill it in, or delete the row
}
