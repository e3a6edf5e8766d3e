package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"beaconry/internal/chain"
)

// A Model is a chain for each class of link. It is the content of a model file.
type Model struct {
	Meta
	Period  float64 `json:"period_s,omitempty"` // 0 if the model holds at any period
	Order   int     `json:"order"`
	By      string  `json:"by"`              // none, hop or distance
	Label   string  `json:"label,omitempty"` // the column whose values divide the classes further
	Classes []Class `json:"classes"`         // for each label, nearest first

	// Neighbours is the most senders that one receiver of the log heard at a time; 0 if unknown.
	Neighbours int `json:"neighbours,omitempty"`
	// Stretches gives, for each stretch into which the log was cut, the number of its recording.
	Stretches []int `json:"stretches,omitempty"`
}

// A Class is the chain of one kind of link.
type Class struct {
	Name  string  `json:"name"`
	Label string  `json:"label,omitempty"`
	Hop   int     `json:"hop,omitempty"`
	UpTo  float64 `json:"to_m,omitempty"` // the upper edge, which belongs to the class

	Slots    int `json:"slots,omitempty"` // beacons in the log
	Received int `json:"received,omitempty"`

	// P is the probability of a reception by history: a binary number of Order
	// bits in which 1 is a reception and the newest bit is the lowest.
	P []float64 `json:"p"`
	// Tail, if there is one, replaces P[0]: Tail[j] holds after Order+j losses in
	// a row, and the last entry holds from then on.
	Tail []float64 `json:"tail,omitempty"`
	// Outages holds a list for each of the model's Stretches, in which a number of losses
	// in a row alternates with how many receptions it followed. Refits are drawn from these.
	Outages [][]int `json:"outages,omitempty"`
}

// Check returns why the model cannot be played.
func (m *Model) Check() error {
	switch {
	case !slices.Contains([]string{"none", "hop", "distance"}, m.By):
		return fmt.Errorf("by is %q; it must be none, hop or distance", m.By)
	case !(m.Period >= 0 && m.Period < 1e6):
		return fmt.Errorf("a period of %v s is impossible", m.Period)
	case slices.ContainsFunc(m.Stretches, func(recording int) bool { return recording < 0 || recording >= len(m.Stretches) }):
		return errors.New("its stretches must name recordings by their numbers, from 0")
	case len(m.Classes) == 0:
		return errors.New("it has no class")
	}
	nearer := map[string]float64{}
	for _, c := range m.Classes {
		edge := map[string]float64{"none": 1, "hop": float64(c.Hop), "distance": c.UpTo}[m.By]
		fitted := chain.Chain{P: c.P, Tail: c.Tail}
		err := cmp.Or(fitted.Check(), c.checkOutages(len(m.Stretches)))
		switch {
		case err != nil:
		case fitted.Order() != m.Order:
			err = fmt.Errorf("%d probabilities do not make a chain of order %d", len(c.P), m.Order)
		case (c.Label == "") != (m.Label == ""):
			err = errors.New("either the model and all its classes have a label, or none has")
		case edge <= nearer[c.Label]:
			err = errors.New("it repeats a class or is out of order; each needs a hop or a distance above 0 and above that of the one before")
		}
		if err != nil {
			return fmt.Errorf("class %s: %w", c.Name, err)
		}
		nearer[c.Label] = edge
	}
	return nil
}

func (c Class) checkOutages(stretches int) error {
	if len(c.Outages) != 0 && len(c.Outages) != stretches {
		return fmt.Errorf("it has %d lists of outages for %d stretches", len(c.Outages), stretches)
	}
	for _, list := range c.Outages {
		for i := 0; i < len(list); i += 2 {
			if i+1 == len(list) || list[i] < 0 || list[i] > chain.MaxTail || list[i+1] < 1 {
				return fmt.Errorf("in a list of outages, a length from 0 to %d must alternate with a count from 1", chain.MaxTail)
			}
		}
	}
	return nil
}

// Write stores the model as JSON. The file appears whole or not at all.
func (m *Model) Write(path string) error {
	stored := *m
	stored.Meta = m.stamped(kindModel)
	return writeJSON(path, stored)
}

// ReadModel reads a model that this or an earlier release stored.
func ReadModel(path string) (*Model, error) {
	m := new(Model)
	if err := readJSON(path, kindModel, m); err != nil {
		return nil, err
	}
	return m, nil
}
