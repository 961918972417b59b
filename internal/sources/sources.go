// Package sources passes embedded files from the module's root package to the
// builder, without making them part of the public API.
package sources

import "embed"

// Linked holds every package that a standalone program links. Importing the
// module's root package sets it.
var Linked embed.FS
