package ingest_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"beaconry/ingest"
	"beaconry/table"
)

type burst = table.Burst

// A beaconRow is one reception of a test log.
type beaconRow struct {
	slot int
	time float64 // s
	seq  int
}

// burstyFates returns n beacons as 1 and 0, the first and the last received, with outages of under 10 s.
func burstyFates(n int, recover, stay float64, seed uint64) string {
	random, fates := rand.New(rand.NewPCG(seed, 3)), []byte(strings.Repeat("1", n))
	for i, outage := 1, 0; i < n-1; i++ {
		if outage++; random.Float64() < map[byte]float64{'0': recover, '1': stay}[fates[i-1]] || outage > 90 {
			outage = 0
		} else {
			fates[i] = '0'
		}
	}
	return string(fates)
}

// heard returns the receptions of a sender at 10 Hz with a 7-bit counter and 2 ms of jitter.
func heard(fates string) (rows []beaconRow) {
	random := rand.New(rand.NewPCG(5, 5))
	for slot := range fates {
		if fates[slot] == '1' {
			rows = append(rows, beaconRow{slot, 1000 + float64(slot)/10 + 0.002*random.Float64(), (slot + 40) % 128})
		}
	}
	return rows
}

// delimited writes rows under a header of the columns time and seq, in either order or alone.
func delimited(header string, rows []beaconRow) string {
	var b strings.Builder
	b.WriteString(header + "\n")
	for _, r := range rows {
		b.WriteString(strings.NewReplacer("time", fmt.Sprintf("%.4f", r.time), "seq", fmt.Sprint(r.seq)).Replace(header) + "\n")
	}
	return b.String()
}

func logFile(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// An ingestedLog has each link's beacons as 1 and 0, with a | between contacts.
type ingestedLog struct {
	*ingest.LogReport
	path   string
	fates  map[string]string // by sender>receiver
	bursts []table.Burst
}

func tryLogs(t testing.TB, change func(*ingest.LogOptions), paths ...string) (ingestedLog, error) {
	t.Helper()
	o := ingest.DefaultLogOptions()
	if change != nil {
		change(&o)
	}
	got := ingestedLog{path: filepath.Join(t.TempDir(), "log.parquet"), fates: map[string]string{}}
	var err error
	if got.LogReport, err = ingest.Logs(t.Context(), paths, got.path, o); err != nil {
		if left, _ := os.ReadDir(filepath.Dir(got.path)); len(left) > 0 {
			t.Errorf("%s is left behind after: %v", left[0].Name(), err)
		}
		return got, err
	}
	got.load(t)
	accounted := got.Received
	for _, n := range got.Dropped {
		accounted += n
	}
	if got.Rows > 0 && accounted != got.Rows && len(got.Formats) == 1 {
		t.Errorf("%d rows, but %d are accounted for:\n%v", got.Rows, accounted, got.LogReport)
	}
	return got, nil
}

func (l *ingestedLog) load(t testing.TB) {
	t.Helper()
	log, err := table.OpenLog(l.path)
	if err != nil {
		t.Fatal(err)
	}
	fates, number := map[string][]byte{}, -1
	err = log.Each(func(b *table.Burst) error {
		l.bursts = append(l.bursts, *b)
		l.bursts[len(l.bursts)-1].Labels = append([]string(nil), b.Labels...)
		if b.Cut > 0 {
			return nil
		}
		link := b.Contact.Sender + ">" + b.Contact.Receiver
		if b.Number != number && fates[link] != nil {
			fates[link] = append(fates[link], '|')
		}
		number, fates[link] = b.Number, append(fates[link], strings.Repeat("1", b.Received)+strings.Repeat("0", b.Lost)...)
		return nil
	})
	if closeErr := log.Close(); err != nil || closeErr != nil {
		t.Fatal(err, closeErr)
	}
	for link, f := range fates {
		l.fates[link] = string(f)
	}
}

func mustLogs(t testing.TB, change func(*ingest.LogOptions), paths ...string) ingestedLog {
	t.Helper()
	got, err := tryLogs(t, change, paths...)
	if err != nil {
		t.Fatal(err)
	}
	return got
}

func (l ingestedLog) want(t testing.TB, link, fates string) {
	t.Helper()
	got := l.fates[link]
	if got == fates {
		return
	}
	at := 0
	for at < min(len(got), len(fates)) && got[at] == fates[at] {
		at++
	}
	from := max(at-20, 0)
	t.Errorf("link %s has %d beacons, want %d; from %d on:\n got %.70s\nwant %.70s\n%v%s", link, len(got), len(fates), from,
		got[from:], fates[from:], l.LogReport, strings.Join(l.Warnings, "\n"))
}

func (l ingestedLog) wantWarning(t testing.TB, words string) {
	t.Helper()
	if !strings.Contains(strings.Join(l.Warnings, "\n"), words) {
		t.Errorf("no warning says %q: %q", words, l.Warnings)
	}
}

func wantLogError(t testing.TB, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("error %v, want one that says %q", err, words)
	}
}
