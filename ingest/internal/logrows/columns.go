// Package logrows turns rows with named columns into records. It serves
// delimited text, JSON and Parquet alike.
package logrows

import (
	"slices"
	"strings"

	"beaconry/ingest/internal/columns"
)

type role int

// The roles are looked for in this order. Those up to direction are needed in every row.
const (
	stamp role = iota
	sender
	receiver
	stream
	counter
	pir
	received
	lost
	direction
	hop
	distance
	rssi
	lat
	lon
	x
	y
	receiverLat
	receiverLon
	receiverX
	receiverY
	roles
)

// The words that put a column at one end of the link.
const (
	senderWords   = "tx|src|source|sender|transmitter|transmitting|remote|rv|origin|peer|neighbor|neighbour"
	receiverWords = "rx|rcv|recv|receiver|receiving|dst|dest|destination|ego|own|host|hv"
	packetWords   = "msg|message|pkt|packet|beacon|bsm|cam"
)

func spaced(alternatives string) string { return strings.ReplaceAll(alternatives, "|", " ") }

// usual says how each role is known by its name.
var usual = [roles]*columns.Role{
	stamp:    stampRole(),
	sender:   stationRole("sender sender_id src src_id source source_id tx_id tx_node transmitter station_id src_mac wlan.sa wlan.ta from", senderWords, receiverWords),
	receiver: stationRole("receiver receiver_id rx_id rx_node recv_id dst dest destination", receiverWords, senderWords),
	stream:   {Name: "stream", Names: "stream stream_id msg_type message_type psid"},
	counter: {Name: "seq", Holds: columns.IsWhole,
		Names: "seq seq_no seq_num seq_number seq_nr sequence sequence_no sequence_number counter msg_cnt msg_count sn packet_id pkt_id wlan.seq"},
	pir: {Name: "pir", Quantity: "time", Names: "pir ipg", Holds: columns.IsTime},
	received: {Name: "received", Names: "received delivered success rx_ok", Holds: isFlag, Shows: someYes,
		Parts: []string{"received|delivered|success"}, Beside: "is was flag rx " + spaced(packetWords)},
	lost:      {Name: "lost", Names: "lost dropped", Holds: isFlag, Parts: []string{"is|was|flag lost|dropped"}},
	direction: {Name: "direction", Names: "direction dir event", Holds: isDirection, Parts: []string{"direction|dir|event", "tx rx"}, Beside: "type " + spaced(packetWords)},
	hop:       {Name: "hop", Names: "hop hops", Holds: columns.IsWhole},
	distance: {Name: "distance", Quantity: "length", Names: "distance dist", Holds: columns.IsNumber,
		Parts: []string{"distance|dist"}, Beside: "to from between link euclidean 2d 3d tx rx sender receiver rsu obu"},
	rssi: {Name: "rssi", Quantity: "power", Holds: columns.IsNumber, Shows: inDBm,
		Parts:  []string{"rssi|rss|rssi0|rssi1|antsignal", "rx|recv|received power|pwr|pow|level", "signal", "rf level"},
		Beside: "my rx recv received radiotap radio wlan dbm strength level power value avg mean ant antenna a 0 1 " + spaced(packetWords)},
	lat:         ofSender(columns.Latitude("lat sender_lat tx_lat src_lat latitude")),
	lon:         ofSender(columns.Longitude("lon sender_lon tx_lon src_lon longitude long lng sender_long tx_long")),
	x:           ofSender(planeRole("x sender_x tx_x", "x|easting")),
	y:           ofSender(planeRole("y sender_y tx_y", "y|northing")),
	receiverLat: ofReceiver(columns.Latitude("receiver_lat rx_lat own_lat ego_lat")),
	receiverLon: ofReceiver(columns.Longitude("receiver_lon rx_lon own_lon ego_lon receiver_long rx_long")),
	receiverX:   ofReceiver(planeRole("receiver_x rx_x", "x|easting")),
	receiverY:   ofReceiver(planeRole("receiver_y rx_y", "y|northing")),
}

func firstWord(names string) string { return strings.Fields(names)[0] }

