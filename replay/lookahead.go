package replay

import "beaconry/replay/internal/kernel"

// lookAhead fetches into the cache what the next beacons will need. They come from
// unrelated places, so in a city each would otherwise wait for memory many times.
// Each step follows the pointers that the one before has fetched.
func (w *World) lookAhead() {
	line := w.events.line[w.events.head:]
	if len(line) <= kernel.Cached {
		return
	}
	if h, ok := line[3].handler.(*hostTimer); ok {
		kernel.PrefetchOne(h)
	}
	if h, ok := line[1].handler.(*hostTimer); ok {
		kernel.PrefetchOne(w.vehicles[h.node])
		kernel.PrefetchOne(&w.followings[h.node])
	}
	if h, ok := line[0].handler.(*hostTimer); ok {
		kernel.Prefetch(w.vehicles[h.node].groups)
	}
}
