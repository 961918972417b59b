// Package sbox is the propagation queue. An S-box runs its members to their
// common fixed point, and can itself be a member of another.
package sbox

import (
	"math"
	"math/bits"
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// A Member is anything that narrows a box without losing solutions.
type Member interface {
	// Scope returns the variables that it reads and narrows.
	Scope() []int32
	// Idempotent reports whether it needs no waking by its own changes.
	Idempotent() bool
	// Contract returns false if the box holds no solution.
	Contract(*system.Space) bool
}

// A wake is one word of a set of members.
type wake struct {
	word int
	mask uint64
}

type entry struct {
	Member
	scope      []int32
	wakes      [][]wake // for each variable of scope
	idempotent bool
}

// An SBox is a first-in, first-out queue of members. It belongs to one worker.
type SBox struct {
	entries []entry
	scope   []int32
	wakes   [][]wake // for each variable of scope
	ratio   float64

	queued     []uint64 // a bit for each member, so that one step wakes 64
	ring       []int32
	head, tail uint
	before     []interval.Interval
}

// New returns an S-box in which a variable wakes members when it loses more
// than ratio of its width.
func New(members []Member, ratio float64) *SBox {
	b := &SBox{
		ratio:  ratio,
		queued: system.Padded[uint64]((len(members) + 63) / 64),
		ring:   system.Padded[int32](1 << bits.Len(uint(len(members)))),
	}
	widest := 0
	for _, member := range members {
		b.entries = append(b.entries, entry{Member: member, scope: member.Scope(), idempotent: member.Idempotent()})
		b.scope = append(b.scope, member.Scope()...)
		widest = max(widest, len(member.Scope()))
	}
	slices.Sort(b.scope)
	b.scope = slices.Clone(slices.Compact(b.scope))
	b.before = system.Padded[interval.Interval](widest)
	b.wakes = make([][]wake, len(b.scope))
	for i, e := range b.entries {
		for _, variable := range e.scope {
			at, _ := b.position(variable)
			if n := len(b.wakes[at]); n == 0 || b.wakes[at][n-1].word != i/64 {
				b.wakes[at] = append(b.wakes[at], wake{word: i / 64})
			}
			b.wakes[at][len(b.wakes[at])-1].mask |= 1 << (i % 64)
		}
	}
	for i := range b.entries {
		e := &b.entries[i]
		e.wakes = make([][]wake, len(e.scope))
		for j, variable := range e.scope {
			at, _ := b.position(variable)
			e.wakes[j] = b.wakes[at]
		}
	}
	return b
}

func (b *SBox) position(variable int32) (int, bool) {
	if int(variable) < len(b.scope) && b.scope[variable] == variable {
		return int(variable), true
	}
	return slices.BinarySearch(b.scope, variable)
}

// Scope returns the variables of all the members.
func (b *SBox) Scope() []int32 { return b.scope }

// Idempotent is true, as an S-box stops at its fixed point.
func (b *SBox) Idempotent() bool { return true }

// Contract wakes every member and propagates.
func (b *SBox) Contract(s *system.Space) bool {
	for word := range b.queued {
		b.enqueue(wake{word, math.MaxUint64 >> max(0, 64*(word+1)-len(b.entries))})
	}
	return b.Propagate(s)
}

// Wake queues the members that use a variable.
func (b *SBox) Wake(variable int) {
	if at, used := b.position(int32(variable)); used {
		for _, w := range b.wakes[at] {
			b.enqueue(w)
		}
	}
}

// WakeChanged queues the members whose variables have shrunk enough since before.
func (b *SBox) WakeChanged(before, now []interval.Interval) {
	for variable, x := range now {
		if x != before[variable] && Shrank(before[variable], x, b.ratio) {
			b.Wake(variable)
		}
	}
}

func (b *SBox) enqueue(w wake) {
	asleep := w.mask &^ b.queued[w.word]
	b.queued[w.word] |= asleep
	for ; asleep != 0; asleep &= asleep - 1 {
		b.ring[b.tail&uint(len(b.ring)-1)] = int32(64*w.word + bits.TrailingZeros64(asleep))
		b.tail++
	}
}

func (b *SBox) dequeue() int32 {
	i := b.ring[b.head&uint(len(b.ring)-1)]
	b.head++
	return i
}

func (b *SBox) release(i int32) { b.queued[i>>6] &^= 1 << (i & 63) }

// Propagate runs the queue until it is empty. It returns false if the box holds
// no solution.
func (b *SBox) Propagate(s *system.Space) (feasible bool) {
	box := s.Box
	for feasible = true; feasible && b.head != b.tail && !s.Interrupted(); {
		i := b.dequeue()
		e := &b.entries[i]
		before := b.before[:len(e.scope)]
		for j, variable := range e.scope {
			before[j] = box[variable]
		}
		if !e.idempotent {
			b.release(i)
		}
		if feasible = e.Contract(s); feasible {
			for j, variable := range e.scope {
				if now := box[variable]; now != before[j] && Shrank(before[j], now, b.ratio) {
					for _, w := range e.wakes[j] {
						b.enqueue(w)
					}
				}
			}
		}
		if e.idempotent {
			b.release(i)
		}
	}
	for b.head != b.tail {
		b.release(b.dequeue())
	}
	return feasible
}

// Far stands in for an infinite bound when widths are compared. A bound that
// becomes finite then counts as a great gain, and a half-line that only creeps
// along does not.
const Far = math.MaxFloat64 / 4

// Shrank reports whether going from before to now loses more than ratio of the width.
func Shrank(before, now interval.Interval, ratio float64) bool {
	width := before.Hi() - before.Lo()
	if width <= Far {
		return (before.Hi()-now.Hi())+(now.Lo()-before.Lo()) > ratio*width
	}
	if ratio == 0 {
		return now != before
	}
	lo, hi := max(before.Lo(), -Far), min(before.Hi(), Far)
	return (hi-min(now.Hi(), Far))+(max(now.Lo(), -Far)-lo) > ratio*math.Abs(hi-lo)
}
