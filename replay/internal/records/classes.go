package records

import (
	"slices"

	"beaconry/replay/internal/space"
	"beaconry/table"
)

// A Class is what some pairs have in common. A table's row is a sum over classes.
type Class struct {
	Bin, Hop         int
	Source, Receiver string // empty unless Named
	Named            bool
}

// Totals are what the tracker itself sums for a class. They are whole once the trace has ended.
type Totals struct {
	Runs    Sums // of the regular runs of receptions
	Beacons int  // that the sources sent while their pairs were in the class
}

// Classes numbers the classes as they turn up.
type Classes struct {
	All    []Class
	Totals []Totals // parallel to All

	// A metric sets these when it starts, to have a class for each pair, or for each with some receivers.
	ByPair     bool
	ByReceiver []string

	ids          *space.Space
	width, scope float64
	plain        [][]int32 // by bin and hop: 1 + the number of the class without ids
	named        map[Class]int32
}

func newClasses(s *space.Space, width, scope float64) Classes {
	return Classes{ids: s, width: width, scope: scope, plain: make([][]int32, int(scope/width)+2), named: map[Class]int32{}}
}

// DistanceKeys are the columns whose cells Edges gives.
var DistanceKeys = []table.Column{{Name: "from_m", Type: table.Float}, {Name: "to_m", Type: table.Float}}

// Bins returns a number above that of any distance bin.
func (cs *Classes) Bins() int { return len(cs.plain) }

// Edges returns where a distance bin starts and ends.
func (cs *Classes) Edges(bin int) []any {
	return []any{float64(bin) * cs.width, min(float64(bin+1)*cs.width, cs.scope)}
}

// find returns the number of a link's class.
func (cs *Classes) find(from, to space.Node, bin, hop int) int32 {
	if row := cs.plain[bin]; hop < len(row) && row[hop] != 0 && len(cs.ByReceiver) == 0 {
		return row[hop] - 1
	}
	return cs.search(from, to, Class{Bin: bin, Hop: hop})
}

func (cs *Classes) search(from, to space.Node, k Class) int32 {
	if cs.ByPair || len(cs.ByReceiver) > 0 && slices.Contains(cs.ByReceiver, cs.ids.ID(to)) {
		k.Source, k.Receiver, k.Named = cs.ids.ID(from), cs.ids.ID(to), true
		i, ok := cs.named[k]
		if !ok {
			i = cs.add(k)
			cs.named[k] = i
		}
		return i
	}
	for len(cs.plain[k.Bin]) <= k.Hop {
		cs.plain[k.Bin] = append(cs.plain[k.Bin], 0)
	}
	at := &cs.plain[k.Bin][k.Hop]
	if *at == 0 {
		*at = 1 + cs.add(k)
	}
	return *at - 1
}

func (cs *Classes) add(k Class) int32 {
	cs.All, cs.Totals = append(cs.All, k), append(cs.Totals, Totals{})
	return int32(len(cs.All) - 1)
}
