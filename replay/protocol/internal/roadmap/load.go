package roadmap

import (
	"errors"
	"os"
	"slices"
	"sync"

	"beaconry/replay"
	"beaconry/replay/mobility"
)

// Load returns the map of a replication's scene. That of a recorded trace is
// built once, and shared by all its replications.
func Load(w *replay.World) (*Map, error) {
	get := func() (*Map, error) { return Build(w.Trace(), w.Seed()) }
	if recorded, ok := w.Trace().(mobility.Recorded); ok {
		get = recordings.once(recorded.Path, get)
	}
	m, err := get()
	if err != nil {
		return nil, err
	}
	for _, name := range m.Loops {
		w.Warn("the road %q is a closed loop; the road map cuts it open, and no TrafficMap looks across the cut", name)
	}
	return m, nil
}

// Build makes the map of a trace from its network, or else from its vehicles.
func Build(trace replay.Trace, seed replay.Seed) (m *Map, err error) {
	source, err := trace.Open(seed)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, source.Close()) }()
	if network := source.Scene().Network; network != nil {
		if m = fromNetwork(network); len(m.roads) > 0 {
			return m, nil
		}
	}
	// A road is drawn from what the trace shows, not from headings that were inferred.
	if o, ok := source.(interface{ Unoriented() replay.Mobility }); ok {
		return learn(o.Unoriented())
	}
	return learn(source)
}

// A cache holds the maps of the files used last.
type cache struct {
	sync.Mutex
	entries []cached
}

type cached struct {
	file os.FileInfo
	get  func() (*Map, error)
}

const cacheSize = 8

var recordings cache

// once returns a function that builds a file's map only if that has not been done.
func (c *cache) once(path string, build func() (*Map, error)) func() (*Map, error) {
	file, err := os.Stat(path)
	if err != nil {
		return build // which reports it
	}
	c.Lock()
	defer c.Unlock()
	if i := slices.IndexFunc(c.entries, func(e cached) bool {
		return os.SameFile(e.file, file) && e.file.Size() == file.Size() && e.file.ModTime().Equal(file.ModTime())
	}); i >= 0 {
		return c.entries[i].get
	}
	entry := cached{file, sync.OnceValues(build)}
	c.entries = append(c.entries[max(0, len(c.entries)+1-cacheSize):], entry)
	return entry.get
}
