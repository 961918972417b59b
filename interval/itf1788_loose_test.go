package interval_test

import (
	"math/big"
	"testing"

	. "github.com/hc4gen/hc4gen/interval"
)

// looseVectors lists the reverse vectors that expect more than the hull of the
// solutions. Each has the true hull, and a proof that the surplus holds none.
var looseVectors = map[string]struct {
	hull  Interval
	proof func(v vector, surplus Interval) bool
}{
	// The seventh root of 2^1074 is an ulp further from zero.
	"libieeep1788_rev.itl:276": {New(0x1.588cea3f093bdp153, inf), powerMisses},
	"libieeep1788_rev.itl:277": {New(-inf, -0x1.588cea3f093bdp153), powerMisses},
	// One bound is an ulp or two wide, as adding a rounded π would leave it.
	"libieeep1788_rev.itl:555": {New(0x1.921fb50442d18p0, 0x1.921fb58442d19p0), circularMisses(bigSin, bigCos)},
	"libieeep1788_rev.itl:633": {Pi(), circularMisses(bigCos, bigSin)},
	"libieeep1788_rev.itl:642": {New(0x1.921fb52442d18p1, 0x1.921fb56442d19p1), circularMisses(bigCos, bigSin)},
	"libieeep1788_rev.itl:643": {New(-0x1.921fb56442d19p1, -0x1.921fb52442d18p1), circularMisses(bigCos, bigSin)},
	"libieeep1788_rev.itl:711": {New(-0x1.921fb54442d19p0, 0x1.921fb54442d19p0), circularMisses(bigTan, bigCos)},
	"libieeep1788_rev.itl:713": {New(-0x1.921fb54442d18p1, 0x1.921fb54442d1ap1), circularMisses(bigTan, bigCos)},
	// A base in [1/4, 1] needs an exponent of at most -1/2 to reach 2.
	"pow_rev.itl:609": {New(-inf, -0.5), exponentMisses},
	"pow_rev.itl:642": {New(-inf, -0.5), exponentMisses},
}

// corrected returns the result that v should have expected.
func corrected(t *testing.T, v vector) Interval {
	stated := v.results[0]
	loose, ok := looseVectors[v.position]
	if !ok {
		return stated
	}
	surplus := New(loose.hull.Hi(), stated.Hi())
	if loose.hull.Lo() != stated.Lo() {
		surplus = New(stated.Lo(), loose.hull.Lo())
	}
	if !Hull(loose.hull, surplus).Equal(stated) || !loose.proof(v, surplus) {
		t.Errorf("%s: %s is not shown to be loose", v.position, v.text)
	}
	t.Logf("%s is loose: there is no solution inside %s", v.position, show(surplus))
	return loose.hull
}

// onOneSide reports whether a and b are both below z or both above it.
func onOneSide(a, b *big.Float, z Interval) bool {
	lo, hi := big.NewFloat(z.Lo()), big.NewFloat(z.Hi())
	return a.Cmp(lo) < 0 && b.Cmp(lo) < 0 || a.Cmp(hi) > 0 && b.Cmp(hi) > 0
}

// powerMisses relies on powers being monotonic away from zero.
func powerMisses(v vector, x Interval) bool {
	return !x.Contains(0) && onOneSide(bigPowInt(x.Lo(), v.n), bigPowInt(x.Hi(), v.n), v.arguments[0])
}

// circularMisses relies on f being continuous and monotonic between the zeros
// of turning, which are π apart.
func circularMisses(f, turning func(*big.Float) *big.Float) func(vector, Interval) bool {
	return func(v vector, x Interval) bool {
		a, b := narrow(x.Lo()), narrow(x.Hi())
		monotonic := x.Width() < 1 && turning(a).Sign() == turning(b).Sign()
		return monotonic && onOneSide(f(a), f(b), v.arguments[0])
	}
}

// exponentMisses relies on x^y falling as y grows for x < 1, and on its falling
// as x grows for y < 0.
func exponentMisses(v vector, y Interval) bool {
	x, z := v.arguments[0], v.arguments[1]
	return x.Hi() <= 1 && z.Lo() > 1 && y.Lo() < 0 && bigPow(x.Lo(), y.Lo()).Cmp(big.NewFloat(z.Lo())) <= 0
}
