// Package project starts a new project: a commented pipeline file and the samples that it needs.
package project

import (
	"bytes"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"text/template"

	"beaconry/ingest"
	"beaconry/internal/atomicfile"
	"beaconry/internal/fault"
	"beaconry/traces"
)

//go:embed pipeline.yaml.tmpl
var pipelineTemplate string

// A file is one that a project needs, with its path from the project's folder.
type file struct {
	path string
	data []byte
}

// Inputs are the user's own files, and how to read them.
type Inputs struct {
	Trace        string // a path or a pattern, as are the logs
	TraceOptions ingest.TraceOptions
	Logs         []string
	LogOptions   ingest.LogOptions
}

// Create writes a project into dir, and returns the paths of its new files and what is suspicious in the inputs. The
// samples stand in for a trace or logs not given. It replaces nothing.
func Create(ctx context.Context, dir string, in *Inputs) (written, warnings []string, err error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return nil, nil, fault.Usage("%s is not a folder; to give several logs, repeat --log or quote the pattern", dir)
	}
	pipeline := filepath.Join(dir, "pipeline.yaml")
	if _, err := os.Lstat(pipeline); err == nil {
		return nil, nil, inTheWay(pipeline)
	}
	s := sampleSettings()
	if err := errors.Join(s.useTrace(ctx, dir, in.Trace, in.TraceOptions), s.useLogs(ctx, dir, in.Logs, in.LogOptions)); err != nil {
		return nil, nil, err
	}
	files, err := s.files()
	if err == nil {
		written, err = write(dir, files)
	}
	return written, s.warnings, err
}

func inTheWay(path string) error {
	return fault.Usage("%s exists, and nothing was written; name an empty folder, as in 'beaconry init study'", path)
}

// files ends with the pipeline file, so that it stands only beside whole samples.
func (s settings) files() ([]file, error) {
	var files []file
	err := fs.WalkDir(traces.Samples, ".", func(path string, sample fs.DirEntry, err error) error {
		if isLog := strings.Contains(path, ".csv"); err != nil || sample.IsDir() || isLog && !s.SampleLogs || !isLog && !s.SampleTrace {
			return err
		}
		data, err := traces.Samples.ReadFile(path)
		files = append(files, file{filepath.Join("traces", path), data})
		return err
	})
	if err != nil {
		return nil, err
	}
	t, err := template.New("").Funcs(template.FuncMap{"quote": quote}).Parse(pipelineTemplate)
	if err != nil {
		return nil, err
	}
	var text strings.Builder
	err = t.Execute(&text, s)
	return append(files, file{"pipeline.yaml", []byte(alignComments(text.String()))}), err
}

var commented = regexp.MustCompile(`(?m)^( *[a-z_]+:[^#"\n]*?) {2,}(# .*)$`)

func alignComments(text string) string {
	return commented.ReplaceAllStringFunc(text, func(line string) string {
		parts := commented.FindStringSubmatch(line)
		return fmt.Sprintf("%-26s  %s", parts[1], parts[2])
	})
}

// write passes over a file that is there with the same content, and writes nothing if any differs.
func write(dir string, files []file) (written []string, err error) {
	var missing []file
	for _, f := range files {
		f.path = filepath.Join(dir, f.path)
		if _, err := os.Lstat(f.path); errors.Is(err, fs.ErrNotExist) {
			missing = append(missing, f)
		} else if err != nil {
			return nil, err
		} else if old, err := os.ReadFile(f.path); err != nil || !bytes.Equal(old, f.data) {
			return nil, inTheWay(f.path)
		}
	}
	for _, f := range missing {
		err := atomicfile.Write(f.path, func(w io.Writer) error {
			_, err := w.Write(f.data)
			return err
		})
		if err != nil {
			return written, err
		}
		written = append(written, f.path)
	}
	return written, nil
}
