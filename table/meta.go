package table

import (
	"encoding/json"
	"fmt"

	"beaconry/internal/build"
)

// The kinds of stored Parquet file.
const (
	KindTrace = "trace"
	KindLog   = "log"
	KindTable = "table"
)

// versions holds the newest format of each kind. A release reads every older one.
var versions = map[string]int{KindTrace: 1, KindLog: 2, KindTable: 1, kindModel: 1, kindRadio: 1}

// metaKey is the entry of the Parquet footer that holds a Meta as JSON.
const metaKey = "beaconry"

// Meta says what a stored file is and how it was made.
type Meta struct {
	Kind    string `json:"kind"`           // empty for a file that another program wrote
	Version int    `json:"format_version"` // set on writing
	Program string `json:"program"`        // set on writing
	Name    string `json:"name,omitempty"`

	Inputs     []Input           `json:"inputs,omitempty"`
	Parameters map[string]string `json:"parameters,omitempty"`
	Synthetic  bool              `json:"synthetic,omitempty"` // made from invented data, not measured data
	Notes      []string          `json:"notes,omitempty"`     // credit and labels that travel with the figures
	Warnings   []string          `json:"warnings,omitempty"`

	// Detail holds what only one kind of file has.
	Detail json.RawMessage `json:"detail,omitempty"`
}

// An Input is a file that a stored one was made from.
type Input struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
}

// stamped returns the description as this release stores it.
func (m Meta) stamped(kind string) Meta {
	m.Kind, m.Version, m.Program = kind, versions[kind], "beaconry "+build.Version
	return m
}

func tooNew(program, kind string, version int) error {
	return fmt.Errorf("%s wrote this %s in format version %d, and this release reads up to version %d; upgrade Beaconry", program, kind, version, versions[kind])
}

func (m Meta) encode(kind string) (string, error) {
	text, err := json.Marshal(m.stamped(kind))
	return string(text), err
}

func decodeMeta(text string) (Meta, error) {
	var head struct {
		Kind    string `json:"kind"`
		Version int    `json:"format_version"`
		Program string `json:"program"`
	}
	var m Meta
	err := json.Unmarshal([]byte(text), &head)
	if err == nil && head.Version > versions[head.Kind] {
		return m, tooNew(head.Program, head.Kind, head.Version)
	}
	if err == nil {
		err = json.Unmarshal([]byte(text), &m)
	}
	if err != nil {
		return m, fmt.Errorf("its description is damaged (%w); make the file again", err)
	}
	return m, nil
}
