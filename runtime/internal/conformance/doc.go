// Package conformance holds the tests that every engine must pass.
package conformance

import "github.com/hc4gen/hc4gen/runtime"

// Compiled is set by a file that the tests generate and lay over this package.
var Compiled *runtime.Model

// CompiledFamilies is likewise the model whose constraints run in rows.
var CompiledFamilies *runtime.Model

// CompiledSquares are likewise the systems that the plain strategy solves.
var CompiledSquares []*runtime.Model

// CompiledFormulas are likewise the models with tables and alternatives.
var CompiledFormulas []*runtime.Model
