package command

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/hc4gen/hc4gen/internal/checkpoint"
	"github.com/hc4gen/hc4gen/runtime"
)

// A journal keeps found boxes on disk for the checkpoints to come, so that they
// need no memory.
type journal struct {
	path   string // of the checkpoint
	file   *os.File
	lines  *bufio.Writer
	size   int64
	proved bool // it holds a unique box
}

// checkReplaceable guards against a slip such as "-checkpoint model.mbx".
func checkReplaceable(path string) error {
	if info, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) || err == nil && info.Mode().IsRegular() && info.Size() == 0 || checkpoint.Is(path) {
		return nil
	}
	return fmt.Errorf("%s exists and is not a checkpoint", path)
}

func newJournal(path string) (*journal, error) {
	if err := checkReplaceable(path); err != nil {
		return nil, err
	}
	file, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".journal")
	if err != nil {
		return nil, err
	}
	os.Remove(file.Name()) // where the system allows it, so that a kill leaves nothing
	return &journal{path: path, file: file, lines: bufio.NewWriter(file)}, nil
}

func (j *journal) close() {
	j.file.Close()
	os.Remove(j.file.Name())
}

func (j *journal) add(b runtime.Box) error {
	n, err := j.lines.Write(checkpoint.AppendBox(j.lines.AvailableBuffer(), b))
	j.size, j.proved = j.size+int64(n), j.proved || b.Status == runtime.Unique
	return err
}

// save writes the checkpoint. If the search is to go on, it shows each box to
// remember, which must know the pending ones by then.
func (j *journal) save(header checkpoint.Header, pending []runtime.Box, remember func(runtime.Box)) error {
	if err := j.lines.Flush(); err != nil {
		return err
	}
	err := checkpoint.Write(j.path, header, io.NewSectionReader(j.file, 0, j.size), pending)
	if err == nil && j.proved && len(pending) > 0 {
		_, err = checkpoint.Read(j.path, func(b runtime.Box) error {
			remember(b)
			return nil
		})
	}
	return err
}
