package command

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/hc4gen/hc4gen/internal/command/checkpoint"
	"github.com/hc4gen/hc4gen/internal/command/relay"
	"github.com/hc4gen/hc4gen/internal/handover/frontier"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

// An optimization is the job of optimize. With checkpoints it is a series of descents, each of
// which starts from the state of the one before. What is known so far is in the header.
type optimization struct {
	work
	task    *descent
	running *relay.Relay[outcome, runtime.Stats] // the descent under way
}

// An Answer is all that there is to say of an optimisation.
type Answer struct {
	checkpoint.Optimum
	Variables []string
	Part      *checkpoint.Part // nil unless it is one part's
	Totals    checkpoint.Totals
	// Stop is the error of the context that ended the search. It is nil for a merge.
	Stop error
	// Saved names the checkpoint to go on from, if there is one.
	Saved string
}

// CheckObjective fails if the model has nothing to optimise.
func CheckObjective(model *runtime.Model) error {
	if model.Goal() == "" {
		return fmt.Errorf("%s has no objective: add minimize or maximize to it, or find its solutions with hc4gen solve", model.Name())
	}
	return nil
}

// Optimize is [Run] for a caller that words the answer itself, and has no checkpoints.
func Optimize(ctx context.Context, model *runtime.Model, successor relay.Successor, flags *Flags, terminal io.Writer) (*Answer, error) {
	o, err := newOptimization(model, successor, flags, func(text string) { Note(terminal, text) })
	if err != nil {
		return nil, err
	}
	return o.(*optimization).answer(ctx, terminal)
}

// newOptimization fails if the flags do not suit the model. note takes messages for the user.
func newOptimization(model *runtime.Model, successor relay.Successor, flags *Flags, note func(string)) (_ runner, err error) {
	if err := CheckObjective(model); err != nil {
		return nil, err
	}
	o := &optimization{work: work{model: model, successor: successor, flags: flags}}
	o.header.Totals.Eps = checkpoint.UnknownEps
	var state *frontier.State
	if flags.Resume != "" {
		if o.header, state, err = checkpoint.ReadOptimization(flags.Resume); err != nil {
			return nil, err
		}
	}
	if err := o.identify(); err != nil {
		return nil, err
	}
	saved := o.header.Optimum
	o.header.Optimum = &checkpoint.Optimum{Goal: model.Goal(), Gap: flags.Gap, AbsGap: flags.AbsGap, Slack: flags.Slack, Value: interval.Entire()}
	options := flags.Options(flags.Method, flags.Engine)
	options.Gap, options.AbsGap, options.Slack = explicit(flags.Gap), explicit(flags.AbsGap), explicit(flags.Slack)
	if flags.Split > 0 { // one worker, so that the parts can be made again
		options.Workers, options.MaxNodes = 1, int64(boxesPerPart*flags.Split)
	}
	o.task = &descent{setup: setup{model: model, data: flags.data(), options: options, parameters: o.parameters}, final: flags.Checkpoint == "" && flags.Split == 0}
	if saved != nil {
		return o, o.resume(saved, state, note)
	}
	return o, o.adopt(nil)
}

func (o *optimization) resume(saved *checkpoint.Optimum, state *frontier.State, note func(string)) error {
	f := o.flags
	finer := f.Gap < saved.Gap || f.AbsGap < saved.AbsGap
	switch {
	case f.Slack != saved.Slack:
		return fmt.Errorf("%s was made with -slack %g, and another slack makes another problem", f.Resume, saved.Slack)
	case finer && o.header.Part != nil:
		return fmt.Errorf("%s is a part that was split with -gap %g and -abs-gap %g; for a finer gap, split again", f.Resume, saved.Gap, saved.AbsGap)
	case finer:
		note(f.Resume + " has dropped boxes that a finer gap needs, so the search starts again, with its bounds and its best point")
		reopen(state)
		o.header.Explored = 0
	}
	err := o.adopt(state)
	if errors.Is(err, frontier.ErrMisfit) {
		// A part then searches the whole domain, which holds its share.
		note(f.Resume + " was saved with the objective cut into other parts, so the search starts again")
		o.header.Explored = 0
		return o.adopt(nil)
	}
	return err
}

// reopen makes the whole domain the one open box of each part, with the bound that is proved.
func reopen(state *frontier.State) {
	for i := range state.Parts {
		p := &state.Parts[i]
		whole := frontier.Box{Bounds: slices.Repeat([]interval.Interval{interval.Entire()}, len(p.Variables)), Least: p.Floor}
		if p.Best != nil {
			whole.Least = min(whole.Least, p.Value.Lo())
		}
		for _, b := range p.Open {
			whole.Least = min(whole.Least, b.Least)
		}
		p.Floor, p.Obstacle, p.Open = math.Inf(1), "", []frontier.Box{whole}
	}
}

