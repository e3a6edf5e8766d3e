//go:build peers

package e2e

import (
	"cmp"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
)

// A visit is what Chromium made of a page.
type visit struct {
	dom               string
	console, requests []string
}

var consoleLine = regexp.MustCompile(`(?m)^.*:CONSOLE.*$`)

// browse serves a page on the loopback address. The page's own policy turns any
// request into a console error; without the policy, the server sees those that are relative.
func browse(t *testing.T, page string, fragment ...string) visit {
	t.Helper()
	var v visit
	var mu sync.Mutex
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		mu.Lock()
		defer mu.Unlock()
		if r.URL.Path != "/report.html" {
			v.requests = append(v.requests, r.URL.Path)
			return
		}
		w.Header().Set("Content-Type", "text/html")
		_, _ = io.WriteString(w, page) // a short page fails the checks
	}))
	defer server.Close()
	command := []string{cmp.Or(os.Getenv("CHROMIUM"), "chromium"), "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
		"--disable-background-networking", "--disable-component-update", "--disable-sync", "--user-data-dir=" + t.TempDir(),
		"--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--enable-logging=stderr", "--dump-dom"}
	if os.Geteuid() == 0 {
		command = append(command, "--no-sandbox")
	}
	out := run(t, ".", nil, append(command, server.URL+"/report.html"+strings.Join(fragment, ""))...)
	server.Close()
	v.console = consoleLine.FindAllString(out, -1)
	if _, v.dom, _ = strings.Cut(out, "<html"); !strings.Contains(v.dom, "</html>") {
		t.Fatalf("Chromium printed no page:\n%s", out)
	}
	return v
}

const (
	htmlExperiment = `<img src=e onerror=console.error(1)>`
	htmlVehicle    = `</text></svg><script src=v></script>`
	htmlChannel    = `"><iframe src=c>`
)

func TestReportInChromium(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, "cars.csv"), fmt.Sprintf("time,vehicle,x,y\n0,a,0,0\n0,%[1]s,50,0\n9,a,90,0\n9,%[1]s,140,0\n", htmlVehicle))
	write(t, filepath.Join(dir, "pipeline.yaml"), fmt.Sprintf(`# </pre><script src=p></script>
traces:
  cars: {path: cars.csv}
channels:
  %[3]q: {markov: {by: hop, classes: {1: [0.5]}}}
  good: {markov: {by: hop, classes: {1: [0.9]}}}
experiments:
  %[1]q:
    trace: cars
    channel: [good, %[3]q]
    protocol: piggyback
    measure: {age_at: [%[2]q, "<video src=w>"]}
    replications: 3
`, htmlExperiment, htmlVehicle, htmlChannel))
	run(t, dir, nil, program, "run")
	page := read(t, dir, "out", "report.html")
	unguarded := regexp.MustCompile(`<meta http-equiv[^>]*>`).ReplaceAllString(page, "")

	for name, page := range map[string]string{"as written": page, "without its policy": unguarded} {
		v := browse(t, page)
		if v.console != nil || v.requests != nil {
			t.Errorf("%s: console %q, requests %q", name, v.console, v.requests)
		}
		if element := regexp.MustCompile(`<(img|script|iframe|video)`).FindString(v.dom); element != "" {
			t.Errorf("%s: a name has become the element %s>", name, element)
		}
		asText := strings.NewReplacer("<", "&lt;", ">", "&gt;")
		for _, want := range []string{htmlExperiment + "</a>", htmlVehicle + "</text>", htmlChannel + "</text>"} {
			end := strings.LastIndex(want, "</")
			if !strings.Contains(v.dom, asText.Replace(want[:end])+want[end:]) {
				t.Errorf("%s: the page lacks the text %s", name, want)
			}
		}
	}

	// The checks can fail: an image is a console error under the policy, and a request without it.
	withImage := strings.NewReplacer("<body>", `<body><img src="/probe">`)
	if v := browse(t, withImage.Replace(page)); v.console == nil || v.requests != nil {
		t.Errorf("with an image: console %q, requests %q", v.console, v.requests)
	}
	if v := browse(t, withImage.Replace(unguarded)); !slices.Contains(v.requests, "/probe") {
		t.Errorf("with an image and no policy: requests %q", v.requests)
	}

	pdf := filepath.Join(dir, "out", "figures", "img_src_e_onerror_console_error_1_-age_distribution.pdf")
	if text := run(t, dir, nil, "pdftotext", pdf, "-"); !strings.Contains(text, htmlVehicle) {
		t.Errorf("the PDF lacks the vehicle's name:\n%s", text)
	}
}

func TestPlaybackInChromium(t *testing.T) {
	// A warning starts at the first of three cars at 1 s, and the third is out of everyone's reach.
	dir := t.TempDir()
	write(t, filepath.Join(dir, "cars.csv"), fmt.Sprintf("time,vehicle,x,y\n0,a,100,0\n0,%[1]s,0,0\n0,c,-900,0\n4,a,140,0\n4,%[1]s,40,0\n4,c,-860,0\n", htmlVehicle))
	write(t, filepath.Join(dir, "pipeline.yaml"), fmt.Sprintf(`traces: {t: {path: cars.csv, units: {%q: [50m, 9m]}}}
channels: {c: {dot11p: {}}}
experiments:
  warning: {trace: t, channel: c, protocol: hazard, with: {origin: a}, warmup: 1s, measure: {playback: 2s}}
  flooding: {trace: t, channel: c, protocol: flood, with: {origin: a}, warmup: 1s, measure: {playback: 2s}}
  beacons: {trace: t, channel: c, protocol: piggyback, warmup: 1s, measure: {playback: 2s}}
`, htmlChannel))
	run(t, dir, nil, program, "run")
	for name, want := range map[string][2]string{
		"warning":  {"0 of 3 equipped vehicles have had", "2 of 3 equipped vehicles have had"},
		"flooding": {"0 of 3 equipped vehicles have had", "2 of 3 equipped vehicles have had"},
		"beacons":  {"2 of 3 equipped vehicles know", "2 of 3 equipped vehicles know"},
	} {
		page, err := os.ReadFile(filepath.Join(dir, "out", "figures", name+"-playback.html"))
		if err != nil || len(page) > 30_000 {
			t.Fatalf("%s: %d bytes, error %v", name, len(page), err)
		}
		for i, at := range []string{"#1", "#2.5"} {
			v := browse(t, string(page), at)
			if !strings.Contains(v.dom, `<p id="status">`+want[i]) || v.console != nil || v.requests != nil || strings.Contains(v.dom, "<iframe") || strings.Contains(v.dom, "<script src") {
				t.Errorf("%s at %s: want %q, got the console %q, the requests %q and\n%.3000s", name, at, want[i], v.console, v.requests, v.dom)
			}
		}
	}
}
