package table

import (
	"fmt"
	"math"
)

// A Tally holds what one replication counted towards one table. The analysis
// pools the tallies of a run's replications, row by row.
// A tally without figures is a plain listing of its keys.
type Tally struct {
	Name    string
	Keys    []Column
	Figures []Figure
	Rows    []*TallyRow

	index map[string]*TallyRow
}

// A Figure is a column that is estimated over replications.
type Figure struct {
	Name     string
	Estimate Estimate
	Level    float64 // of a Quantile, or the age in seconds that Outages speaks of
	Outages  Outages
}

// Outages says how a figure depends on long gaps between updates. Its interval then allows for their
// being rare. The figure's rows need Ages and Limits.
type Outages uint8

// The ways in which outages add to a figure.
const (
	NoOutages Outages = iota
	TimeAbove         // it is the share of time with an age above Level
	AgeAbove          // it is the mean age, which is Level on a perfect link
)

// AgeLimits say, in seconds, how great the ages of a row were and could have been.
type AgeLimits struct {
	Oldest float64 // the greatest age seen
	Window float64 // the time counted in the replication
	Length float64 // of the outages that carry the mean age, if the channel knows it; or 0
}

// An Estimate says how the sums of a figure are pooled.
type Estimate uint8

// All but Total and Quantile are the summed amounts over the summed weights.
const (
	Mean     Estimate = iota // never negative
	Signed                   // of either sign
	Share                    // between 0 and 1
	Chance                   // a Share whose weight counts trials, of which there may be few
	Total                    // the summed amounts, without an interval
	Quantile                 // of the row's Ages
)

// A Sum is an amount and the weight (time, or a count) over which it accrued.
type Sum struct{ Amount, Weight float64 }

// A TallyRow has one Sum for each figure.
type TallyRow struct {
	Key    []any
	Sums   []Sum
	Ages   []float64 // the seconds spent in each bin of AgeBin
	Limits AgeLimits
}

// Row returns the row with the key given, and adds it if it is new.
// Cells are as for Table.Add.
func (t *Tally) Row(key ...any) *TallyRow {
	row := &TallyRow{Key: make([]any, len(key))}
	for i, k := range key {
		row.Key[i] = normal(k)
	}
	id := row.ID()
	if old := t.index[id]; old != nil {
		return old
	}
	if t.index == nil {
		t.index = map[string]*TallyRow{}
	}
	row.Sums = make([]Sum, len(t.Figures))
	t.index[id], t.Rows = row, append(t.Rows, row)
	return row
}

// ID returns a text that is equal for equal keys.
func (r *TallyRow) ID() string {
	var id []byte
	for _, k := range r.Key {
		id = fmt.Appendf(id, "%#v,", k)
	}
	return string(id)
}

// Add adds to the figure at an index.
func (r *TallyRow) Add(figure int, amount, weight float64) {
	r.Sums[figure].Amount += amount
	r.Sums[figure].Weight += weight
}

// Age bins are 10 ms wide at first, so that multiples of the usual beacon
// periods fall on edges. From linearBins on they widen, octaveBins to a doubling.
const (
	binsPerSecond = 100
	linearBins    = 256
	octaveShift   = 4
	octaveBins    = 1 << octaveShift
)

// AgeBin returns the bin of an age in seconds.
func AgeBin(age float64) int {
	x := age * binsPerSecond
	if x < linearBins {
		return int(x)
	}
	return linearBins + int((math.Float64bits(x)-math.Float64bits(linearBins))>>(52-octaveShift))
}

// AgeEdge returns the lower edge of a bin in seconds.
func AgeEdge(bin int) float64 {
	if bin < linearBins {
		return float64(bin) / binsPerSecond
	}
	bin -= linearBins
	return math.Ldexp(linearBins*(1+float64(bin%octaveBins)/octaveBins), bin/octaveBins) / binsPerSecond
}
