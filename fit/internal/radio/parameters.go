package radio

import (
	"math"

	"beaconry/table"
)

// The parameters.
const (
	margin = iota // dB by which the mean power at the pivot exceeds the threshold
	exponent
	breakpoint
	farExponent
	shadowing
	shadowingDistance
	nakagamiM
	residualLoss
	threshold // dBm of RSSI at which half of the beacons are received
	softness  // dB; the scale of the logistic curve around it
	parameterCount
)

// A parameter has bounds, and a weak normal penalty that holds it near a usual value where the log says nothing.
type parameter struct {
	name              string
	least, usual, top float64
	spread            float64 // of the penalty, on the scale of the search
	linear            bool    // whether it is searched as it is, and not by its logarithm
}

// parameters has usual values from the middle of what vehicular measurements report, and spreads that span all of it.
var parameters = [parameterCount]parameter{
	margin:            {"margin_db", -100, 0, 150, 50, true},
	exponent:          {"exponent", 1, 2.5, 10, 0.4, false},
	breakpoint:        {"breakpoint_m", 10, 100, 5000, 1.5, false},
	farExponent:       {"far_exponent", 1, 3.5, 20, 0.6, false},
	shadowing:         {"shadowing_db", 0.1, 4, 15, 1, false},
	shadowingDistance: {"shadowing_distance_m", 1, 25, 5000, 1.5, false},
	nakagamiM:         {"nakagami_m", 0.5, 3, 200, 1.5, false},
	residualLoss:      {"residual_loss", 1e-5, 0.01, 0.95, 3, false},
	threshold:         {"rssi_threshold_dbm", -150, table.RadioThreshold, -10, 10, true},
	softness:          {"rssi_softness_db", 0.05, 0.5, 10, 1.5, false},
}

// scaled returns a value on the scale of the search.
func (p parameter) scaled(value float64) float64 {
	if p.linear {
		return value
	}
	return math.Log(value)
}

func (p parameter) value(scaled float64) float64 {
	if p.linear {
		return scaled
	}
	return math.Exp(scaled)
}

func (p parameter) clamp(scaled float64) float64 {
	return min(max(scaled, p.scaled(p.least)), p.scaled(p.top))
}

// A vector has a number for each parameter.
type vector [parameterCount]float64

func usual() (v vector) {
	for i, p := range parameters {
		v[i] = p.scaled(p.usual)
	}
	return v
}

// A model is some of the parameters, on the scale of the search.
type model struct {
	x     vector
	has   [parameterCount]bool
	pivot float64 // m; a distance amid the data, at which the margin hardly depends on the exponents
}

// value returns 0 for a parameter that the model lacks.
func (m *model) value(i int) float64 {
	if !m.has[i] {
		return 0
	}
	return parameters[i].value(m.x[i])
}

// with returns the model with some parameters added or taken away.
func (m model) with(has bool, which ...int) model {
	for _, i := range which {
		m.has[i] = has
	}
	return m
}

func (m *model) free() (which []int) {
	for i, has := range m.has {
		if has {
			which = append(which, i)
		}
	}
	return which
}

func (m *model) propagation() table.Propagation {
	p := table.Propagation{Exponent: m.value(exponent), Breakpoint: m.value(breakpoint), FarExponent: m.value(farExponent), Shadowing: m.value(shadowing),
		ShadowingDistance: m.value(shadowingDistance), NakagamiM: m.value(nakagamiM), ResidualLoss: m.value(residualLoss)}
	p.ReferenceLoss = marginOf(p, m.pivot) - m.value(margin)
	return p
}

// marginOf returns by how many dB the mean power at a distance exceeds the threshold.
func marginOf(p table.Propagation, metres float64) float64 {
	return table.RadioPower - p.Loss(metres) - table.RadioThreshold
}
