package markov

import "beaconry/replay"

// A crowding compares a replication's neighbours with those of the log. A chain replays
// the load of its drive test, so in much denser traffic it flatters the radio.
type crowding struct {
	frames, samples, neighbours int
}

// crowdingStride is a prime, so that the samples do not all fall on one sender.
const crowdingStride = 509

// sample counts the neighbours that the channel serves, for some of the frames.
func (m *medium) sample(f *replay.Frame) {
	c := m.crowding
	if c == nil || !m.world.Counting() {
		return
	}
	if c.frames++; c.frames%crowdingStride != 1 {
		return
	}
	c.samples++
	for _, l := range m.world.Links(f.From) {
		if m.class(l.Distance, l.Hop, l.Equipped) >= 0 {
			c.neighbours++
		}
	}
}

// watchCrowding returns nil if it is not known how many senders the log had.
func watchCrowding(w *replay.World, logged int) *crowding {
	if logged == 0 {
		return nil
	}
	c, limit := new(crowding), 3*logged+5
	w.AtEnd(func() {
		if c.neighbours > limit*c.samples {
			w.Warn("a vehicle has more than %d neighbours on average, and the channel's log had at most %d at a time; the channel does not react to load, "+
				"so these figures leave out the collisions of so many; a radio from 'beaconry calibrate' on dot11p has them", limit, logged)
		}
	})
	return c
}
