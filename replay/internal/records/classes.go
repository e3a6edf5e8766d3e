package records

import (
	"slices"

	"beaconry/replay/internal/space"
	"beaconry/replay/metric"
	"beaconry/table"
)

// A Class is what some pairs have in common. A table's row is a sum over classes.
type Class struct {
	Bin, Hop         int
	Source, Receiver string // empty unless Named
	Named            bool
	Ends             Ends
	Square           [2]int32 // of the receiver, if the Measure has a Place
}

// Ends says whether a pair has a roadside unit, whose name is then the class's Source or Receiver.
type Ends uint8

// The tables of awareness hold the pairs of Vehicles.
const (
	Vehicles Ends = iota
	FromUnit
	ToUnit
	BetweenUnits
)

// UnitKeys are the columns whose cells UnitOf gives.
var UnitKeys = []table.Column{{Name: "unit"}, {Name: "direction"}}

// UnitOf returns the keys of a class between a unit and vehicles, or nil.
func (k Class) UnitOf() []any {
	switch k.Ends {
	case FromUnit:
		return []any{k.Source, "to vehicles"}
	case ToUnit:
		return []any{k.Receiver, "from vehicles"}
	}
	return nil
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
	measure      *metric.Measure
	width, scope float64
	plain        [][]int32 // by bin and hop: 1 + the number of the class without ids
	named        map[Class]int32
}

func newClasses(s *space.Space, measure *metric.Measure, scope float64) Classes {
	width := measure.Bin
	return Classes{ids: s, measure: measure, width: width, scope: scope, plain: make([][]int32, int(scope/width)+2), named: map[Class]int32{}}
}

// PlaceKeys are the columns whose cells Measure.Centre gives.
var PlaceKeys = []table.Column{{Name: "x_m", Type: table.Float}, {Name: "y_m", Type: table.Float}}

// DistanceKeys are the columns whose cells Edges gives.
var DistanceKeys = []table.Column{{Name: "from_m", Type: table.Float}, {Name: "to_m", Type: table.Float}}

// Edges returns where a distance bin starts and ends.
func (cs *Classes) Edges(bin int) []any {
	return []any{float64(bin) * cs.width, min(float64(bin+1)*cs.width, cs.scope)}
}

// find returns the number of a link's class.
func (cs *Classes) find(from, to space.Node, bin, hop int) int32 {
	if row := cs.plain[bin]; hop < len(row) && row[hop] != 0 && len(cs.ByReceiver) == 0 && !cs.ids.HasUnits {
		return row[hop] - 1
	}
	return cs.search(from, to, Class{Bin: bin, Hop: hop})
}

func (cs *Classes) search(from, to space.Node, k Class) int32 {
	if cs.ids.Bodies[from].Unit {
		k.Ends, k.Source = FromUnit, cs.ids.ID(from)
	}
	if cs.ids.Bodies[to].Unit {
		k.Ends, k.Receiver = k.Ends|ToUnit, cs.ids.ID(to)
	}
	if k.Ends == Vehicles && (cs.ByPair || len(cs.ByReceiver) > 0 && slices.Contains(cs.ByReceiver, cs.ids.ID(to))) {
		k.Source, k.Receiver, k.Named = cs.ids.ID(from), cs.ids.ID(to), true
	}
	if cs.measure.Place > 0 {
		k.Square = cs.measure.Square(cs.ids.Position(to))
	}
	if k.Named || k.Ends != Vehicles || cs.measure.Place > 0 {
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
