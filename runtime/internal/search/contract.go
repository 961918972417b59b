package search

import (
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/lanes"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// Contract narrows a box by propagation alone. If it holds no solution, it is emptied.
func (s *Search) Contract(box []interval.Interval) bool {
	w := s.workers[0]
	if !w.borrow(box) || !w.queue.Contract(w.space) {
		setEmpty(box)
		return false
	}
	copy(box, w.space.Box)
	return true
}

// borrow gives a caller's box to the worker, or empties it if it is partly empty.
func (w *worker) borrow(box []interval.Interval) bool {
	if slices.ContainsFunc(box, interval.Interval.IsEmpty) {
		setEmpty(box)
		return false
	}
	w.load(w.space.Box, box, false)
	w.space.Forget()
	return true
}

func setEmpty(box []interval.Interval) {
	for i := range box {
		box[i] = interval.Empty()
	}
}

// ContractBatch is Contract for many boxes, and returns the number that are not left empty.
func (s *Search) ContractBatch(boxes [][]interval.Interval) (feasible int) {
	w := s.workers[0]
	set := w.lanes()
	if set == nil || w.judge == nil && s.Running() { // then the lanes hold the run's boxes
		for _, box := range boxes {
			if s.Contract(box) {
				feasible++
			}
		}
		return feasible
	}
	var held [kernel.MaxLanes][]interval.Interval
	b, alive := set.batch, &set.batch.Frame.Alive
	for *alive = 0; *alive != 0 || len(boxes) > 0; {
		for ; *alive != b.All() && len(boxes) > 0; boxes = boxes[1:] {
			if lane := lanes.First(^*alive); w.borrow(boxes[0]) {
				held[lane] = boxes[0]
				set.queue.Load(b, lane, w.space.Box)
				set.queue.WakeAll()
			}
		}
		occupied := *alive
		for done := occupied &^ set.queue.Round(b); done != 0; done &= done - 1 {
			if lane := lanes.First(done); *alive>>lane&1 == 0 {
				setEmpty(held[lane])
			} else {
				b.Unload(lane, held[lane])
				*alive &^= 1 << lane
				feasible++
			}
		}
	}
	return feasible
}
