package runtime

import (
	"github.com/hc4gen/hc4gen/runtime/internal/sbox"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// members returns what a method puts in its propagation queue.
func members(sys *system.System, options Options) []sbox.Member {
	var all []sbox.Member
	for i := range sys.Constraints {
		all = append(all, &sys.Constraints[i])
	}
	return all
}
