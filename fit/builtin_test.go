package fit_test

import (
	"flag"
	"math"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"beaconry/fit"
	"beaconry/internal/builtin"
	"beaconry/internal/fittest"
	"beaconry/table"
)

var update = flag.Bool("update", false, "write the built-in models anew")

const (
	pennStateCredit = "Measured by the Intelligent Vehicles and Systems Group, Penn State (MIT licence; " +
		"github.com/ivsg-psu/FieldDataCollection_VisualizingFieldData_PlotCV2X at 7d2c7ad8). " +
		"Vehicle to roadside unit over C-V2X, neither vehicle-to-vehicle nor 802.11p; one or two senders; silences over 10 s cut away"
	modenaCredit = "Measured by the University of Modena and Reggio Emilia (GPL-3.0; github.com/LLusvarghi/CAM-VAM-dataset at e4d66c3a). " +
		"Two rides through a town, from a bicycle to a car; 100 B at 10 Hz over LTE-V2X according to the authors, not 802.11p; one sender. " +
		"Without an RSSI they show delivery by distance, but hardly the exponent, on which interference under load depends"
)

func builtinPath(name string) string { return filepath.Join("..", "internal", "builtin", name+".json") }

func TestBuiltinsAreCurrent(t *testing.T) {
	pennState, modena := fieldOptions(10*time.Second), modenaOptions(t, "*")
	pennState.Note, modena.Note = pennStateCredit, modenaCredit
	modenaLog := fittest.Ingested(t, modena, modenaFiles(t, "RX", "*")...)
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-4 }
	for name, f := range map[string]fittest.Fitted{
		"psu-cv2x": fittest.Chain(t, fittest.Ingested(t, pennState, fieldLogs(t, "*.csv")...), fieldClasses()),
		"modena":   fittest.Chain(t, modenaLog, modenaClasses()),
	} {
		shipped, err := builtin.Model(name)
		if f.Model.Warnings = nil; *update { // they are advice to whoever fits; the notes and the manual give the limits
			err = f.Model.Save(builtinPath(name))
		} else if err == nil && !slices.EqualFunc(shipped.Classes, f.Model.Classes, func(a, b table.Class) bool {
			return a.Name == b.Name && a.Slots == b.Slots && slices.EqualFunc(a.P, b.P, near) && slices.EqualFunc(a.Tail, b.Tail, near)
		}) {
			t.Errorf("%s is not what the logs give; run this test with -update", name)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	fresh, _ := calibrate(t, modenaLog, fit.DefaultRadioOptions())
	shipped, err := builtin.Radio("modena-radio")
	if fresh.Warnings = nil; *update {
		err = fresh.Write(builtinPath("modena-radio"))
	} else if err == nil && !slices.EqualFunc(shipped.Estimates, fresh.Estimates, func(a, b table.RadioParameter) bool { return math.Abs(a.Value/b.Value-1) < 0.02 }) {
		t.Error("modena-radio is not what the logs give; run this test with -update")
	}
	if err != nil {
		t.Fatal(err)
	}
}
