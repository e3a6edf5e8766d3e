package table

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"

	"beaconry/internal/atomicfile"
)

// The kinds of stored JSON file that describe a channel.
const (
	kindModel = "model"
	kindRadio = "radio"
)

// usage says which command makes a kind of file, and which key of a pipeline takes it.
var usage = map[string]struct{ command, key string }{
	kindModel: {"fit", "{model: FILE}"},
	kindRadio: {"calibrate", "{dot11p: {calibration: FILE}}"},
}

// numberList matches an indented JSON array of numbers. A line end cannot stand inside a JSON string.
var numberList = regexp.MustCompile(`\[\n[-+\de.,\s]+\]`)

func writeJSON(path string, content any) error {
	text, err := json.MarshalIndent(content, "", "  ")
	if err != nil {
		return err
	}
	text = numberList.ReplaceAllFunc(text, func(list []byte) []byte { return bytes.Join(bytes.Fields(list), nil) })
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := w.Write(append(text, '\n'))
		return err
	})
}

func readJSON(path, kind string, content interface{ Check() error }) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	text = bytes.TrimPrefix(text, []byte("\ufeff"))
	var head Meta
	err = json.Unmarshal(text, &head)
	if other, known := usage[head.Kind]; known && head.Kind != kind {
		return fmt.Errorf("%s: not a %s file but a %s file, from 'beaconry %s'; a pipeline takes it as %s", path, kind, head.Kind, other.command, other.key)
	}
	if head.Kind == kind && head.Version > versions[kind] {
		return fmt.Errorf("%s: %w", path, tooNew(head.Program, kind, head.Version))
	}
	if err == nil {
		err = json.Unmarshal(text, content)
	}
	remedy := fmt.Sprintf("'beaconry %s' makes one from a log", usage[kind].command)
	if err != nil {
		return fmt.Errorf("%s:%d: not a %s file (%w); %s", path, lineOf(text, err), kind, err, remedy)
	}
	if head.Kind != kind || head.Version < 1 {
		return fmt.Errorf(`%s: not a %s file, which has "kind": %[2]q and a format_version; %s`, path, kind, remedy)
	}
	if err := content.Check(); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// lineOf returns the line of a JSON error.
func lineOf(text []byte, err error) int {
	var offset int64
	if e, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = e.Offset
	} else if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset = e.Offset
	}
	return 1 + bytes.Count(text[:min(int(offset), len(text))], []byte("\n"))
}
