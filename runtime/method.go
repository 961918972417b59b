package runtime

import (
	"github.com/hc4gen/hc4gen/runtime/internal/boxnarrow"
	"github.com/hc4gen/hc4gen/runtime/internal/sbox"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// members returns what a method puts in its propagation queue.
func members(sys *system.System, options Options) []sbox.Member {
	var all, narrowers []sbox.Member
	for _, group := range sys.BySource() {
		var inner []sbox.Member
		for i := range group {
			inner = append(inner, &group[i])
		}
		if options.Method.usesSBoxes() {
			inner = []sbox.Member{sbox.New(inner, options.Ratio)}
		}
		all = append(all, inner...)
		if options.Method == BC4 && !group[0].Idempotent() {
			narrowers = append(narrowers, boxnarrow.New(&group[len(group)-1]))
		}
	}
	if narrowers != nil {
		// HC4 reaches its fixed point before the dear narrowers run.
		all = append([]sbox.Member{sbox.New(all, options.Ratio)}, narrowers...)
	}
	return all
}

func (m Method) usesSBoxes() bool { return m == HC3SB || m == HC4SB }
