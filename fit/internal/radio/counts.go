package radio

import (
	"maps"
	"math"
	"slices"
)

const (
	// Beacons sent over less are not used: the error of a GPS position is as large as that.
	nearest = 5 // m
	// binRatio is the ratio of the edges of a bin of distance, which is about 1 dB wide.
	binRatio = 1.08
	// A standing link keeps its shadowing, so all the beacons that it sends within
	// standingLength together weigh no more than standingBeacons.
	standingLength  = 10 // m
	standingBeacons = 100
	// fewRSSI is too few values to use.
	fewRSSI = 100
)

// pairLags are how many beacons apart the two of a pair are.
var pairLags = [...]int{1, 2, 4, 8, 16, 32, 64, 128, 256}

// The outcomes of a single beacon, beside an RSSI in whole dBm.
const (
	lost     = math.MinInt16
	received = math.MaxInt16 // without an RSSI
)

// A single is the beacons of one bin that had one outcome.
type single struct{ bin, outcome int16 }

// A pair is the pairs of beacons with the same two probes and about the same movement between them.
// Bit 0 of passed says that the first passed its probe, and bit 1 that the second did.
type pair struct {
	first, second, lag int16
	passed             uint8
}

// A probe is the question that the beacons of a bin are asked in a pair: whether
// they were received, or else whether with an RSSI of at least level.
type probe struct {
	bin   int16
	level float64 // dBm; NaN for any
}

// A share is the weight that a stretch has in a cell.
type share struct {
	cell   int
	weight float64
}

// A mean is a weighted one.
type mean struct{ sum, weight float64 }

func (m *mean) add(value, weight float64) { m.sum, m.weight = m.sum+weight*value, m.weight+weight }
func (m mean) value() float64             { return m.sum / m.weight }

// Counts are all that the likelihood needs of a drive. Its cells are the singles and then the pairs.
type Counts struct {
	singles   []single
	pairs     []pair
	byStretch [][]share

	distances []float64 // by bin; NaN if it is empty
	probes    []probe   // two for each bin: received, and at least its median RSSI
	lags      []float64 // m

	// Beacons and Lost count those that are used, and From and To are their extreme distances.
	Beacons, Lost int
	From, To      float64
	WithRSSI      bool
}

func binOf(b beacon) int16 { return int16(math.Log(float64(b.distance)/nearest) / math.Log(binRatio)) }

// lagOf returns the class of a movement. Each is twice as long as the one before, and the first ends at 0.5 m.
func lagOf(metres float64) int16 {
	_, exponent := math.Frexp(max(metres, 0.25))
	return int16(min(exponent+1, mostLags-1))
}

const mostLags = 13

// Count counts the beacons of a drive.
func (d *Drive) Count() *Counts {
	c := &Counts{byStretch: make([][]share, d.stretches), From: math.Inf(1)}
	c.survey(d)
	k := counter{Counts: c, singleAt: map[single]int{}, pairAt: map[pair]int{}, singleWeights: map[[2]int]float64{}, pairWeights: map[[2]int]float64{},
		logDistances: make([]mean, len(c.probes)/2)}
	for _, series := range d.series {
		k.add(series)
	}
	k.finish()
	return c
}

// survey finds the range of the distances, and the probes.
func (c *Counts) survey(d *Drive) {
	var sent []int
	var levels []map[int]int // by bin, how often each RSSI was read
	all := map[int]int{}
	for _, series := range d.series {
		hasRSSI := logsRSSI(series)
		for _, b := range series {
			if b.distance < nearest {
				continue
			}
			bin := int(binOf(b))
			for len(sent) <= bin {
				sent, levels = append(sent, 0), append(levels, map[int]int{})
			}
			c.Beacons, c.From, c.To = c.Beacons+1, min(c.From, float64(b.distance)), max(c.To, float64(b.distance))
			if !b.received {
				c.Lost++
			}
			if level := int(math.Round(float64(b.rssi))); hasRSSI {
				if sent[bin]++; level != 0 {
					levels[bin][level]++
					all[level]++
				}
			}
		}
	}
	readings := 0
	for _, n := range all {
		readings += n
	}
	c.WithRSSI = readings >= fewRSSI && len(all) > 2
	// Well above the weakest readings, a beacon that is strong enough is surely received.
	safe := fromTop(all, readings*98/100) + 3
	for bin := range sent {
		median := fromTop(levels[bin], sent[bin]/2)
		if !c.WithRSSI || !(median >= safe) {
			median = math.NaN()
		}
		c.probes = append(c.probes, probe{int16(bin), math.NaN()}, probe{int16(bin), median - 0.5})
	}
}

