// Package optimize encloses the least value of an objective, by branch and bound on several workers.
package optimize

import (
	"math"
	"time"

	"github.com/hc4gen/hc4gen/internal/handover/frontier"
	"github.com/hc4gen/hc4gen/internal/numeric/round"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/lanes"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// A Problem is what to minimise, and how. Its owner may change the values of Constants
// and Domains between runs.
type Problem struct {
	Parts  []system.Summand
	Vector *lanes.Engine // nil unless the engine has lanes; the search sets its constants
	// Constants has a place for the slack, at SlackAt, which the search fills in its own copies.
	Constants []interval.Interval
	SlackAt   int
	Settable  int  // so many of the constants may change
	Loosened  bool // the slack may be in atoms of compounds
	Convex    bool // the one part is, on all reals
	Domains   []kernel.Domain
	Sublevels []kernel.Sublevel

	Gap, AbsGap, Slack, Ratio float64
	Workers                   int
	MaxNodes                  int64 // or zero
}

// tolerance returns the gap that is allowed in an enclosure.
func (p *Problem) tolerance(x interval.Interval) float64 {
	return frontier.Tolerance(x, p.Gap, p.AbsGap)
}

// closes reports whether an enclosure is narrow enough.
func (p *Problem) closes(x interval.Interval) bool {
	return frontier.Closes(x, p.Gap, p.AbsGap)
}

// spare is the share of a tolerance that is used. The rest is for the rounding of sums.
const spare = 0.99

// toleranceBelow returns how far below a value an enclosure that closes may reach.
func (p *Problem) toleranceBelow(value float64) float64 {
	return spare * max(p.AbsGap, math.Abs(value)*(p.Gap/(1+p.Gap)))
}

func below(value, tolerance float64) float64 { return round.AddUp(value, -tolerance) }

// An Obstacle is why a gap cannot close. Its values are those of the public type.
type Obstacle string

// The obstacles.
const (
	Unbounded Obstacle = "unbounded"
	Singular  Obstacle = "singular"
	Unproved  Obstacle = "unproved"
	Imprecise Obstacle = "imprecise"
)

// A Status describes a search.
type Status struct {
	// Least encloses the least value. It is empty if no point is feasible.
	Least    interval.Interval
	Complete bool
	Obstacle Obstacle

	Elapsed                       time.Duration
	Nodes, Revisions, Projections int64
	Explored                      float64
}
