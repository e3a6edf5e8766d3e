package text

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"time"
	"unicode/utf8"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding/unicode"
)

var layout = Layout{List: true, Known: func(key string) bool { return key == "time" || key == "id" || key == "x" || key == "pir" }}

func tableOf(r io.Reader, o Options) (*Table, error) {
	f, err := New(context.Background(), "f", r, o)
	if err != nil {
		return nil, err
	}
	return f.Table(layout)
}

// dump reads the columns time, id and x, or the only column.
func dump(r io.Reader, o Options) (string, error) {
	t, err := tableOf(r, o)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	at, id, x := t.Index("time", "1", "pir"), t.Index("id", "2"), t.Index("x", "3")
	for at >= 0 && t.Next() {
		d, _, timeErr := t.Time(at, time.Second)
		v, err := t.Float(x)
		if err = errors.Join(timeErr, err); err != nil {
			return out.String(), err
		}
		fmt.Fprintf(&out, "%v %s %v|", d, t.Cell(id), v)
	}
	return out.String(), t.Err()
}

const (
	clean = "time,id,x\n0.5,Müller,1234.5\n1,b,-2.25\n"
	want  = "500ms Müller 1234.5|1s b -2.25|"
)

func gzipped(s string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = w.Write([]byte(s))
	_ = w.Close()
	return b.String()
}

func TestSavedFormsReadAlike(t *testing.T) {
	utf16 := func(e unicode.Endianness, bom unicode.BOMPolicy) string {
		s, _ := unicode.UTF16(e, bom).NewEncoder().String(clean)
		return s
	}
	packer, _ := zstd.NewWriter(nil)
	swap := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	for name, content := range map[string]string{
		"clean":              clean,
		"bom":                utf8BOM + clean,
		"utf-16le":           utf16(unicode.LittleEndian, unicode.UseBOM),
		"utf-16be":           utf16(unicode.BigEndian, unicode.UseBOM),
		"utf-16 unmarked":    utf16(unicode.LittleEndian, unicode.IgnoreBOM),
		"windows-1252":       swap("ü", "\xfc"),
		"crlf":               swap("\n", "\r\n"),
		"cr":                 swap("\n", "\r"),
		"no last line end":   strings.TrimSpace(clean),
		"gzip":               gzipped(clean),
		"zstd":               string(packer.EncodeAll([]byte(clean), nil)),
		"decimal commas":     swap(",", ";", ".", ","),
		"tabs and commas":    swap(",", "\t", ".", ","),
		"aligned":            swap(",", "   "),
		"padded":             swap(",", " , ", "\n", " \n"),
		"capitals":           swap("time,id,x", "Time,ID,X [m]"),
		"quoted":             `"time","id","x"` + "\n" + `"0,5","Müller","1234,5"` + "\n" + `1, "b" ,"-2,25"`,
		"thousands":          swap("1234.5", `"1,234.5"`, "-", "−"),
		"thousands points":   "time;id;x\n0,5;Müller;1.234,5\n1;b;-2,25",
		"empty rows":         swap("\n", "\n\n,,\n  \n"),
		"comments":           "# time, id and x of run 3\n" + swap("\n1,", "\n#0.7,a,3\n// note\n1,"),
		"commented header":   "# " + clean,
		"title":              "Time and x of each id, 2024\n\n" + clean,
		"details":            "Exported,2024-01-31,\nTime,12:00:00,\nRows,2,\n,,\n" + clean,
		"group names":        "when,what,what\n" + clean,
		"units":              swap("x\n", "x\ns,,m\n"),
		"sep line":           "sep=;\n" + swap(",", ";"),
		"trailing separator": swap("\n", ",\n"),
		"joined files":       swap("\n1,", "\n"+utf8BOM+"time,id,x\n1,"),
		"no header":          swap("time,id,x\n", ""),
		"title, no header":   swap("time,id,x", "Run 3"),
		"two-line cell":      "time,id,x,note\n0.5,Müller,1234.5,\"a\n\"\"b\"\"\"\n1,b,-2.25,\n",
	} {
		for _, r := range []io.Reader{strings.NewReader(content), iotest.OneByteReader(strings.NewReader(content))} {
			if got, err := dump(r, Options{}); got != want || err != nil {
				t.Errorf("%s: got %q, %v", name, got, err)
			}
		}
	}
}

func TestLists(t *testing.T) {
	for _, content := range []string{"0.1\n2\n", "0,1\n2\n", "0,1\n2,0\n", "PIR\n0,1\n2,0\n", "My run\n\npir\n0.1\n2", "0.1,\n2,\n", "# pir\n0.1\n2\n"} {
		if got, err := dump(strings.NewReader(content), Options{}); got != "100ms  NaN|2s  NaN|" || err != nil {
			t.Errorf("%q: got %q, %v", content, got, err)
		}
	}
}

