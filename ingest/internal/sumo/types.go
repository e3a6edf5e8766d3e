package sumo

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"beaconry/ingest/internal/source"
	"beaconry/ingest/internal/xmlscan"
	"beaconry/internal/text"
)

// carLength is SUMO's length for every vehicle class that classLengths does not list, in metres.
const carLength = 5

var classLengths = map[string]float64{
	"pedestrian": 0.215, "wheelchair": 0.5, "scooter": 1.2, "bicycle": 1.6, "moped": 2.1, "motorcycle": 2.2,
	"delivery": 6.5, "emergency": 6.5, "truck": 7.1, "bus": 12, "coach": 14, "trailer": 16.5, "ship": 17, "container": 6.096,
	"tram": 22, "rail_urban": 109.5, "subway": 109.5, "rail": 135, "rail_electric": 200, "rail_fast": 200,
	// These are older names, which SUMO still reads.
	"public_emergency": 6.5, "transport": 7.1, "public_transport": 12, "lightrail": 22, "cityrail": 109.5, "rail_slow": 135,
}

// builtinClasses gives the class of each vehicle type that SUMO has without a definition.
var builtinClasses = map[string]string{"DEFAULT_VEHTYPE": "passenger", "DEFAULT_TAXITYPE": "taxi", "DEFAULT_BIKETYPE": "bicycle",
	"DEFAULT_PEDTYPE": "pedestrian", "DEFAULT_RAILTYPE": "rail", "DEFAULT_CONTAINERTYPE": "container"}

func classLength(class string) float64 { return cmp.Or(classLengths[class], carLength) }

// ReadTypes adds the length of each <vType> of a route or additional file to lengths.
func ReadTypes(f *text.File, lengths map[string]float64) error {
	const id, class, length = 0, 1, 2
	if root := xmlscan.Root(f.Head()); root == "" || root == "net" || root == "fcd-export" || strings.HasSuffix(root, "onfiguration") {
		return f.Errorf(0, "not a route or additional file of SUMO; --vehicle-types takes the files that hold the <vType> elements")
	}
	s := xmlscan.New(f, "id", "vClass", "length")
	defer s.Close()
	for s.Next() {
		if s.Kind == xmlscan.End || s.Kind == xmlscan.Comment || string(s.Name) != "vType" {
			continue
		}
		name := string(s.Attr(id))
		metres, ok := classLength(cmp.Or(string(s.Attr(class)), builtinClasses[name])), true
		if s.Attr(length) != nil {
			metres, ok = text.ParseFloat(s.Attr(length))
		}
		if !ok || !(metres > 0 && metres < source.MaxCoordinate) {
			return s.Errorf("%w", badAttribute("length", s.Attr(length)))
		}
		lengths[name] = metres
	}
	return s.Err()
}

// A vehicleType is a name with its length, which is NaN if nothing defines the type.
type vehicleType struct {
	name   string
	length float64
}

// typeOf looks up the type that an object names.
func (r *Recorder) typeOf(o *Object) vehicleType {
	t := vehicleType{string(o.Type), math.NaN()}
	// SUMO names a type that was changed for one vehicle TYPE@VEHICLE.
	name := strings.TrimSuffix(t.name, "@"+string(o.ID))
	if length, ok := r.in.TypeLengths[name]; ok {
		t.length = length
	} else if class, ok := builtinClasses[name]; ok {
		t.length = classLength(class)
	}
	if o.Kind == Vehicle {
		r.typeKnown[name] = !math.IsNaN(t.length)
	}
	return t
}

// warnOfTypes says which lengths are missing, if the user gave types or the vehicles may differ in length.
func (r *Recorder) warnOfTypes() {
	unknown := slices.DeleteFunc(slices.Sorted(maps.Keys(r.typeKnown)), func(name string) bool { return r.typeKnown[name] })
	switch given := r.in.TypeLengths != nil; {
	case given && len(r.typeKnown)+len(r.laneless) == 0:
		r.in.Warn("the trace names no vehicle types, so --vehicle-types gives no lengths; run SUMO again with type among its --fcd-output.attributes")
	case len(unknown) > 0 && (given || len(r.typeKnown) > 1):
		r.in.Warn("the lengths of the vehicle types %.200s are unknown, so a replay takes them as %g m; name SUMO's route or additional files with --vehicle-types",
			strings.Join(unknown, ", "), source.UsualLength)
	}
}
