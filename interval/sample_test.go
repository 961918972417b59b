package interval_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	. "github.com/hc4gen/hc4gen/interval"
)

// landmarks are magnitudes at which implementations tend to go wrong.
var landmarks = []float64{
	0, 0.5, 1, 2, 3, 10, 1000, 1.001, 1 - 0x1p-27, math.Sqrt2, math.Ln2, math.E,
	5e-324, 0x1p-1022, 0x1p-537, 0x1p-53, 0x1p-26, 0x1p26, 0x1p52, 0x1p53, 0x1p63, 0x1p512, math.MaxFloat64,
	math.Pi / 4, math.Pi / 2, math.Pi, 2 * math.Pi, 45.553093477052, 1e22,
	6381956970095103 * 0x1p797, // the float closest to a multiple of π/2
	19.06, 708.3964185322641, 709.5, 709.782712893384, 710.4758600739439, 744.4400719213812, 745.1332191019411,
}

// trials scales a number of random cases down under -short.
func trials(n int) int {
	if testing.Short() {
		return n / 10
	}
	return n
}

// A sampler draws arguments, favouring the hard ones.
type sampler struct{ *rand.Rand }

// float returns a finite float.
func (s sampler) float() float64 {
	var x float64
	switch s.IntN(10) {
	case 0:
		x = landmarks[s.IntN(len(landmarks))]
	case 1:
		x = s.nudge(landmarks[s.IntN(len(landmarks))])
	case 2:
		x = math.Float64frombits(s.Uint64N(0x7ff << 52 >> (s.IntN(4) / 3 * s.IntN(62))))
	case 3:
		x, _ = mul(halfPi, narrow(float64(s.Int64N(2<<s.IntN(55))))).Float64()
		x = s.nudge(x)
	case 4:
		x = 1 + math.Ldexp(s.NormFloat64(), -s.IntN(54))
	case 5:
		x = float64(s.IntN(17)) / 4
	case 6:
		x = math.Ldexp(1+s.Float64(), s.IntN(128)-64)
	case 7:
		x = 750 * s.Float64()
	default:
		x = math.Ldexp(s.Float64(), s.IntN(4))
	}
	return math.Copysign(x, s.NormFloat64())
}

// nudge moves x by up to two floats.
func (s sampler) nudge(x float64) float64 {
	toward := math.Copysign(math.MaxFloat64, s.NormFloat64())
	for range s.IntN(3) {
		x = math.Nextafter(x, toward)
	}
	return x
}

// around returns a superset of x, whose bounds are often those of x.
func (s sampler) around(x Interval) Interval { return New(-s.above(-x.Lo()), s.above(x.Hi())) }

func (s sampler) above(x float64) float64 {
	switch s.IntN(8) {
	case 0:
		return inf
	case 1:
		return max(x, s.nudge(x))
	case 2:
		return max(x, s.float())
	case 3:
		return x + math.Abs(math.Ldexp(x, -s.IntN(53)))
	case 4:
		return x + 4*s.Float64()
	}
	return x
}

func (s sampler) interval() Interval { return s.around(Point(s.float())) }

// member returns a float of the nonempty x, often a bound or a special point.
func (s sampler) member(x Interval) float64 {
	lo, hi := max(x.Lo(), -math.MaxFloat64), min(x.Hi(), math.MaxFloat64)
	f := s.Float64()
	candidates := [...]float64{lo, hi, 0, s.float(), lo*(1-f) + hi*f}
	return max(lo, min(candidates[s.IntN(len(candidates))], hi))
}

// excess counts the floats by which a bound of got lies beyond that of want.
func excess(got, want Interval) uint64 {
	switch {
	case got.IsEmpty():
		return 0
	case want.IsEmpty():
		return math.MaxUint64
	}
	rank := func(x float64) uint64 {
		if x < 0 {
			return 1<<63 - math.Float64bits(-x)
		}
		return 1<<63 + math.Float64bits(math.Abs(x))
	}
	got = Hull(got, want)
	return max(rank(want.Lo())-rank(got.Lo()), rank(got.Hi())-rank(want.Hi()))
}

// wellFormed reports whether x keeps the invariants of the representation.
func wellFormed(x Interval) bool {
	return x.Lo() <= x.Hi() && x.Lo() < inf && x.Hi() > -inf || math.IsNaN(x.Lo()) && math.IsNaN(x.Hi())
}

// show prints bounds so that they can be pasted into a call of New.
func show(x Interval) string { return fmt.Sprintf("[%v, %v]", x.Lo(), x.Hi()) }
