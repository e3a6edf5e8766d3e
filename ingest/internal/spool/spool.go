// Package spool holds any number of records in bounded memory, and gives them
// back in order as often as asked.
package spool

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"unsafe"
)

// RunLength is how many records are sorted in memory at once.
const RunLength = 1 << 17

// A Spool sorts records by a key, keeping the order of those with equal keys.
// T must hold no pointers, since it goes to disk as it lies in memory.
type Spool[T any] struct {
	dir       string
	runLength int
	run       []entry[T]
	last      int64
	unsorted  bool
	file      *os.File
	spilled   int64
}

type entry[T any] struct {
	key   int64
	value T
}

// New returns a spool that spills into dir, or the system's temporary folder if it cannot.
func New[T any](dir string) *Spool[T] { return &Spool[T]{dir: dir, runLength: RunLength} }

// Add stores a record.
func (s *Spool[T]) Add(key int64, value *T) error {
	if key < s.last && (len(s.run) > 0 || s.spilled > 0) {
		s.unsorted = true
	}
	n := len(s.run)
	if n == cap(s.run) {
		s.run = slices.Grow(s.run, min(max(256, 32*n), s.runLength-n))
	}
	s.run, s.last = s.run[:n+1], key
	if s.run[n].key, s.run[n].value = key, *value; n+1 == s.runLength {
		return s.spill()
	}
	return nil
}

// Unsorted reports whether any record came before one with a smaller key.
func (s *Spool[T]) Unsorted() bool { return s.unsorted }

func (s *Spool[T]) sortRun() {
	if s.unsorted {
		slices.SortStableFunc(s.run, func(a, b entry[T]) int { return cmp.Compare(a.key, b.key) })
	}
}

func (s *Spool[T]) spill() (err error) {
	if s.file == nil {
		if s.file, err = TempFile(s.dir); err != nil {
			return err
		}
		_ = os.Remove(s.file.Name()) // leaves nothing if we are killed; Windows refuses until Close
	}
	s.sortRun()
	if _, err := s.file.Write(bytesOf(s.run)); err != nil {
		return fmt.Errorf("cannot keep rows on disk while reading: %w", err)
	}
	s.spilled += int64(len(s.run))
	s.run = s.run[:0]
	return nil
}

// TempFile creates a file in dir, or in the system's temporary folder if it cannot.
func TempFile(dir string) (*os.File, error) {
	const pattern = ".*.beaconry-part"
	f, err := os.CreateTemp(dir, pattern)
	if err != nil {
		f, err = os.CreateTemp("", pattern)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot keep rows on disk while reading: %w; set TMPDIR to a folder with room", err)
	}
	return f, nil
}

func bytesOf[T any](entries []entry[T]) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(entries))), len(entries)*int(unsafe.Sizeof(entry[T]{})))
}

// Each visits all records in order, until visit fails. Visit gets a copy that it may change.
func (s *Spool[T]) Each(ctx context.Context, visit func(key int64, value *T) error) error {
	s.sortRun()
	m, err := s.merger()
	var e entry[T]
	for n := 0; err == nil && len(m) > 0; n++ {
		if n%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		e = m[0].entries[0]
		if err = visit(e.key, &e.value); err == nil {
			err = m.advance()
		}
	}
	return err
}

// Close removes what is on disk.
func (s *Spool[T]) Close() error {
	if s.file == nil {
		return nil
	}
	err := s.file.Close()
	if gone := os.Remove(s.file.Name()); !errors.Is(gone, os.ErrNotExist) {
		err = errors.Join(err, gone)
	}
	return err
}
