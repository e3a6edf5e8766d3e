package replay

import "beaconry/replay/internal/kernel"

// A lesson is a record that some vehicles have got at second hand.
type lesson struct {
	from Node
	record
	start, end int // of its receivers, and their places
}

// lessons wait while a crowd reads a frame, if there are so many vehicles that their
// sources are seldom in the cache. Taken together they wait for memory once at each step.
type lessons struct {
	waiting   bool
	all       []lesson
	receivers []Node
	places    []int32 // as from placesIn
}

func (m *awareness) learn(receivers []Node, serial int, r record) {
	from, ok := m.w.NodeOf(serial)
	switch ls := &m.lessons; {
	case !ok:
	case ls.waiting:
		ls.all = append(ls.all, lesson{from, r, len(ls.receivers), len(ls.receivers) + len(receivers)})
		ls.receivers = append(ls.receivers, receivers...)
		kernel.PrefetchOne(m.w.vehicles[from])
	default:
		m.teachAll(from, r, receivers, m.w.placesIn(&m.w.vehicles[from].list, receivers))
	}
}

func (m *awareness) takeLessons() {
	ls, vehicles := &m.lessons, m.w.vehicles
	ls.places = append(ls.places[:0], make([]int32, len(ls.receivers))...)
	for _, l := range ls.all {
		vehicles[l.from].roster().Prefetch(ls.receivers[l.start:l.end])
	}
	for _, l := range ls.all {
		v, places := vehicles[l.from], ls.places[l.start:l.end]
		v.byPeer.Places(places, ls.receivers[l.start:l.end])
		kernel.PrefetchEach(v.accounts, places, -1, -1)
	}
	for _, l := range ls.all {
		m.teachAll(l.from, l.record, ls.receivers[l.start:l.end], ls.places[l.start:l.end])
	}
	ls.waiting, ls.all, ls.receivers = false, ls.all[:0], ls.receivers[:0]
}

func (m *awareness) teachAll(from Node, r record, receivers []Node, places []int32) {
	s := m.w.source(from)
	for i, place := range places {
		if place > 0 {
			m.teach(&s, int(place)-1, r)
		} else if receivers[i] != from {
			m.updateDistant(&s, receivers[i], r)
		}
	}
}

// teach gives a record to the receiver of a link, if it is news.
func (m *awareness) teach(s *source, link int, r record) {
	if r.generated <= s.generated(link) {
		return
	}
	g, k := s.at(link)
	a := &s.accounts[link]
	if g.Streaks>>k&1 != 0 {
		m.endStreak(&s.beaconing, g, k, a)
	}
	if g.Bin[k] != outOfScope {
		m.accrue(s, a, true)
	}
	if a.record = r; g.Watched>>k&1 != 0 {
		m.informWatch(g, k, m.w.bodies[s.node].serial, r.generated)
	}
}
