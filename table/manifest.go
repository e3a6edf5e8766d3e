package table

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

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
	Units      []ManifestUnit    `json:"units,omitempty"`
}

// A ManifestUnit is a roadside unit of a trace.
type ManifestUnit struct {
	Name string  `json:"name"`
	X    float64 `json:"x_m"`
	Y    float64 `json:"y_m"`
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
	return atomicfile.Write(filepath.Join(dir, manifestName), m.writeJSON)
}

// writeJSON writes indented JSON. The runs are encoded one by one, since there may be a million.
func (m Manifest) writeJSON(w io.Writer) error {
	const key, indent = "\n   \"runs\": ", "    "
	experiments := m.Experiments
	m.Experiments = slices.Clone(experiments)
	for i := range m.Experiments {
		m.Experiments[i].Runs = []ManifestRun{}
	}
	text, err := json.MarshalIndent(m, "", " ")
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w) // it keeps the first error
	for _, e := range experiments {
		before, after, _ := bytes.Cut(text, []byte(key+"[]"))
		fmt.Fprintf(out, "%s%s[", before, key)
		separator, end := "", "]"
		for _, run := range e.Runs {
			if text, err = json.MarshalIndent(run, indent, " "); err != nil {
				return err
			}
			fmt.Fprintf(out, "%s\n%s%s", separator, indent, text)
			separator, end = ",", "\n   ]"
		}
		fmt.Fprint(out, end)
		text = after
	}
	fmt.Fprintf(out, "%s\n", text)
	return out.Flush()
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
