package links

// findOwnRows takes a sender to be the receiver itself if it alone has no RSSI: a station does not receive its own frames.
func (r *Recording) findOwnRows() {
	type group struct {
		measured bool
		bare     []*link
	}
	groups := map[[2]string]*group{}
	for _, l := range r.links {
		key := [2]string{l.Receiver, l.Stream}
		if groups[key] == nil {
			groups[key] = &group{}
		}
		if g := groups[key]; !l.sent && 2*l.withRSSI > l.rows {
			g.measured = true
		} else if !l.sent && l.withRSSI == 0 && l.rows >= 20 {
			g.bare = append(g.bare, l)
		}
	}
	for _, l := range r.links {
		switch g := groups[[2]string{l.Receiver, l.Stream}]; {
		case !g.measured || len(g.bare) == 0 || g.bare[0] != l || r.statesLosses():
		case len(g.bare) == 1 && len(r.in.Own) == 0 && l.Receiver == "":
			l.sent = true
			r.in.Warn("%s is taken to be the receiver itself and is left out, since it alone has no RSSI; if it is another station, --columns rssi= keeps it", l.describe())
		default:
			r.in.Warn("%s has no RSSI while others do; if these are the receiver's own messages, say so with --own FILE=SENDER", l.describe())
		}
	}
}
