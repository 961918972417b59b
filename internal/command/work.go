package command

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"sync"

	"github.com/hc4gen/hc4gen/internal/command/checkpoint"
	"github.com/hc4gen/hc4gen/internal/command/relay"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

// A work is what a solve and an optimisation have in common.
type work struct {
	model      *runtime.Model
	successor  relay.Successor // or nil
	flags      *Flags
	parameters []interval.Interval // as its Data lists them

	mu     sync.Mutex // for the progress line
	header checkpoint.Header
}

// identify settles the parameters, and names the problem in the header. With -resume the
// header is the checkpoint's, and must be of the same problem.
func (w *work) identify() error {
	h, resumed := &w.header, w.flags.Resume
	d := w.flags.data()
	before, err := d.defaults(w.model), error(nil)
	if resumed != "" {
		before, err = checkpoint.ParseBounds(h.Parameters)
		if err != nil || !d.fits(w.model, before) || h.Fingerprint != w.model.Fingerprint() || !slices.Equal(h.Variables, w.model.Variables()) {
			return fmt.Errorf("%s belongs to another model: it was made for %s, with another text or other -D values", resumed, h.Model)
		}
	}
	if w.parameters, err = w.flags.Settings.apply(d, w.model, slices.Clone(before)); err != nil {
		return err
	}
	if resumed != "" && !slices.Equal(before, w.parameters) {
		return fmt.Errorf("%s was made with other values than -set gives", resumed)
	}
	h.Model, h.Fingerprint, h.Variables = w.model.Name(), w.model.Fingerprint(), w.model.Variables()
	h.Parameters = string(checkpoint.AppendBounds(nil, w.parameters))
	return nil
}

// errNotSaved is a failure after which the result is still whole, and is printed.
var errNotSaved = errors.New("cannot save the checkpoint")

// checkReplaceable guards against a slip such as "-checkpoint model.mbx", and against
// starting afresh over saved work.
func (w *work) checkReplaceable(path string) error {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && info.Mode().IsRegular() && info.Size() == 0 {
		return nil
	}
	if !checkpoint.Is(path) {
		return fmt.Errorf("%s exists and is not a checkpoint", path)
	}
	switch old, err := checkpoint.Read(path, nil); {
	case err != nil: // it is of no use to anyone
	case old.Command() != w.header.Command():
		return fmt.Errorf("%s is a checkpoint of %s; delete it or choose another name", path, old.Command())
	case old.Fingerprint != w.header.Fingerprint:
		return fmt.Errorf("%s is a checkpoint of another model; delete it or choose another name", path)
	case old.Explored > 0 && (w.flags.Resume == "" || w.flags.Split > 0):
		return fmt.Errorf("%s holds saved work; go on from it with -resume, or delete it", path)
	}
	return nil
}

func totalsOf(s runtime.Stats) checkpoint.Totals {
	return checkpoint.Totals{
		Engine: s.Engine, Seconds: s.Elapsed.Seconds(), Nodes: s.Nodes, Revisions: s.Revisions, Projections: s.Projections, Eps: checkpoint.UnknownEps,
	}
}
