package ingest

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func TestTraceMovesCentresToTheFront(t *testing.T) {
	path := traceFile(t, "time,vehicle,x,y,length\n0,truck,0,0,18\n0,car,38,0,\n0,parked,9,9,4\n1,truck,20,0,18\n1,car,38,-10,\n1,parked,9,9,4\n")
	centres := TraceOptions{Reference: "centre"}
	tr := mustTrace(t, path, centres)
	for name, tr := range map[string]ingestedTrace{"raw": tr, "stored": mustTrace(t, tr.path, TraceOptions{}), "stored, with the option again": mustTrace(t, tr.path, centres)} {
		truck, car := tr.at(t, "truck", 0), tr.at(t, "car", 1)
		if math.Hypot(truck.X-9, truck.Y) > 1e-9 || math.Hypot(car.X-38, car.Y+12.25) > 1e-9 || tr.detail.Reference != "front" {
			t.Errorf("%s: %s, %+v", name, tr.rows(), tr.detail)
		}
	}
	tr.warns(t, "the centre stands in for the front in 2 rows")
	mustTrace(t, path, TraceOptions{}).warns(t, "lengths from 4 to 18 m")
}

func TestTraceLengthsFromFrontAndRear(t *testing.T) {
	for _, content := range []string{
		"$VEHICLE:SIMSEC;NO;COORDFRONT;COORDREAR\n0.00;1;100.000 0.000 0.000;140.000 0.000 0.000\n",
		"$VEHICLE:SIMSEC;NO;COORDFRONTX;COORDFRONTY;COORDREARX;COORDREARY\n0.00;1;100;0;140;0\n",
		"VehNr; t; WorldX; WorldY; RWorldX; RWorldY;\n1; 0.0; 100; 0; 140; 0;\n",
	} {
		if s := mustTrace(t, traceFile(t, content), TraceOptions{}).samples[0]; s.X != 100 || s.Length != 40 || s.Heading != 270 {
			t.Errorf("%q: %v", content, s)
		}
	}
}

// The lengths without a length attribute are those of SUMO's page "Vehicle Type Parameter Defaults".
func TestTraceLengthsFromVehicleTypes(t *testing.T) {
	var vehicles []string
	for i, name := range []string{"long", "bus", "plain", "DEFAULT_BIKETYPE", "long@v4", "other"} {
		vehicles = append(vehicles, fmt.Sprintf(`id="v%d" type="%s" x="%d" y="900" angle="0" speed="0"`, i, name, 100*i))
	}
	fcd := traceFile(t, fcdOf(vehicles, vehicles))
	lengths := func(tr ingestedTrace) (all []float64) {
		for _, s := range tr.samples[len(vehicles):] {
			all = append(all, s.Length)
		}
		return all
	}
	tr := mustTrace(t, fcd, TraceOptions{VehicleTypes: []string{
		traceFile(t, `<routes><vTypeDistribution id="mix"><vType id="long" vClass="truck" length="18.75"/></vTypeDistribution></routes>`),
		traceFile(t, `<additional><vType id="bus" vClass="bus"><param key="a" value="b"/></vType><vType id="plain"/></additional>`)}})
	if got := fmt.Sprint(lengths(tr)); got != "[18.75 12 5 1.6 18.75 NaN]" || len(tr.meta.Inputs) != 3 {
		t.Errorf("lengths %s from %v", got, tr.meta.Inputs)
	}
	tr.warns(t, "vehicle types other are unknown")
	mustTrace(t, fcd, TraceOptions{}).warns(t, "vehicle types bus, long, other, plain are unknown")
	for _, form := range []string{"fcd.xml", "native.csv", "xml2csv.csv", "native.parquet", "meso.csv"} {
		if s := mustTrace(t, crossingForm(form), TraceOptions{VehicleTypes: []string{"testdata/crossing/crossing.rou.xml"}}).at(t, "side", 2); s.Length != 5 {
			t.Errorf("%s: %v", form, s)
		}
	}
}

func TestTraceNetworkKeepsInternalLanes(t *testing.T) {
	lane := func(id string) string {
		return `<lane id="` + id + `" index="0" speed="9" length="9" shape="0,0 9,0"/>`
	}
	net := `<net><edge id=":c_0" function="internal">` + lane(":c_0_0") + lane(":c_0_1") + `</edge><edge id="in" from="w" to="c">` + lane("in_0") + `</edge>` +
		`<connection from="in" to="out" fromLane="0" toLane="1" via=":c_0_1" dir="l"/><connection from=":c_0" to="out" fromLane="1" toLane="1" dir="l"/></net>`
	fcd := traceFile(t, fcdOf([]string{`id="a" x="1" y="0" lane="in_0"`}))
	n := mustTrace(t, fcd, TraceOptions{Net: traceFile(t, net)}).detail.Network
	if got := fmt.Sprint(n.Connections); got != "[{in out 0 1 :c_0 1 l} {:c_0 out 1 1  0 l}]" || !n.Edges[0].Internal || len(n.Edges[0].Lanes) != 2 {
		t.Errorf("got %+v", n)
	}
	_, err := InspectTrace(t.Context(), fcd, TraceOptions{Net: traceFile(t, strings.Replace(net, `id=":c_0_1"`, `id=":c_0_5"`, 1))})
	if err == nil || !strings.Contains(err.Error(), "not numbered in order") {
		t.Errorf("got %v", err)
	}
}

func TestTraceFromEmissionOutput(t *testing.T) {
	content := `<!-- generated on 2024-01-31 by Eclipse SUMO sumo Version 1.15.0 <emission-output value="e.xml"/> <fcd-output.geo value="true"/> -->` +
		strings.ReplaceAll(fcdOf([]string{`id="a" CO2="9" x="0" y="0" angle="90" speed="10"`}, []string{`id="a" CO2="9" x="10" y="0" angle="90" speed="10"`}), "fcd-", "emission-")
	tr := mustTrace(t, traceFile(t, content), TraceOptions{})
	if traceRowsAre(t, tr, "0 a/0 0 0 10 90 | 1 a/0 10 0 10 90"); len(tr.Warnings) > 0 {
		t.Error(tr.Warnings)
	}
}
