package project

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"beaconry/ingest"
	"beaconry/internal/fault"
	"beaconry/internal/interrupt"
	"beaconry/table"
)

// settings fill the template.
type settings struct {
	SampleTrace, SampleLogs bool

	Trace, Begin, End, TraceWarmup string
	Logs                           []string
	By, Rate, Warmup               string
}

func sampleSettings() settings {
	return settings{SampleTrace: true, Trace: "traces/highway.fcd.xml.gz", Begin: "300s", End: "315s", TraceWarmup: "5s",
		SampleLogs: true, Logs: []string{"traces/platoon-*.csv"}, By: "hop", Warmup: "10s"}
}

// firstRun is the vehicle time, in seconds, above which a new project replays only a part of its trace.
const firstRun = 20000

func (s *settings) useTrace(ctx context.Context, dir, path string) (err error) {
	if path == "" {
		return nil
	}
	if err := mustBeFile("--trace", path); err != nil {
		return err
	}
	r, err := ingest.InspectTrace(ctx, path, ingest.DefaultTraceOptions())
	if err != nil {
		return fmt.Errorf("%w\nIf the trace needs options, store it with 'beaconry ingest trace' and give that file", err)
	}
	s.SampleTrace, s.Begin, s.End = false, "", ""
	span := (r.End - r.Start).Seconds()
	if part := max(20, span*firstRun/(float64(r.Samples)*r.Step.Seconds())); part < span/2 {
		begin := math.Floor(r.Start.Seconds() + (span-part)/2)
		s.Begin, s.End, span = seconds(begin), seconds(begin+math.Ceil(part)), part
	}
	s.TraceWarmup = seconds(min(5, math.Floor(span/4)))
	s.Trace, err = pathFrom(dir, path)
	return err
}

func seconds(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) + "s" }

func mustBeFile(flag, path string) error {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return fault.Usage("%s: there is no file %s; check the path", flag, path)
	}
	return nil
}

func (s *settings) useLogs(ctx context.Context, dir string, patterns []string) error {
	if len(patterns) == 0 {
		return nil
	}
	s.SampleLogs, s.Logs = false, nil
	var paths []string
	for _, pattern := range patterns {
		matches, missing := []string{pattern}, mustBeFile("--log", pattern)
		if missing != nil {
			if matches, _ = filepath.Glob(pattern); matches == nil { // a malformed pattern matches nothing
				return missing
			}
		}
		written, err := pathFrom(dir, pattern)
		if err != nil {
			return err
		}
		paths, s.Logs = append(paths, matches...), append(s.Logs, written)
	}
	return s.examine(ctx, paths)
}

// examine takes the beacon rate from the logs, and the classes that they allow.
func (s *settings) examine(ctx context.Context, paths []string) (err error) {
	temp, err := os.MkdirTemp("", "beaconry-init-")
	if err != nil {
		return err
	}
	defer interrupt.Temporary(temp)()
	defer func() { err = errors.Join(err, os.RemoveAll(temp)) }()
	stored := filepath.Join(temp, "log.parquet")
	r, err := ingest.Logs(ctx, paths, stored, ingest.DefaultLogOptions())
	if err != nil {
		return fmt.Errorf("%w\nIf the logs need options, store them with 'beaconry ingest log' and give that file", err)
	}
	if r.Period != 100*time.Millisecond {
		s.Rate = strconv.FormatFloat(1/r.Period.Seconds(), 'g', 12, 64) + "Hz"
	}
	log, err := table.OpenLog(stored)
	if err != nil {
		return err
	}
	hops, lastHop, hasDistance := map[int]bool{}, 0, false
	err = log.Each(func(b *table.Burst) error {
		if b.Hop > 0 {
			hops[b.Hop], lastHop = true, max(lastHop, b.Hop)
		}
		hasDistance = hasDistance || !math.IsNaN(b.Distance)
		return nil
	})
	switch {
	case lastHop > 0 && len(hops) == lastHop: // a replay needs every hop up to the last
		s.By = "hop"
	case hasDistance:
		s.By = "distance"
	default:
		s.By = "none"
	}
	return errors.Join(err, log.Close())
}

// pathFrom writes a path for a pipeline file in dir: relative if it lies below dir, and otherwise absolute.
func pathFrom(dir, path string) (string, error) {
	base, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	if path, err = filepath.Abs(path); err != nil {
		return "", err
	}
	if relative, err := filepath.Rel(base, path); err == nil && filepath.IsLocal(relative) {
		path = relative
	}
	return filepath.ToSlash(path), nil
}
