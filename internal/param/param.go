// Package param describes settings by struct tags, so that one declaration
// serves as a pipeline key, a flag, a column and an entry of the JSON Schema.
//
//	Range float64 `key:"range" unit:"m" min:"1m" doc:"how far a frame carries"`
//
// The tags are key (a field without it is no setting), doc, unit (see package
// unit; a time.Duration needs none), min, above and max (written as a user
// would), oneof ("a|b"), required ("true") and path ("file", or "glob" for a
// list of patterns). A path is relative to the pipeline file, and the file's
// content counts as an input. On a struct of settings, main names the one
// that a plain value sets. A setting with code ("true") holds a program, and
// its column holds a digest of the text.
//
// A setting is a bool, an int, a float64, a string or a time.Duration; a slice
// of these or a map from strings to them; a struct of settings; or a pointer
// to any of these, where nil means not given. The settings of an embedded
// struct count as its owner's. Defaults are the values that the struct holds.
package param

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"

	"beaconry/internal/unit"
)

// A Checker is a struct of settings with rules that span several of them.
type Checker interface {
	// Check returns an *Error, or another error if no one key is at fault.
	Check() error
}

// An Ignorer is a struct in which some settings switch others off. An ignored
// setting makes no run of its own in a sweep and is null in the tables.
type Ignorer interface {
	Ignores(key string) bool
}

// An Extender has further settings, which other packages declare while the program starts.
type Extender interface {
	// Extensions returns pointers to structs of settings, the same ones at each call.
	Extensions() []any
}

// An Error blames the setting Key, which lets the caller name its line or flag.
type Error struct {
	Key     string
	Message string
}

func (e *Error) Error() string { return e.Key + ": " + e.Message }

// Errorf returns an *Error.
func Errorf(key, format string, args ...any) error {
	return &Error{key, fmt.Sprintf(format, args...)}
}

// A Field is one setting of a struct.
type Field struct {
	Key   string
	Doc   string
	Unit  string
	Tag   reflect.StructTag
	Value reflect.Value // settable
	SI    bool          // a number needs no unit, and is then in Unit
}

var durationType = reflect.TypeFor[time.Duration]()

// Fields lists the settings of the struct that config points to.
func Fields(config any) []Field {
	v := reflect.ValueOf(config).Elem()
	known, ok := declarations.Load(v.Type())
	if !ok {
		known, _ = declarations.LoadOrStore(v.Type(), declare(v.Type()))
	}
	d := known.(declaration)
	fields := slices.Clone(d.fields)
	for i := range fields {
		fields[i].Value = v.FieldByIndex(d.indices[i])
	}
	if e, ok := config.(Extender); ok {
		for _, more := range e.Extensions() {
			fields = append(fields, Fields(more)...)
		}
	}
	return fields
}

// A declaration is what the tags of a struct type say.
type declaration struct {
	fields  []Field
	indices [][]int
}

// declarations holds them by type, since a sweep asks for those of one type in every run.
var declarations sync.Map

func declare(t reflect.Type) (d declaration) {
	for _, sf := range reflect.VisibleFields(t) {
		key := sf.Tag.Get("key")
		if key == "" {
			continue
		}
		f := Field{Key: key, Doc: sf.Tag.Get("doc"), Unit: sf.Tag.Get("unit"), Tag: sf.Tag, Value: reflect.Zero(sf.Type)}
		if f.Scalar() == durationType {
			f.Unit = "s"
		}
		d.fields, d.indices = append(d.fields, f), append(d.indices, sf.Index)
	}
	return d
}

// Scalar returns the type beneath the field's pointers, slices and maps.
func (f Field) Scalar() reflect.Type {
	t := f.Value.Type()
	for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice || t.Kind() == reflect.Map {
		t = t.Elem()
	}
	return t
}

// IsNumber reports whether the field's Scalar is a number or a time.
func (f Field) IsNumber() bool {
	zero := reflect.Zero(f.Scalar())
	return zero.CanInt() || zero.CanFloat()
}

// Choices returns the values that the field allows, or nil if it allows any.
func (f Field) Choices() []string {
	if list := f.Tag.Get("oneof"); list != "" {
		return strings.Split(list, "|")
	}
	return nil
}

// Column returns the name of the column that holds the setting.
func (f Field) Column() string { return f.Key + unit.Suffix(f.Unit) }
