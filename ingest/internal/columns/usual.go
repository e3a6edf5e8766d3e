package columns

// Words that logs and traces use alike, as alternatives for Role.Parts.
const (
	StationWords = "vehicle|veh|car|node|station|obu|rsu|device|dev|equipment|agent|ue|unit|taxi|bus"
	IDWords      = "id|ids|identifier|uid|mac|addr|address|name|no|nr|num|number"
)

// Time returns the role of a time stamp that has these whole names.
func Time(names string) *Role {
	return &Role{Name: "time", Quantity: "time", Names: names, Parts: []string{"time|timestamp|tstamp|stamp|ts|epoch|datetime"}, Loose: true,
		Beside: "unix posix epoch utc gps gnss gmt iso local system sys sim simulation log abs absolute rel relative elapsed diff date of since 1970",
		Not:    "start end begin first last next prev previous total", Holds: IsTime, Shows: Cells.Rise}
}

// Latitude returns the role of a latitude that has these whole names.
func Latitude(names string) *Role { return degrees("lat", names, "lat|latitude") }

// Longitude returns the role of a longitude that has these whole names.
func Longitude(names string) *Role { return degrees("lon", names, "lon|long|lng|longitude") }

func degrees(name, names, parts string) *Role {
	return &Role{Name: name, Quantity: "position", Names: names, Parts: []string{parts}, Holds: IsNumber,
		Beside: "gps gnss rtk wgs84 wgs 84 geo pos position location loc coord reference ref current cur vehicle veh car decimal dd core data"}
}

// hints are what an unused column is worth a mention for.
var hints = []*Role{
	{Name: "an id", Parts: []string{"id|uid|identifier|mac|addr|address"}, Beside: "tx rx src obu rsu veh vehicle car node station agent device user temp", Loose: true, Shows: Cells.Vary},
	{Name: "a counter", Parts: []string{"seq|sequence|counter|cnt|count|sn", "msg|pkt|packet num|number|no|nr"}, Beside: "tx rx msg pkt packet num number no nr", Loose: true, Holds: IsWhole, Shows: Cells.Rise},
	{Name: "a speed", Quantity: "speed", Names: "v", Parts: []string{"speed|velocity|vel|spd"}, Beside: "x y", Loose: true, Holds: IsNumber, Shows: Cells.Vary},
}
