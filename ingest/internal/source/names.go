package source

import "fmt"

const (
	// MaxVehicles is the most ids that a trace may hold. A day of a large city has about two million.
	MaxVehicles = 10_000_000
	// MaxName is the longest id of a vehicle or a road, in bytes.
	MaxName = 1024
)

// Names numbers ids from 0, in order of their first use.
type Names struct {
	List []string

	noun  string
	limit int
	index map[string]int32
	// after holds the id that last followed each. Simulators list their vehicles
	// in the same order at each step, so this saves nearly all hashing.
	after []int32
	last  int32
}

// NewNames returns an empty list of the things that noun names.
func NewNames(noun string) Names { return Names{noun: noun, limit: MaxVehicles} }

// Index returns the number of an id.
func (n *Names) Index(name []byte) (int32, error) {
	if len(n.List) > 0 {
		if guess := n.after[n.last]; n.List[guess] == string(name) {
			n.last = guess
			return guess, nil
		}
	}
	i, ok := n.index[string(name)]
	if !ok {
		if len(name) > MaxName {
			return 0, fmt.Errorf("an id is longer than the limit of %d bytes", MaxName)
		}
		if len(n.List) == n.limit {
			return 0, fmt.Errorf("more than the limit of %d %s; is the right column taken as their id?", n.limit, n.noun)
		}
		if n.index == nil {
			n.index = map[string]int32{}
		}
		i = int32(len(n.List))
		n.List, n.after = append(n.List, string(name)), append(n.after, i)
		n.index[n.List[i]] = i
	}
	n.after[n.last], n.last = i, i
	return i, nil
}
