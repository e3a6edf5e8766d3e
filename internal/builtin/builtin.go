// Package builtin holds the models and radios that were fitted to public drive tests.
// TestBuiltinsAreCurrent in package fit makes them, and checks them against the logs.
package builtin

import (
	"embed"
	"encoding/json"
	"slices"

	"beaconry/internal/fault"
	"beaconry/table"
)

//go:embed *.json
var files embed.FS

// Models lists the names of the chains.
func Models() []string { return []string{"psu-cv2x", "modena"} }

// Radios lists the names of the radios.
func Radios() []string { return []string{"modena-radio"} }

// Model returns one of the Models.
func Model(name string) (*table.Model, error) { return read[table.Model](name) }

// Radio returns a radio. Its Notes give its origin and limits.
func Radio(name string) (*table.Radio, error) {
	if !slices.Contains(Radios(), name) {
		return nil, fault.Usage("there is no built-in radio %q; %s", name, fault.Suggest(name, Radios()))
	}
	return read[table.Radio](name)
}

func read[T any](name string) (*T, error) {
	text, err := files.ReadFile(name + ".json")
	if err != nil {
		return nil, err
	}
	content := new(T)
	return content, json.Unmarshal(text, content)
}
