package sequence

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"beaconry/table"
)

// fewRecordings is the number of recordings below which their spread says too
// little of how drives differ, so that the spread between stretches has to help.
const fewRecordings = 5

// A Timeline cuts each recording of a log into stretches of equal length, which are numbered through.
type Timeline struct {
	Recordings []string
	index      map[string]int
	spans      []span
}

// A span is the times of a recording's rows, in seconds since that of its first row.
type span struct {
	origin   time.Duration
	from, to float32
}

// note takes a row into account, and returns its time within its recording.
func (t *Timeline) note(recording int, at time.Duration) float32 {
	s := &t.spans[recording]
	seconds := float32((at - s.origin).Seconds())
	s.from, s.to = min(s.from, seconds), max(s.to, seconds)
	return seconds
}

// recording returns the number of a row's recording, and adds one that is new.
func (t *Timeline) recording(b *table.Burst) int {
	i, known := t.index[b.Contact.Recording]
	if !known {
		i, t.index[b.Contact.Recording] = len(t.spans), len(t.spans)
		t.Recordings, t.spans = append(t.Recordings, b.Contact.Recording), append(t.spans, span{origin: b.Time})
	}
	return i
}

func (t *Timeline) perRecording() int {
	if len(t.Recordings) < fewRecordings {
		return 20
	}
	return 4
}

// Stretches returns the number of each stretch's recording.
func (t *Timeline) Stretches() []int {
	stretches := make([]int, len(t.Recordings)*t.perRecording())
	for i := range stretches {
		stretches[i] = i / t.perRecording()
	}
	return stretches
}

// StretchAt returns the stretch in which a time of a recording lies.
func (t *Timeline) StretchAt(recording string, at time.Duration) int {
	i := t.index[recording]
	return t.stretch(i, float32((at - t.spans[i].origin).Seconds()))
}

func (t *Timeline) stretch(recording int, seconds float32) int {
	s, n := t.spans[recording], t.perRecording()
	return recording*n + int(min(max(float32(n)*(seconds-s.from)/max(s.to-s.from, 1e-6), 0), float32(n-1)))
}

// Weights returns a random weight for each stretch, given the number of its recording. A fit to the
// log so weighted is one that as much driving again might have given (the Bayesian bootstrap).
// Whole recordings are weighted, and if they are few, their stretches too.
func Weights(stretches []int, refit int) []float64 {
	source := rand.NewPCG(uint64(refit), 1)
	recordings := slices.Max(stretches) + 1
	ofRecording, weights := dirichlet(recordings, source), make([]float64, len(stretches))
	ofStretch := dirichlet(len(stretches), source)
	for i, recording := range stretches {
		if weights[i] = ofRecording[recording]; recordings < fewRecordings {
			weights[i] *= ofStretch[i]
		}
	}
	return weights
}

// dirichlet draws n weights with the mean 1. With the shape (n-2)/n, a weighted mean
// varies by the square of its standard error; two weights get the shape of three.
func dirichlet(n int, source rand.Source) []float64 {
	gamma := distuv.Gamma{Alpha: 1 - 2/float64(max(n, 3)), Beta: 1, Src: source}
	weights, sum := make([]float64, n), 0.0
	for i := range weights {
		weights[i] = max(gamma.Rand(), 1e-6)
		sum += weights[i]
	}
	for i := range weights {
		weights[i] *= float64(n) / sum
	}
	return weights
}

// A hearing is the start or the end of a contact with receptions.
type hearing struct {
	at     time.Duration
	sender string
	change int // 1 or -1
}

// mostAtOnce returns the most senders whose contacts overlap.
func mostAtOnce(events []hearing) (most int) {
	slices.SortFunc(events, func(a, b hearing) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(b.change, a.change)) })
	open := map[string]int{}
	for _, e := range events {
		if open[e.sender] += e.change; open[e.sender] == 0 {
			delete(open, e.sender)
		}
		most = max(most, len(open))
	}
	return most
}