// adopt goes to a state, or to the start if that is nil, and learns what it proves.
func (o *optimization) adopt(state *frontier.State) error {
	stopped, stop := context.WithCancel(context.Background())
	stop()
	o.task.from = state
	final := o.task.final
	defer func() { o.task.final = final }()
	o.task.final = false
	return o.task.Perform(stopped, o.take)
}

func (o *optimization) take(result outcome) bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	h := o.header.Optimum
	h.Value, h.Best, h.Complete, h.Obstacle, h.UsesSlack = result.Value, slices.Clone(result.Best), result.Complete, result.Obstacle, result.usesSlack
	o.task.from = result.state
	return true
}

// solve prints the answer, and returns the exit code.
func (o *optimization) solve(ctx context.Context, stdout, stderr io.Writer) (code int, err error) {
	answer, err := o.answer(ctx, stderr)
	if answer == nil {
		return 0, err
	}
	code, printErr := answer.Print(stdout, o.flags.Format)
	return code, errors.Join(err, printErr)
}

// answer searches, with a progress line on the terminal. If only a save failed, there is an answer beside the error.
func (o *optimization) answer(ctx context.Context, terminal io.Writer) (answer *Answer, err error) {
	progress := &progressLine{terminal: terminal}
	defer progress.stop()
	progress.start(o.describe)
	if o.flags.Checkpoint == "" {
		err = o.descend(ctx)
	} else if err = o.checkReplaceable(o.flags.Checkpoint); err == nil {
		err = o.descendAndSave(ctx)
	}
	if err != nil && !errors.Is(err, errNotSaved) {
		return nil, err
	}
	h := &o.header
	answer = &Answer{Optimum: *h.Optimum, Variables: h.Variables, Part: h.Part, Totals: h.Totals, Stop: ctx.Err()}
	if err == nil {
		answer.Saved = o.flags.Checkpoint
	}
	return answer, err
}

// descendAndSave searches in slices of time, and saves before the first and after each.
func (o *optimization) descendAndSave(ctx context.Context) error {
	pace := pace{every: o.flags.CheckpointEvery}
	for first := true; ; first = false {
		began := time.Now()
		over := !first && (o.header.Optimum.IsOver() || ctx.Err() != nil)
		if err := checkpoint.WriteOptimization(o.flags.Checkpoint, o.header, o.task.from); err != nil && first {
			return err
		} else if err != nil {
			return fmt.Errorf("%w: %w", errNotSaved, err)
		}
		if over {
			return nil
		}
		nodes := o.header.Totals.Nodes
		slice, cancel := context.WithTimeout(ctx, pace.slice(time.Since(began)))
		err := o.descend(slice)
		if cancel(); err != nil {
			return err
		}
		pace.endSlice(nil, o.header.Totals.Nodes-nodes)
	}
}

// descend searches until it is over, or ctx ends.
func (o *optimization) descend(ctx context.Context) error {
	if last := o.task; last.Status().Nodes > 0 { // its status would pass for the next one's
		o.task = &descent{setup: setup{model: o.model, data: last.data, options: last.options, parameters: o.parameters}, from: last.from, final: last.final}
	}
	running := relay.New(o.task)
	o.mu.Lock()
	o.running = running
	o.mu.Unlock()
	moved, err := running.Run(ctx, o.successor, o.take)
	if err != nil {
		return err
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	h, stats := &o.header, running.Status()
	if moved {
		h.Totals = h.Totals.Plus(totalsOf(runtime.Stats{Engine: o.task.Status().Engine}))
	}
	h.Totals, o.running = h.Totals.Plus(totalsOf(stats)), nil
	// Above zero, as a best point is work to keep even if no box is done.
	h.Explored = max(h.Explored+(1-h.Explored)*stats.Explored, math.SmallestNonzeroFloat64)
	return nil
}

// describe returns the progress line.
func (o *optimization) describe() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	h := &o.header
	value, nodes, name := h.Optimum.Value, h.Totals.Nodes, string(h.Optimum.Goal)
	if o.running != nil {
		now := o.running.Status()
		if nodes += now.Nodes; now.Nodes > 0 {
			value = now.Optimum
		}
	}
	if h.Part != nil {
		name = "this part's bounds"
	}
	return fmt.Sprintf("%s %s, %d boxes searched", name, describeTo(value, optimumDigits), nodes)
}
