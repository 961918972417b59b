package build

import (
	"github.com/hc4gen/hc4gen/gen"
	"github.com/hc4gen/hc4gen/runtime"
)

// Options asks for a program with no more code than one method and engine need.
func Options(method runtime.Method, engine runtime.Engine, rewrite bool) gen.Options {
	return gen.Options{Name: "Model", Main: true, Methods: []runtime.Method{method}, NoRewrite: !rewrite}
}

// Engines lists the engines that this processor can run, slowest first.
func Engines() []runtime.Engine { return []runtime.Engine{runtime.Interpreter, runtime.Go} }
