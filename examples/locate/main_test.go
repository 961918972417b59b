package main

func Example() {
	main()
	// Output:
	// in the open: x in [2.7, 3.3], y in [3.8, 4.3]
	// by a wall: x in [2.7, 3], y in [3.8, 4.3]
}
