package xmlscan

import "io"

// A readAhead does the reading, hashing and unpacking of a file on another core.
type readAhead struct {
	full    chan []byte // closed after err is set
	free    chan []byte
	current []byte
	err     error
}

func newReadAhead(r io.Reader) *readAhead {
	const chunks = 4
	a := &readAhead{full: make(chan []byte, chunks), free: make(chan []byte, chunks)}
	for range chunks {
		a.free <- nil
	}
	go func() {
		defer close(a.full)
		for chunk := range a.free {
			if chunk == nil {
				chunk = make([]byte, chunkSize)
			}
			n := 0
			for a.err == nil && n < chunkSize {
				var more int
				more, a.err = r.Read(chunk[n:chunkSize])
				n += more
			}
			if a.full <- chunk[:n]; a.err != nil {
				return
			}
		}
	}()
	return a
}

// next returns a chunk that is valid until it is called again.
func (a *readAhead) next() ([]byte, error) {
	if a.current != nil {
		a.free <- a.current
	}
	var open bool
	if a.current, open = <-a.full; !open {
		return nil, a.err
	}
	return a.current, nil
}

// stop returns once the file is no longer in use.
func (a *readAhead) stop() {
	close(a.free)
	for range a.full {
	}
}