func stampRole() *columns.Role {
	const arrival = "rx|rcv|recv|receive|received|reception|arrival|capture|logged"
	r := columns.Time("time rx_time recv_time receive_time reception_time time_rx t_rx rx_timestamp timestamp t ts datetime epoch unix_time " +
		"frame.time_epoch tx_time send_time tx_timestamp time_tx t_tx")
	r.Parts = slices.Concat([]string{arrival + " " + r.Parts[0], "generated|created at", arrival + " at"}, r.Parts)
	r.Not += " delta" // a CAM's generationDeltaTime starts again every 65 s
	return r
}

func stationRole(names, side, otherSide string) *columns.Role {
	return &columns.Role{Name: firstWord(names), Names: names, Not: spaced(otherSide), Shows: namesStations,
		Parts:  []string{side + " id|identifier|uid|mac|addr|address|name", side + " " + columns.StationWords},
		Beside: spaced(columns.IDWords+" "+columns.StationWords) + " eth wlan ip l2 gn temp temporary"}
}

func planeRole(names, parts string) *columns.Role {
	return &columns.Role{Name: firstWord(names), Quantity: "length", Names: names, Parts: []string{parts}, Holds: columns.IsNumber,
		Beside: "pos position coord loc location utm", Not: "vel velocity speed acc accel acceleration orientation angular"}
}

// ofSender makes a coordinate the sender's: first under a name that says so, and then under one that names neither end.
func ofSender(r *columns.Role) *columns.Role {
	r.Parts, r.Not = []string{senderWords + "|bsm|cam|s " + r.Parts[0], r.Parts[0]}, r.Not+" "+spaced(receiverWords)
	return r
}

func ofReceiver(r *columns.Role) *columns.Role {
	r.Name, r.Parts = firstWord(r.Names), []string{receiverWords + "|r " + r.Parts[0]}
	return r
}

// Roles lists what --columns may name.
func Roles() (names []string) {
	for _, r := range usual {
		names = append(names, r.Name)
	}
	return names
}

// Known returns the test for the keys of the columns that have a use.
func Known(named map[string]string) func(key string) bool { return columns.Known(usual[:], named) }

// namesStations reports that nearly every row has a value, and that the values repeat.
func namesStations(cells columns.Cells) bool {
	filled, _ := cells.Count(nil)
	return filled >= len(cells)*9/10 && cells.Distinct() <= max(filled/2, 1)
}

// inDBm rules out a signal on a scale of its own, such as 0 to 255. Loggers write 0 where they have none.
func inDBm(cells columns.Cells) bool {
	_, positive := cells.Count(func(c columns.Cell) bool { return c.Number > 0 })
	_, negative := cells.Count(func(c columns.Cell) bool { return c.Number < 0 })
	return negative >= positive
}

func isFlag(c columns.Cell) bool {
	_, ok := flagOf([]byte(c.Text))
	return ok
}

func someYes(cells columns.Cells) bool {
	return slices.ContainsFunc(cells, func(c columns.Cell) bool {
		yes, _ := flagOf([]byte(c.Text))
		return yes
	})
}

func isDirection(c columns.Cell) bool {
	_, ok := directionOf([]byte(c.Text))
	return ok
}

// lower returns a short cell in lower case, without allocating.
func lower(cell []byte, room *[12]byte) []byte {
	if len(cell) > len(room) {
		return nil
	}
	for i, c := range cell {
		if c >= 'A' && c <= 'Z' {
			c += 'a' - 'A'
		}
		room[i] = c
	}
	return room[:len(cell)]
}

func flagOf(cell []byte) (yes, ok bool) {
	switch string(lower(cell, new([12]byte))) {
	case "1", "1.0", "1,0", "true", "yes", "y", "t", "ok":
		return true, true
	case "0", "0.0", "0,0", "false", "no", "n", "f":
		return false, true
	}
	return false, false
}

func directionOf(cell []byte) (sent, ok bool) {
	switch string(lower(cell, new([12]byte))) {
	case "tx", "sent", "send", "out", "outgoing", "transmit", "transmitted":
		return true, true
	case "rx", "recv", "receive", "received", "in", "incoming":
		return false, true
	}
	return false, false
}
