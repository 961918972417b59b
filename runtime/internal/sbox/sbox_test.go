package sbox

import (
	"math"
	"testing"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// below is the constraint x <= y - 1, narrowing x alone.
type below struct {
	x, y  int32
	calls *int
}

func (b below) Scope() []int32   { return []int32{b.x, b.y} }
func (b below) Idempotent() bool { return true }

func (b below) Contract(s *system.Space) bool {
	*b.calls++
	s.Box[b.x] = interval.New(s.Box[b.x].Lo(), min(s.Box[b.x].Hi(), s.Box[b.y].Hi()-1))
	return !s.Box[b.x].IsEmpty()
}

// chain returns x0 < x1 < ... over n variables in [0, 2n].
func chain(n int, calls *int) (members []Member, space *system.Space) {
	space = system.NewSpace(&system.System{Width: n, Slots: n}, nil)
	for i := range n {
		space.Box[i] = interval.New(0, float64(2*n))
		if i > 0 {
			members = append(members, below{int32(i - 1), int32(i), calls})
		}
	}
	return members, space
}

func TestNestingKeepsTheFixedPoint(t *testing.T) {
	var calls int
	m, space := chain(130, &calls)
	nested := New([]Member{New([]Member{New(m[:3], 0), New(m[3:70], 0)}, 0), New(m[70:128], 0), m[128]}, 0)
	if !nested.Contract(space) || space.Box[0].Hi() != 131 {
		t.Errorf("x0 = %v, want [0, 131]", space.Box[0])
	}
	space.Box[129] = interval.New(0, 100)
	if nested.Wake(129); nested.Propagate(space) {
		t.Error("130 rising integers fit in [0, 100]")
	}
}

func TestCostFollowsTheMembersTouched(t *testing.T) {
	var calls int
	members, space := chain(1000, &calls)
	queue := New(members, 0)
	queue.Contract(space)
	space.Box[3], calls = interval.New(0, 10), 0
	if queue.Wake(3); !queue.Propagate(space) || space.Box[0].Hi() != 7 || calls != 4 {
		t.Errorf("x0 = %v after %d calls, want [0, 7] after 4", space.Box[0], calls)
	}
}

func TestShrank(t *testing.T) {
	in, inf := interval.New, math.Inf(1)
	for _, test := range []struct {
		before, now interval.Interval
		ratio       float64
		want        bool
	}{
		{in(0, 100), in(0.5, 99), 0.01, true},
		{in(0, 100), in(0.5, 100), 0.01, false},
		{in(0, 1e300), in(5e-324, 1e300), 0, true},
		{in(0, inf), in(7, inf), 0.01, false},
		{in(0, inf), in(0, 1e300), 0.01, true},
		{in(-inf, inf), in(0, inf), 0.01, true},
		{in(0, inf), in(0, math.MaxFloat64), 0, true},
		{in(1e308, inf), in(1e308, inf), 0.01, false},
	} {
		if got := Shrank(test.before, test.now, test.ratio); got != test.want {
			t.Errorf("%+v: got %v", test, got)
		}
	}
}
