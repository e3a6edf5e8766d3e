package xmlscan

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"beaconry/internal/testenv"
	"beaconry/internal/text"
)

var names = []string{"id", "x", "y", "speed", "lane", "time", "a_name_longer_than_two_words"}

// scanned lists the tags of a document and the named attributes of each.
func scanned(t testing.TB, document string) ([]string, error) {
	f, err := text.New(t.Context(), "f", strings.NewReader(document), text.Options{})
	if err != nil {
		return nil, err
	}
	s := New(f, names...)
	defer s.Close()
	var tags []string
	for s.Next() {
		if s.Kind == Start || s.Kind == Empty {
			tags = append(tags, "<"+string(s.Name))
			for key, name := range names {
				if v := s.Attr(key); v != nil {
					tags = append(tags, name+"="+string(v))
				}
			}
		}
		if s.Kind == End || s.Kind == Empty {
			tags = append(tags, ">"+string(s.Name))
		}
	}
	return tags, s.Err()
}

// decoded is scanned by way of encoding/xml.
func decoded(document string) (tags []string, err error) {
	full := func(n xml.Name) string {
		if n.Space == "" {
			return n.Local
		}
		return n.Space + ":" + n.Local
	}
	for d := xml.NewDecoder(strings.NewReader(document)); ; {
		token, err := d.RawToken()
		if errors.Is(err, io.EOF) {
			return tags, nil
		} else if err != nil {
			return nil, err
		}
		switch e := token.(type) {
		case xml.StartElement:
			tags = append(tags, "<"+full(e.Name))
			for _, name := range names {
				if i := slices.IndexFunc(e.Attr, func(a xml.Attr) bool { return full(a.Name) == name }); i >= 0 {
					tags = append(tags, name+"="+e.Attr[i].Value)
				}
			}
		case xml.EndElement:
			tags = append(tags, ">"+full(e.Name))
		}
	}
}

func agree(t *testing.T, document string) error {
	got, err := scanned(t, document)
	want, wantErr := decoded(document)
	if err == nil && wantErr == nil && !slices.Equal(got, want) {
		return fmt.Errorf("got %.40q, and encoding/xml %.40q", got, want)
	}
	return errors.Join(err, wantErr)
}

func TestAgreesWithEncodingXMLOnSUMOsOutput(t *testing.T) {
	for _, name := range []string{"highway.fcd.xml.gz", "highway/highway.net.xml"} {
		document, _, err := text.ReadFile(t.Context(), filepath.Join(testenv.Root(t), "traces", name))
		if err = errors.Join(err, agree(t, string(document))); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func element(t *rapid.T, depth int) string {
	pick := func(choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "") }
	name := pick("vehicle", "v", "ns:é")
	out := "<" + name
	for _, attribute := range rapid.Permutation(append([]string{"other", "xx"}, names...)).Draw(t, "")[:rapid.IntRange(0, 5).Draw(t, "")] {
		quote := pick(`"`, `"`, "'")
		value := rapid.StringMatching(`([a-z0-9.ü>/ !#'"=-]|&amp;|&lt;|&quot;|&#65;|&#x20AC;){0,12}`).Draw(t, "")
		out += pick(" ", " ", "\n\t") + attribute + pick("=", "=", " = ") + quote + strings.ReplaceAll(value, quote, "") + quote
	}
	if out += pick("", " "); depth == 0 {
		return out + "/>"
	}
	out += ">"
	for range rapid.IntRange(0, 4).Draw(t, "") {
		out += pick("", "\r\n  ", "<!-- <a b='> -->", "<?pi >?>") + element(t, rapid.IntRange(0, depth-1).Draw(t, ""))
	}
	return out + "</" + name + pick(">", " >")
}

func TestAgreesWithEncodingXMLWhereverTheBufferEnds(t *testing.T) {
	testenv.SeedRapid(t)
	rapid.Check(t, func(r *rapid.T) {
		document := element(r, 2)
		split := rapid.IntRange(1, len(document)-1).Draw(r, "split")
		if err := agree(t, strings.Repeat(" ", chunkSize-split)+document); err != nil {
			r.Fatal(err)
		}
		if _, err := scanned(t, strings.ToValidUTF8(document[:split], "")); !errors.Is(err, text.ErrCut) {
			r.Fatalf("cut after %q: %v", document[:split], err)
		}
	})
}

func TestMalformed(t *testing.T) {
	for document, message := range map[string]string{
		"<a>\n</b>":               "f:2: </b> stands where <a> should be closed",
		"<a/>\n<a/>":              "f:2: <a> follows the end",
		`<a x="1" x="2"/>`:        "given twice",
		`<a x=1/>`:                "unexpected",
		`<a x="&nbsp;"/>`:         "unknown entity",
		"<a><b x=\"1\x00\x00\x00": "cut off",
	} {
		if _, err := scanned(t, document); err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("%q: got %v, want %s", document, err, message)
		}
	}
}

func FuzzAgainstEncodingXML(f *testing.F) {
	f.Add(`<?xml version="1.0"?><!-- c --><a time='1'><v id="a&amp;" x="1" y = "2"/><v id="b" x="3"></v></a>`)
	f.Fuzz(func(t *testing.T, document string) {
		got, err := scanned(t, document)
		if want, wantErr := decoded(document); err == nil && wantErr == nil && !slices.Equal(got, want) {
			t.Errorf("got %q, and encoding/xml %q", got, want)
		}
	})
}
