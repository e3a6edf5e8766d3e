package fit

import (
	"context"
	"fmt"
	"math"
	"slices"

	"beaconry/internal/chain"
	"beaconry/internal/sequence"
	"beaconry/table"
)

// mostFolds bounds the number of fits. Beyond it, several recordings are held out together.
const mostFolds = 25

// heldFigures are those that are predicted. Both are shares.
var heldFigures = [...]int{delivery, blackout}

// A predictor fits a model to the training stretches, and returns what that predicts
// for any stretch of the wanted classes: unknown, if it has nothing to go on.
type predictor func(training, wanted []bool) func(class, stretch int) chain.Figures

// A heldPart is a recording, or if the log has only one, a fifth of it.
type heldPart struct {
	name      string
	stretches []int
}

// A trial is some beacons of one class, with the figures that they had and that a model predicts.
type trial struct {
	measured  chain.Sums
	predicted [len(heldFigures)]float64 // times the slots
}

func (t *trial) merge(o trial) {
	t.measured.Merge(o.measured, 1)
	for i, p := range o.predicted {
		t.predicted[i] += p
	}
}

func (t trial) figure(i int) (measured, predicted float64) {
	return figureList(t.measured.Figures())[heldFigures[i]], min(t.predicted[i]/t.measured.Slots, 1)
}

// A prediction is a trial on beacons that the model was not fitted to.
type prediction struct {
	part, class int
	trial
	bounds [len(heldFigures)]interval
}

// A validation predicts each part of a log from the others.
type validation struct {
	log         *sequence.Log
	parts       []heldPart
	predictions []prediction
}

func partsOf(log *sequence.Log) (parts []heldPart) {
	stretches := log.Stretches()
	for stretch, recording := range stretches {
		part, name := recording, log.Recordings[recording]
		if len(log.Recordings) == 1 {
			part = stretch * folds / len(stretches)
			name = fmt.Sprintf("%s, part %d", name, part+1)
		}
		if part == len(parts) {
			parts = append(parts, heldPart{name: name})
		}
		parts[part].stretches = append(parts[part].stretches, stretch)
	}
	return parts
}

// holdOut is given what each class measured in each stretch.
func holdOut(ctx context.Context, log *sequence.Log, measured [][]chain.Sums, tau float64, fit predictor) (*validation, error) {
	v, recordings := &validation{log: log, parts: partsOf(log)}, log.Stretches()
	for fold := range min(len(v.parts), mostFolds) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		training, wanted := slices.Repeat([]bool{true}, len(recordings)), make([]bool, len(measured))
		for part := fold; part < len(v.parts); part += mostFolds {
			for _, stretch := range v.parts[part].stretches {
				training[stretch] = false
				for class := range wanted {
					wanted[class] = wanted[class] || measured[class][stretch].Slots > 0
				}
			}
		}
		predict := fit(training, wanted)
		for class := range measured {
			if wanted[class] {
				trials := trialsOf(measured[class], func(stretch int) chain.Figures { return predict(class, stretch) })
				v.add(fold, class, trials, piecesOf(trials, training, recordings), tau)
			}
		}
	}
	slices.SortStableFunc(v.predictions, func(a, b prediction) int { return a.part - b.part })
	return v, ctx.Err()
}

// trialsOf returns a trial for each stretch.
func trialsOf(measured []chain.Sums, predict func(stretch int) chain.Figures) []trial {
	trials := make([]trial, len(measured))
	for stretch, sums := range measured {
		if trials[stretch].measured = sums; sums.Slots > 0 {
			for i, figure := range heldFigures {
				trials[stretch].predicted[i] = sums.Slots * figureList(predict(stretch))[figure]
			}
		}
	}
	return trials
}

// add adds the predictions for one class of the parts in a fold.
func (v *validation) add(fold, class int, trials []trial, training pieces, tau float64) {
	for part := fold; part < len(v.parts); part += mostFolds {
		p := prediction{part: part, class: class}
		for _, stretch := range v.parts[part].stretches {
			p.merge(trials[stretch])
		}
		for i := range p.bounds {
			p.bounds[i] = training.interval(p.trial, i, tau)
		}
		if p.measured.Slots > 0 {
			v.predictions = append(v.predictions, p)
		}
	}
}

