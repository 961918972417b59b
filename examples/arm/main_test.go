package main

func Example() {
	main()
	// Output:
	// target [1 0.5]: 2 poses
	//   unique: shoulder -0.303326, elbow 1.817027
	//   unique: shoulder 1.230622, elbow -1.817027
	// target [-0.3 1.2]: 2 poses
	//   unique: shoulder 1.114449, elbow 1.639601
	//   unique: shoulder 2.517101, elbow -1.639601
	// target [2 0]: 0 poses
}
