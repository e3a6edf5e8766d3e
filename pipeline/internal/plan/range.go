package plan

import (
	"math"
	"reflect"

	"beaconry/internal/param"
	"beaconry/internal/unit"
	"beaconry/pipeline/internal/node"
)

// rangeKeys are those of {from: 2Hz, to: 10Hz, step: 2Hz}.
var rangeKeys = []string{"from", "to", "step"}

// rangeField returns the number that the axis sets, if its value is a map and so has to be a range.
func (a *axis) rangeField(choices []*definition) (param.Field, bool) {
	for _, d := range choices {
		if f, ok := a.fields[d]; ok && a.Value.Kind == node.Map && node.IsSingle(f) && f.IsNumber() {
			return f, true
		}
	}
	return param.Field{}, false
}

// expandRange lists the values from the first up to the last, which is included if a step meets it.
func (a *axis) expandRange(f param.Field) ([]*node.Node, error) {
	if err := a.Value.DecodeFields(a.Key, nil, nil, rangeKeys...); err != nil {
		return nil, err
	}
	var numbers [3]float64
	for i, key := range rangeKeys {
		part := param.Field{Key: a.Key + "." + key, Unit: f.Unit, Value: reflect.ValueOf(0.0)}
		if key == "step" && f.Unit == "dBm" {
			part.Unit = "dB"
		}
		given := a.Value.Get(key)
		if given == nil {
			return nil, a.Errorf("%s: a range needs from, to and step; add %s", a.Key, key)
		}
		value, err := given.Value(part)
		if err != nil {
			return nil, err
		}
		numbers[i] = value.(float64)
	}
	from, to, step := numbers[0], numbers[1], numbers[2]
	steps := math.Floor((to-from)/step + 1e-9)
	if step == 0 || steps < 0 {
		return nil, a.Errorf("%s: the range never reaches its end; give a step that leads from `from` to `to`", a.Key)
	}
	if steps >= maxPoints {
		return nil, a.Errorf("%s: the range has more than %d values; take longer steps", a.Key, maxPoints)
	}
	values := make([]*node.Node, int(steps)+1)
	for i := range values {
		values[i] = &node.Node{Place: a.Place, Kind: node.Scalar, Text: unit.Format(unit.Step(from, step, i), f.Unit)}
	}
	return values, nil
}
