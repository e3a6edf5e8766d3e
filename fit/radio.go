package fit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"beaconry/fit/internal/radio"
	"beaconry/internal/chain"
	"beaconry/internal/fault"
	"beaconry/internal/param"
	"beaconry/internal/sequence"
	"beaconry/internal/unit"
	"beaconry/table"
)

// RadioOptions are the settings of Radio.
type RadioOptions struct {
	Slopes    string        `key:"slopes" oneof:"auto|1|2" doc:"how many slopes the path loss has; auto takes two if the log clearly shows them"`
	Shadowing string        `key:"shadowing" oneof:"auto|on|off" doc:"whether there is shadowing; auto fits it if the log clearly shows it"`
	Speed     float64       `key:"speed" unit:"m/s" above:"0" max:"300m/s" doc:"how fast the two ends moved, in sum, where the log has distances but no positions"`
	Bin       float64       `key:"bin" unit:"m" min:"1m" doc:"width of the classes by distance in the validation tables"`
	Edges     []float64     `key:"edges" unit:"m" above:"0" doc:"upper edges of those classes, in place of bin"`
	Tau       time.Duration `key:"tau" above:"0" max:"1h" doc:"an age above this is a blackout, in the validation tables"`
}

// DefaultRadioOptions returns the settings that apply when none is given.
func DefaultRadioOptions() RadioOptions {
	return RadioOptions{Slopes: "auto", Shadowing: "auto", Speed: 20, Bin: 50, Tau: time.Second}
}

// Check refuses settings that cannot be.
func (o *RadioOptions) Check() error {
	switch {
	case o.Tau <= 0:
		return param.Errorf("tau", "it must be above 0")
	case !(o.Speed > 0):
		return param.Errorf("speed", "it must be above 0")
	}
	return o.classes().Check()
}

func (o *RadioOptions) classes() *ClassOptions {
	return &ClassOptions{By: sequence.ByDistance, Bin: o.Bin, Edges: o.Edges}
}

func (o *RadioOptions) shape() radio.Shape {
	choices := map[string]radio.Choice{"1": radio.Never, "2": radio.Always, "off": radio.Never, "on": radio.Always}
	return radio.Shape{SecondSlope: choices[o.Slopes], Shadowing: choices[o.Shadowing]}
}

const (
	radioRefits = 40
	// A calibration needs this many beacons, and without an RSSI this many received and this many lost.
	fewestBeacons, fewestOfEach = 200, 10
)

// Radio calibrates a radio from an ingested log with distances. The tables, fit_summary first,
// say how far to trust it. The radio and the tables carry the log's warnings and the fit's own.
func Radio(ctx context.Context, logPath string, o RadioOptions) (*table.Radio, []*table.Table, error) {
	if err := o.Check(); err != nil {
		return nil, nil, fault.Usage("%w", err)
	}
	log, err := sequence.Divide(ctx, logPath, *o.classes())
	if err != nil {
		if _, remedy, found := strings.Cut(err.Error(), "has a class by distance; "); found {
			err = fault.Usage("a calibration needs distances, and no beacon of the log has one; %s", remedy)
		}
		return nil, nil, err
	}
	for i, w := range log.Meta.Warnings {
		if strings.HasSuffix(w, "have no class by distance and are left out") {
			log.Meta.Warnings[i] += " of the tables; those beyond the last edge still count in the calibration"
		}
	}
	drive, err := radio.Read(ctx, logPath, log, o.Speed)
	if err != nil {
		return nil, nil, err
	}
	counts := drive.Clear().Count()
	if err := checkCounts(counts); err != nil {
		return nil, nil, err
	}
	estimator, stretches := radio.NewEstimator(counts, o.shape()), log.Stretches()
	whole := slices.Repeat([]bool{true}, len(stretches))
	best := estimator.Fit(whole)
	refits, err := best.Refits(ctx, stretches, radioRefits)
	if err != nil {
		return nil, nil, err
	}
	r := newRadio(describe(log.Meta, &o), counts, best, refits)
	if drive.HasBuildings {
		addBuildings(r, drive, whole)
	}
	s := newSummary(log, o.Tau)
	for i, sums := range drive.Predict(r.Propagation, s.tau) {
		figures := total(sums).Figures()
		figures.LongGaps = math.NaN()
		s.add(log.Classes[i], figures)
	}
	held, err := holdOut(ctx, log, drive.Measured(s.tau), s.tau, radioPredictor(estimator, drive, s.tau))
	if err != nil {
		return nil, nil, err
	}
	if drive.HasBuildings {
		s.rising = nil // the buildings explain it
	}
	r.Warnings = slices.Concat(r.Warnings, word(s.ofDistance()), radioWarnings(r, drive, counts, s.classes, o.Speed))
	places, err := byPlace(ctx, logPath)
	return r, labelled(r.Meta, append([]*table.Table{s.classes, estimateTable(r), held.table(), held.errors()}, places...)...), err
}

