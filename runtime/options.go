package runtime

import (
	"cmp"
	"errors"
	"fmt"
	goruntime "runtime"
	"slices"

	"github.com/hc4gen/hc4gen/internal/handover/frontier"
	"github.com/hc4gen/hc4gen/runtime/internal/search"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// A Method is a way to narrow and split boxes. The empty method is [Auto].
type Method string

// The methods. Only Auto proves boxes unique or inner. The others use propagation
// and round-robin bisection alone, the paper's four on the constraints as written.
const (
	Auto  Method = "auto"  // the best available
	HC3   Method = "hc3"   // all primitives in one queue
	HC3SB Method = "hc3sb" // an S-box of primitives for each constraint
	HC4   Method = "hc4"   // HC4revise for each constraint
	HC4SB Method = "hc4sb" // HC4revise to each constraint's fixed point
	BC4   Method = "bc4"   // HC4, then box consistency for repeated variables
)

// An Engine is what runs the constraints. The empty engine is [Fastest].
type Engine string

// The engines.
const (
	Fastest     Engine = "auto"   // the best that the model and the processor have
	Interpreter Engine = "interp" // for models that package gen interprets
	Go          Engine = "go"     // straight-line Go
	AVX2        Engine = "avx2"   // assembly, 4 boxes at a time
	AVX512      Engine = "avx512" // assembly, 8 boxes at a time
	NEON        Engine = "neon"   // assembly for arm64, 2 boxes at a time
)

// Options steers a search. The zero value is the best default.
type Options struct {
	Method Method
	Engine Engine
	// Eps is the width at which a variable is no longer split. A negative value
	// means 0. Zero means 1e-8, but without MaxSolutions a curve or region is then
	// cut only as finely as some thousands of boxes allow; see [Stats.Eps].
	Eps float64
	// Ratio is the share of its width that a variable must lose to wake its
	// constraints. Zero means 0.01; a negative value means 0, so any change.
	Ratio float64
	// Workers is the number of cores to use. Zero means all.
	Workers int
	// MaxSolutions and MaxNodes, unless zero, stop the search once it has
	// reported so many boxes, or visited about so many.
	MaxSolutions, MaxNodes int64
	// Gap and AbsGap end [Solver.Optimize]: either the enclosure's width as a share of its least
	// magnitude, or that width itself, must be no more. Slack is how far it lets an equation be
	// missed. Zero means 1e-3, 1e-7 and 1e-8, and a negative value means 0.
	Gap, AbsGap, Slack float64
	// Contractors join the constraints in the propagation queue.
	Contractors []Contractor
}

func orDefault(option, byDefault float64) float64 { return max(cmp.Or(option, byDefault), 0) }

// problem checks o, fills in its defaults, and returns what the search needs.
func (o Options) problem(m *Model) (p search.Problem, engine Engine, err error) {
	method := cmp.Or(o.Method, Auto)
	p = search.Problem{
		Constants: pairs(m.kernel.Constants), Domains: slices.Clone(m.domains), Lines: m.kernel.Lines,
		Auto: method == Auto || method == frontier.Method, SBoxes: method == HC3SB || method == HC4SB, BoxConsistency: method == BC4,
		Eps: orDefault(o.Eps, 1e-8), Ratio: orDefault(o.Ratio, 0.01), Adaptive: o.Eps == 0 && o.MaxSolutions == 0,
		Workers: cmp.Or(o.Workers, goruntime.GOMAXPROCS(0)), MaxSolutions: o.MaxSolutions, MaxNodes: o.MaxNodes,
	}
	switch {
	case !(p.Eps >= 0):
		return p, "", errors.New("eps is not a number")
	case !(p.Ratio < 1):
		return p, "", errors.New("the ratio must be below 1")
	case p.Workers < 0 || p.MaxSolutions < 0 || p.MaxNodes < 0:
		return p, "", errors.New("workers and limits must not be negative")
	}
	if method == frontier.Method {
		return p, "", nil
	}
	if p.System, err = m.system(method); err != nil {
		return p, "", err
	}
	for _, c := range o.Contractors {
		scope, err := c.scope(m)
		if err != nil {
			return p, "", err
		}
		p.Guests = append(p.Guests, search.Guest{Narrow: c.Contract, Variables: scope})
	}
	engine, p.Vector, err = m.engine(cmp.Or(o.Engine, Fastest), p.System)
	if p.Vector != nil {
		p.Vector.SetConstants(p.Constants)
	}
	return p, engine, err
}

func (m *Model) system(method Method) (*system.System, error) {
	var sys *system.System
	switch method {
	case Auto, BC4:
		sys = m.rewritten()
	case HC4, HC4SB:
		sys = m.written()
	case HC3, HC3SB:
		if m.kernel.Extension != nil {
			return nil, fmt.Errorf("method %s cannot decompose tables, \"or\", \"atleast\" or \"exists\"; use auto or hc4", method)
		}
		if sys = m.primitives(); sys == nil {
			return nil, fmt.Errorf("method %s needs a model generated with -hc3", method)
		}
	default:
		return nil, fmt.Errorf("unknown method %q: want auto, hc3, hc3sb, hc4, hc4sb or bc4", method)
	}
	if sys == nil {
		return nil, fmt.Errorf("the model was generated without code for method %s", method)
	}
	return sys, nil
}
