package contract

import (
	"math"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/sbox"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// Smear scores each variable by its smear, its width times its largest slope, as a
// share of each undecided constraint's total. A variable on which nothing
// undecided depends, or that is too narrow to split, scores 0. An added variable passes
// its score on to those that define it.
func (n *Node) Smear(scores []float64) {
	const least = 1e-6
	clear(scores)
	box := n.Box
	share := func(row *system.Row, variables []int32, weight float64) {
		total := math.SmallestNonzeroFloat64
		for k := range variables {
			total += n.SmearIn(row, k)
		}
		for k, variable := range variables {
			if !row.IsCompound() || row.Slopes[k].Hi() > 0 {
				scores[variable] += float64(weight*(n.SmearIn(row, k)/total)) + least
			}
		}
	}
	for i := range n.Conditions() {
		if row := &n.Jacobian[i]; row.Narrows(row.Evaluation) {
			share(row, row.Variables, 1)
		}
	}
	definitions := n.Definitions()
	for i := len(definitions) - 1; i >= 0; i-- {
		if row, score := &definitions[i], scores[n.System.Variables+i]; score > 0 {
			share(row, row.Variables[:len(row.Variables)-1], score)
		}
	}
	for variable, x := range box {
		if !n.Splitter.Splittable(variable, x) || n.Waits(variable) {
			scores[variable] = 0
		}
	}
}

// SmearIn returns the smear of a row's variable k in that row.
func (n *Node) SmearIn(row *system.Row, k int) float64 {
	return SmearOver(n.Box[row.Variables[k]], row, k)
}

// SmearOver is [Node.SmearIn] with the variable in x.
func SmearOver(x interval.Interval, row *system.Row, k int) float64 {
	w := min(sbox.Width(x), Huge)
	if row.Smooth || row.IsCompound() {
		return float64(w * min(row.Slopes[k].Mag(), Huge))
	}
	return w
}
