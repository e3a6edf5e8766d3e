package links

import (
	"slices"

	"beaconry/ingest/internal/beacon"
)

// Ends are where a beacon was sent and was to be received.
type Ends struct {
	Sender, Receiver beacon.Position
	ReceiverStands   bool
}

// Located are labels that follow from the Ends. Describe finds them empty.
type Located struct {
	Labels   []string
	Describe func(labels []string, e Ends)
}

func (s *Set) locatedLabels() (names []string) {
	for _, l := range s.Located {
		names = append(names, l.Labels...)
	}
	return names
}

// movesOn works out the located labels of a beacon, and reports whether they differ from the burst's.
func (e *emitter) movesOn(slot int) bool {
	if e.Located == nil {
		return false
	}
	clear(e.located)
	if e.knowsDistance(slot) {
		ends := Ends{ReceiverStands: e.route.ends[receiver].odometer.Total() <= standingWithin}
		ends.Sender, _ = e.route.ends[sender].at(e.clock(slot))
		ends.Receiver, _ = e.route.ends[receiver].at(e.clock(slot))
		rest := e.located
		for _, l := range e.Located {
			l.Describe(rest[:len(l.Labels)], ends)
			rest = rest[len(l.Labels):]
		}
	}
	return !slices.Equal(e.located, e.burst.Labels[len(e.columns):])
}
