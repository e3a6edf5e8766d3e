package ns2

import (
	"bytes"
	"math"
	"regexp"
	"strconv"

	"beaconry/ingest/internal/source"
	"beaconry/internal/text"
)

type verb uint8

const (
	unknown verb = iota
	place        // $node_(i) set X_ v
	move         // $ns_ at t "$node_(i) setdest x y speed"
	leap         // $ns_ at t "$node_(i) set X_ v"
	start        // $ns_ at t "$g(i) start"
	stop         // $ns_ at t "$g(i) stop"
)

// A statement is a line of a script.
type statement struct {
	at   float64
	args [3]float64 // x, y and speed; or the value that is set
	node int32
	axis uint8 // 0 to 2 for X_ to Z_
	verb verb
}

// parse returns the statement, the number of its node as written, and what
// ns-3 would have against it, if anything. It is blank for an empty line.
func parse(line []byte, words [][]byte) (s statement, node []byte, objection string, blank bool) {
	line, _, _ = bytes.Cut(line, []byte{'#'})
	for word := range bytes.FieldsFuncSeq(line, func(r rune) bool { return r <= ' ' || r == '"' || r == ';' || r == '\u00a0' }) {
		if words = append(words, word); len(words) > 8 {
			break
		}
	}
	if len(words) == 0 {
		return s, nil, "", true
	}
	timed, ok := len(words) > 3 && string(words[0]) == "$ns_" && string(words[1]) == "at", true
	if timed {
		s.at, ok = text.ParseFloat(words[2])
		words = words[3:]
	}
	_, node, _ = bytes.Cut(bytes.TrimSuffix(words[0], []byte{')'}), []byte{'('})
	numbers := s.classify(words, timed)
	for i, word := range numbers {
		v, isNumber := text.ParseFloat(word)
		s.args[i], ok = v, ok && isNumber && math.Abs(v) < 1e9
	}
	switch {
	case s.verb == unknown || len(node) == 0:
		objection = "of another kind"
	case len(bytes.Trim(node, "0123456789")) > 0:
		objection = "whose node is not a whole number"
	case !ok || !(s.at >= 0 && s.at < source.MaxResampled):
		objection = "with an impossible number"
	}
	for len(node) > 1 && node[0] == '0' {
		node = node[1:]
	}
	return s, node, objection, false
}

// classify sets the verb and returns its numbers.
func (s *statement) classify(words [][]byte, timed bool) [][]byte {
	switch {
	case len(words) == 4 && string(words[1]) == "set" && len(words[2]) == 2 && words[2][0]-'X' < 3 && words[2][1] == '_':
		if s.verb, s.axis = place, words[2][0]-'X'; timed {
			s.verb = leap
		}
		return words[3:]
	case timed && len(words) == 5 && string(words[1]) == "setdest":
		s.verb = move
		return words[2:]
	case timed && len(words) == 2 && string(words[1]) == "start":
		s.verb = start
	case timed && len(words) == 2 && string(words[1]) == "stop":
		s.verb = stop
	}
	return nil
}

// idMark is what traceExporter puts before a node's vehicle in an activity file.
const idMark = "# SUMO-ID: "

var plainID = regexp.MustCompile(`^[^"\\\s[:cntrl:]]([^\\[:cntrl:]]*[^\\\s[:cntrl:]])?$`)

// commentedID returns the vehicle that a line's comment names, or "".
func commentedID(line []byte) string {
	_, written, _ := bytes.Cut(line, []byte(idMark))
	id := string(bytes.TrimSpace(written))
	if unquoted, err := strconv.Unquote(id); err == nil && id[0] == '"' {
		return unquoted
	}
	return id
}

// quoteID keeps an id within its comment, since ns-2 runs the file as Tcl.
func quoteID(id string) string {
	if plainID.MatchString(id) {
		return id
	}
	return strconv.Quote(id)
}
