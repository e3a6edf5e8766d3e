package xmlscan

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"unicode/utf8"
)

const unwanted = 63 // the key of the attributes that the caller did not name

type attributes struct {
	names   []string
	present uint64
	spans   [unwanted + 1]struct{ from, to int32 } // in buf, or in decoded if negative
	decoded []byte
	// expected holds how each attribute began in the last tag. The next tag is
	// nearly always alike, so that its names need not be scanned or looked up.
	expected [32]opening
}

// An opening is the text before a value, such as ` speed="`, as two masked words.
type opening struct {
	words, masks [2]uint64
	length       int
	key          uint
}

// Attr returns the value of the attribute with the key'th name, and nil if the tag lacks it.
func (s *Scanner) Attr(key int) []byte {
	if s.present>>uint(key&unwanted)&1 == 0 {
		return nil
	}
	span := s.spans[key&unwanted]
	if span.from < 0 {
		return s.decoded[^span.from:span.to]
	}
	return s.buf[span.from:span.to]
}

// scanAttributes returns the position of the / or > that follows them.
func (s *Scanner) scanAttributes(i int) (int, error) {
	b := s.buf
	s.present, s.decoded = 0, s.decoded[:0]
	for n := 0; b[i] != '/' && b[i] != '>'; n++ {
		o, next := &s.expected[n%len(s.expected)], b[i:i+16]
		if o.length == 0 || binary.LittleEndian.Uint64(next)&o.masks[0] != o.words[0] || binary.LittleEndian.Uint64(next[8:])&o.masks[1] != o.words[1] {
			if j := s.skipSpace(i); b[j] == '/' || b[j] == '>' {
				return j, nil
			}
			if err := s.learn(o, i); err != nil {
				return 0, err
			}
		}
		from := i + o.length
		quote, key := b[from-1], o.key&unwanted
		if s.present>>key&1 != 0 && key != unwanted {
			return 0, fmt.Errorf("the attribute %s is given twice", s.names[key])
		}
		s.present |= 1 << key
		i = endOfPlain(b, from)
		s.spans[key].from, s.spans[key].to = int32(from), int32(i)
		if b[i] != quote {
			var err error
			if i, err = s.decodeValue(from, key); err != nil {
				return 0, err
			}
		}
		i++
	}
	return i, nil
}

// endOfPlain returns the position of the first byte that is < or below (, which
// takes in both quotes, & and the zeros of the slack. It tests eight at a time.
func endOfPlain(b []byte, i int) int {
	const ones = 0x0101010101010101
	for ; ; i += 8 {
		w := binary.LittleEndian.Uint64(b[i:])
		if found := ((w - ones*'(') | (w ^ ones*'<' - ones)) &^ w & (ones * 0x80); found != 0 {
			return i + bits.TrailingZeros64(found)/8
		}
	}
}

// learn reads the opening of an attribute that was not expected.
func (s *Scanner) learn(o *opening, start int) error {
	from := s.skipSpace(start)
	to := s.skipName(from)
	i := s.skipSpace(to)
	if to == from || s.buf[i] != '=' {
		return s.unexpected(i)
	}
	if i = s.skipSpace(i + 1); s.buf[i] != '"' && s.buf[i] != '\'' {
		return s.unexpected(i)
	}
	*o = opening{length: i + 1 - start, key: unwanted}
	if key := slices.IndexFunc(s.names, func(name string) bool { return name == string(s.buf[from:to]) }); key >= 0 {
		o.key = uint(key)
	}
	if o.length > 16 {
		o.words[0] = 1 // matches nothing
		return nil
	}
	for j, c := range s.buf[start : i+1] {
		o.words[j/8] |= uint64(c) << (j % 8 * 8)
		o.masks[j/8] |= 0xff << (j % 8 * 8)
	}
	return nil
}

// decodeValue reads a value that may hold entities, and returns the position of its closing quote.
func (s *Scanner) decodeValue(from int, key uint) (int, error) {
	value, _, closed := bytes.Cut(s.buf[from:s.end], s.buf[from-1:from])
	if i := bytes.IndexByte(value, '<'); i >= 0 {
		return 0, s.unexpected(from + i)
	}
	if !closed {
		return 0, errShort
	}
	end, start := from+len(value), len(s.decoded)
	for {
		plain, rest, found := bytes.Cut(value, []byte{'&'})
		if s.decoded = append(s.decoded, plain...); !found {
			break
		}
		name, rest, found := bytes.Cut(rest, []byte{';'})
		r, ok := entity(string(name))
		if !found || !ok {
			return 0, fmt.Errorf("unknown entity &%.20s; write & as &amp;", name)
		}
		s.decoded, value = utf8.AppendRune(s.decoded, r), rest
	}
	s.spans[key].from, s.spans[key].to = ^int32(start), int32(len(s.decoded))
	return end, nil
}

var entities = map[string]rune{"amp": '&', "lt": '<', "gt": '>', "quot": '"', "apos": '\''}

func entity(name string) (rune, bool) {
	if len(name) < 2 || name[0] != '#' {
		r, ok := entities[name]
		return r, ok
	}
	digits, base := name[1:], 10
	if digits[0] == 'x' {
		digits, base = digits[1:], 16
	}
	code, err := strconv.ParseUint(digits, base, 31)
	return rune(code), err == nil && code <= utf8.MaxRune
}
