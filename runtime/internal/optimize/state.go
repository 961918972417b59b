package optimize

import (
	"slices"

	"github.com/hc4gen/hc4gen/internal/handover/frontier"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// state returns all that a later search needs. No worker holds a box.
func (s *Search) state() *frontier.State {
	state := &frontier.State{Parts: make([]frontier.Part, len(s.parts))}
	for i := range s.parts {
		p, saved := &s.parts[i], &state.Parts[i]
		p.purge()
		saved.Variables, saved.Floor = p.Of, p.floor
		if p.stuck < inf {
			saved.Obstacle, saved.Stuck = string(p.obstacle), p.stuck
		}
		if p.hasBest() {
			saved.Best, saved.Value = append([]interval.Interval{}, p.best...), p.value
		}
		for k := range p.open.entries {
			e := &p.open.entries[k]
			saved.Open = append(saved.Open, frontier.Box{Bounds: slices.Clone(p.open.box(e)[:p.Variables]), Least: e.least})
		}
	}
	return state
}

// report fills in the exchange at the end of a run.
func (s *Search) report(exchange *frontier.Exchange) {
	if exchange.UsesSlack = s.usesSlack(); !exchange.Final {
		exchange.To = s.state()
	}
}

func (s *Search) usesSlack() bool {
	p := s.problem
	return p.Loosened || slices.ContainsFunc(p.Parts, func(summand system.Summand) bool { return summand.Uses(p.SlackAt) })
}

func (s *Search) restore(state *frontier.State) error {
	if len(state.Parts) != len(s.parts) {
		return frontier.ErrMisfit
	}
	for i, saved := range state.Parts {
		p := &s.parts[i]
		if !slices.Equal(saved.Variables, p.Of) || saved.Best != nil && len(saved.Best) != p.Variables {
			return frontier.ErrMisfit
		}
		if p.floor = saved.Floor; saved.Best != nil {
			p.setBest(saved.Best, saved.Value)
		}
		if saved.Obstacle != "" {
			p.obstacle, p.stuck = Obstacle(saved.Obstacle), saved.Stuck
		}
		for _, open := range saved.Open {
			box := s.spare[:p.Width]
			if copy(box, open.Bounds); len(open.Bounds) != p.Variables {
				return frontier.ErrMisfit
			}
			p.openBox(box, open.Least, 1/float64(len(s.parts)*len(saved.Open)))
		}
	}
	return nil
}
