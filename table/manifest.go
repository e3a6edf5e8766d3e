package table

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"beaconry/internal/atomicfile"
	"beaconry/internal/build"
)

const (
	manifestName    = "manifest.json"
	manifestKind    = "manifest"
	manifestVersion = 1
)

// A Manifest says what a results folder holds and how it was made. Its Meta
// names the pipeline file, and gathers the inputs, notes and warnings of all
// the parts. Paths of results are relative to the folder, with slashes.
type Manifest struct {
	Meta
	Seed        int64                `json:"seed"`
	Pipeline    string               `json:"pipeline"` // the file's text
	Traces      []ManifestPart       `json:"traces"`
	Channels    []ManifestPart       `json:"channels"`
	Experiments []ManifestExperiment `json:"experiments"`
	Failures    []ManifestFailure    `json:"failures,omitempty"`
	Tables      []string             `json:"tables"` // each NAME is in tables/NAME.parquet
}

// A ManifestPart is a trace or a channel. One that a sweep changes is listed once for each Values.
type ManifestPart struct {
	Name       string            `json:"name"`
	Kind       string            `json:"kind"` // its key in the pipeline file, such as path, platoon or fit
	Values     map[string]any    `json:"values,omitempty"`
	Parameters map[string]string `json:"parameters,omitempty"`
	Synthetic  bool              `json:"synthetic,omitempty"`
	Files      []string          `json:"files,omitempty"` // the stored trace, log and model
}

// A ManifestExperiment is an experiment with the runs that have rows in the tables.
type ManifestExperiment struct {
	Name       string            `json:"name"`
	Parameters map[string]string `json:"parameters"`
	Swept      []string          `json:"swept"`              // the columns that tell its runs apart
	Baseline   string            `json:"baseline,omitempty"` // as in the comparison table
	Synthetic  bool              `json:"synthetic,omitempty"`
	Runs       []ManifestRun     `json:"runs"`
}

// A ManifestRun is one combination of settings.
type ManifestRun struct {
	Trace        string         `json:"trace"`
	Channel      string         `json:"channel"`
	Protocol     string         `json:"protocol"`
	Values       map[string]any `json:"values,omitempty"` // of the swept columns, unless null
	Replications int            `json:"replications"`
	Log          string         `json:"log,omitempty"` // what write_log stored
}

// A ManifestFailure is a task whose results are missing.
type ManifestFailure struct {
	Task  string `json:"task"`
	Error string `json:"error"`
}

// Write stores the manifest in a results folder.
func (m Manifest) Write(dir string) error {
	m.Kind, m.Version, m.Program = manifestKind, manifestVersion, "beaconry "+build.Version
	return atomicfile.Write(filepath.Join(dir, manifestName), func(w io.Writer) error {
		out := json.NewEncoder(w)
		out.SetIndent("", " ")
		return out.Encode(m)
	})
}

// ReadManifest reads the manifest of a results folder. It refuses one of a newer format version.
func ReadManifest(dir string) (*Manifest, error) {
	path := filepath.Join(dir, manifestName)
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	m := new(Manifest)
	switch err := json.Unmarshal(data, m); {
	case m.Kind == manifestKind && m.Version > manifestVersion:
		return nil, fmt.Errorf("%s: %s wrote it in format version %d, and this release reads up to version %d; upgrade Beaconry",
			path, m.Program, m.Version, manifestVersion)
	case err != nil || m.Kind != manifestKind:
		return nil, fmt.Errorf("%s is damaged or not Beaconry's; run the pipeline again", path)
	}
	return m, nil
}
