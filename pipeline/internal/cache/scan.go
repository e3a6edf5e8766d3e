package cache

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"beaconry/pipeline/internal/digest"
)

// The cache touches only what bears one of its own names.
var (
	journalName    = regexp.MustCompile(`^[A-Z2-7]{26}\` + journalSuffix + `$`)
	entryName      = regexp.MustCompile(`^[0-9a-f]{32}$`)
	unfinishedName = regexp.MustCompile(`^[A-Z2-7]{26}\` + unfinishedSuffix + `$`)
)

func (c *Cache) list(name *regexp.Regexp) ([]string, error) {
	entries, err := os.ReadDir(c.dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var paths []string
	for _, e := range entries {
		if name.MatchString(e.Name()) {
			paths = append(paths, filepath.Join(c.dir, e.Name()))
		}
	}
	return paths, err
}

// eachJournal reads the journals that exist now, one at a time.
func (c *Cache) eachJournal(ctx context.Context, f func(path string, data []byte) error) error {
	if err := c.Close(); err != nil {
		return err
	}
	paths, err := c.list(journalName)
	if err != nil {
		return err
	}
	var buffer bytes.Buffer
	for _, path := range paths {
		file, err := os.Open(path)
		if errors.Is(err, fs.ErrNotExist) { // pruned by a run that is under way
			continue
		}
		if err != nil {
			return err
		}
		buffer.Reset()
		_, err = buffer.ReadFrom(file)
		if err = cmp.Or(err, file.Close(), ctx.Err()); err != nil {
			return err
		}
		if err := f(path, buffer.Bytes()); err != nil {
			return err
		}
	}
	return nil
}

// A Survey is what a scan has seen besides the wanted replications.
type Survey struct {
	Damaged    int   // journals that hold something other than sound records
	StaleBytes int64 // what Prune would free
}

// Scan verifies every record, and learns of those that are wanted.
func (c *Cache) Scan(ctx context.Context, wanted func(ID) bool) (Survey, error) {
	var s Survey
	clear(c.index)
	err := c.eachJournal(ctx, func(path string, data []byte) error {
		s.StaleBytes += int64(len(data))
		if !eachRecord(data, func(r record, offset int) {
			if _, known := c.index[r.id()]; !known && wanted(r.id()) {
				c.index[r.id()] = location{path, int64(offset), int64(len(r)), r.cost()}
				s.StaleBytes -= int64(len(r))
			}
		}) {
			s.Damaged++
		}
		return nil
	})
	return s, err
}

// Prune drops from the journals what is damaged or not to be kept, and removes
// unfinished entries. No other process may be using the cache.
func (c *Cache) Prune(ctx context.Context, keep func(ID) bool) error {
	if err := c.RemoveUnfinished(); err != nil {
		return err
	}
	for _, mayWrite := range []bool{false, true} { // the first pass makes room on a full disk
		err := c.eachJournal(ctx, func(path string, data []byte) error { return c.prune(path, data, keep, mayWrite) })
		if err = cmp.Or(err, c.Close()); err != nil {
			return err
		}
	}
	return nil
}

func (c *Cache) prune(path string, data []byte, keep func(ID) bool, mayWrite bool) error {
	var kept []record
	size := 0
	eachRecord(data, func(r record, _ int) {
		if keep(r.id()) {
			kept, size = append(kept, r), size+len(r)
		}
	})
	if size > 0 && (size == len(data) || !mayWrite) {
		return nil
	}
	for _, r := range kept {
		if err := c.append(r); err != nil {
			return err
		}
	}
	return os.Remove(path)
}

// Fingerprint changes whenever a file of the cache does. It reads none of them.
func (c *Cache) Fingerprint() digest.Key {
	var b strings.Builder
	walk(c.dir, func(name string, info fs.FileInfo) { fmt.Fprintln(&b, name, info.Size(), info.ModTime().UnixNano()) })
	return digest.Of(b.String())
}

// Size returns the bytes that the cache holds.
func (c *Cache) Size() int64 { return sizeOf(c.dir) }

func sizeOf(dir string) (size int64) {
	walk(dir, func(_ string, info fs.FileInfo) { size += info.Size() })
	return size
}

// walk visits the files below dir that can be seen.
func walk(dir string, f func(name string, info fs.FileInfo)) {
	_ = fs.WalkDir(os.DirFS(dir), ".", func(name string, d fs.DirEntry, err error) error {
		if err == nil && !d.IsDir() {
			if info, err := d.Info(); err == nil {
				f(name, info)
			}
		}
		return nil
	})
}
