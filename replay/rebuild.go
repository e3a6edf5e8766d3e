package replay

import (
	"slices"

	"beaconry/replay/internal/kernel"
)

type candidate struct {
	node     Node
	distance float32
}

// rebuild makes a vehicle's list anew. Links that remain keep their state.
func (w *World) rebuild(n Node) {
	v, next := w.vehicles[n], &w.rebuilt
	v.skin = min(skin, max(leastSkin, 2*w.topSpeed*listLife.Seconds()))
	found, before := w.candidates(n, w.reach+v.skin), w.directory(&v.list)
	next.resize(len(found), len(v.view) > 0)
	kept := w.emptySets(&v.list)
	for i := range next.groups {
		g, first := &next.groups[i], i*kernel.GroupSize
		g.Len, g.Streaks, g.Watched = min(kernel.GroupSize, len(found)-first), 0, 0
		accounts := next.accounts[first:][:g.Len]
		for k, c := range found[first:][:g.Len] {
			k, radio := k%kernel.GroupSize, w.radios[c.node]
			g.Peer[k], g.Radio[k], g.Distance[k] = int32(c.node), radio, c.distance
			if at := before.find(c.node); at >= 0 {
				if old, j := v.at(at); old.Radio[j] == radio || old.Radio[j] == ^radio {
					g.Bin[k], g.Hop[k], g.State[k], accounts[k] = old.Bin[j], old.Hop[j], old.State[j], v.accounts[at]
					g.Streaks |= old.Streaks >> j & 1 << k
					g.Watched |= old.Watched >> j & 1 << k
					kept[uint(at)/kernel.GroupSize] |= 1 << j
					if len(next.view) > 0 {
						next.view[first+k] = v.view[at]
					}
					continue
				}
			}
			g.Bin[k], g.Hop[k], g.State[k], accounts[k] = outOfScope, 0, kernel.Unstarted, v.adopt(g.Serial(k))
		}
		g.Pad()
	}
	if w.awareness != nil {
		w.awareness.retire(n, kept)
	}
	v.groups, v.accounts, v.view = replace(v.groups, next.groups), replace(v.accounts, next.accounts), replace(v.view, next.view)
	v.slots, v.stale, v.population, v.builtDrift, v.builtAt = v.slots[:0], false, w.population, w.driftNow(), w.now
}

func (l *list) resize(links int, viewed bool) {
	groups := (links + kernel.GroupSize - 1) / kernel.GroupSize
	l.groups, l.accounts, l.view = slices.Grow(l.groups[:0], groups)[:groups], slices.Grow(l.accounts[:0], links)[:links], l.view[:0]
	if viewed {
		l.view = append(l.view, make([]Link, links)...)
	}
}

// replace copies a slice into the room of another, which grows by less than append would make it.
func replace[T any](room, values []T) []T {
	if cap(room) < len(values) {
		room = make([]T, 0, len(values)+len(values)/4)
	}
	return append(room[:0], values...)
}

// emptySets returns a set of links for each group of a list. They are valid until the next call.
func (w *World) emptySets(l *list) []uint64 {
	w.sets = append(w.sets[:0], make([]uint64, len(l.groups))...)
	return w.sets
}

// candidates returns the vehicles that belong in n's list. A counting sort puts
// them roughly in order of distance, which makes the branches of every later
// pass predictable.
func (w *World) candidates(n Node, radius float64) []candidate {
	x, y := w.Position(n)
	w.nearby = w.around(w.nearby[:0], x, y, radius)
	w.squares = w.SquaredDistances(w.squares[:0], n, w.nearby)
	w.found = slices.Grow(w.found[:0], 2*len(w.nearby))
	found, count, limit := w.found[:len(w.nearby)], 0, float32(radius*radius)
	for i, m := range w.nearby {
		if found[count] = (candidate{m, w.squares[i]}); w.squares[i] <= limit && m != n {
			count++
		}
	}
	found, furthest := found[:count], float32(1)
	for i := range found {
		if found[i].distance = kernel.Root(found[i].distance); found[i].distance > furthest {
			furthest = found[i].distance
		}
	}
	const buckets = 128
	var starts [buckets + 1]int32
	scale := (buckets - 1) / furthest
	for _, c := range found {
		starts[int(c.distance*scale)+1]++
	}
	for b := range buckets {
		starts[b+1] += starts[b]
	}
	sorted := found[count : 2*count]
	for _, c := range found {
		b := int(c.distance * scale)
		sorted[starts[b]] = c
		starts[b]++
	}
	return sorted
}
