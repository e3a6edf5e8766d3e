package replay

import (
	"beaconry/replay/internal/events"
	"beaconry/replay/internal/random"
	"beaconry/replay/internal/space"
	"beaconry/replay/metric"
)

// These types are defined below this package, since the metrics use them too.
type (
	// A Node is a small number for a vehicle that is on the road, fit to index a slice. It
	// passes to another vehicle two seconds after the first has left, at the earliest.
	Node = space.Node
	// A State is a vehicle's X, Y, Speed, Heading, Length, Road and Lane.
	State = space.State
	// A Link leads from a vehicle to a Peer, and has its Serial, Distance and Hop, whether
	// it is Equipped, and a State that belongs to the channel.
	Link = space.Link
	// A Handler's method Fire is called at the time for which World.At scheduled it.
	Handler = events.Handler
	// A Seed names one Replication. Its methods Key and Rand give a random stream for each purpose.
	Seed = random.Seed
	// A Scene is what is known of a scenario before it plays.
	Scene = metric.Scene
	// Traffic describes what a protocol sends.
	Traffic = metric.Traffic
	// A Frame is one broadcast.
	Frame = metric.Frame
	// Measure says what the metrics count.
	Measure = metric.Measure
)

// Mix returns draw number n of the SplitMix64 stream that starts at key. It lets
// a link draw for a frame without keeping a generator.
func Mix(key, n uint64) uint64 { return random.Mix(key, n) }

// Uniform maps random bits to [0, 1).
func Uniform(bits uint64) float64 { return random.Uniform(bits) }
