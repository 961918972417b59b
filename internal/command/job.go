package command

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/hc4gen/hc4gen/internal/command/checkpoint"
	"github.com/hc4gen/hc4gen/internal/command/pieces"
	"github.com/hc4gen/hc4gen/internal/command/relay"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

// A job is a solve. With checkpoints it is a series of searches, each of which
// starts from the pending boxes of the one before.
type job struct {
	work
	// pending is what is left, and known the solutions that lie close enough to it
	// to be found again.
	pending, known []runtime.Box
	found          int64   // in this process
	finest         float64 // the width of a search that meets no continuum
	journal        *journal
	first          *search // prepared to check the flags, until it is run

	running *relay.Relay[runtime.Box, runtime.Stats] // the search under way
	before  int64                                    // boxes found before that search
}

// newJob fails if the flags do not suit the model.
func newJob(model *runtime.Model, successor relay.Successor, flags *Flags) (*job, error) {
	j := &job{work: work{model: model, successor: successor, flags: flags}}
	j.pending = []runtime.Box{{Status: runtime.Pending, Bounds: model.Domain()}}
	if flags.Resume != "" {
		if err := j.resume(); err != nil {
			return nil, err
		}
	}
	if err := j.identify(); err != nil {
		return nil, err
	}
	h := &j.header
	h.Method, h.Eps = flags.Method, flags.Eps.String()
	j.first = j.newSearch(0)
	solver, err := j.first.prepare()
	if err != nil {
		return nil, err
	}
	j.finest = solver.Stats().Eps
	h.Totals.Eps = max(h.Totals.Eps, checkpoint.Number(j.finest))
	return j, nil
}

func (j *job) resume() (err error) {
	j.pending = nil
	cutToWidth := false
	j.header, err = checkpoint.Read(j.flags.Resume, func(b runtime.Box) error {
		if b.Status == runtime.Pending {
			j.pending = append(j.pending, b)
		}
		cutToWidth = cutToWidth || b.Status == runtime.Undecided
		return nil
	})
	if err != nil {
		return err
	}
	if !cutToWidth { // no box shows the earlier width, which -eps may now override
		j.header.Totals.Eps, j.header.Totals.Coarsened = checkpoint.UnknownEps, false
	}
	return nil
}

func (j *job) newSearch(maxNodes int64) *search {
	options := j.flags.Options(j.flags.Method, j.flags.Engine)
	if options.MaxNodes = maxNodes; j.flags.MaxSolutions > 0 {
		options.MaxSolutions = j.flags.MaxSolutions - j.found
	}
	return &search{setup: setup{model: j.model, data: j.flags.data(), options: options, parameters: j.parameters}}
}

// recall gives visit each box that the checkpoint being resumed had found.
func (j *job) recall(visit func(runtime.Box) error) error {
	if j.flags.Resume == "" {
		return nil
	}
	_, err := checkpoint.Read(j.flags.Resume, func(b runtime.Box) error {
		if b.Status == runtime.Pending {
			return nil
		}
		j.remember(b)
		j.before++
		return visit(b)
	})
	return err
}

// remember keeps a solution that touches a pending box.
func (j *job) remember(b runtime.Box) {
	if b.Status == runtime.Unique && touchesAny(b.Isolation, j.pending) {
		j.known = append(j.known, b)
	}
}

func touchesAny(box []interval.Interval, others []runtime.Box) bool {
	return slices.ContainsFunc(others, func(other runtime.Box) bool { return pieces.Touch(box, other.Bounds) })
}

