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
	if l := m.w.Link(from, to); l != nil {
		return l.generated
	}
	if r, ok := m.w.vehicles[from].distant[m.w.bodies[to].serial]; ok {
		return r.generated
	}
	return never
}

// adopt gives a new link what its receiver knew from before.
func (m *awareness) adopt(n Node, l *Link) {
	v := m.w.vehicles[n]
	if r, ok := v.distant[l.Serial]; ok {
		l.record = r
		delete(v.distant, l.Serial)
	}
}

// retire closes the account of a link that leaves its list.
func (m *awareness) retire(n Node, l *Link) {
	m.reassign(n, l, outOfScope)
	if l.generated != never && m.w.nodeOf[l.Serial] != nobody {
		m.remember(m.w.vehicles[n], l.Serial, l.record)
	}
}
