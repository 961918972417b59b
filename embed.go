// Package hc4gen has no API. The compiler is package gen and the command
// cmd/hc4gen; compiled models use packages runtime and interval.
package hc4gen

import (
	"embed"

	"github.com/hc4gen/hc4gen/internal/sources"
)

// Only a file at the module's root can embed all of these. They let an installed
// hc4gen build a model with no module cache and no network.
//
//go:embed interval runtime internal/approx internal/atomicfile internal/checkpoint internal/command internal/cpu internal/decimal internal/round
var linked embed.FS

func init() { sources.Linked = linked }
