package folder

import (
	"fmt"
	"path"
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"
)

var (
	unsafe   = regexp.MustCompile(`[^\pL\pN_.=+-]+`)
	reserved = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)(\.|$)`) // devices on Windows
)

// maxRunes keeps a name below the usual limit of 255 bytes.
const maxRunes = 56

// Names turns users' text into file names that are safe on every system and differ even where letter case does not count.
type Names map[string]bool

// Take returns dir/NAME.ext for a name not yet taken.
func (n Names) Take(dir, text, ext string) string {
	runes := []rune(unsafe.ReplaceAllString(norm.NFC.String(text), "_"))
	stem := strings.Trim(string(runes[:min(len(runes), maxRunes)]), "._-")
	if stem == "" || reserved.MatchString(stem) {
		stem = "_" + stem
	}
	name := path.Join(dir, stem+ext)
	for i := 2; n[strings.ToLower(name)]; i++ {
		name = path.Join(dir, fmt.Sprintf("%s-%d%s", stem, i, ext))
	}
	n[strings.ToLower(name)] = true
	return name
}
