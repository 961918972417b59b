// Package cli turns a compiled model into a program with the flags, output and
// exit codes of "hc4gen solve" and "hc4gen optimize".
package cli

import (
	"os"

	"github.com/hc4gen/hc4gen/internal/command"
	"github.com/hc4gen/hc4gen/runtime"
)

// Main solves model as the command line asks, and exits.
func Main(model *runtime.Model) {
	os.Exit(command.Main(model, command.Scalars{}, os.Args, os.Stdout, os.Stderr))
}

// MainWithOptimize is [Main], except that after a first argument "optimize" it encloses the best
// value of the objective. It is apart so that other programs link no optimiser.
func MainWithOptimize(model *runtime.Model) {
	os.Exit(command.MainWithOptimize(model, command.Scalars{}, os.Args, os.Stdout, os.Stderr))
}

// MainWithTables is [Main] for a model with tables, which -set can read from files. It is apart for the same reason.
func MainWithTables(model *runtime.Model) {
	os.Exit(command.Main(model, command.Tables{}, os.Args, os.Stdout, os.Stderr))
}

// MainWithOptimizeAndTables has both.
func MainWithOptimizeAndTables(model *runtime.Model) {
	os.Exit(command.MainWithOptimize(model, command.Tables{}, os.Args, os.Stdout, os.Stderr))
}
