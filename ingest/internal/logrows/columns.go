// Package logrows turns rows with named columns into records. It serves
// delimited text and JSON Lines alike.
package logrows

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"beaconry/ingest/internal/beacon"
	"beaconry/internal/fault"
	"beaconry/internal/text"
)

// Rows is a table being read. Column -1 is empty.
type Rows interface {
	Next() bool
	Cell(column int) []byte
	Float(column int) (float64, error)
	Int(column int) (int64, error)
	Time(column int, unit time.Duration) (time.Duration, text.TimeForm, error)
	Errorf(format string, args ...any) error
	Err() error
}

type role int

const (
	stamp role = iota
	sender
	receiver
	stream
	counter
	hop
	distance
	pir
	received
	lost
	direction
	lat
	lon
	receiverLat
	receiverLon
	x
	y
	receiverX
	receiverY
	roles
)

// usualNames holds each role's own name and then others that are taken for it.
// They are compared without case and underscores.
var usualNames = [roles]string{
	stamp:       "time rx_time recv_time receive_time reception_time time_rx t_rx rx_timestamp timestamp t ts datetime epoch unix_time frame.time_epoch tx_time send_time tx_timestamp time_tx t_tx",
	sender:      "sender sender_id src src_id source source_id tx_id tx_node transmitter station_id src_mac wlan.sa wlan.ta from",
	receiver:    "receiver receiver_id rx_id rx_node recv_id dst dest destination",
	stream:      "stream stream_id msg_type message_type psid",
	counter:     "seq seq_no seq_num seq_number seq_nr sequence sequence_no sequence_number counter msg_cnt msg_count sn packet_id pkt_id wlan.seq",
	hop:         "hop hops",
	distance:    "distance dist",
	pir:         "pir ipg",
	received:    "received delivered success rx_ok",
	lost:        "lost dropped",
	direction:   "direction dir event",
	lat:         "lat sender_lat tx_lat src_lat latitude",
	lon:         "lon sender_lon tx_lon src_lon longitude long lng sender_long tx_long",
	receiverLat: "receiver_lat rx_lat own_lat ego_lat",
	receiverLon: "receiver_lon rx_lon own_lon ego_lon receiver_long rx_long",
	x:           "x sender_x tx_x",
	y:           "y sender_y tx_y",
	receiverX:   "receiver_x rx_x",
	receiverY:   "receiver_y rx_y",
}

// Roles lists what --columns may name.
func Roles() []string {
	names := make([]string, roles)
	for r, usual := range usualNames {
		names[r], _, _ = strings.Cut(usual, " ")
	}
	return names
}

var (
	timeUnits = map[string]time.Duration{"s": time.Second, "sec": time.Second, "secs": time.Second, "seconds": time.Second,
		"ms": time.Millisecond, "msec": time.Millisecond, "millis": time.Millisecond, "milliseconds": time.Millisecond,
		"us": time.Microsecond, "µs": time.Microsecond, "μs": time.Microsecond, "usec": time.Microsecond, "microseconds": time.Microsecond,
		"ns": time.Nanosecond, "nsec": time.Nanosecond, "nanoseconds": time.Nanosecond, "min": time.Minute}
	lengthUnits = map[string]float64{"m": 1, "metres": 1, "meters": 1, "km": 1000, "cm": 0.01, "ft": 0.3048, "feet": 0.3048, "mi": 1609.344}
)

// splitUnit takes a unit off the end of a key such as time_ms.
func splitUnit(key string) (name, unit string) {
	if i := strings.LastIndexByte(key, '_'); i > 0 {
		if unit = key[i+1:]; timeUnits[unit] != 0 || lengthUnits[unit] != 0 || unit == "deg" {
			return key[:i], unit
		}
	}
	return key, ""
}

func unitOf(c text.Column) string {
	if _, suffix := splitUnit(c.Key); c.Unit == "" {
		return suffix
	}
	return strings.ToLower(c.Unit)
}

var separators = strings.NewReplacer("_", "", ".", "")

// usualKeys gives the role of each usual name, and its rank among the role's names.
var usualKeys = func() map[string][2]int {
	keys := map[string][2]int{}
	for r, names := range usualNames {
		for rank, name := range strings.Fields(names) {
			keys[separators.Replace(name)] = [2]int{r, rank}
		}
	}
	return keys
}()

// usualRole returns what a key usually holds. A lower rank is a surer name. The key
// of a nested object counts by its last part, after all whole keys.
func usualRole(key string) (r role, rank int, ok bool) {
	key, _ = splitUnit(key)
	found, ok := usualKeys[separators.Replace(key)]
	if dot := strings.LastIndexByte(key, '.'); !ok && dot >= 0 {
		found, ok = usualKeys[separators.Replace(key[dot+1:])]
		found[1] += len(usualKeys)
	}
	return role(found[0]), found[1], ok
}

// usual returns the position of the column that has the surest name for a role, or -1.
func usual(wanted role, columns []text.Column) int {
	best, bestRank := -1, 0
	for i, c := range columns {
		if r, rank, ok := usualRole(c.Key); ok && r == wanted && (best < 0 || rank < bestRank) {
			best, bestRank = i, rank
		}
	}
	return best
}

// Known returns the test for the keys of the columns that have a use.
func Known(named map[string]string) func(key string) bool {
	given := map[string]bool{}
	for _, name := range named {
		given[text.Key(name)] = true
	}
	return func(key string) bool {
		_, _, usual := usualRole(key)
		return usual || given[key]
	}
}

// A layout holds each role's column, or -1.
type layout [roles]int

func findColumns(in *beacon.Input, columns []text.Column) (at layout, err error) {
	for _, c := range columns {
		in.Names = append(in.Names, c.Name)
	}
	for r, name := range Roles() {
		given, ok := in.Columns[name]
		if at[r] = -1; !ok || given == "" {
			continue
		}
		if at[r] = named(given, columns, in.Columns); at[r] >= 0 {
			continue
		}
		if !in.TransmitLog && !slices.Contains([]role{sender, receiver, stream}, role(r)) {
			return at, fault.Usage("%w", in.File.Errorf(1, "there is no column %q for %s; %s", given, name, fault.Suggest(given, in.Names)))
		}
		in.Absent = append(in.Absent, name)
	}
	for r, name := range Roles() {
		if given, ok := in.Columns[name]; at[r] < 0 && (!ok || given != "") {
			if i := usual(role(r), columns); !slices.Contains(at[:], i) {
				at[r] = i
			}
		}
	}
	return at, nil
}

// named finds a column by its name or number. Numbers count from 1, unless one of all those given is 0.
func named(name string, columns []text.Column, all map[string]string) int {
	if n, err := strconv.Atoi(name); err == nil {
		if !slices.Contains(slices.Collect(maps.Values(all)), "0") {
			n--
		}
		if n >= 0 && n < len(columns) {
			return n
		}
	}
	if i := slices.IndexFunc(columns, func(c text.Column) bool { return c.Name == name }); i >= 0 {
		return i
	}
	return slices.IndexFunc(columns, func(c text.Column) bool { return c.Key == text.Key(name) })
}