func TestFaultsNameLineAndRemedy(t *testing.T) {
	for content, message := range map[string]string{
		"time;id;x\n1;a;1,234\n":                  `f:2: "1,234" in column x may have decimals or thousands; say which mark is the decimal one with --decimal`,
		"time;id;x\n1,5;a;1.234\n":                "--decimal",
		"time,id,x\n1,a,2\n2,a,2,5\n":             "f:3: the row has 4 cells for 3 columns",
		"time,id,x\n1,a\n2,a,2\n3,a,2\n":          "f:2: the row has 2 cells",
		"time,id,x\n1,a,2\n2,a":                   "f:3: the file is cut off",
		"time,id,x\n1,a,2\n#N/A,a,2\n":            `f:3: "#N/A" in column time is not a time`,
		"time,id,x\n1,a,ca. 2\n":                  "is not a number",
		"time,id,x\n01/02/2024 10:00:00,a,2\n":    "--dates day-first",
		"time,id,x\n1,a,2\n2,\"a,2\n3,a,2\n":      "f:3: a quote",
		clean + strings.Repeat("1", MaxLine+1):    "f:4: the line is longer",
		gzipped(clean)[:len(gzipped(clean))-4]:    "f:4: the file is cut off",
		gzipped(gzipped(gzipped(gzipped(clean)))): "compressed more than",
	} {
		if _, err := dump(strings.NewReader(content), Options{}); err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("%.50q: got %v, want %s", content, err, message)
		}
	}
}

func TestOptionsSettleAmbiguity(t *testing.T) {
	for o, want := range map[Options]string{
		{Decimal: "comma", Encoding: "windows-1251"}: "1s Ж 1.234|",
		{Decimal: "point", Separator: "semicolon"}:   "1s Æ 1234|",
	} {
		if got, err := dump(strings.NewReader("time;id;x\n1;\xc6;1,234\n"), o); got != want || err != nil {
			t.Errorf("%v: got %q, %v", o, got, err)
		}
	}
}

func TestOrderOfDates(t *testing.T) {
	for order, days := range map[string]time.Duration{"day-first": 31, "month-first": 1} {
		if got, err := dump(strings.NewReader("time,id,x\n01/02/1970 00:00:00,a,1\n"), Options{Dates: order}); got != fmt.Sprint(days*24*time.Hour, " a 1|") {
			t.Errorf("%s: got %q, %v", order, got, err)
		}
	}
}

func TestBadRowsCanBePassedOver(t *testing.T) {
	content := "time;id;x\n\xff\x00;\"z\n1;a;7.5\n2;a\n3;a;1,5\n4;a;2,5;9;9\n5;a;2,5\n6;a;1,250\n"
	f, _ := New(t.Context(), "f", strings.NewReader(content), Options{})
	bad, sum := 0, 0.0
	rows, _ := f.Table(Layout{Known: layout.Known, BadRow: func(error) { bad++ }})
	for rows.Next() {
		x, _ := rows.Float(2)
		sum += x
	}
	if bad != 3 || sum != 12.75 || rows.Err() != nil {
		t.Errorf("%d bad rows, sum %v, %v", bad, sum, rows.Err())
	}
}

func BenchmarkTable(b *testing.B) {
	content := "time,sender,receiver,seq,x\n" + strings.Repeat("1234.567891,12,7,101,153.25\n", 1e6)
	b.SetBytes(int64(len(content)))
	b.ReportAllocs()
	for b.Loop() {
		t, _ := tableOf(strings.NewReader(content), Options{})
		for t.Next() {
			_, _, _ = t.Time(0, time.Second)
			_, _ = t.Float(4)
		}
	}
}

func FuzzTable(f *testing.F) {
	for _, seed := range []string{clean, gzipped(clean), "sep=;\n# time;id\n\"1\";a\n", "0,1\n0,2", "time,x,y\n" + strings.Repeat("1,2.50\n", 9) + "1,2", "<a b=", "\xff\xfet\x00\n\x00"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		got, err := dump(strings.NewReader(content), Options{})
		again, errAgain := dump(iotest.OneByteReader(strings.NewReader(content)), Options{})
		if !utf8.ValidString(got) || err == nil && errAgain == nil && got != again {
			t.Errorf("got %q at once and %q byte by byte", got, again)
		}
		file, err := New(t.Context(), "f", strings.NewReader(content), Options{})
		if err != nil || file.Foreign() != nil {
			return
		}
		rows, err := file.HeadCopy().Table(Layout{Known: layout.Known, Ragged: true, BadRow: func(error) {}})
		if err != nil {
			t.Fatal(err)
		}
		for rows.Need(0, []int{0, 1, 2}); rows.Next(); {
			rows.Cell(len(rows.Columns) - 1)
		}
	})
}