// kind says what is held out.
func (v *validation) kind() string {
	if len(v.log.Recordings) == 1 {
		return "stretches"
	}
	return "recordings"
}

func (v *validation) table() *table.Table {
	t := table.New("fit_heldout", slices.Concat(columns(table.String, "recording", "class"), columns(table.Float, "from_m", "to_m"), columns(table.Int, "slots"))...)
	for _, figure := range heldFigures {
		name := figureNames[figure]
		t.Columns = append(t.Columns, columns(table.Float, "measured_"+name, "predicted_"+name, "predicted_"+name+"_lo", "predicted_"+name+"_hi")...)
	}
	for _, p := range v.predictions {
		class := v.log.Classes[p.class]
		from, to := edges(class)
		row := []any{v.parts[p.part].name, class.Name, from, to, int(p.measured.Slots)}
		for i, bounds := range p.bounds {
			measured, predicted := p.figure(i)
			row = append(row, measured, predicted, bounds.lo, bounds.hi)
		}
		t.Add(row...)
	}
	return t
}

// A score sums up the predictions of one figure.
type score struct {
	slots, miss, width          float64 // the last two times the slots
	predictions, bounded, cover int
	boundedSlots                float64
}

func (v *validation) score(i int) (s score) {
	for _, p := range v.predictions {
		measured, predicted := p.figure(i)
		if math.IsNaN(predicted) {
			continue
		}
		slots, bounds := p.measured.Slots, p.bounds[i]
		s.predictions, s.slots, s.miss = s.predictions+1, s.slots+slots, s.miss+slots*math.Abs(measured-predicted)
		if !math.IsNaN(bounds.lo) {
			s.bounded, s.boundedSlots, s.width = s.bounded+1, s.boundedSlots+slots, s.width+slots*(bounds.hi-bounds.lo)
		}
		if bounds.lo <= measured && measured <= bounds.hi {
			s.cover++
		}
	}
	return s
}

// errors returns the table of one row that sums the predictions up.
func (v *validation) errors() *table.Table {
	t := table.New("fit_errors", slices.Concat(columns(table.String, "held_out"), columns(table.Int, "predictions", "intervals"))...)
	scores := [...]score{v.score(0), v.score(1)}
	row := []any{v.kind(), scores[0].predictions, scores[0].bounded}
	for i, s := range scores {
		name := figureNames[heldFigures[i]]
		t.Columns = append(t.Columns, columns(table.Float, name+"_error", name+"_coverage", name+"_width")...)
		row = append(row, s.miss/s.slots, float64(s.cover)/float64(s.bounded), s.width/s.boundedSlots)
	}
	t.Columns = append(t.Columns, columns(table.String, "verdict")...)
	t.Add(append(row, v.verdict(scores[0], scores[1]))...)
	return t
}

func (v *validation) verdict(delivery, blackout score) string {
	if delivery.predictions == 0 {
		return "No part of the log could be predicted from the others, so the model is untested."
	}
	subject, caveat := fmt.Sprintf("each of the %d recordings", len(v.parts)), ""
	if len(v.log.Recordings) == 1 {
		subject, caveat = "each fifth of the one recording", " Another drive may differ by more; give two or more to see by how much."
	} else if len(v.log.Recordings) == 2 {
		caveat = " An interval rests on how the stretches of one recording differ; a third recording would add how drives differ."
	}
	text := fmt.Sprintf("Predicting %s from the others, the model misses a class's delivery ratio by %.3f and its blackout fraction by %.3f on average.",
		subject, delivery.miss/delivery.slots, blackout.miss/blackout.slots)
	if delivery.bounded > 0 {
		text += fmt.Sprintf(" The 95%% intervals hold %d of the %d measured figures, and are %.2f wide on average.",
			delivery.cover+blackout.cover, delivery.bounded+blackout.bounded, (delivery.width+blackout.width)/(2*delivery.boundedSlots))
	}
	return text + caveat
}
