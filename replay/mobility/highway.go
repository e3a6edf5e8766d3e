package mobility

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"time"

	"beaconry/replay"
	"beaconry/table"
)

// A Highway is a synthetic straight road with free traffic both ways. Spacing is
// Poisson, and each vehicle keeps a speed of its own. For each one that leaves
// at an end, a new one enters at the start of its lane with the same speed.
type Highway struct {
	Kind     string        `key:"kind" oneof:"divided|undivided" doc:"which of the paper's roads gives the defaults"`
	Length   float64       `key:"length" unit:"m" min:"100m" max:"1000km" doc:"the road runs from x = 0 to here"`
	Lanes    *int          `key:"lanes" min:"1" max:"16" doc:"lanes each way (default: 4 if divided, 2 if not)"`
	Density  *float64      `key:"density" unit:"/m" min:"0.001/km" max:"1000/km" doc:"vehicles in each lane (default: 5/km if divided, 25/km if not)"`
	Speed    *float64      `key:"speed" unit:"m/s" min:"1km/h" max:"500km/h" doc:"the mean speed (default: 130km/h if divided, 70km/h if not)"`
	Spread   float64       `key:"spread" unit:"%" min:"0" max:"30%" doc:"the standard deviation of speeds, as a share of the mean"`
	Duration time.Duration `key:"duration" above:"0" doc:"how long it lasts"`
}

// DefaultHighway returns the divided highway of the hazard warning study.
func DefaultHighway() Highway {
	return Highway{Kind: "divided", Length: 10_000, Spread: 0.1, Duration: 10 * time.Second}
}

func (h Highway) traffic() (lanes int, density, speed float64) {
	if h.Kind == "undivided" {
		return given(h.Lanes, 2), given(h.Density, 0.025), given(h.Speed, 70/3.6)
	}
	return given(h.Lanes, 4), given(h.Density, 0.005), given(h.Speed, 130/3.6)
}

func given[T any](value *T, otherwise T) T {
	if value != nil {
		return *value
	}
	return otherwise
}

// Check refuses a road that would not fit in memory.
func (h Highway) Check() error {
	lanes, density, _ := h.traffic()
	return checkVehicles(2 * float64(lanes) * density * h.Length)
}

// Open draws places and speeds. Speeds are normal, cut off at three deviations.
func (h Highway) Open(seed replay.Seed) (replay.Mobility, error) {
	lanes, density, speed := h.traffic()
	f := &freeFlow{end: h.Duration}
	for i, l := range carriageways(h.Length, lanes, lanes) {
		rng := seed.Rand("highway", i)
		for x := rng.ExpFloat64() / density; x < h.Length; x += rng.ExpFloat64() / density {
			f.entries = append(f.entries, entry{l, 0, x, speed * (1 + h.Spread*max(-3, min(3, rng.NormFloat64())))})
		}
	}
	return f, nil
}

// freeFlow gives each vehicle one leg, from its entry to the end of its lane.
type freeFlow struct {
	end     time.Duration
	entries []entry // in order of time
	tracks  int
}

type entry struct {
	lane
	at           time.Duration
	along, speed float64
}

func (f *freeFlow) Scene() replay.Scene { return replay.Scene{End: f.end} }
func (f *freeFlow) Close() error        { return nil }

func (f *freeFlow) Next(leg *replay.Leg) error {
	if len(f.entries) == 0 {
		return io.EOF
	}
	e := f.entries[0]
	sample := func(at time.Duration, along float64) table.Sample {
		s := e.sample(along)
		s.Time, s.Vehicle, s.Track, s.Speed = at, strconv.Itoa(f.tracks+1), f.tracks, e.speed
		return s
	}
	leaves := e.at + 1 + time.Duration((e.length-e.along)/e.speed*1e9)
	*leg = replay.Leg{From: sample(e.at, e.along), To: sample(leaves, e.length), Last: true}
	f.tracks++
	e.at, e.along = leaves, 0
	f.entries = f.entries[1:]
	if e.at < f.end {
		i, _ := slices.BinarySearchFunc(f.entries, e.at, func(e entry, t time.Duration) int { return cmp.Compare(e.at, t) })
		f.entries = slices.Insert(f.entries, i, e)
	}
	return nil
}
