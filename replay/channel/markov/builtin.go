package markov

import (
	"math"
	"slices"

	"beaconry/internal/builtin"
	"beaconry/internal/fault"
	"beaconry/internal/sequence"
	"beaconry/table"
)

// Builtins lists the names of the models that come with the program.
func Builtins() []string { return append(builtin.Models(), "clear", "congested") }

// Builtin returns a model that comes with the program. Its Notes give its origin and limits.
func Builtin(name string) (*Model, error) {
	switch {
	case slices.Contains(builtin.Models(), name):
		m, err := builtin.Model(name)
		return (*Model)(m), err
	case name == "clear":
		return clearModel(), nil
	case name == "congested":
		return congestedModel(), nil
	case slices.Contains(builtin.Radios(), name):
		return nil, fault.Usage("%s is a radio and no chain; a pipeline takes it as {dot11p: {calibration: {builtin: %[1]s}}}", name)
	}
	return nil, fault.Usage("there is no built-in model %q; %s", name, fault.Suggest(name, Builtins()))
}

// clearModel takes from section VI-A of the paper the share of PIRs of 1 s or more at hops 2 to 4.
func clearModel() *Model {
	// Such a PIR is one loss after a reception, and eight more after that.
	withLongGaps := func(share, stay float64) []float64 { return []float64{1 - math.Pow(share/(1-stay), 1.0/8), stay} }
	m := inventedModel("Synthetic: first-order chains for hops 1 to 4 with the shares of PIR >= 1 s that Librino, Renda and Santi " +
		"quote for a clear 802.11p channel (negligible, 1e-4, 1e-4, 0.1); all else is invented")
	m.Classes = hopClasses("", []float64{0.8, 0.98}, withLongGaps(1e-4, 0.95), withLongGaps(1e-4, 0.9), withLongGaps(0.1, 0.7))
	return m
}

// congestedModel has the levels and the reach of section VI-B, whose text quotes no rates.
func congestedModel() *Model {
	m := inventedModel("Synthetic: first-order chains for the three busy ratios (18%, 24%, 29%) and the two hops at which " +
		"Librino, Renda and Santi measured a congested 802.11p channel; the probabilities are invented")
	m.Label = "congestion"
	m.Classes = slices.Concat(
		hopClasses("cbt18", []float64{0.5, 0.95}, []float64{0.15, 0.8}),
		hopClasses("cbt24", []float64{0.4, 0.92}, []float64{0.08, 0.75}),
		hopClasses("cbt29", []float64{0.3, 0.9}, []float64{0.03, 0.7}))
	return m
}

func inventedModel(note string) *Model {
	return &Model{Meta: table.Meta{Synthetic: true, Notes: []string{note}}, Period: 0.1, Order: 1, By: byHop}
}

func hopClasses(label string, chains ...[]float64) []table.Class {
	classes := make([]table.Class, len(chains))
	for i, p := range chains {
		classes[i] = sequence.Name(byHop, label, float64(i+1))
		classes[i].P = p
	}
	return classes
}
