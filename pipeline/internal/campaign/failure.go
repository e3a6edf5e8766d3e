package campaign

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"beaconry/internal/fault"
	"beaconry/table"
)

// A crash is a panic in a task.
type crash struct {
	value any
	stack []byte
}

// crashSite matches the first frame below the panic that is not the runtime's.
var crashSite = regexp.MustCompile(`(?m)^panic\(.*\n.*\n(?:runtime\..*\n.*\n)*.*\n\t(\S+)`)

func (c crash) Error() string {
	site := "an unknown place"
	if m := crashSite.FindSubmatch(c.stack); m != nil {
		site = string(m[1])
	}
	return fmt.Sprintf("the code crashed at %s: %v", site, c.value)
}

// option matches a command-line option in a remedy. Those that begin with fcd are SUMO's.
var option = regexp.MustCompile(`[ (]--([a-z]+(?:-[a-z]+)*)`)

// withKeyHint says how a pipeline file spells the option that an error recommends.
func withKeyHint(err error, role string) error {
	for _, m := range option.FindAllStringSubmatch(err.Error(), -1) {
		if name := m[1]; !strings.HasPrefix(name, "fcd") {
			return fmt.Errorf("%w (in a pipeline file, --%s is the %s's key %s)", err, name, role, strings.ReplaceAll(name, "-", "_"))
		}
	}
	return err
}

// task names the failed task.
func (w *work) task() string {
	if w.run == nil {
		return w.name.String()
	}
	return fmt.Sprintf("%s, replication %d", w.name, w.failedAt/w.run.shards())
}

func (c *Campaign) failures() []table.ManifestFailure {
	var failures []table.ManifestFailure
	for _, w := range c.works {
		if w.failure != nil {
			failures = append(failures, table.ManifestFailure{Task: w.task(), Error: c.plan.Files.Portable(w.failure.Error())})
		}
	}
	return failures
}

// maxReasons is how many different errors a message spells out.
const maxReasons = 10

// verdict returns an error that names the failed tasks, or nil. Tasks that failed alike share a line.
func (c *Campaign) verdict() error {
	var firsts []*work
	alike, failed, usage := map[string]int{}, 0, true
	for _, w := range c.works {
		if w.failure == nil {
			continue
		}
		failed, usage = failed+1, usage && fault.IsUsage(w.failure)
		if alike[w.failure.Error()]++; alike[w.failure.Error()] == 1 {
			firsts = append(firsts, w)
		}
	}
	if failed == 0 {
		return nil
	}
	var lines []string
	for _, w := range firsts[:min(len(firsts), maxReasons)] {
		lines = append(lines, w.explain(alike[w.failure.Error()]-1))
	}
	message := lines[0]
	if len(lines) > 1 {
		message = fmt.Sprintf("%d tasks failed, and manifest.json lists them:\n  %s", failed, strings.Join(lines, "\n  "))
	}
	if usage {
		return fault.Usage("%s", message)
	}
	return errors.New(message)
}

func (w *work) explain(others int) string {
	line := w.task()
	if w.run != nil {
		line = "experiment " + line
	}
	if others > 0 {
		line += " and " + count(others, "other task")
	}
	if fault.IsUsage(w.failure) {
		line = fmt.Sprintf("%s:%d: %s", w.place.File, w.place.Line, line)
	}
	return line + " failed: " + w.failure.Error()
}
