package bench

import (
	"fmt"
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

// sampled bounds the boxes of one result that are looked up in another.
const sampled = 300

// checkAgreement fails if two results contradict each other.
func (p Plan) checkAgreement(entries []entry) error {
	for _, a := range entries {
		for _, b := range entries {
			if a.contestant == b.contestant {
				continue
			}
			if err := p.compare(a, b); err != nil {
				return fmt.Errorf("%s on %s and %s on %s disagree: %w", a.method, a.engine, b.method, b.engine, err)
			}
		}
	}
	return nil
}

func (p Plan) compare(a, b entry) error {
	// These two engines take the same steps, so only timing could part them.
	if a.method == b.method && a.engine == runtime.Interpreter && b.engine == runtime.Go &&
		p.Workers == 1 && a.result.Complete && b.result.Complete {
		same := func(x, y runtime.Box) bool { return x.Status == y.Status && slices.Equal(x.Bounds, y.Bounds) }
		if !slices.EqualFunc(a.result.Boxes, b.result.Boxes, same) {
			return fmt.Errorf("their %d and %d boxes are not the same", len(a.result.Boxes), len(b.result.Boxes))
		}
	}
	// Otherwise boxes differ, and a weaker method may keep some that hold nothing.
	boxes, strays := a.result.Boxes, 0
	for i := 0; i < len(boxes); i += 1 + len(boxes)/sampled {
		switch box := boxes[i]; {
		case box.Status == runtime.Pending:
		case box.Status == runtime.Undecided:
			if !reaches(b.result.Boxes, box, max(1e-4, 100*p.Eps)) {
				strays++
			}
		case !reaches(b.result.Boxes, box, 0):
			return fmt.Errorf("the second misses the solution at %v", box.Bounds)
		}
	}
	if strays > 0 {
		p.Notef("%s on %s leaves undecided boxes where %s on %s finds no solution", a.method, a.engine, b.method, b.engine)
	}
	return nil
}

// reaches reports whether some box comes within distance of target.
func reaches(boxes []runtime.Box, target runtime.Box, distance float64) bool {
	return slices.ContainsFunc(boxes, func(b runtime.Box) bool {
		return slices.EqualFunc(b.Bounds, target.Bounds, func(x, y interval.Interval) bool {
			return x.Lo()-y.Hi() <= distance && y.Lo()-x.Hi() <= distance
		})
	})
}
