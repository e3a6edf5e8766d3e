package replay

import (
	"time"

	"beaconry/replay/internal/roster"
)

// distant holds what is known of a vehicle beyond its list. A link's account, while
// there is one, supersedes it.
type distant struct {
	receivers roster.Roster[int32] // by serial number
	records   []record             // by their place, less 1
}

func (d *distant) recall(receiver int32) record {
	if place := d.receivers.Place(receiver); place > 0 {
		return d.records[place-1]
	}
	return record{generated: never}
}

// remember reports whether a record was news to a receiver.
func (m *awareness) remember(d *distant, receiver int32, r record) bool {
	if place := d.receivers.Place(receiver); place > 0 {
		known := &d.records[place-1]
		if r.generated <= known.generated {
			return false
		}
		*known = r
		return true
	}
	if len(d.records) == cap(d.records) {
		m.forgetDeparted(d)
	}
	d.receivers.Add(receiver)
	d.records = append(d.records, r)
	return true
}

// forgetDeparted also leaves room for half as many again, so it is seldom needed.
func (m *awareness) forgetDeparted(d *distant) {
	for i := len(d.records) - 1; i >= 0; i-- {
		if last := len(d.records) - 1; m.w.nodeOf[d.receivers.Keys()[i]] == nobody {
			d.receivers.Delete(i + 1)
			d.records[i], d.records = d.records[last], d.records[:last]
		}
	}
	if room := 8 + len(d.records)*3/2; cap(d.records) < room {
		d.records = append(make([]record, 0, room), d.records...)
	}
}

// updateDistant notes a record for a pair that has no link, in case it gets one.
func (m *awareness) updateDistant(s *source, to Node, r record) {
	w := m.w
	if b := &w.bodies[to]; b.present && w.now < w.scene.End && m.remember(&s.distant, b.serial, r) {
		m.inform(to, w.bodies[s.node].serial, r.generated)
	}
}

// held returns when the newest record of one vehicle at another was generated.
func (m *awareness) held(from, to Node) time.Duration {
	if i := m.w.link(from, to); i >= 0 {
		return m.w.vehicles[from].generated(i)
	}
	return m.w.vehicles[from].distant.recall(m.w.bodies[to].serial).generated
}

// retire closes the account of a link that leaves its list.
func (m *awareness) retire(s *source, i int) {
	m.reassign(s, i, outOfScope)
	g, k := s.at(i)
	if r := s.accounts[i].record; r.generated != never && m.w.nodeOf[g.Serial(k)] != nobody {
		m.remember(&s.distant, g.Serial(k), r)
	}
}
