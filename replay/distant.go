package replay

import (
	"maps"
	"time"
)

// updateDistant notes a record for a pair that has no link, in case it gets one.
func (m *awareness) updateDistant(from, to Node, r record) {
	w, v := m.w, m.w.vehicles[from]
	if !w.Present(to) || w.now >= w.scene.End || r.generated <= m.held(from, to) {
		return
	}
	m.inform(to, w.bodies[from].serial, r.generated)
	m.remember(v, w.bodies[to].serial, r)
}

func (m *awareness) remember(v *vehicle, receiver int32, r record) {
	if v.distant == nil {
		v.distant = map[int32]record{}
	}
	v.distant[receiver] = r
	if len(v.distant) > 2*v.distantKept+64 {
		maps.DeleteFunc(v.distant, func(serial int32, _ record) bool { return m.w.nodeOf[serial] == nobody })
		v.distantKept = len(v.distant)
	}
}

// held returns when the newest record of one vehicle at another was generated.
func (m *awareness) held(from, to Node) time.Duration {
	if i := m.w.link(from, to); i >= 0 {
		return m.w.vehicles[from].generated(i)
	}
	if r, ok := m.w.vehicles[from].distant[m.w.bodies[to].serial]; ok {
		return r.generated
	}
	return never
}

// adopt returns the account of a new link, with what its receiver knew from before.
func (b *beaconing) adopt(receiver int32) account {
	a := unknown
	if r, ok := b.distant[receiver]; ok {
		a.record = r
		delete(b.distant, receiver)
	}
	return a
}

// retire closes the account of a link that leaves its list.
func (m *awareness) retire(s *source, i int) {
	m.reassign(s, i, outOfScope)
	g, k := s.at(i)
	if r := s.accounts[i].record; r.generated != never && m.w.nodeOf[g.Serial(k)] != nobody {
		m.remember(s.vehicle, g.Serial(k), r)
	}
}
