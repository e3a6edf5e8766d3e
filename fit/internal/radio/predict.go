package radio

import (
	"cmp"
	"math"
	"math/rand/v2"

	"beaconry/internal/chain"
	"beaconry/internal/walls"
	"beaconry/table"
)

// Measured returns what each class received in each stretch.
func (d *Drive) Measured(tau float64) [][]chain.Sums {
	sums := d.newSums()
	for _, series := range d.series {
		var link listener
		for _, b := range series {
			link.hear(sums.of(b), b.received, tau)
		}
	}
	return sums.byClass
}

// Predict returns what each class would receive in each stretch, summed over several drives
// on the same route with a radio. As in the log, each series starts as if just after a reception.
func (d *Drive) Predict(p table.Propagation, tau float64) [][]chain.Sums {
	const effort, mostDrives = 1_000_000, 100 // beacons to draw
	beacons := 1
	for _, series := range d.series {
		beacons += len(series)
	}
	sums, links := d.newSums(), make([]listener, min(max(effort/beacons, 1), mostDrives))
	walled := cmp.Or(p.WallLoss/walls.WallLoss, 1)
	fading, random := newGains().of(p.NakagamiM, 0), rand.New(rand.NewPCG(1, 3))
	for _, series := range d.series {
		for k := range links {
			links[k] = listener{shadowing: p.Shadowing * random.NormFloat64()}
		}
		for _, b := range series {
			into, needed, kept := sums.of(b), walled*float64(b.obstruction)-marginOf(p, float64(b.distance)), 0.0
			if p.Shadowing > 0 {
				kept = math.Exp(-float64(b.moved) / p.ShadowingDistance)
			}
			fresh := p.Shadowing * math.Sqrt(1-kept*kept)
			for k := range links {
				l := &links[k]
				l.hear(into, random.Float64() < (1-p.ResidualLoss)*fading.at(needed-l.shadowing), tau)
				if fresh > 0 {
					l.shadowing = kept*l.shadowing + fresh*random.NormFloat64()
				}
			}
		}
	}
	return sums.byClass
}

type sums struct {
	byClass   [][]chain.Sums
	classless chain.Sums
}

func (d *Drive) newSums() *sums {
	s := &sums{byClass: make([][]chain.Sums, d.classes)}
	for i := range s.byClass {
		s.byClass[i] = make([]chain.Sums, d.stretches)
	}
	return s
}

func (s *sums) of(b beacon) *chain.Sums {
	if b.class < 0 {
		return &s.classless
	}
	return &s.byClass[b.class][b.stretch]
}

// A listener is the receiving end of a link.
type listener struct {
	lost      float64 // beacons since the last reception
	shadowing float64 // dB
}

func (l *listener) hear(into *chain.Sums, received bool, tau float64) {
	if l.lost++; received {
		l.lost = 0
		into.Received++
	}
	into.AddSlots(1, l.lost, l.lost+1, 1, tau)
}
