package optimize

import (
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/contract"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// A tangent lies below a convex objective everywhere. At a least point it is nearly level, so it
// closes the gap at once, where splitting would have to follow a long and narrow valley.
type tangent struct {
	system.Evaluation // at the point; unless it is smooth, there is no tangent
	point, slopes     []interval.Interval
}

// take lays the tangent at the middle of a box, which lacks the objective.
func (t *tangent) take(n *contract.Node, at []interval.Interval) {
	if t.point == nil {
		t.point, t.slopes = n.NewBox(), n.NewBox()
	}
	for v, x := range at {
		t.point[v] = interval.Point(x.Mid())
	}
	t.swap(n)
	t.Evaluation = n.Jacobian[len(n.Jacobian)-1].Differentiate(n.Space, t.slopes)
	t.swap(n)
}

func (t *tangent) swap(n *contract.Node) {
	for v := range t.point {
		t.point[v], n.Box[v] = n.Box[v], t.point[v]
	}
}

// least bounds the objective on the node's box from below.
func (t *tangent) least(n *contract.Node) float64 {
	value, variables := t.Value, n.Jacobian[len(n.Jacobian)-1].Variables
	for k, v := range variables[:len(variables)-1] {
		value = interval.Add(value, interval.Mul(t.slopes[k], interval.Sub(n.Box[v], t.point[v])))
	}
	return value.Lo()
}
