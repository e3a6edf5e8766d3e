package plan

import (
	"reflect"
	"slices"

	"beaconry/internal/param"
	"beaconry/pipeline/internal/node"
	"beaconry/replay"
)

// UnitsKey holds two things in a trace: its roadside units, whose values are places,
// and the units of measure of a recorded trace's columns, whose values are words.
const UnitsKey = "units"

var placeField = param.Field{Key: UnitsKey, Unit: "m", Tag: `min:"-1e9m" max:"1e9m"`, Value: reflect.ValueOf([]float64{})}

// roadsideUnits takes the roadside units out of a trace's keys.
func roadsideUnits(keys *node.Node) (rest *node.Node, units []replay.Unit, err error) {
	given := keys.Get(UnitsKey)
	if given == nil || !slices.ContainsFunc(given.Pairs, func(p node.Pair) bool { return p.Value.Kind == node.List }) {
		return keys, nil, nil
	}
	measures := &node.Node{Place: given.Place, Kind: node.Map}
	for _, p := range given.Pairs {
		if p.Value.Kind != node.List {
			measures.Pairs = append(measures.Pairs, p)
			continue
		}
		value, err := p.Value.Value(placeField)
		place, _ := value.([]float64)
		if err == nil && len(place) != 2 {
			err = p.Errorf("units: %q needs two numbers, its x and y; write them as in [1200m, 840m]", p.Key)
		}
		if err != nil {
			return nil, nil, err
		}
		units = append(units, replay.Unit{Name: p.Key, X: place[0], Y: place[1]})
	}
	if rest = keys.Without(UnitsKey); measures.Pairs != nil {
		rest = rest.With([]string{UnitsKey}, measures)
	}
	return rest, units, nil
}
