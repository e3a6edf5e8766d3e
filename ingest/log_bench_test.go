//go:build unix

package ingest_test

import (
	"bufio"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"syscall"
	"testing"
	"time"

	"beaconry/ingest"
	"beaconry/replay/channel/markov"
)

// writeLargeLog writes ten million receptions of bursty links. With moving set, each has a distance of its own.
func writeLargeLog(b *testing.B, links int, moving bool) string {
	path := filepath.Join(b.TempDir(), "large.csv")
	file, err := os.Create(path)
	if err != nil {
		b.Fatal(err)
	}
	w, random, lost := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 1)), make([]bool, links)
	line := []byte("time,sender,receiver,seq,hop,distance\n")
	for slot, rows := 0, 0; rows < 1e7; slot++ {
		for link := range links {
			if u := random.Float64(); lost[link] && u > 0.3 || !lost[link] && u > 0.95 {
				lost[link] = true
				continue
			}
			lost[link], rows = false, rows+1
			distance := 30 * (1 + link%4)
			if moving {
				distance += slot % 200
			}
			line = strconv.AppendFloat(line, float64(slot)/10+0.002*random.Float64(), 'f', 4, 64)
			for _, n := range []int{link / 5, 1000 + link%5, slot % 128, 1 + link%4, distance} {
				line = strconv.AppendInt(append(line, ','), int64(n), 10)
			}
			_, _ = w.Write(append(line, '\n')) // Flush reports it
			line = line[:0]
		}
	}
	if err := w.Flush(); err != nil || file.Close() != nil {
		b.Fatal(err)
	}
	return path
}

// BenchmarkTenMillionReceptions ingests and fits. It also reports the CPU time and the most memory that the runtime held.
func BenchmarkTenMillionReceptions(b *testing.B) {
	for _, c := range []struct {
		name, by string
		links    int
	}{{"platoon", "hop", 20}, {"one link", "none", 1}, {"moving", "distance", 1000}} {
		b.Run(c.name, func(b *testing.B) {
			path, o := writeLargeLog(b, c.links, c.by == "distance"), markov.DefaultFitOptions()
			o.By = c.by
			read := ingest.DefaultLogOptions()
			read.DistanceStep, read.OnlyLosses = o.DistanceStep(), true // as the fit command sets them
			peak, start := watchLogMemory(b), logCPUSeconds(b)
			for b.Loop() {
				if _, err := ingest.Logs(b.Context(), []string{path}, path+".parquet", read); err != nil {
					b.Fatal(err)
				}
				if _, _, err := markov.Fit(b.Context(), path+".parquet", o); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric((logCPUSeconds(b)-start)/float64(b.N), "CPU-s")
			b.ReportMetric(float64(peak())/(1<<20), "peak-MiB")
		})
	}
}

func logCPUSeconds(b *testing.B) float64 {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
}

func watchLogMemory(b *testing.B) (peak func() uint64) {
	debug.FreeOSMemory()
	result := make(chan uint64)
	go func() {
		samples, most := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}, uint64(0)
		for tick := time.Tick(10 * time.Millisecond); ; {
			metrics.Read(samples)
			most = max(most, samples[0].Value.Uint64()-samples[1].Value.Uint64())
			select {
			case <-tick:
			case result <- most:
				return
			case <-b.Context().Done():
				return
			}
		}
	}()
	return func() uint64 { return <-result }
}
