package tabular

import (
	"maps"
	"slices"
	"strings"

	"beaconry/ingest/internal/columns"
	"beaconry/ingest/internal/source"
)

// roles are what the columns of a table may hold, by the names that --columns has for them.
type roles map[string]*columns.Role

const (
	placeWords = "pos position coord coordinate loc location center centre front world global local map utm vehicle veh car"
	speedWords = "speed|velocity|vel|spd"
	whoseWords = "gps gnss location vehicle veh car ego current"
)

var usualRoles = byName(
	columns.Time("time timestamp t simtime simulationtime simsec timestep elapsedtime elapsed seconds datetime utc utctime gpstime clock"),
	&columns.Role{Name: "date", Names: "date", Parts: []string{"date"}, Beside: "gps gnss utc local"},
	&columns.Role{Name: "frame", Names: "frame", Parts: []string{"frame|frames"}, Beside: "id no nr num number index idx", Holds: columns.IsWhole},
	&columns.Role{Name: "vehicle",
		Names: "vehicle vehicleid vehid vehiclenumber vehicleno vehnr vehno veh carid car nodeid node deviceid device id trackid tripid tag uniqueid",
		Parts: []string{columns.StationWords + "|cab " + columns.IDWords, "track|trajectory|traj|trip|object|obj|actor|driver|user|participant " + columns.IDWords,
			"taxi|cab|agent|plate|vin|imei"}},
	axis("x", "x xpos posx xposition positionx xcoord coordx xcoordinate easting worldx frontx"),
	axis("y", "y ypos posy yposition positiony ycoord coordy ycoordinate northing worldy fronty"),
	columns.Longitude("lon longitude lng long"),
	columns.Latitude("lat latitude"),
	&columns.Role{Name: "point", Quantity: "position", Names: "geometry geom thegeom wkt point position location", Holds: isWKT},
	&columns.Role{Name: "rear_x", Quantity: "position", Holds: columns.IsNumber},
	&columns.Role{Name: "rear_y", Quantity: "position", Holds: columns.IsNumber},
	&columns.Role{Name: "speed", Quantity: "speed", Names: "speed vehiclespeed velocity vel v spd", Parts: []string{speedWords},
		Beside: whoseWords + " ground over", Holds: columns.IsNumber},
	&columns.Role{Name: "vx", Quantity: "speed", Names: "vx xvelocity", Parts: []string{"x v|" + speedWords}, Holds: columns.IsNumber},
	&columns.Role{Name: "vy", Quantity: "speed", Names: "vy yvelocity", Parts: []string{"y v|" + speedWords}, Holds: columns.IsNumber},
	&columns.Role{Name: "heading", Quantity: "heading", Names: "heading bearing course angle azimuth", Parts: []string{"heading|bearing|course"},
		Beside: whoseWords + " angle ground over", Holds: columns.IsNumber},
	&columns.Role{Name: "road", Names: "road roadid edge edgeid link linkid linkname"},
	&columns.Role{Name: "lane", Names: "lane laneindex laneid laneno lanenumber"},
	&columns.Role{Name: "length", Quantity: "length", Names: "length vehiclelength vehlength", Parts: []string{"length|len vehicle|veh|car|v|object"}, Holds: columns.IsNumber},
)

func axis(name, names string) *columns.Role {
	return &columns.Role{Name: name, Quantity: "position", Names: names, Parts: []string{name}, Beside: placeWords, Holds: columns.IsNumber}
}

func isWKT(c columns.Cell) bool { return strings.Contains(strings.ToUpper(c.Text), "POINT") }

func isDate(c columns.Cell) bool { return c.Seconds > source.EarliestDate.Seconds() }

func byName(list ...*columns.Role) roles {
	all := roles{}
	for _, r := range list {
		all[r.Name] = r
	}
	return all
}

func (all roles) list() []*columns.Role {
	return slices.SortedFunc(maps.Values(all), func(a, b *columns.Role) int { return strings.Compare(a.Name, b.Name) })
}

// with returns the roles with other whole names for some.
func (all roles) with(names map[string]string) roles {
	changed := maps.Clone(all)
	for name, list := range names {
		r := *all[name]
		r.Names, changed[name] = list, &r
	}
	return changed
}

// without returns the roles with some that only the user can give a column.
func (all roles) without(names ...string) roles {
	changed := maps.Clone(all)
	for _, name := range names {
		changed[name] = &columns.Role{Name: name, Quantity: all[name].Quantity, Holds: all[name].Holds}
	}
	return changed
}

// only returns the roles of a source whose columns have fixed names.
func only(names map[string]string) roles {
	return usualRoles.without(slices.Collect(maps.Keys(usualRoles))...).with(names)
}
