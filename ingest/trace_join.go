package ingest

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"beaconry/ingest/internal/source"
	"beaconry/internal/fault"
	"beaconry/internal/text"
)

// IsOneVehicle reports whether a file is, by its first rows, the log of one vehicle that it does not name.
// Such a file has no pair of vehicles until it is joined with others.
func IsOneVehicle(ctx context.Context, path string, o TraceOptions) bool {
	f, err := text.Open(ctx, path, o.Options)
	if err != nil {
		return false
	}
	in := source.NewInput(o.settings(""))
	in.File, in.Path = f.HeadCopy(), "-" // all that is read is the head
	if format, err := detectTraceFormat(in, o.Format); err == nil && format.Joins {
		_ = format.Read(ctx, in) // the ingest reports what is wrong with the file
	}
	return errors.Join(in.Close(), f.Close()) == nil && in.NoIDs
}

// vehicleNames returns the id of each file's vehicle, for files that have no ids: the
// file's name without its extensions, or as much more of its path as tells them all apart.
func vehicleNames(paths []string) ([]string, error) {
	if len(paths) == 1 {
		return []string{"1"}, nil
	}
	for _, name := range []func(string) string{
		func(path string) string { stem, _, _ := strings.Cut(filepath.Base(path), "."); return stem },
		filepath.Base,
		func(path string) string { return filepath.Base(filepath.Dir(path)) + "/" + filepath.Base(path) },
		filepath.Clean,
	} {
		var names []string
		for _, path := range paths {
			names = append(names, name(path))
		}
		if !slices.Contains(names, "") && len(slices.Compact(slices.Sorted(slices.Values(names)))) == len(names) {
			return names, nil
		}
	}
	return nil, fault.Usage("a file is named twice among the %d to be joined; name each once", len(paths))
}

// checkJoined refuses a file that cannot share a trace with those before it, whose facts are given.
func checkJoined(in *source.Input, format source.Format, before source.Facts, first bool) error {
	switch {
	case !format.Joins || in.Stored != nil || in.Stepwise:
		return fault.Usage("%s holds a whole scene with its own time and place, so it cannot be joined with other files; ingest it by itself", in.File.Name)
	case !first && (before.Frame == source.Degrees) != (in.Frame == source.Degrees):
		return in.File.Errorf(0, "of this file and the one before it, only one is in degrees; join files of one kind")
	case !first && before.Reference != in.Reference:
		return in.File.Errorf(0, "this file and the one before it give different points of a vehicle; join files of one kind")
	}
	return nil
}
