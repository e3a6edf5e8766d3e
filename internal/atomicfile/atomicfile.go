// Package atomicfile writes files that appear whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"beaconry/internal/interrupt"
)

const tempSuffix = ".beaconry-part"

// Write creates path and its folder with what fill writes. If anything fails,
// path is left as it was. A device or a pipe is written in place.
func Write(path string, fill func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return write(path, path, os.O_WRONLY, fill)
	}
	dir := filepath.Dir(path)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return named(path, err)
	}
	temp := filepath.Join(dir, "."+rand.Text()[:12]+tempSuffix)
	defer interrupt.Temporary(temp)()
	err := write(path, temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, fill)
	if err == nil {
		err = named(path, os.Rename(temp, path))
	}
	if err != nil {
		_ = os.Remove(temp) // the first error is the one to report
	}
	return err
}

func write(path, target string, flag int, fill func(io.Writer) error) error {
	f, err := os.OpenFile(target, flag, 0o666)
	if err != nil {
		return named(path, err)
	}
	w := bufio.NewWriterSize(namedWriter{path, f}, 64<<10)
	if err = fill(w); err == nil {
		err = w.Flush()
	}
	if closeErr := f.Close(); err == nil {
		err = named(path, closeErr)
	}
	return err
}

type namedWriter struct {
	path string
	w    io.Writer
}

func (n namedWriter) Write(p []byte) (int, error) {
	count, err := n.w.Write(p)
	return count, named(n.path, err)
}

// named reports an error under the name that the user knows, not the temporary one.
func named(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