// solve prints all that is or becomes known, and returns the exit code.
func (j *job) solve(ctx context.Context, stdout, stderr io.Writer) (code int, err error) {
	progress := &progressLine{terminal: stderr}
	defer progress.stop()
	printer := NewPrinter(progress.yieldingTo(stdout), stderr, j.flags.Format, j.header.Variables, j.header.Part)
	record := printer.Add
	if j.flags.Checkpoint != "" {
		if err := j.checkReplaceable(j.flags.Checkpoint); err != nil {
			return 0, err
		}
		if j.journal, err = newJournal(j.flags.Checkpoint); err != nil {
			return 0, err
		}
		defer j.journal.close()
		record = func(b runtime.Box) error { return errors.Join(j.journal.add(b), printer.Add(b)) }
	}
	if err := j.recall(record); err != nil {
		return 0, err
	}
	progress.start(j.describe)
	if j.journal == nil {
		err = j.search(ctx, record)
	} else {
		err = j.searchAndSave(ctx, record)
	}
	progress.stop()
	if err != nil && !errors.Is(err, errNotSaved) {
		return 0, err
	}
	for _, b := range j.pending {
		printer.Add(b) // Finish reports a failure to write
	}
	code, printErr := printer.Finish(j.header.Totals)
	return code, errors.Join(err, printErr)
}

// searchAndSave searches in slices of time, and saves before the first and after each.
func (j *job) searchAndSave(ctx context.Context, record func(runtime.Box) error) error {
	pace := pace{every: j.flags.CheckpointEvery, adaptive: !j.flags.Eps.Given && j.flags.MaxSolutions == 0}
	for {
		began := time.Now()
		over := len(j.pending) == 0 || ctx.Err() != nil || j.flags.MaxSolutions > 0 && j.found >= j.flags.MaxSolutions
		if err := j.journal.save(j.header, j.pending); err != nil {
			return fmt.Errorf("%w: %w", errNotSaved, err)
		}
		if over {
			return nil
		}
		j.known = nil
		if err := j.journal.review(j.remember); err != nil {
			return fmt.Errorf("%w: %w", errNotSaved, err)
		}
		nodes := j.header.Totals.Nodes
		slice, cancel := context.WithTimeout(ctx, pace.slice(time.Since(began)))
		err := j.search(slice, func(b runtime.Box) error {
			pace.see(b)
			return record(b)
		})
		if cancel(); err != nil {
			return err
		}
		pace.endSlice(j.pending, j.header.Totals.Nodes-nodes)
	}
}

// search explores the pending boxes until ctx ends.
func (j *job) search(ctx context.Context, record func(runtime.Box) error) error {
	task := j.first
	if j.first = nil; task == nil {
		task = j.newSearch(0)
	}
	if task.resumes = j.flags.Resume != "" || j.header.Totals.Nodes > 0; task.resumes {
		task.from = append(j.pending, j.known...)
	}
	running := relay.New(task)
	j.mu.Lock()
	j.running, j.pending = running, nil
	j.mu.Unlock()
	found := j.found
	var recordErr error
	moved, err := running.Run(ctx, j.successor, func(b runtime.Box) bool {
		if b.Status == runtime.Pending {
			j.pending = append(j.pending, b)
			return true
		}
		j.found++
		recordErr = record(b)
		return recordErr == nil
	})
	if err := errors.Join(err, recordErr); err != nil {
		return err
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	if moved {
		j.count(runtime.Stats{Engine: task.Status().Engine})
	}
	stats := running.Status()
	j.count(stats)
	j.header.Explored += (1 - j.header.Explored) * stats.Explored
	j.running, j.before = nil, j.before+j.found-found
	return nil
}

// count adds the work of one search to the totals.
func (j *job) count(s runtime.Stats) {
	totals := totalsOf(s)
	totals.Eps, totals.Coarsened = checkpoint.Number(s.Eps), s.Eps > j.finest
	j.header.Totals = j.header.Totals.Plus(totals)
}

// describe returns the progress line.
func (j *job) describe() string {
	j.mu.Lock()
	defer j.mu.Unlock()
	var now runtime.Stats
	if j.running != nil {
		now = j.running.Status()
	}
	return fmt.Sprintf("%.1f%% explored, %d boxes searched, %d found", 100*(j.header.Explored+(1-j.header.Explored)*now.Explored),
		j.header.Totals.Nodes+now.Nodes, j.before+now.Solutions)
}
