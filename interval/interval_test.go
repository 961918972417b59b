package interval_test

import (
	"math"
	"math/rand/v2"
	"testing"

	. "github.com/hc4gen/hc4gen/interval"
)

func TestSetOperations(t *testing.T) {
	const largest = math.MaxFloat64
	for name, c := range map[string]struct{ got, want Interval }{
		"zero value":        {Interval{}, Point(0)},
		"crossed":           {New(5e-324, 0), Empty()},
		"crossed and huge":  {New(largest, -largest), Empty()},
		"NaN bound":         {New(0, math.NaN()), Empty()},
		"at infinity":       {Point(inf), Empty()},
		"at minus infinity": {New(-inf, -inf), Empty()},
		"hull of halves":    {Hull(New(-inf, -1), New(1, inf)), Entire()},
		"hull with empty":   {Hull(Empty(), Point(5e-324)), Point(5e-324)},
		"touching":          {Intersect(upperHalf, Neg(upperHalf)), Point(0)},
		"barely apart":      {Intersect(New(5e-324, inf), Neg(upperHalf)), Empty()},
		"meeting empty":     {Intersect(Entire(), Empty()), Empty()},
		"integers":          {Integers(New(-1.5, 2.5)), New(-1, 2)},
		"integers above":    {Integers(New(5e-324, inf)), New(1, inf)},
		"no integers":       {Integers(New(0.1, 0.9)), Empty()},
	} {
		if !c.got.Equal(c.want) || !wellFormed(c.got) {
			t.Errorf("%s: got %s, want %s", name, show(c.got), show(c.want))
		}
	}
}

func TestOnlyRealNumbersAreMembers(t *testing.T) {
	for _, p := range []float64{inf, -inf, math.NaN()} {
		if Entire().Contains(p) {
			t.Errorf("the whole line contains %v", p)
		}
	}
	if Empty().Contains(0) || Point(0).Contains(5e-324) || !Point(0).Contains(math.Copysign(0, -1)) {
		t.Error("Contains is wrong at zero")
	}
}

func TestMidWidthAndMag(t *testing.T) {
	s := sampler{rand.New(rand.NewPCG(3, 3))}
	for range trials(20000) {
		x := s.interval()
		mid, width := x.Mid(), inf
		if x.Mag() < inf {
			mid, _ = scaled(add(wide(x.Lo()), wide(x.Hi())), -1).Float64()
			width = tightest(sub(wide(x.Hi()), wide(x.Lo()))).Hi()
		}
		if x.Mid() != mid || !x.Contains(mid) || x.Width() != width || x.Mag() != max(math.Abs(x.Lo()), math.Abs(x.Hi())) {
			t.Fatalf("%s has midpoint %v, width %v and magnitude %v", show(x), x.Mid(), x.Width(), x.Mag())
		}
	}
}

func TestSplitCoversAndShrinks(t *testing.T) {
	s := sampler{rand.New(rand.NewPCG(4, 4))}
	for i := range trials(50000) {
		x, fraction := s.interval(), []float64{0, 0.45, 0.5, 1}[i%4]
		left, right, ok := x.Split(fraction)
		cut := left.Hi()
		covers := left.Lo() == x.Lo() && right.Lo() == cut && right.Hi() == x.Hi()
		if ok != (math.Nextafter(x.Lo(), inf) < x.Hi()) || ok && !(covers && x.Lo() < cut && cut < x.Hi()) {
			t.Fatalf("%s splits at %v into %s and %s, ok = %v", show(x), fraction, show(left), show(right), ok)
		}
	}
	if _, _, ok := Empty().Split(0.5); ok {
		t.Error("the empty interval splits")
	}
}

func TestSplitPoint(t *testing.T) {
	for x, want := range map[Interval]float64{
		New(0, 8): 2, Entire(): 0, New(-3, inf): 0, New(-inf, 3): 0, New(0, 1e-323): 5e-324,
		New(-0x1p1023, 0x1p1023): -0x1p1022,
	} {
		if left, _, ok := x.Split(0.25); !ok || left.Hi() != want {
			t.Errorf("%v is cut at %v, want %v", x, left.Hi(), want)
		}
	}
}

func TestFewSplitsExhaustAHalfLine(t *testing.T) {
	above, below := upperHalf, Neg(upperHalf)
	for range 12 {
		_, above, _ = above.Split(0.5)
		below, _, _ = below.Split(0.5)
	}
	if above.Lo() != math.MaxFloat64 || below.Hi() != -math.MaxFloat64 {
		t.Errorf("%v and %v remain", above, below)
	}
}
