package markov

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"time"

	"beaconry/internal/fault"
	"beaconry/internal/sequence"
	"beaconry/internal/unit"
	"beaconry/table"
)

// ByHand makes a model of given probabilities, each list as Class.P. The keys
// are hops for by "hop", upper edges such as 200m for "distance", and any one name
// for "none". With period 0 the model holds at any period.
func ByHand(by string, classes map[string][]float64, period time.Duration) (*Model, error) {
	m := &Model{By: cmp.Or(by, byNone), Period: period.Seconds()}
	m.Synthetic = true
	if m.By == byNone && len(classes) > 1 {
		return nil, fault.Usage("there are %d classes; say what tells them apart, with by: hop or by: distance", len(classes))
	}
	for _, key := range slices.Sorted(maps.Keys(classes)) {
		c, err := classByHand(m.By, key, classes[key])
		if err != nil {
			return nil, fault.Usage("class %s: %w", key, err)
		}
		m.Order = max(m.Order, chainOf(c).Order())
		m.Classes = append(m.Classes, c)
	}
	for i, c := range m.Classes {
		m.Classes[i].P = chainOf(c).Widen(m.Order).P
	}
	slices.SortStableFunc(m.Classes, sequence.Compare)
	err := m.check()
	if err == nil {
		err = checkHops(m.By, m.Classes)
	}
	if err != nil {
		return nil, fault.Usage("%w", err)
	}
	return m, nil
}

func classByHand(by, key string, p []float64) (c table.Class, err error) {
	c = table.Class{Name: key, P: slices.Clone(p)}
	switch by {
	case byHop:
		if c.Hop, err = strconv.Atoi(key); err != nil || c.Hop < 1 {
			err = fmt.Errorf("%q is no hop; hops are whole numbers from 1", key)
		}
	case byDistance:
		c.UpTo, err = unit.Parse(key, "m")
	}
	return c, cmp.Or(err, chainOf(c).Check())
}