func addBuildings(r *table.Radio, drive *radio.Drive, whole []bool) {
	var enough bool
	if r.Propagation, enough = drive.WithBuildings(r.Propagation, whole); !enough {
		r.Warnings = append(slices.Clip(r.Warnings), "too few beacons passed through a building to tell its loss, so the usual one stays; drive round more corners")
		return
	}
	for i, p := range r.Refits {
		r.Refits[i], _ = drive.WithBuildings(p, whole)
	}
	r.Assumptions = append(r.Assumptions, fmt.Sprintf("The path loss is that of a clear path. Buildings take %.1f dB for each wall and %.2f dB for each metre inside, "+
		"so a trace needs its buildings. Only the size of these two is fitted, not their ratio.", r.Propagation.WallLoss, r.Propagation.InsideLoss))
}

func checkCounts(c *radio.Counts) error {
	switch {
	case c.Beacons < fewestBeacons:
		return fmt.Errorf("the log has %d beacons that were sent over 5 m or more, and a calibration needs %d; log for longer", c.Beacons, fewestBeacons)
	case c.Beacons-c.Lost < fewestOfEach:
		return fmt.Errorf("only %d beacons were received over 5 m or more, which says nothing of the signal; drive within range", c.Beacons-c.Lost)
	case c.Lost < fewestOfEach && !c.WithRSSI:
		return fmt.Errorf("the log lost %d of %d beacons and has no RSSI, so it shows only that the range is above %.0f m; drive out of range, or name the RSSI with --columns rssi=NAME",
			c.Lost, c.Beacons, c.To)
	}
	return nil
}

func radioPredictor(estimator *radio.Estimator, drive *radio.Drive, tau float64) predictor {
	return func(training, _ []bool) func(class, stretch int) chain.Figures {
		fitted := estimator.Fit(training)
		if fitted == nil {
			return func(int, int) chain.Figures { return unknown }
		}
		p, _ := drive.WithBuildings(fitted.Propagation(), training)
		predicted := drive.Predict(p, tau)
		return func(class, stretch int) chain.Figures { return predicted[class][stretch].Figures() }
	}
}

func estimateTable(r *table.Radio) *table.Table {
	t := table.New("fit_radio", slices.Concat(columns(table.String, "parameter"), columns(table.Float, "value", "value_lo", "value_hi"), columns(table.Bool, "determined"))...)
	for _, e := range r.Estimates {
		t.Add(e.Name, e.Value, e.Low, e.High, e.Determined)
	}
	if p := r.Propagation; p.WallLoss > 0 { // only their common scale is fitted
		t.Add("wall_loss_db", p.WallLoss, nil, nil, false)
		t.Add("inside_loss_db_per_m", p.InsideLoss, nil, nil, false)
	}
	return t
}

func radioWarnings(r *table.Radio, drive *radio.Drive, counts *radio.Counts, summary *table.Table, speed float64) (warnings []string) {
	var open, missed []string
	for _, e := range r.Estimates {
		if !e.Determined {
			open = append(open, e.Name)
		}
	}
	if open != nil {
		warnings = append(warnings, fmt.Sprintf("the log does not determine %s; other values would fit it as well, and may differ under load; %s",
			strings.Join(open, ", "), cmp.Or(map[bool]string{false: "a log with the RSSI would say more"}[counts.WithRSSI], "a longer drive over more distances would say more")))
	}
	if reach := radio.Range(r.Propagation); reach > r.To {
		warnings = append(warnings, fmt.Sprintf("the log ends at %.0f m, and the range of %.0f m is extrapolated; drive out of range to measure it", r.To, reach))
	}
	if drive.Paced && r.Propagation.Shadowing > 0 {
		warnings = append(warnings, fmt.Sprintf("the log has distances but no positions, so the shadowing distance assumes that the two ends moved at %s in sum; --speed says otherwise",
			unit.Format(speed, "m/s")))
	}
	for _, row := range summary.Rows {
		cell := func(column string) float64 {
			v, _ := row[summary.Index(column)].(float64)
			return v
		}
		const figure = "measured_delivery_ratio"
		model := cell("model_delivery_ratio")
		if row[summary.Index(figure+"_lo")] != nil && (model < cell(figure+"_lo")-leastDifference || model > cell(figure+"_hi")+leastDifference) {
			missed = append(missed, fmt.Sprintf("%s (%.2f for %.2f)", row[0], model, cell(figure)))
		}
	}
	return append(warnings, word([]doubt{{missed, "the radio misses the log's delivery in class %s; places may matter more than distance there"}})...)
}
