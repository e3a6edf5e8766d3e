package logrows

import (
	"math"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/columns"
)

// toReceiver leads from the role of a sender's coordinate to that of the receiver's.
const toReceiver = receiverLat - lat

// findPositions settles which columns give the two ends and their distance, and in what units.
func (p *Plan) findPositions() error {
	for r := lat; r <= y && !p.in.TransmitLog; r++ {
		p.findBothEnds(r)
	}
	inMetres := p.has(x, y, receiverX, receiverY) && !p.has(lat, lon, receiverLat, receiverLon) || !p.has(lat, lon) && !p.has(receiverLat, receiverLon)
	bothEnds := p.has(lat, lon, receiverLat, receiverLon) || p.has(x, y, receiverX, receiverY) || p.in.Receiver != nil && p.has(lat, lon)
	if bothEnds && !p.chosen[distance].Sure {
		p.drop(distance)
	}
	for r := distance; r < roles; r++ {
		c := p.chosen[r]
		unit, known := columns.UnitNamed(usual[r].Quantity, c.Unit)
		switch isLength := usual[r].Quantity == "length"; {
		case c.Index < 0, r == rssi:
		case r != distance && isLength != inMetres:
			p.drop(r)
		case known && (isLength || unit.Scale != 1 && unit.Angular):
			p.scale[r] = unit.Scale
		case !isLength:
		case c.Unit == "":
			p.scale[r] = 1
		case c.Sure:
			return p.in.File.Errorf(1, "column %s is in %q, which is no known length; use m, km, cm, ft or mi", p.header.Columns[c.Index].Name, c.Unit)
		default:
			p.drop(r)
		}
		p.strict[r] = c.Sure && (r == distance || r != rssi && bothEnds && !p.has(distance))
	}
	return nil
}

// findBothEnds gives a plain name such as latitude to the receiver, if another such as tx_latitude is the sender's.
func (p *Plan) findBothEnds(r role) {
	h := &p.header
	_, senderGiven := h.Given[usual[r].Name]
	_, receiverGiven := h.Given[usual[r+toReceiver].Name]
	if senderGiven || receiverGiven || p.at[r] < 0 || p.at[r+toReceiver] >= 0 {
		return
	}
	marked, plain := *usual[r], *usual[r]
	marked.Names, marked.Parts = "", marked.Parts[:1]
	plain.Names, plain.Parts, plain.Not = "", plain.Parts[1:], plain.Not+" "+spaced(senderWords)
	first := p.chosen[r]
	p.drop(r)
	ofSender, ofReceiver := h.Best(&marked), h.Best(&plain)
	if ofSender.Index < 0 || ofReceiver.Index < 0 || ofSender.Index == ofReceiver.Index {
		p.take(r, first)
		return
	}
	ofReceiver.Role = usual[r+toReceiver]
	p.take(r, ofSender)
	p.take(r+toReceiver, ofReceiver)
}

func (r *reader) readPositions() (err error) {
	value := func(role role) float64 {
		v, cellErr := r.rows.Float(r.at[role])
		if cellErr == nil {
			return v
		}
		if r.strict[role] && err == nil {
			err = cellErr
		}
		return math.NaN()
	}
	position := func(end role) beacon.Position {
		lat, lon, x, y := lat+end, lon+end, x+end, y+end
		switch {
		case r.at[x] >= 0:
			return beacon.InMetres(value(x)*r.scale[x], value(y)*r.scale[y])
		case r.at[lat] >= 0:
			return inDegrees(value(lat), value(lon), r.scale[lat])
		}
		return beacon.Position{}
	}
	b := &r.record
	if b.SenderAt, b.ReceiverAt = position(0), position(toReceiver); r.at[distance] >= 0 {
		b.Distance = value(distance) * r.scale[distance]
	}
	if r.at[rssi] >= 0 {
		b.RSSI = beacon.Signal(value(rssi))
	}
	return err
}

// inDegrees takes a latitude that cannot be degrees to count 1e-7 degree, as in J2735 and ETSI messages.
func inDegrees(lat, lon, scale float64) beacon.Position {
	if scale == 0 {
		if scale = 1; math.Abs(lat) > 1e5 {
			scale = 1e-7
		}
	}
	return beacon.InDegrees(beacon.Place{Lat: lat * scale, Lon: lon * scale})
}
