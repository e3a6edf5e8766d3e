// Package markov replays Markov chains of beacon reception, or a log itself, as a channel.
// Package fit makes the chains.
package markov

import (
	"slices"
	"time"

	"beaconry/internal/chain"
	"beaconry/internal/sequence"
	"beaconry/table"
)

const (
	byNone     = sequence.ByNone
	byHop      = sequence.ByHop
	byDistance = sequence.ByDistance
)

// A Model is a stored model that can be played.
type Model table.Model

// Load reads a model that this or an earlier release saved.
func Load(path string) (*Model, error) {
	m, err := table.ReadModel(path)
	return (*Model)(m), err
}

// Save writes the model as JSON. The file appears whole or not at all.
func (m *Model) Save(path string) error { return (*table.Model)(m).Write(path) }

func (m *Model) check() error { return (*table.Model)(m).Check() }

func chainOf(c table.Class) chain.Chain { return chain.Chain{P: c.P, Tail: c.Tail} }

func (m *Model) period() time.Duration { return time.Duration(m.Period*1e9 + 0.5) }

// Labels lists the values that ChannelOptions.Label may take.
func (m *Model) Labels() []string { return labelsOf(m.Classes) }

func labelsOf(classes []table.Class) (labels []string) {
	for _, c := range classes {
		if c.Label != "" && !slices.Contains(labels, c.Label) {
			labels = append(labels, c.Label)
		}
	}
	return labels
}
