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

	"beaconry/fit"
	"beaconry/ingest"
	"beaconry/internal/fault"
	"beaconry/internal/interrupt"
	"beaconry/table"
)

// settings fill the template.
type settings struct {
	SampleTrace, SampleLogs bool

	TraceKind, Trace, Begin, End, TraceWarmup string
	Logs                                      []string
	TraceKeys, LogKeys                        []string // the user's options, a line each
	Calibrated                                bool     // the logs give a radio
	By, Rate, Warmup, Tau                     string
	Range                                     float64 // in which pairs are measured, in metres

	warnings []string
}

// The ranges in which a new project measures: at most the widest, and no farther than its channel delivers.
// That is 160 m for a channel without classes by distance.
const widestRange, usualRange = 300, 150

func sampleSettings() settings {
	return settings{SampleTrace: true, TraceKind: "path", Trace: "traces/highway.fcd.xml.gz", Begin: "300s", End: "315s", TraceWarmup: "5s",
		TraceKeys:  []string{"vehicle_types: traces/highway/highway.rou.xml", "synthetic: true"},
		SampleLogs: true, Logs: []string{"traces/platoon-*.csv"}, By: "hop", Warmup: "10s", Tau: "1s", Range: usualRange}
}

// tauPeriods is the fewest beacon periods in a new project's tau. With fewer, a single loss would be a blackout.
const tauPeriods = 3

// firstRun is the vehicle time, in seconds, above which a new project replays only a part of its trace.
const firstRun = 20000

func (s *settings) useTrace(ctx context.Context, dir, pattern string, o ingest.TraceOptions) (err error) {
	if pattern == "" {
		return nil
	}
	if s.TraceKeys, err = keys(dir, &o, new(ingest.DefaultTraceOptions())); err != nil {
		return err
	}
	paths, err := expand("--trace", []string{pattern})
	if err = errors.Join(err, expandPaths(&o)); err != nil {
		return err
	}
	if o.Join = paths[1:]; paths[0] != pattern {
		s.TraceKind = "join"
	}
	r, err := ingest.InspectTrace(ctx, paths[0], o)
	if err != nil {
		return fmt.Errorf("%w\ninit takes the flags of 'beaconry ingest trace'", err)
	}
	s.SampleTrace, s.Begin, s.End, s.warnings = false, "", "", append(s.warnings, r.Warnings...)
	span := (r.End - r.Start).Seconds()
	if part := max(20, span*firstRun/(float64(r.Samples)*r.Step.Seconds())); part < span/2 && o.Begin == nil && o.End == nil {
		begin := math.Floor(r.Start.Seconds() + (span-part)/2)
		s.Begin, s.End, span = seconds(begin), seconds(begin+math.Ceil(part)), part
	}
	s.TraceWarmup = seconds(min(5, math.Floor(span/4)))
	s.Trace, err = pathFrom(dir, pattern)
	return err
}

func seconds(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) + "s" }

// expand returns the files that a flag's paths and patterns name.
func expand(flag string, patterns []string) (paths []string, err error) {
	for _, pattern := range patterns {
		matches := []string{pattern}
		if info, err := os.Stat(pattern); err != nil || !info.Mode().IsRegular() {
			if matches, _ = filepath.Glob(pattern); matches == nil || err == nil { // a malformed pattern matches nothing
				return nil, fault.Usage("%s: there is no file %s; check the path", flag, pattern)
			}
		}
		paths = append(paths, matches...)
	}
	return paths, nil
}

func (s *settings) useLogs(ctx context.Context, dir string, patterns []string, o ingest.LogOptions) (err error) {
	if len(patterns) == 0 {
		return nil
	}
	if s.LogKeys, err = keys(dir, &o, new(ingest.DefaultLogOptions())); err != nil {
		return err
	}
	paths, err := expand("--log", patterns)
	if err = errors.Join(err, expandPaths(&o)); err != nil {
		return err
	}
	s.SampleLogs, s.Logs = false, nil
	for _, pattern := range patterns {
		written, err := pathFrom(dir, pattern)
		if err != nil {
			return err
		}
		s.Logs = append(s.Logs, written)
	}
	return s.examine(ctx, paths, o)
}

// examine takes the beacon rate from the logs, and the classes that they allow.
func (s *settings) examine(ctx context.Context, paths []string, o ingest.LogOptions) (err error) {
	temp, err := os.MkdirTemp("", "beaconry-init-")
	if err != nil {
		return err
	}
	defer interrupt.Temporary(temp)()
	defer func() { err = errors.Join(err, os.RemoveAll(temp)) }()
	stored := filepath.Join(temp, "log.parquet")
	r, err := ingest.Logs(ctx, paths, stored, o)
	if err != nil {
		return fmt.Errorf("%w\ninit takes the flags of 'beaconry ingest log'", err)
	}
	s.warnings = append(s.warnings, r.Warnings...)
	if r.Period != 100*time.Millisecond {
		s.Rate = strconv.FormatFloat(1/r.Period.Seconds(), 'g', 12, 64) + "Hz"
	}
	if tau := math.Ceil(tauPeriods * r.Period.Seconds()); tau > 1 {
		s.Tau, s.Warmup = seconds(tau), seconds(min(30, 10*tau))
	}
	log, err := table.OpenLog(stored)
	if err != nil {
		return err
	}
	hops, lastHop, farthest := map[int]bool{}, 0, 0.0
	err = log.Each(func(b *table.Burst) error {
		if b.Hop > 0 {
			hops[b.Hop], lastHop = true, max(lastHop, b.Hop)
		}
		if b.Distance > farthest {
			farthest = b.Distance
		}
		return nil
	})
	switch {
	case lastHop > 0 && len(hops) == lastHop: // a replay needs every hop up to the last
		s.By = "hop"
	case farthest > 0:
		s.By, s.Range = "distance", min(widestRange, math.Ceil(farthest))
	default:
		s.By = "none"
	}
	if farthest > 0 {
		_, _, refused := fit.Radio(ctx, stored, fit.DefaultRadioOptions())
		s.Calibrated = refused == nil
	}
	return errors.Join(err, ctx.Err(), log.Close())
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
