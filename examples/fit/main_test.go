package main

func Example() {
	main()
	// Output:
	// the area of the region is in [0.16, 0.18]
}
