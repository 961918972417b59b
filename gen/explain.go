package gen

import "github.com/hc4gen/hc4gen/gen/internal/explain"

// Explain describes each constraint for a reader: its primitives, the order ω_C,
// the partitions Γ and Γ′, whether it is admissible, and how it is rewritten.
// The wording may change.
func (s *Spec) Explain(options Options) string { return explain.Text(s.model, !options.NoRewrite) }

// Dot draws each constraint's tree in the language of Graphviz.
func (s *Spec) Dot() string { return explain.Dot(s.model) }
