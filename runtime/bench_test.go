package runtime_test

import (
	"fmt"
	"testing"

	"github.com/hc4gen/hc4gen/generated/bratu"
	"github.com/hc4gen/hc4gen/generated/broydenbanded"
	"github.com/hc4gen/hc4gen/generated/feigenbaum"
	"github.com/hc4gen/hc4gen/generated/morecosnard"
	"github.com/hc4gen/hc4gen/runtime"
)

func BenchmarkSolve(b *testing.B) {
	for _, model := range []*runtime.Model{bratu.Bratu, broydenbanded.BroydenBanded, feigenbaum.Feigenbaum, morecosnard.MoreCosnard} {
		for _, method := range []runtime.Method{runtime.HC4, runtime.Auto} {
			for _, engine := range []runtime.Engine{runtime.Go, runtime.Fastest} {
				b.Run(fmt.Sprintf("model=%s/method=%s/engine=%s", model.Name(), method, engine), func(b *testing.B) {
					solver := newSolver(b, model, runtime.Options{Method: method, Engine: engine, Workers: 1})
					b.ReportAllocs()
					for b.Loop() {
						solver.Solve(b.Context())
					}
				})
			}
		}
	}
}
