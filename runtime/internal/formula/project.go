package formula

import (
	"math"
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/contract"
	"github.com/hc4gen/hc4gen/runtime/internal/sbox"
	"github.com/hc4gen/hc4gen/runtime/internal/split"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

const (
	// mostCells bound the cover of one box, and mostNarrowings the work on it in one call.
	mostCells, mostNarrowings = 96, 384
	// The cover is refined again once a variable has lost this share of its width.
	refineRatio = 0.2
	// A cell is split while its hidden variables blur a constraint by more than this many times what the box does.
	blurRatio = 1.0
)

// A projection holds where a system does, for some values of its last variables.
type projection struct {
	inner   *system.System
	domains []kernel.Domain // of all its variables; only those of the hidden ones count
	proof   *kernel.Confinement
	census  census
}

// Exists returns a projection onto these variables, which are the first of inner. The others have
// these domains, and unless it is nil a proof has bounds for them.
func (s *Set) Exists(inner *system.System, variables []int32, hidden []kernel.Domain, proof *kernel.Confinement) Node {
	p := projection{inner: inner, domains: append(make([]kernel.Domain, len(variables)), hidden...), proof: proof}
	p.census.needed = max(inner.Equations()-len(hidden), 0)
	for i := range inner.Constraints {
		p.census.projections += mostCells * inner.Constraints[i].Projections
	}
	s.projections = append(s.projections, p)
	return Node{variables: variables, projection: int32(len(s.projections))}
}

// A projector covers the inner system's solutions over a box with cells, which are boxes of all its variables.
// A box within that one starts from the same cells, so the two searches go down together.
type projector struct {
	outer     *system.Space
	variables []int32
	proof     *kernel.Confinement
	node      *contract.Node
	stages    []contract.Contractor
	witness   witness
	trail     trail[interval.Interval] // a box is sure if it is proved to hold only solutions

	box        []interval.Interval // the outer variables
	open, done []interval.Interval // cells
	scores     []float64
	charged    [3]int64 // the revisions, projections and work that the outer space has been told of
}

func (w *walker) projector(n *Node) *projector {
	if known := w.projectors[n.projection-1]; known != nil {
		return known
	}
	const ratio = 0.1
	source, outer := &w.projections[n.projection-1], w.space
	space := system.NewSpace(source.inner, outer.Constants)
	space.Interrupt = func() bool { return outer.Interrupt != nil && outer.Interrupt() }
	node := contract.NewNode(source.inner, space, &split.Splitter{Domains: source.domains}, sbox.MembersOf(source.inner), ratio, nil)
	p := &projector{outer: outer, variables: n.variables, proof: source.proof, node: node, box: make([]interval.Interval, len(n.variables)), scores: make([]float64, len(node.Box))}
	if p.stages = []contract.Contractor{contract.NewMeanValue(node)}; len(node.Jacobian) > 1 {
		p.stages = append(p.stages, contract.NewRelaxer(node))
	}
	p.witness.init(node, len(n.variables))
	w.projectors[n.projection-1] = p
	return p
}

func (p *projector) forget() {
	p.trail.clear()
	p.witness.known = false
	p.node.ResetCounts()
	p.charged = [3]int64{}
	for _, stage := range p.stages {
		stage.Reset()
	}
}

// charge books the inner work to the outer space.
func (p *projector) charge() {
	now := [...]int64{p.node.Revisions, p.node.Projections, p.node.Work}
	for i, total := range [...]*int64{&p.outer.Revisions, &p.outer.Projections, &p.outer.Work} {
		*total += now[i] - p.charged[i]
	}
	p.charged = now
}

// cover returns the cells over the outer box, or else that all of it is proved. They may reach beyond it.
func (p *projector) cover() (cells []interval.Interval, proved bool) {
	for i, v := range p.variables {
		p.box[i] = p.outer.Box[v]
	}
	cells, sure, found := p.trail.recall(p.outer.Box, p.variables)
	if found && (sure > 0 || !p.hasShrunk()) {
		return cells, sure > 0
	}
	// Where the box's middle has a solution, finer cells could not refute it, and would narrow it little.
	finding := nothing
	if found {
		finding = p.witness.search(p.box, cells)
	} else {
		cells = p.wholeCell()
	}
	if p.open, p.done = append(p.open[:0], cells...), p.done[:0]; finding == middle {
		p.keepOpen()
	} else if finding == nothing {
		p.refine()
		finding = p.witness.search(p.box, p.done)
	}
	if finding == everywhere {
		p.trail.push(p.outer.Box, p.variables, nil, 1)
	} else {
		p.trail.push(p.outer.Box, p.variables, p.done, 0)
	}
	return p.done, finding == everywhere
}

// wholeCell returns the box with the hidden variables' domains, in the node's memory, or nothing.
func (p *projector) wholeCell() []interval.Interval {
	hidden, proved := p.node.Box[copy(p.node.Box, p.box):], p.proof != nil && p.proof.HoldsFor(p.outer.Constants)
	for i, d := range p.node.Splitter.Domains[len(p.box):] {
		if hidden[i] = interval.New(d.Lo, d.Hi); proved {
			hidden[i] = interval.Intersect(hidden[i], interval.New(p.proof.Variables[2*i], p.proof.Variables[2*i+1]))
		}
		if hidden[i].IsEmpty() {
			return nil
		}
	}
	return p.node.Box
}

// keepOpen is refine without any work on the cells.
func (p *projector) keepOpen() {
	for cell := range slices.Chunk(p.open, len(p.node.Box)) {
		if p.load(cell) {
			p.done = append(p.done, p.node.Box...)
		}
	}
}

func (p *projector) hasShrunk() bool {
	for i, before := range p.trail.top(len(p.box)) {
		if sbox.Shrank(before, p.box[i], refineRatio) {
			return true
		}
	}
	return false
}

// contract narrows the outer box to the hull of its cells.
func (p *projector) contract() bool {
	defer p.charge()
	cells, proved := p.cover()
	if proved {
		return true
	}
	met := false
	for cell := range slices.Chunk(cells, len(p.node.Box)) {
		if !p.load(cell) {
			continue
		}
		for i, v := range p.variables {
			if x := p.node.Box[i]; met {
				p.outer.Box[v] = interval.Hull(p.outer.Box[v], x)
			} else {
				p.outer.Box[v] = x
			}
		}
		met = true
	}
	return met
}

// load gives the node the part of a cell that lies over the box, and reports whether there is one.
func (p *projector) load(cell []interval.Interval) bool {
	copy(p.node.Box, cell)
	p.node.Work++
	for i, x := range p.box {
		if p.node.Box[i] = interval.Intersect(x, cell[i]); p.node.Box[i].IsEmpty() {
			return false
		}
	}
	return true
}

// refine narrows the open cells and splits them, breadth first, and leaves in done those that survive.
func (p *projector) refine() {
	n, size := p.node, len(p.node.Box)
	for next := 0; next < len(p.open); next += size {
		if !p.load(p.open[next:][:size]) || !p.narrow() {
			continue
		}
		cells, variable := (len(p.open)-next+len(p.done))/size, split.None
		if cells < mostCells && len(p.open) < mostNarrowings*size && !n.Interrupted() {
			variable = p.blurriest()
		}
		if variable == split.None {
			p.done = append(p.done, n.Box...)
			continue
		}
		lower, upper := n.Splitter.Split(variable, n.Box[variable])
		for _, side := range [...]interval.Interval{lower, upper} {
			n.Box[variable] = side
			p.open = append(p.open, n.Box...)
		}
	}
}

// narrow returns false if the node's cell holds no solution. Otherwise the Jacobian holds for it.
func (p *projector) narrow() bool {
	n := p.node
	if !n.PropagateAll() {
		return false
	}
	n.Differentiate()
	if slices.ContainsFunc(n.Jacobian, func(row system.Row) bool { return row.Refuted(row.Evaluation) }) {
		return false
	}
	return !slices.ContainsFunc(p.stages, func(stage contract.Contractor) bool { return !stage.Contract(n) })
}

// smears returns how much a row varies across the whole outer box, and across the cell's hidden variables.
func (p *projector) smears(row *system.Row) (outer, hidden float64) {
	for k, v := range row.Variables {
		if int(v) >= len(p.box) {
			hidden += p.node.SmearIn(row, k)
		} else {
			outer += contract.SmearOver(p.box[v], row, k)
		}
	}
	return outer, hidden
}

// blurriest returns the hidden variable to split the node's cell on, or split.None if that is fine enough for the box.
func (p *projector) blurriest() int {
	n := p.node
	clear(p.scores)
	for i := range n.Jacobian {
		row := &n.Jacobian[i]
		if outer, hidden := p.smears(row); row.Narrows(row.Evaluation) && hidden > blurRatio*outer {
			for k, v := range row.Variables {
				p.scores[v] += n.SmearIn(row, k) / (outer + hidden)
			}
		}
	}
	best, highest := split.None, 0.0
	for v := len(p.box); v < len(n.Box); v++ {
		if p.scores[v] > highest && n.Splitter.Splittable(v, n.Box[v]) {
			best, highest = v, p.scores[v]
		}
	}
	return best
}

// judge is [walker.judge] for the projection.
func (p *projector) judge(w *walker) truth {
	defer p.charge()
	cells, proved := p.cover()
	switch size := len(p.node.Box); {
	case proved:
		return always
	case len(cells) == 0:
		return never
	case w.hinting:
		const samples = 3
		for i, count := 0, len(cells)/size; i < min(samples, count); i++ {
			p.hint(w, cells[i*count/min(samples, count)*size:][:size])
		}
	}
	return unknown
}

// hint stacks each outer variable's share in the smears on one cell.
func (p *projector) hint(w *walker, cell []interval.Interval) {
	const least = 1e-3 // as other cells may depend on it
	n := p.node
	for _, v := range p.variables {
		w.hints = append(w.hints, hint{v, least})
	}
	copy(n.Box, cell)
	n.Differentiate()
	for i := range n.Jacobian {
		row := &n.Jacobian[i]
		outer, _ := p.smears(row)
		for k, v := range row.Variables {
			if int(v) < len(p.box) && row.Narrows(row.Evaluation) {
				w.hints = append(w.hints, hint{p.variables[v], contract.SmearOver(p.box[v], row, k) / (outer + math.SmallestNonzeroFloat64)})
			}
		}
	}
}
