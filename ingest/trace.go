// Package ingest turns the traces and beacon logs that people have into the
// stored tables that the other stages read.
package ingest

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"beaconry/ingest/internal/outlines"
	"beaconry/ingest/internal/source"
	"beaconry/ingest/internal/sumo"
	"beaconry/ingest/internal/track"
	"beaconry/internal/atomicfile"
	"beaconry/internal/fault"
	"beaconry/internal/text"
	"beaconry/table"
)

// Trace reads the trace at path, or standard input for "-", and those that o.Join names, and stores it at out.
// The file appears whole or not at all, and carries the report's warnings.
func Trace(ctx context.Context, path, out string, o TraceOptions) (report *TraceReport, err error) {
	if err := refuseOverwrite(out, append(o.besideFiles(), path)...); err != nil {
		return nil, err
	}
	t, err := loadTrace(ctx, path, filepath.Dir(out), o)
	if err != nil {
		return nil, err
	}
	defer t.close(&err)
	err = atomicfile.Write(out, func(file io.Writer) error {
		w := table.NewTraceWriter(file)
		defer w.Discard()
		if report, err = t.emit(ctx, w.Write); err != nil {
			return err
		}
		return w.Close(t.meta, t.detail)
	})
	return report, err
}

// InspectTrace reads a trace as Trace does, and stores nothing.
func InspectTrace(ctx context.Context, path string, o TraceOptions) (report *TraceReport, err error) {
	t, err := loadTrace(ctx, path, "", o)
	if err != nil {
		return nil, err
	}
	defer t.close(&err)
	return t.emit(ctx, func(*table.Sample) error { return nil })
}

func refuseOverwrite(out string, inputs ...string) error {
	target, err := os.Stat(out)
	for _, path := range inputs {
		if input, inputErr := os.Stat(path); err == nil && inputErr == nil && input.Mode().IsRegular() && os.SameFile(input, target) {
			return fault.Usage("%s is an input and would be overwritten; name another output", out)
		}
	}
	return nil
}

// A loadedTrace has been read to its end, and waits to be emitted.
type loadedTrace struct {
	options   TraceOptions
	format    string
	files     []table.Input // of the trace itself
	in        *source.Input
	net       *sumo.Net
	buildings *outlines.File
	meta      table.Meta
	detail    table.TraceDetail
}

func loadTrace(ctx context.Context, path, tempDir string, o TraceOptions) (*loadedTrace, error) {
	if err := o.Check(); err != nil {
		return nil, fault.Usage("%w", err)
	}
	t := &loadedTrace{options: o, in: source.NewInput(o.settings(tempDir))}
	if err := t.read(ctx, append([]string{path}, o.Join...)); err != nil {
		t.close(&err)
		return nil, err
	}
	return t, nil
}

func (t *loadedTrace) close(err *error) { *err = errors.Join(*err, t.in.Close()) }

func (t *loadedTrace) read(ctx context.Context, paths []string) error {
	in, o := t.in, t.options
	names, err := vehicleNames(paths)
	if err == nil {
		err = t.readScenario(ctx)
	}
	if err != nil {
		return err
	}
	in.Joined = len(paths) > 1
	for i, path := range paths {
		if in.File, err = text.Open(ctx, path, o.Options); err != nil {
			return err
		}
		in.Path, in.Unnamed = path, names[i]
		if err := errors.Join(t.readFile(ctx), in.File.Close()); err != nil {
			return err
		}
	}
	if in.Joined { // what is said from here on is said of all the files
		in.File.Name = fmt.Sprintf("%s and %d more", paths[0], len(paths)-1)
	}
	if o.Coordinates != "" {
		in.Frame = map[string]source.Frame{"metres": source.Metres, "degrees": source.Degrees}[o.Coordinates]
	}
	return t.describe()
}

// readScenario reads the files of SUMO that a trace's rows refer to.
func (t *loadedTrace) readScenario(ctx context.Context) error {
	in, o := t.in, t.options
	if o.Net != "" {
		if err := in.ReadBeside(ctx, o.Net, func(f *text.File) (err error) { t.net, err = sumo.ReadNet(f); return err }); err != nil {
			return err
		}
		in.Network = t.net
	}
	if o.Buildings != "" {
		if err := in.ReadBeside(ctx, o.Buildings, func(f *text.File) (err error) { t.buildings, err = outlines.Read(f); return err }); err != nil {
			return err
		}
	}
	if len(o.VehicleTypes) > 0 {
		in.TypeLengths = map[string]float64{}
	}
	for _, path := range o.VehicleTypes {
		if err := in.ReadBeside(ctx, path, func(f *text.File) error { return sumo.ReadTypes(f, in.TypeLengths) }); err != nil {
			return err
		}
	}
	return nil
}

func (t *loadedTrace) readFile(ctx context.Context) error {
	in, before := t.in, t.in.Facts
	format, err := detectTraceFormat(in, t.options.Format)
	if err != nil {
		return err
	}
	if err := t.options.checkFor(format, in.File.Name); err != nil {
		return err
	}
	in.Frame = source.UnknownFrame
	if err := format.Read(ctx, in); err != nil {
		return err
	}
	if in.Joined {
		if err := checkJoined(in, format, before, t.format == ""); err != nil {
			return err
		}
	}
	t.format = cmp.Or(t.format, format.Name)
	input, err := in.Credit(in.File)
	t.files = append(t.files, input)
	return err
}

// describe starts the stored description, from the source's own if Beaconry wrote that.
func (t *loadedTrace) describe() error {
	in := t.in
	if in.Stored != nil {
		t.meta = *in.Stored
		if err := json.Unmarshal(t.meta.Detail, &t.detail); err != nil {
			return in.File.Errorf(0, "its description is damaged (%w); make the file again", err)
		}
	}
	// The option that made a stored trace does not move its positions a second time.
	if t.detail.Reference == source.Front && t.meta.Parameters["reference"] == t.options.Reference {
		in.Reference = source.Front
	} else {
		in.Reference = cmp.Or(t.options.Reference, t.detail.Reference, in.Reference)
	}
	if in.Reference != "" {
		t.detail.Reference = source.Front
	}
	t.meta.Synthetic = t.meta.Synthetic || t.options.Synthetic
	t.meta.Inputs = slices.Concat(t.files, in.Beside, t.meta.Inputs)
	t.meta.Parameters = t.options.given()
	t.meta.Parameters["format"] = t.format
	if t.net != nil {
		t.detail.Network = &t.net.Network
	}
	return nil
}

// emit passes each sample to write, and completes the description.
func (t *loadedTrace) emit(ctx context.Context, write func(*table.Sample) error) (*TraceReport, error) {
	in, seen := t.in, new(streets)
	summary, err := track.Build(ctx, in, t.net, t.options.MaxGap, func(s *table.Sample) error {
		seen.note(s)
		return write(s)
	})
	if err != nil {
		return nil, err
	}
	t.detail.Frame, t.detail.Epoch = cmp.Or(summary.Frame, t.detail.Frame), cmp.Or(summary.Epoch, t.detail.Epoch)
	if err := t.describeTown(seen, &summary); err != nil {
		return nil, err
	}
	t.meta.Warnings = append(t.meta.Warnings, in.Warnings...)
	report := t.report(summary)
	if summary.Samples == 0 {
		return nil, in.File.Errorf(0, "no vehicle positions to keep: %s", strings.Join(append([]string{report.Rows()}, in.Warnings...), "; "))
	}
	t.meta.Notes = append(t.meta.Notes, filepath.Base(in.File.Name)+": "+report.Rows())
	return report, nil
}
