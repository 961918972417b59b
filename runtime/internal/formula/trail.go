package formula

import "github.com/hc4gen/hc4gen/interval"

// A trail is a stack of boxes, each within the one before, with what was found on each. A search
// goes depth first, so most boxes lie in one near the top, and need not start from nothing.
type trail[T int32 | interval.Interval] struct {
	boxes []interval.Interval
	items []T
	marks []mark
}

// A mark says where a box's items begin, and how much is sure to hold on it.
type mark struct{ first, sure int }

func (t *trail[T]) clear() { t.boxes, t.items, t.marks = t.boxes[:0], t.items[:0], t.marks[:0] }

// top returns the last box, which has so many variables.
func (t *trail[T]) top(variables int) []interval.Interval { return t.boxes[len(t.boxes)-variables:] }

// recall drops the boxes that do not hold these variables of box, and returns what the last one has.
func (t *trail[T]) recall(box []interval.Interval, variables []int32) (items []T, sure int, found bool) {
	for len(t.marks) > 0 {
		last, holds := t.marks[len(t.marks)-1], true
		for i, around := range t.top(len(variables)) {
			x := box[variables[i]]
			holds = holds && around.Lo() <= x.Lo() && x.Hi() <= around.Hi()
		}
		if holds {
			return t.items[last.first:], last.sure, true
		}
		t.boxes, t.items, t.marks = t.boxes[:len(t.boxes)-len(variables)], t.items[:last.first], t.marks[:len(t.marks)-1]
	}
	return nil, 0, false
}

// push must follow a recall of the same box.
func (t *trail[T]) push(box []interval.Interval, variables []int32, items []T, sure int) {
	for _, v := range variables {
		t.boxes = append(t.boxes, box[v])
	}
	t.marks, t.items = append(t.marks, mark{len(t.items), sure}), append(t.items, items...)
}
