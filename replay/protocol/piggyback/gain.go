package piggyback

import "time"

// In these two strategies an entry's Mark is a guess at the time of the record
// that the vehicles further from its source hold.
func init() {
	Register(Strategy{Name: "gain", Select: byGain, Overhear: notePassed})
	Register(Strategy{Name: "nc-gain", Uses: []string{"m"}, Select: codedGain, Overhear: notePassed})
}

const (
	// trust is how much of its gain a record loses by being sent once. The frame may
	// have been lost, so the rest stays and earns a repeat when a field is idle.
	trust = 0.5
	// halvingAge is the age, in periods, at which nc-gain counts a gain by half.
	halvingAge = 10
)

func gain(e *Entry) float64 { return float64(e.Time - e.Mark) }

func (e *Entry) passed(record time.Duration) {
	if record > e.Mark {
		e.Mark += time.Duration(trust * float64(record-e.Mark))
	}
}

// notePassed counts a record as passed on if its forwarder lies beyond this
// vehicle, as seen from the source.
func notePassed(v *View, e *Entry, heard, forwarder *Record) {
	x, y := v.Own.at(forwarder.Time)
	sourceX, sourceY := heard.at(forwarder.Time)
	if (forwarder.X-x)*(x-sourceX)+(forwarder.Y-y)*(y-sourceY) > 0 {
		e.passed(heard.Time)
	}
}

// byGain sends the records that would most advance what others know.
func byGain(v *View) {
	for v.Free() > 0 {
		e := v.Best(gain)
		if !v.Add(e) {
			return
		}
		e.passed(e.Time)
	}
}

// codedGain sends the best record, and then the best of each side in turn. Each is
// coded with the best of the four nearest on the other side, which those who need
// it are likely to hold.
func codedGain(v *View) {
	near := v.neighbourhood()
	best := v.Best(discountedGain)
	for best != nil && v.Free() > 0 {
		partner := v.BestOf(near[:], func(e *Entry) float64 {
			if e.Ahead == best.Ahead || e.Age > float32(v.Config.M) {
				return Skip
			}
			return discountedGain(e)
		})
		v.AddCoded(best, partner)
		if best.passed(best.Time); partner != nil {
			partner.passed(partner.Time)
		}
		if best = v.BestOf(v.Side(!best.Ahead), discountedGain); best == nil {
			best = v.Best(discountedGain)
		}
	}
}

// discountedGain keeps a crowd of old, distant records from starving the near ones.
func discountedGain(e *Entry) float64 { return gain(e) / (halvingAge + float64(e.Age)) }
