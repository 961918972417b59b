package gen_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hc4gen/hc4gen/gen"
	"github.com/hc4gen/hc4gen/runtime"
)

func Example() {
	spec, err := gen.Parse("root.mbx", []byte("variables x in [0, 9]; constraints x^2 = 2; end"), gen.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	files, err := spec.Generate(gen.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := spec.Interpret(gen.Options{}).Solve(context.Background(), runtime.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(files[0].Name, result.Boxes[0].Status, result.Boxes[0].Bounds[0].Text(5))
	// Output: root_hc4.go unique [1.4142, 1.4143]
}
