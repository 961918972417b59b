package auto

import (
	"cmp"
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/contract"
	"github.com/hc4gen/hc4gen/runtime/internal/prove"
	"github.com/hc4gen/hc4gen/runtime/internal/split"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// The surveys may cost headStart, and then surveyShare times the rest of the search, which
// thus still meets its limits and moves on between checkpoints. The last component is the search's
// own, with all its workers, once it has cost lastShare times the dearest of the others.
const (
	headStart   = 2_000_000
	surveyShare = 16
	lastShare   = 4
)

// components keeps the search from multiplying the work on parts of a system that share no
// variable. Each is surveyed once. Its cover then narrows every box, and is split only at its gaps,
// so the search goes straight to each combination of roots, and proves it as it would any other.
type components struct {
	node    *contract.Node
	surveys []survey
	due     []*survey
	waiting []bool // for the node

	domain, constants []interval.Interval // that the covers hold for; nil before a search
	seen              int64               // the node's cost at the last look
	credit            int64               // what the surveys may still cost
	dearest           int64               // of the surveys that have ended
	anyCovered        bool

	// Of the present box:
	fork   prove.Verdict // a split at a gap, if its Kind says so
	urgent bool          // it comes before other splits
}

// newComponents returns nil unless the system has several, and no compounds.
func newComponents(n *contract.Node) *components {
	parts := n.System.Components()
	if len(parts) < 2 || n.Logic != nil {
		return nil
	}
	c := &components{node: n, waiting: make([]bool, len(n.Box)), due: make([]*survey, 0, len(parts))}
	domains := n.Domains()
	for _, part := range parts {
		own, _ := slices.BinarySearch(part.Variables, n.System.Variables)
		if own == 0 {
			continue
		}
		freedom := 0
		for _, variable := range part.Variables {
			if split.IsUnknown(&domains[variable]) {
				freedom++
			}
		}
		for i, form := range part.Constraints {
			if form.Relation == kernel.Equal && (i+1 == len(part.Constraints) || part.Constraints[i+1].Source != form.Source) {
				freedom--
			}
		}
		c.surveys = append(c.surveys, survey{Component: part, own: part.Variables[:own], square: freedom <= 0, cover: cover{size: own}})
	}
	return c
}

// begin readies a search within domain. A resumed one keeps the surveys that still hold.
func (c *components) begin(domain []interval.Interval, resumed bool) {
	if c.seen = 0; resumed && slices.Equal(domain, c.domain) && slices.Equal(c.node.Constants, c.constants) {
		return
	}
	c.domain, c.constants = append(c.domain[:0], domain...), append(c.constants[:0], c.node.Constants...)
	c.credit, c.dearest, c.anyCovered = headStart, 0, false
	for i := range c.surveys {
		s := &c.surveys[i]
		if s.progress, s.cost = unbegun, 0; !s.square {
			s.progress = dropped
		}
	}
}

func (c *components) isWide(s *survey) bool {
	return slices.ContainsFunc(s.own, func(variable int) bool { return c.node.Splitter.Splittable(variable, c.node.Box[variable]) })
}

// isInDomain is false for a box that a caller has resumed from elsewhere.
func (c *components) isInDomain(s *survey) bool {
	return !slices.ContainsFunc(s.own, func(variable int) bool { return !c.node.Box[variable].Subset(c.domain[variable]) })
}

// advance goes on with the surveys of the components that are wide in a box that needs a
// split, and reports whether one came to a cover.
func (c *components) advance() (news bool) {
	if c == nil || c.domain == nil {
		return false
	}
	n, wide := c.node, 0
	c.due = c.due[:0]
	for i := range c.surveys {
		if s := &c.surveys[i]; s.progress != covered && c.isWide(s) {
			if wide++; s.progress != dropped && c.isInDomain(s) {
				c.due = append(c.due, s)
			}
		}
	}
	c.credit += surveyShare * (n.Cost() - c.seen)
	for len(c.due) > 0 && c.credit > 0 && !n.Interrupted() {
		// The cheapest so far catches up, so that an easy component never waits for a hard one.
		least := slices.MinFunc(c.due, func(a, b *survey) int { return cmp.Compare(a.cost, b.cost) }).cost
		if wide == 1 && least >= lastShare*c.dearest {
			break
		}
		for _, s := range c.due {
			if s.cost > 2*least {
				continue
			}
			if s.progress == unbegun {
				s.begin(n, c.domain)
			}
			start := n.Cost()
			s.advance(n.Space)
			if c.credit -= n.Cost() - start; s.progress == covered {
				wide, news, c.anyCovered, c.dearest = wide-1, true, true, max(c.dearest, s.cost)
				if len(s.cover.forks) == 0 {
					c.credit = 0 // there is no solution
				}
			}
		}
		c.due = slices.DeleteFunc(c.due, func(s *survey) bool { return s.progress != underWay && s.progress != unbegun })
	}
	c.seen = n.Cost()
	return news
}

// narrow applies the covers to the box, and returns false if it holds no solution. It
// marks in the node the variables that wait for a split at a gap.
func (c *components) narrow() bool {
	if c == nil {
		return true
	}
	n := c.node
	if c.fork, c.urgent, n.Waiting = (prove.Verdict{}), false, nil; !c.anyCovered {
		return true
	}
	// A component that is still searched goes first, so that it is searched once. That
	// needs it to end in points, which interval constants spread out.
	searched, endless := false, n.Thick
	for i := range c.surveys {
		s := &c.surveys[i]
		var straddled *fork
		if s.progress == covered && c.isInDomain(s) {
			var feasible bool
			if straddled, feasible = s.cover.narrow(n.Box, s.own); !feasible {
				return false
			}
		} else if c.isWide(s) {
			searched, endless = true, endless || s.progress == dropped
		}
		for _, variable := range s.Variables {
			c.waiting[variable] = straddled != nil
		}
		if straddled != nil && c.fork.Kind != prove.Split {
			variable := s.own[straddled.variable]
			x := n.Box[variable]
			c.fork = prove.Verdict{Kind: prove.Split, Variable: variable, Lower: interval.New(x.Lo(), straddled.below), Upper: interval.New(straddled.above, x.Hi())}
		}
	}
	if n.Work += int64(len(n.Box)); c.fork.Kind == prove.Split {
		c.urgent, n.Waiting = endless || !searched, c.waiting
	}
	return true
}

// gap returns the split at a gap that narrow found, if it is urgent or nothing else is left.
func (c *components) gap(lastResort bool) (prove.Verdict, bool) {
	if c == nil || c.fork.Kind != prove.Split {
		return prove.Verdict{}, false
	}
	return c.fork, c.urgent || lastResort
}
