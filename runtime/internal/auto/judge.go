// Package auto is the automatic method's work on one box. The scheduler prunes it by
// the stages of the strategy, the prover tries to decide it, and what is left is split.
package auto

import (
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/contract"
	"github.com/hc4gen/hc4gen/runtime/internal/newton"
	"github.com/hc4gen/hc4gen/runtime/internal/prove"
	"github.com/hc4gen/hc4gen/runtime/internal/split"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// A Judge belongs to one worker, and learns as it goes.
type Judge struct {
	*prove.Diagnoser
	// Brancher is for its owner to set, if some equations hold only in a branch.
	Brancher Brancher

	node       *contract.Node
	tails      contract.Contractor // nil unless some domain is vast
	square     *newton.Operator    // nil unless the system is square
	scheduler  scheduler
	prover     *prove.Prover
	chooser    chooser
	finished   int64       // the cost after the last box
	components *components // nil unless there are several
}

// A Brancher is a [prove.Brancher]. As an interface, it is linked only where it is used.
type Brancher interface {
	Decide() (prove.Verdict, bool)
}

// New returns a judge of the boxes that are put in a node.
func New(n *contract.Node) *Judge {
	var step *contract.Newton
	var square, subsystem *newton.Operator
	if o := newton.New(n.Space, n.Jacobian, n.Domains()); o != nil && o.Square() {
		step, square = contract.NewNewton(o), o
	} else {
		subsystem = o
	}
	j := &Judge{Diagnoser: prove.NewDiagnoser(n), node: n, square: square, prover: prove.New(n, step, subsystem), chooser: newChooser(n, square), components: newComponents(n)}
	j.scheduler = newScheduler(n, strategy(n, step), j.prover)
	if slices.ContainsFunc(n.Splitter.Domains, func(d kernel.Domain) bool { return split.Vast(interval.New(d.Lo, d.Hi)) }) {
		j.tails = contract.NewTails(n, square)
	}
	return j
}

// Reset forgets what was learnt, so that a search does not depend on earlier ones.
func (j *Judge) Reset() {
	j.node.Reset()
	j.scheduler.reset()
	j.prover.Reset()
	j.finished = j.node.Cost()
}

// Begin, called after Reset, tells the domain of the search. Only then are the system's
// independent components solved apart. A resumed search keeps what was learnt of them.
func (j *Judge) Begin(domain []interval.Interval, resumed bool) {
	if j.components != nil {
		j.components.begin(domain, resumed)
	}
}

// Decide narrows the box and decides its fate. last is the variable that was last
// split, or split.None for a box that was never propagated.
func (j *Judge) Decide(last int) prove.Verdict {
	j.scheduler.aside += j.node.Cost() - j.finished
	verdict := j.decide(last)
	j.finished = j.node.Cost()
	return verdict
}

func (j *Judge) decide(last int) prove.Verdict {
	j.chooser.forget()
	if !j.propagate(last) {
		return prove.Verdict{Kind: prove.Refuted}
	}
	if verdict, proved := j.prover.Converged(); proved {
		return verdict
	}
	for again := true; again; {
		if verdict, decided := j.consultCovers(); decided {
			return verdict
		}
		if verdict, decided := j.scheduler.prune(); decided {
			return verdict
		}
		if verdict, decided := j.consultCovers(); decided {
			return verdict
		}
		if j.Brancher != nil {
			if verdict, decided := j.Brancher.Decide(); decided {
				return verdict
			}
		}
		cut, wide := j.chooser.choose(last)
		if !wide {
			break
		}
		if verdict, proved := j.prover.Spread(); proved {
			return verdict
		}
		if again = j.components.advance(); !again {
			return cut
		}
	}
	if cut, found := j.components.gap(true); found {
		return cut
	}
	if verdict, decided := j.scheduler.linearize(); decided {
		return verdict
	}
	if verdict, decided := j.prover.Narrowest(); decided {
		return verdict
	}
	return prove.Verdict{Kind: prove.Undecided, Doubt: j.Diagnose()}
}

// consultCovers returns true if what is known of the components refutes the box or splits it.
func (j *Judge) consultCovers() (prove.Verdict, bool) {
	if !j.components.narrow() {
		return prove.Verdict{Kind: prove.Refuted}, true
	}
	return j.components.gap(false)
}

func (j *Judge) propagate(last int) bool {
	if j.tails != nil && !j.tails.Contract(j.node) {
		return false
	}
	if last == split.None {
		return j.node.PropagateAll()
	}
	j.node.Queue.Wake(last)
	return j.node.Queue.Propagate()
}

// Matters reports whether splitting a variable could decide anything. It speaks of
// the box that was last found to need a split.
func (j *Judge) Matters(variable int) bool {
	if n := j.node; n.Waits(variable) || n.Waiting != nil && !j.chooser.scored {
		return n.Splitter.Splittable(variable, n.Box[variable])
	}
	return j.chooser.matters(variable)
}
