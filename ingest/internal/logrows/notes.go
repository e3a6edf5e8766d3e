package logrows

import (
	"strings"

	"beaconry/ingest/internal/beacon"
)

// TakeNote keeps a line above the rows that starts with "Synthetic", "Note:" or
// "Credit:", so that it travels with every figure made from the file.
func TakeNote(in *beacon.Input, line string) {
	line = strings.Trim(line, "#/%*\",; \t")
	switch lower := strings.ToLower(line); {
	case strings.HasPrefix(lower, "synthetic"):
		in.Synthetic, in.Notes = true, append(in.Notes, line)
	case strings.HasPrefix(lower, "credit:"):
		in.Notes = append(in.Notes, line)
	case strings.HasPrefix(lower, "note:"):
		in.Notes = append(in.Notes, strings.TrimSpace(line[len("note:"):]))
	}
}
