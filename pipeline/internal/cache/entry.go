package cache

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"beaconry/internal/interrupt"
	"beaconry/pipeline/internal/digest"
)

const (
	sealName         = "SHA256SUMS"
	unfinishedSuffix = ".unfinished"
)

// Path returns the place of a file in an entry.
func (c *Cache) Path(key digest.Key, name string) string {
	return filepath.Join(c.dir, key.String(), name)
}

// Make keeps what fill writes into a folder as the entry of a key. The entry appears whole or not at all.
func (c *Cache) Make(ctx context.Context, key digest.Key, fill func(dir string) error) (err error) {
	dir := filepath.Join(c.dir, rand.Text()+unfinishedSuffix)
	defer interrupt.Temporary(dir)()
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return c.writeError(err)
	}
	defer func() { err = cmp.Or(err, os.RemoveAll(dir)) }()
	if err := fill(dir); err != nil {
		return err
	}
	sums, err := seal(ctx, dir, key)
	if err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(dir, sealName), []byte(sums), 0o666); err != nil {
		return c.writeError(err)
	}
	if err := cmp.Or(os.RemoveAll(c.Path(key, "")), os.Rename(dir, c.Path(key, ""))); err != nil {
		return c.writeError(err)
	}
	return nil
}

func seal(ctx context.Context, dir string, key digest.Key) (string, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return "", err
	}
	var b strings.Builder
	fmt.Fprintln(&b, "#", key)
	for _, e := range entries {
		if e.Name() == sealName || strings.HasPrefix(e.Name(), ".") { // file managers leave hidden files
			continue
		}
		sum, err := digest.Path(ctx, filepath.Join(dir, e.Name()))
		if err != nil {
			return "", err
		}
		fmt.Fprintf(&b, "%s  %s\n", sum, e.Name())
	}
	return b.String(), nil
}

// Exists reports whether there is an entry, sound or not.
func (c *Cache) Exists(key digest.Key) bool {
	_, err := os.Stat(c.Path(key, ""))
	return err == nil
}

// Sound reports whether there is an entry that is as it was made.
func (c *Cache) Sound(ctx context.Context, key digest.Key) bool {
	stored, err := os.ReadFile(c.Path(key, sealName))
	if err != nil {
		return false
	}
	sums, err := seal(ctx, c.Path(key, ""), key)
	return err == nil && sums == string(stored)
}

// Others returns the size of the entries other than those given, and removes them if asked.
func (c *Cache) Others(keys []digest.Key, remove bool) (size int64, err error) {
	keep := map[string]bool{}
	for _, key := range keys {
		keep[c.Path(key, "")] = true
	}
	paths, err := c.list(entryName)
	for _, path := range paths {
		if !keep[path] {
			if size += sizeOf(path); remove {
				err = cmp.Or(err, os.RemoveAll(path))
			}
		}
	}
	return size, err
}

// RemoveUnfinished removes what killed processes have left. No other process may be using the cache.
func (c *Cache) RemoveUnfinished() error {
	paths, err := c.list(unfinishedName)
	for _, path := range paths {
		err = cmp.Or(err, os.RemoveAll(path))
	}
	return err
}
