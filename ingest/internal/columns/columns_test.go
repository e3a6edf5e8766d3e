package columns_test

import (
	"strings"
	"testing"

	"beaconry/ingest/internal/columns"
	"beaconry/internal/fault"
	"beaconry/internal/text"
)

var (
	stamp   = columns.Time("time t")
	lat     = columns.Latitude("lat latitude")
	vehicle = &columns.Role{Name: "vehicle", Names: "vehicle id", Parts: []string{columns.StationWords + " " + columns.IDWords}}
	speed   = &columns.Role{Name: "speed", Quantity: "speed", Names: "speed", Holds: columns.IsNumber}
	roles   = []*columns.Role{stamp, vehicle, lat, speed}
)

func header(t *testing.T, content string, given map[string]string) (*columns.Header, map[string]columns.Choice) {
	t.Helper()
	f, err := text.New(t.Context(), "f.csv", strings.NewReader(content), text.Options{})
	if err != nil {
		t.Fatal(err)
	}
	table, err := f.Table(text.Layout{Known: columns.Known(roles, given)})
	if err != nil {
		t.Fatal(err)
	}
	h := &columns.Header{Columns: table.Columns, Cells: columns.Sample(table, len(table.Columns)), Roles: roles, Given: given}
	found := map[string]columns.Choice{}
	for _, r := range roles {
		found[r.Name] = h.Find(r)
	}
	return h, found
}

func TestNamesAreKnownByTheirPartsAndCheckedByTheirCells(t *testing.T) {
	const rising, wavering = "\n1,1\n2,2\n3,3\n4,4\n", "\n5,1\n2,2\n6,3\n1,4\n"
	for content, want := range map[string]string{
		"timeStamp_posix,agent_id" + rising:       "time=timeStamp_posix, vehicle=agent_id",
		"GPSTime,OBUID" + rising:                  "time=GPSTime, vehicle=OBUID",
		"logger_time,gps.latitude_deg" + rising:   "time=logger_time, lat=gps.latitude_deg",
		"unix_time,t" + rising:                    "time=t",
		"time_confidence,lat_error" + rising:      "",
		"accel_lat,lane_id" + rising:              "",
		"lat_ms,start_time" + rising:              "",
		"processing_time,capture_time" + wavering: "time=capture_time",
		"time,epoch_time\nnoon,1\nlater,2\n":      "time=epoch_time",
		"time,n\nnoon,1\nlater,2\n":               "time=time",
	} {
		if h, _ := header(t, content, nil); h.Taken() != want {
			t.Errorf("%q: %q, want %q", content, h.Taken(), want)
		}
	}
}

func TestUnitsAndRivals(t *testing.T) {
	_, found := header(t, "sysTimeMs,latitudeE7,speed_km_h,Speed [mph],id,ID\n1,1,1,1,1,1\n2,2,2,2,2,2\n", nil)
	for role, unit := range map[string]string{"time": "ms", "lat": "e7", "speed": "km_h"} {
		if c := found[role]; c.Unit != unit || c.Rival >= 0 {
			t.Errorf("%s: %+v, want the unit %s and no rival", role, c, unit)
		}
	}
	if c := found["vehicle"]; c.Index != 4 || c.Rival != 5 {
		t.Errorf("%+v", c)
	}
}

func TestTheUsersColumnsComeFirst(t *testing.T) {
	h, _ := header(t, "time,id,speed,lane_id,msgCount,v_vel\n1,2,3,1,1,1\n2,3,4,2,2,2\n", map[string]string{"vehicle": "1", "speed": ""})
	if got := h.Taken(); got != "vehicle=time" {
		t.Error(got)
	}
	if got := h.Unused(); got != "id (an id), speed (a speed), lane_id (an id), msgCount (a counter), v_vel (a speed)" {
		t.Error(got)
	}
}

func TestAllThatIsMissingIsAskedForAtOnce(t *testing.T) {
	for content, want := range map[string]string{
		"who,when,north\na,1,5\nb,2,3\n":  "--columns time=when,vehicle=NAME,lat=NAME",
		"id,at (s),north\na,1,5\nb,2,3\n": "--columns time=2,lat=NAME",
		"id,time,site\na,1,x\nb,2,y\n":    "no unused one has values that could be lat; is this the right file?",
	} {
		h, _ := header(t, content, map[string]string{"speed": "sped"})
		h.Require(stamp, vehicle, lat, speed)
		if err := h.Err(); !fault.IsUsage(err) || !strings.HasSuffix(err.Error(), want) || !strings.Contains(err.Error(), `no column "sped"`) {
			t.Errorf("%v, want it to end in %q", err, want)
		}
	}
}
