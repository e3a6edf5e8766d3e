package replay

import (
	"slices"

	"beaconry/internal/fault"
	"beaconry/replay/metric"
)

// A Shard is one of Count parts of a replication, which count different senders. Where links are
// independent, the parts' tallies add up to those of the whole. The zero Shard is the whole.
type Shard struct{ Number, Count int }

// sampling is what the World knows of the senders that do not count.
type sampling struct {
	sampleKey uint64
	sampled   int  // vehicles so far
	unheard   bool // nothing depends on their frames, so the channel does not get them
}

// Counted reports whether a vehicle's beacons are among those that Measure.Sample and the Shard choose.
func (w *World) Counted(n Node) bool { return w.space.Bodies[n].Counted }

// choose decides whether a vehicle that enters is Counted. Roadside units are few, so all are sampled.
func (w *World) choose(n Node) {
	serial, shard := w.Serial(n), w.setup.Shard
	sampled := !w.setup.Measure.Sampled() || !w.traffic.Beacons || w.IsUnit(n) || Uniform(Mix(w.sampleKey, uint64(serial))) < w.setup.Measure.Sample
	if sampled {
		w.sampled++
	}
	w.space.Bodies[n].Counted = sampled && serial%max(shard.Count, 1) == shard.Number
}

// startSampling needs the medium and the meters.
func (w *World) startSampling() error {
	w.sampleKey = w.seed.Key("sample")
	if w.setup.Measure.Sampled() && !w.traffic.Beacons {
		w.Warn("measure.sample needs beacons, which this protocol does not send, so all vehicles count")
	}
	if !w.setup.Measure.Sampled() && w.setup.Shard.Count <= 1 {
		w.space.ObserveAll = true // which spares the hot loops a look at each vehicle
		return nil
	}
	_, independent := w.medium.(interface{ IndependentLinks() })
	others := w.meters.all
	if w.records != nil {
		others = others[1:]
	}
	watched := w.space.ObserveAll || slices.ContainsFunc(others, func(m metric.Meter) bool { return m.Sent != nil || m.Delivered != nil })
	switch w.unheard = independent && w.traffic.Independent && !watched; {
	case w.unheard || w.setup.Shard.Count <= 1:
		return nil
	case !independent:
		return fault.Usage("shards: on this channel the senders affect each other; use a chain, or remove shards and try measure.sample")
	}
	return fault.Usage("shards: the protocol or a metric needs all senders at once; remove shards, and try measure.sample")
}

// fewestSampled is how many senders a replication needs, to be more than a few cases.
const fewestSampled = 5

func (w *World) checkSample() {
	if w.setup.Measure.Sampled() && w.traffic.Beacons && float64(w.sampled)*w.traffic.Equipment < fewestSampled {
		w.Warn("measure.sample leaves fewer than %d senders in a replication, so its figures may be far from the exact ones; raise it, or use many replications", fewestSampled)
	}
}

// An idleAgent stands in for one whose frames would have no effect.
type idleAgent struct{}

func (idleAgent) Receive(*Frame) {}
func (idleAgent) Timer(int)      {}
func (idleAgent) Leave()         {}
