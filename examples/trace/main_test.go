package main

import (
	"testing"

	"github.com/hc4gen/hc4gen/runtime"
)

func TestFunctionsDoNotAllocate(t *testing.T) {
	if n := testing.AllocsPerRun(10, func() { shade(1, 0) }); n != 0 || shade(1, 0) == ' ' {
		t.Errorf("%v allocations", n)
	}
}

func TestAModelOfFunctionsAloneCannotBeSolved(t *testing.T) {
	if _, err := Scene.Solve(t.Context(), runtime.Options{}); err == nil {
		t.Error("no error")
	}
}

func Example() {
	main()
	// Output:
	// |             *###@@@@@@@###*
	// |        **####@@@@@@@@@@@@@####**
	// |     +***######***********######***+
	// |   =+++++++++++===========+++++++++++=
	// |  ========--::.............::--========
	// | :------::...               ...::------:
	// | ::::::....                   ....::::::
	// | ..::......-+               +-......::..
	// |  .......:-=+**###########**+=-:.......
	// |   .....::-=++*##@@@@@@@##*++=-::.....
	// |     ....:--==+***#####***+==--:....
	// |        ....:--====+++====--:....
	// |             ...............
}
