// Package cache keeps finished work under keys.
//
// Replications are many and small, so each process appends them to journals of
// its own, as checksummed records: one write makes one safe, and no two writers
// share a file, which a network file system could not bear. An ingest or a fit
// is a folder of files, sealed by a list of their hashes.
package cache

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"beaconry/replay"
)

const (
	journalSuffix = ".tallies"
	journalLimit  = 8 << 20 // bytes after which a new journal is begun; a scan holds one in memory
	openLimit     = 32      // journals kept open for reading
)

// ErrWrite is wrapped by an error after which no more work can be kept.
var ErrWrite = errors.New("cannot keep finished work")

// A Cache may be used by several goroutines, but for Scan and Prune.
type Cache struct {
	dir     string
	buffers sync.Pool

	mu      sync.Mutex
	index   map[ID]location
	readers map[string]*os.File
	out     *os.File
	written int64
}

type location struct {
	journal      string // its path
	offset, size int64
	cost         time.Duration
}

// New returns the cache in dir. It knows of no replication until Scan is called.
func New(dir string) *Cache {
	return &Cache{dir: dir, index: map[ID]location{}, readers: map[string]*os.File{},
		buffers: sync.Pool{New: func() any { return new([]byte) }}}
}

// Has reports whether a replication is kept, and how long it took.
func (c *Cache) Has(id ID) (cost time.Duration, ok bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	at, ok := c.index[id]
	return at.cost, ok
}

// Put keeps a replication.
func (c *Cache) Put(id ID, cost time.Duration, result replay.Result) error {
	buffer := c.buffers.Get().(*[]byte)
	defer c.buffers.Put(buffer)
	r, err := newRecord(*buffer, id, cost, result)
	if err != nil {
		return err
	}
	*buffer = r
	return c.append(r)
}

func (c *Cache) append(r record) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.out == nil || c.written >= journalLimit {
		if err := c.begin(); err != nil {
			return c.writeError(err)
		}
	}
	if _, err := c.out.WriteAt(r, c.written); err != nil {
		_ = c.out.Truncate(c.written) // if this fails too, a scan passes over the stump
		return c.writeError(err)
	}
	c.index[r.id()] = location{c.out.Name(), c.written, int64(len(r)), r.cost()}
	c.written += int64(len(r))
	return nil
}

func (c *Cache) begin() (err error) {
	if err = cmp.Or(c.finish(), os.MkdirAll(c.dir, 0o777)); err != nil {
		return err
	}
	c.out, err = os.OpenFile(filepath.Join(c.dir, rand.Text()+journalSuffix), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	return err
}

func (c *Cache) finish() error {
	out := c.out
	if c.out, c.written = nil, 0; out == nil {
		return nil
	}
	return out.Close()
}

func (c *Cache) writeError(err error) error {
	return fmt.Errorf("%w in %s: %w", ErrWrite, c.dir, cmp.Or(errors.Unwrap(err), err))
}

// Get returns a replication that the cache Has. Its histograms last until ages is used again.
func (c *Cache) Get(id ID, ages *[]float64) (replay.Result, error) {
	buffer := c.buffers.Get().(*[]byte)
	defer c.buffers.Put(buffer)
	err := c.read(id, buffer)
	r := firstRecord(*buffer)
	if err != nil || r == nil || r.id() != id {
		return replay.Result{}, fmt.Errorf("%s changed during the run (%w); run again", c.dir, cmp.Or(err, errors.New("a checksum is wrong")))
	}
	return r.result(ages), nil
}

func (c *Cache) read(id ID, buffer *[]byte) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	at := c.index[id]
	if c.readers[at.journal] == nil {
		if len(c.readers) == openLimit {
			c.closeReaders()
		}
		f, err := os.Open(at.journal)
		if err != nil {
			return err
		}
		c.readers[at.journal] = f
	}
	if int64(cap(*buffer)) < at.size {
		*buffer = make([]byte, 2*at.size)
	}
	*buffer = (*buffer)[:at.size]
	_, err := c.readers[at.journal].ReadAt(*buffer, at.offset)
	return err
}

func (c *Cache) closeReaders() {
	for _, f := range c.readers {
		_ = f.Close() // it was only read
	}
	clear(c.readers)
}

// Close closes the files that are open. The cache may still be used.
func (c *Cache) Close() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.closeReaders()
	if err := c.finish(); err != nil {
		return c.writeError(err)
	}
	return nil
}
