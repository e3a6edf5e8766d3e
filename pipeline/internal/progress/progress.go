// Package progress tells how far a run has come: with a bar on a terminal, and otherwise with a line now and then.
package progress

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"
)

// lineEvery is how often a log file hears of progress. A program that shows it can ask for more.
var lineEvery = func() time.Duration {
	if every, err := time.ParseDuration(os.Getenv("BEACONRY_PROGRESS")); err == nil {
		return every
	}
	return 30 * time.Second
}()

// A Meter follows one stage. Nothing else may write to its writer until it is closed.
type Meter struct {
	w     io.Writer
	name  string
	total int
	bars  *mpb.Progress
	bar   *mpb.Bar

	mu            sync.Mutex
	done          int
	began, spoken time.Time
}

// Start begins a stage of so many tasks.
func Start(w io.Writer, name string, total int) *Meter {
	now := time.Now()
	m := &Meter{w: w, name: name, total: total, began: now, spoken: now}
	if !canDraw(w) {
		fmt.Fprintf(w, "%s: %d to do\n", name, total)
		return m
	}
	m.bars = mpb.New(mpb.WithOutput(w), mpb.WithWidth(40))
	m.bar = m.bars.AddBar(int64(total),
		mpb.PrependDecorators(decor.Name(name, decor.WC{W: 7, C: decor.DindentRight})),
		mpb.AppendDecorators(decor.Any(func(decor.Statistics) string {
			m.mu.Lock()
			defer m.mu.Unlock()
			return describe(m.done, m.total, time.Since(m.began))
		})))
	return m
}

func canDraw(w io.Writer) bool {
	f, ok := w.(*os.File)
	if !ok || os.Getenv("TERM") == "dumb" {
		return false
	}
	width, height, err := term.GetSize(int(f.Fd()))
	return err == nil && width > 0 && height > 1
}

func describe(done, total int, elapsed time.Duration) string {
	text := fmt.Sprintf("%d of %d", done, total)
	if done == 0 || done >= total {
		return text + " in " + elapsed.Round(100*time.Millisecond).String()
	}
	left := time.Duration(float64(elapsed) * float64(total-done) / float64(done))
	return text + ", about " + max(left.Round(time.Second), time.Second).String() + " left"
}

// Add counts tasks as done.
func (m *Meter) Add(tasks int) {
	m.mu.Lock()
	m.done += tasks
	if m.bar == nil && time.Since(m.spoken) >= lineEvery {
		m.spoken = time.Now()
		fmt.Fprintf(m.w, "%s: %s\n", m.name, describe(m.done, m.total, time.Since(m.began)))
	}
	m.mu.Unlock()
	if m.bar != nil {
		m.bar.IncrBy(tasks)
	}
}

// Say prints a line above the bar.
func (m *Meter) Say(line string) {
	if m.bars != nil {
		fmt.Fprintln(m.bars, line)
	} else {
		fmt.Fprintln(m.w, line)
	}
}

// Close ends the stage.
func (m *Meter) Close() {
	if m.bar != nil {
		m.bar.Abort(false)
		m.bars.Wait()
	}
}
