package contract

import (
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// meanValue narrows by f(x) = f(c) + J·(x - c) for each constraint in which a
// variable repeats. Its excess shrinks with the square of the box's width, and
// that of HC4revise only with the width.
type meanValue struct {
	stateless
	centreOf      func(interval.Interval) float64
	centre, terms []interval.Interval
}

// NewMeanValue returns the mean value form about the box's middle. It also narrows
// the values in the Jacobian.
func NewMeanValue(n *Node) Contractor { return newMeanValue(n, interval.Interval.Mid) }

func newMeanValue(n *Node, centreOf func(interval.Interval) float64) Contractor {
	return &meanValue{centreOf: centreOf, centre: n.NewBox(), terms: n.NewBox()}
}

func (m *meanValue) Contract(n *Node) bool { return m.narrow(n, n.Jacobian) && m.narrow(n, n.Forced()) }

func (m *meanValue) narrow(n *Node, rows system.Jacobian) bool {
	box, centre := n.Box, m.centre
	for i := range rows {
		row := &rows[i]
		if row.Idempotent() || !row.Smooth || !row.Narrows(row.Evaluation) {
			continue
		}
		for _, v := range row.Variables {
			m.terms[v], centre[v] = box[v], interval.Point(m.centreOf(box[v]))
			box[v] = centre[v]
		}
		middle := row.Evaluate(n.Space)
		for _, v := range row.Variables {
			box[v] = m.terms[v]
		}
		if !middle.Defined {
			continue
		}
		// terms holds the sum before each variable's term.
		sum := middle.Value
		for k, v := range row.Variables {
			m.terms[v] = sum
			sum = interval.Add(sum, interval.Mul(row.Slopes[k], interval.Sub(box[v], centre[v])))
		}
		row.Value = interval.Intersect(row.Value, sum)
		if sum = interval.Intersect(sum, row.Target()); sum.IsEmpty() || row.Value.IsEmpty() {
			return false
		}
		for k := len(row.Variables) - 1; k >= 0; k-- {
			v := row.Variables[k]
			offset := interval.Sub(box[v], centre[v])
			term := interval.AddRev(sum, interval.Mul(row.Slopes[k], offset), m.terms[v])
			sum = interval.AddRev(sum, m.terms[v], term)
			if box[v] = interval.Intersect(box[v], interval.Add(centre[v], interval.MulRev(term, offset, row.Slopes[k]))); box[v].IsEmpty() {
				return false
			}
		}
		n.Work += 8 * int64(len(row.Variables))
	}
	return true
}
