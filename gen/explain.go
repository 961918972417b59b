package gen

import "github.com/hc4gen/hc4gen/gen/internal/explain"

// Explain describes each constraint for a reader: its primitives, the order ω_C,
// the partitions Γ and Γ′, and whether it is admissible. The wording may change.
func (s *Spec) Explain() string { return explain.Text(s.model) }

// Dot draws each constraint's tree in the language of Graphviz.
func (s *Spec) Dot() string { return explain.Dot(s.model) }
