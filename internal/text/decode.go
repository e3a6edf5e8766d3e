package text

import (
	"bytes"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"beaconry/internal/fault"
)

const utf8BOM = "\xef\xbb\xbf"

// Text returns the content as valid UTF-8 with LF line ends and no byte-order mark.
func (f *File) Text() io.Reader {
	if f.decoder == nil {
		f.decoder = newDecoder(f.data, f.encoding())
	}
	return f.decoder
}

// Head returns the start of what Text will return. It may end inside a line.
func (f *File) Head() []byte {
	head, _ := io.ReadAll(newDecoder(bytes.NewReader(f.peeked), f.encoding())) // memory cannot fail
	return head
}

// Warnings says what had to be guessed in the text read so far.
func (f *File) Warnings() []string {
	if f.decoder == nil || f.decoder.guessedAt == 0 {
		return nil
	}
	return []string{f.Errorf(f.decoder.guessedAt,
		"the text is not UTF-8 and was read as Windows-1252; if it is in another encoding, save it as UTF-8 or name that with --encoding").Error()}
}

var declaration = regexp.MustCompile(`^<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)["']`)

// encoding returns nil for UTF-8. What the file marks outranks the option.
func (f *File) encoding() encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(f.peeked, []byte(mark)) }
	switch {
	case starts(utf8BOM):
		return nil
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case f.options.Encoding != "":
		e, _ := namedEncoding(f.options.Encoding) // New has checked it
		return e
	case zeroEveryOther(f.peeked, 1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeroEveryOther(f.peeked, 0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	// A declaration that is legible as ASCII cannot truly be UTF-16.
	if m := declaration.FindSubmatch(f.peeked); m != nil && !bytes.HasPrefix(bytes.ToLower(m[1]), []byte("utf")) {
		e, _ := namedEncoding(string(m[1])) // an unknown one is treated as undeclared
		return e
	}
	return nil
}

// zeroEveryOther recognises UTF-16 without a byte-order mark.
func zeroEveryOther(head []byte, parity int) bool {
	head = head[:min(len(head), 128)&^1]
	pairs := 0
	for i := 0; i < len(head); i += 2 {
		if head[i+parity] == 0 && head[i+1-parity] >= '\t' {
			pairs++
		}
	}
	return pairs > 1 && pairs*10 >= len(head)/2*8
}

func namedEncoding(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	label := strings.ToLower(name)
	if alias, ok := map[string]string{"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "latin-1": "latin1"}[label]; ok {
		label = alias
	}
	e, err := htmlindex.Get(label)
	if err != nil {
		return nil, fault.Usage("unknown encoding %q; use a name such as utf-8, utf-16le, windows-1251, gbk or shift_jis", name)
	}
	return e, nil
}

// A decoder passes sound UTF-8 through at the speed of memory, and reads any
// other byte as Windows-1252.
type decoder struct {
	r         io.Reader
	in, fixed []byte
	tail      []byte // the start of a character whose end is not yet read
	out       []byte
	err       error
	started   bool
	afterCR   bool
	lines     int
	guessedAt int // the line of the first byte that was not UTF-8
}

func newDecoder(r io.Reader, e encoding.Encoding) *decoder {
	if e != nil {
		r = e.NewDecoder().Reader(r)
	}
	return &decoder{r: r, in: make([]byte, HeadSize+utf8.UTFMax)}
}

func (d *decoder) Read(p []byte) (int, error) {
	for len(d.out) == 0 {
		if d.err != nil {
			return 0, d.err
		}
		d.fill()
	}
	n := copy(p, d.out)
	d.out = d.out[n:]
	return n, nil
}

func (d *decoder) fill() {
	kept := copy(d.in, d.tail)
	n, err := d.r.Read(d.in[kept:])
	chunk := d.in[:kept+n]
	whole := len(chunk)
	if d.err = err; err == nil {
		whole = wholeCharacters(chunk)
	}
	chunk, d.tail = chunk[:whole], chunk[whole:]
	if whole == 0 {
		return
	}
	if !d.started {
		chunk, d.started = bytes.TrimPrefix(chunk, []byte(utf8BOM)), true
	}
	d.out = d.unifyLineEnds(chunk)
	if !utf8.Valid(d.out) {
		d.out = d.repair(d.out)
	}
	d.lines += bytes.Count(d.out, []byte{'\n'})
}

// wholeCharacters returns the length of b without an unfinished last character.
func wholeCharacters(b []byte) int {
	for i := len(b) - 1; i >= max(0, len(b)-utf8.UTFMax); i-- {
		if utf8.RuneStart(b[i]) {
			if !utf8.FullRune(b[i:]) {
				return i
			}
			break
		}
	}
	return len(b)
}

// unifyLineEnds turns CRLF and CR into LF, in place.
func (d *decoder) unifyLineEnds(b []byte) []byte {
	out := b[:0]
	for len(b) > 0 {
		if d.afterCR && b[0] == '\n' {
			b = b[1:]
		}
		i := bytes.IndexByte(b, '\r')
		if d.afterCR = i >= 0; !d.afterCR {
			if len(out) == 0 {
				return b
			}
			return append(out, b...)
		}
		out, b = append(append(out, b[:i]...), '\n'), b[i+1:]
	}
	return out
}

func (d *decoder) repair(b []byte) []byte {
	d.fixed = d.fixed[:0]
	for len(b) > 0 {
		r, size := utf8.DecodeRune(b)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(b[0])
			if d.guessedAt == 0 {
				d.guessedAt = d.lines + bytes.Count(d.fixed, []byte{'\n'}) + 1
			}
		}
		d.fixed, b = utf8.AppendRune(d.fixed, r), b[size:]
	}
	return d.fixed
}
