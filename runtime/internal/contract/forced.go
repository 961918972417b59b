package contract

import "github.com/hc4gen/hc4gen/runtime/internal/system"

// Forced returns evaluated rows for some atoms of compounds that every solution in the box meets.
// They may narrow it as the Jacobian's do, until the next call.
func (n *Node) Forced() system.Jacobian {
	if n.Logic == nil {
		return nil
	}
	n.atoms = n.atoms[:0]
	for i := range n.Jacobian {
		if row := &n.Jacobian[i]; row.IsCompound() && row.Narrows(row.Evaluation) {
			n.atoms = n.Logic.Forced(n.atoms, row.Constraint)
		}
	}
	n.forced = n.forced.Of(n.atoms)
	n.forced.Update(n.Space)
	return n.forced
}
