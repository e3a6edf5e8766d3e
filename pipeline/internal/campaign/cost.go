package campaign

import (
	"cmp"
	"math"
	"os"
	"path/filepath"
	"slices"
	"time"

	"beaconry/pipeline/internal/plan"
	"beaconry/replay"
	"beaconry/replay/mobility"
	"beaconry/replay/protocol/flood"
	"beaconry/replay/protocol/piggyback"
)

// A cost is a rough estimate, from the settings and the sizes of the input files alone.
// The constants in this file are round figures from runs on one Xeon core.
type cost struct{ seconds, bytes float64 }

func (c cost) plus(count float64, each cost) cost {
	return cost{c.seconds + count*each.seconds, c.bytes + count*each.bytes}
}

var (
	perReplication = cost{200e-6, 0}
	perVehicle     = cost{10e-6, 2400}
	perLink        = cost{0.4e-6, 200} // between two vehicles in range
	perKnownSource = cost{0, 350}      // at a vehicle that forwards records
	perPairRow     = cost{15e-6, 2200} // of awareness_by_pair
	perFrame       = cost{0.5e-6, 0}
	perReception   = cost{20e-9, 0}
	perRadioSignal = cost{80e-9, 0}
	perForwarding  = cost{300e-9, 0} // for each reception
	perIDMSecond   = cost{120e-9, 0} // of one vehicle
	perTraceRow    = cost{200e-9, 0}
	perInputByte   = cost{10e-9, 0}
)

// framesPerSecond is the work for one vehicle of a protocol without a rate or an interval, counted in frames. Others count as 1.
var framesPerSecond = map[string]float64{"hazard": 0.3, "trafficfilter": 3, "otha": 15}

// A scale is how much traffic a trace has.
type scale struct {
	vehicles, seconds float64
	road              float64 // m, over which the vehicles are spread
	idmSeconds        float64 // for which the traffic is simulated
	platoon           bool
	width             float64 // m, of a town; road is then its length
	rows              float64 // of a recorded trace
}

func scaleOf(s *source) scale {
	seconds := s.Duration.Seconds()
	switch t := s.Config.(type) {
	case *mobility.Platoon:
		return scale{vehicles: float64(t.Vehicles), seconds: seconds, road: float64(t.Vehicles) * t.MeanGap, platoon: true}
	case *mobility.Road:
		return scale{vehicles: t.Length * t.Density * float64(t.Lanes), seconds: seconds, road: t.Length}
	case *mobility.IDM:
		return scale{vehicles: t.Length * t.Density * float64(t.Lanes+t.OppositeLanes), seconds: seconds, road: t.Length, idmSeconds: t.Settle.Seconds() + seconds}
	case *mobility.Highway: // what is not given lies between the defaults of the two kinds
		return scale{vehicles: 2 * t.Length * *cmp.Or(t.Density, new(0.01)) * float64(*cmp.Or(t.Lanes, new(3))), seconds: seconds, road: t.Length}
	case *mobility.Static:
		return scale{vehicles: 7500 * t.Density, seconds: seconds, road: 5000, idmSeconds: 180}
	}
	// A file does not show its traffic before it is read, so take a busy highway.
	const vehicles, road, bytesPerVehicleSecond = 300, 3000, 300
	return scale{vehicles: vehicles, seconds: plainBytes(s.Config) / bytesPerVehicleSecond / vehicles, road: road}
}

// cost estimates one task.
func (w *work) cost() cost {
	if w.run == nil {
		return cost{0.05, 20e6}.plus(w.bytes, perInputByte)
	}
	share := 1 / float64(w.run.shards())
	if m := &w.run.Experiment.Measure; m.Sampled() {
		share *= m.Sample
	}
	return w.run.cost(share)
}

// cost estimates a replication in which a share of the senders count.
func (r *run) cost(counted float64) cost {
	traffic := r.Protocol.Config.(replay.Protocol).Traffic()
	radios, neighbours := r.radios()
	c := perReplication.plus(r.trace.scale.vehicles, perVehicle).plus(r.trace.scale.vehicles*r.trace.scale.idmSeconds, perIDMSecond).
		plus(r.trace.scale.rows, perTraceRow)
	if r.Independent() {
		radios *= counted // the others are not played
	}
	rate := cmp.Or(framesPerSecond[r.Protocol.Kind], 1)
	if p, ok := r.Protocol.Config.(*flood.Config); ok {
		rate = 1 / p.Interval.Seconds()
	}
	if traffic.Beacons {
		rate = 1 / cmp.Or(traffic.Period, 100*time.Millisecond).Seconds()
		c = c.plus(radios*neighbours, perLink).plus(r.pairRows(), perPairRow)
	}
	frames := radios * r.trace.scale.seconds * rate
	c = c.plus(frames, perFrame).plus(frames*neighbours, perReception)
	if r.OnRadio() {
		c = c.plus(frames*neighbours, perRadioSignal)
	}
	if p, ok := r.Protocol.Config.(*piggyback.Config); ok && p.Strategy != "single-hop" {
		c = c.plus(radios*neighbours, perKnownSource).plus(frames*neighbours, perForwarding)
	}
	return c
}

// radios returns how many vehicles of a run are equipped, and how many of these each has in the measured range.
func (r *run) radios() (all, neighbours float64) {
	s, reach := r.trace.scale, 500.0
	if s.platoon {
		reach = s.road
	}
	all = s.vehicles * r.Protocol.Config.(replay.Protocol).Traffic().Equipment
	across := 2 * *cmp.Or(r.Experiment.Measure.Range, &reach)
	return all, all * min(1, across/s.road) * min(1, across*math.Pi/4/s.width)
}

func (r *run) pairRows() float64 {
	if !r.Protocol.Config.(replay.Protocol).Traffic().Beacons || !r.trace.scale.platoon && !r.Experiment.Measure.Pairs {
		return 0
	}
	all, neighbours := r.radios()
	return all * neighbours
}

// plainBytes guesses how large the input files of some settings are when unpacked.
func plainBytes(settings any) (bytes float64) {
	for _, path := range plan.Paths(settings) {
		if info, err := os.Stat(path); err == nil && slices.Contains([]string{".gz", ".zst", ".parquet"}, filepath.Ext(path)) {
			bytes += 10 * float64(info.Size())
		} else if err == nil {
			bytes += float64(info.Size())
		}
	}
	return bytes
}
