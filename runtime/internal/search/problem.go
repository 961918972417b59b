// Package search explores a domain by narrowing and splitting, on several workers.
// It is the engine behind package runtime.
package search

import (
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/auto"
	"github.com/hc4gen/hc4gen/runtime/internal/boxnarrow"
	"github.com/hc4gen/hc4gen/runtime/internal/contract"
	"github.com/hc4gen/hc4gen/runtime/internal/lanes"
	"github.com/hc4gen/hc4gen/runtime/internal/sbox"
	"github.com/hc4gen/hc4gen/runtime/internal/split"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// A Problem is what to search, and how. Its owner may change the values of
// Constants and Domains between runs.
type Problem struct {
	System    *system.System
	Vector    *lanes.Engine // nil unless the engine has lanes
	Constants []interval.Interval
	Domains   []kernel.Domain
	Lines     []int32 // of the source constraints, or nil
	Guests    []Guest
	// NewBrancher is nil unless some equations hold only in a branch.
	NewBrancher func(*contract.Node) auto.Brancher

	// The method: the automatic one, or round-robin splits with plain propagation,
	// with an S-box for each constraint, or with box consistency too.
	Auto, SBoxes, BoxConsistency bool

	Eps, Ratio             float64
	Adaptive               bool // the search may widen Eps, and give up on tails
	Workers                int
	MaxSolutions, MaxNodes int64 // or zero
}

// members returns what goes in one worker's propagation queue.
func (p *Problem) members() []sbox.Member {
	var all, narrowers []sbox.Member
	for _, group := range p.System.BySource() {
		var inner []sbox.Member
		for i := range group {
			inner = append(inner, &group[i])
		}
		if p.SBoxes {
			inner = []sbox.Member{sbox.New(inner, p.Ratio)}
		}
		all = append(all, inner...)
		if p.BoxConsistency && !group[0].Idempotent() && !group[0].IsCompound() {
			narrowers = append(narrowers, boxnarrow.New(&group[len(group)-1]))
		}
	}
	if narrowers != nil {
		// HC4 reaches its fixed point before the dear narrowers run.
		all = append([]sbox.Member{sbox.New(all, p.Ratio)}, narrowers...)
	}
	for _, guest := range p.Guests {
		box := make([]interval.Interval, len(p.Domains))
		for i, d := range p.Domains {
			box[i] = interval.New(d.Lo, d.Hi)
		}
		all = append(all, &lodger{guest, box})
	}
	return all
}

// expectsPoints reports whether roots can be proved, there being enough equations.
func (p *Problem) expectsPoints() bool {
	unknowns := p.System.Added()
	for _, d := range p.Domains {
		if split.IsUnknown(&d) {
			unknowns++
		}
	}
	return p.Auto && p.System.Equations() >= unknowns
}