// logsRSSI reports whether nearly all the receptions of a series have an RSSI.
func logsRSSI(series []beacon) bool {
	receptions, readings := 0, 0
	for _, b := range series {
		if b.received {
			receptions++
		}
		if b.rssi != 0 {
			readings++
		}
	}
	return readings*10 >= receptions*9
}

// fromTop returns the reading that has n above it, or NaN if there are too few.
func fromTop(readings map[int]int, n int) float64 {
	for _, level := range slices.Backward(slices.Sorted(maps.Keys(readings))) {
		if n -= readings[level]; n < 0 {
			return float64(level)
		}
	}
	return math.NaN()
}

type counter struct {
	*Counts
	singleAt                   map[single]int
	pairAt                     map[pair]int
	singleWeights, pairWeights map[[2]int]float64 // by stretch and position
	logDistances               []mean
	moved                      [mostLags]mean
}

// An answer is what a beacon brings to its pairs.
type answer struct {
	probe     int16 // negative if it is in none
	passed    uint8
	weight    float64
	travelled float64
}

func position[K comparable](at map[K]int, list *[]K, key K) int {
	i, known := at[key]
	if !known {
		i, at[key], *list = len(*list), len(*list), append(*list, key)
	}
	return i
}

func (k *counter) add(series []beacon) {
	answers, hasRSSI := weigh(series), k.WithRSSI && logsRSSI(series)
	for i, b := range series {
		a := &answers[i]
		if a.probe = -1; b.distance < nearest {
			continue
		}
		s := single{binOf(b), lost}
		if b.received {
			s.outcome, a.passed = received, 1
		}
		if hasRSSI && b.rssi != 0 {
			s.outcome = int16(math.Round(float64(b.rssi)))
		}
		k.singleWeights[[2]int{int(b.stretch), position(k.singleAt, &k.singles, s)}] += a.weight
		k.logDistances[s.bin].add(math.Log(float64(b.distance)), a.weight)
		switch level := k.probes[2*s.bin+1].level; {
		case !hasRSSI || math.IsNaN(level):
			a.probe = 2 * s.bin
		case s.outcome != received:
			if a.probe = 2*s.bin + 1; float64(s.outcome) < level {
				a.passed = 0
			}
		}
		k.addPairs(answers[:i+1], int(b.stretch))
	}
}

// weigh returns the answers of a series with their weights and places.
func weigh(series []beacon) []answer {
	answers, travelled, first := make([]answer, len(series)), 0.0, 0
	for i := range series {
		answers[i].travelled, travelled = travelled, travelled+float64(series[i].moved)
		if i+1 == len(series) || travelled-answers[first].travelled > standingLength {
			for j := first; j <= i; j++ {
				answers[j].weight = min(1, standingBeacons/float64(i+1-first))
			}
			first = i + 1
		}
	}
	return answers
}

// addPairs pairs the last beacon with earlier ones. Its pairs together weigh as much as it does.
func (k *counter) addPairs(answers []answer, stretch int) {
	last := len(answers) - 1
	for _, lag := range pairLags {
		if lag > last || answers[last].probe < 0 || answers[last-lag].probe < 0 {
			continue
		}
		a, b := answers[last-lag], answers[last]
		if a.probe > b.probe { // the order makes no difference
			a, b = b, a
		}
		moved, weight := math.Abs(b.travelled-a.travelled), min(a.weight, b.weight)/float64(len(pairLags))
		p := pair{a.probe, b.probe, lagOf(moved), a.passed | b.passed<<1}
		k.pairWeights[[2]int{stretch, position(k.pairAt, &k.pairs, p)}] += weight
		k.moved[p.lag].add(moved, weight)
	}
}

func (k *counter) finish() {
	for key, weight := range k.singleWeights {
		k.byStretch[key[0]] = append(k.byStretch[key[0]], share{key[1], weight})
	}
	for key, weight := range k.pairWeights {
		k.byStretch[key[0]] = append(k.byStretch[key[0]], share{len(k.singles) + key[1], weight})
	}
	for _, shares := range k.byStretch { // so that sums are the same every time
		slices.SortFunc(shares, func(a, b share) int { return a.cell - b.cell })
	}
	for _, m := range k.logDistances {
		k.distances = append(k.distances, math.Exp(m.value()))
	}
	for _, m := range k.moved {
		k.lags = append(k.lags, m.value())
	}
}
