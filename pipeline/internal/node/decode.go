package node

import (
	"reflect"
	"slices"
	"strings"

	"beaconry/internal/param"
)

// Decode sets the settings of config from a map, and checks them. The caller
// reads the keys named as others itself.
func (n *Node) Decode(what string, config any, others ...string) error {
	return n.DecodeFields(what, config, param.Fields(config), others...)
}

// DecodeFields is Decode for a caller that holds the fields of config already.
func (n *Node) DecodeFields(what string, config any, fields []param.Field, others ...string) error {
	pairs, err := n.Entries(what)
	if err != nil {
		return err
	}
	for i, p := range pairs {
		if first := n.index(p.Key); first != i {
			return p.Errorf("%q is given twice, first on line %d; keep one", p.Key, pairs[first].Line)
		}
		if f, ok := Find(fields, p.Key); ok {
			err = p.Value.assign(f, f.Value)
		} else if !slices.Contains(others, strings.ToLower(p.Key)) {
			err = p.Unknown(append(Keys(fields), others...))
		}
		if err != nil {
			return err
		}
	}
	for _, f := range fields {
		if f.Tag.Get("required") == "true" && n.Get(f.Key) == nil {
			return n.Errorf("%s needs the key %q: %s", what, f.Key, f.Doc)
		}
	}
	if c, ok := config.(param.Checker); ok {
		if err := c.Check(); err != nil {
			return n.Blame(err)
		}
	}
	return nil
}

// Find returns the field with a key, in any letter case.
func Find(fields []param.Field, key string) (param.Field, bool) {
	for _, f := range fields {
		if strings.EqualFold(f.Key, key) {
			return f, true
		}
	}
	return param.Field{}, false
}

// Keys lists the keys of fields.
func Keys(fields []param.Field) []string {
	keys := make([]string, len(fields))
	for i, f := range fields {
		keys[i] = f.Key
	}
	return keys
}

// withDefaults returns a pointer to a new value. An optional group with
// defaults other than zero sets them in a method SetDefaults.
func withDefaults(t reflect.Type) any {
	config := reflect.New(t).Interface()
	if d, ok := config.(interface{ SetDefaults() }); ok {
		d.SetDefaults()
	}
	return config
}

// Value reads the node as a value of the field's type, and leaves the field alone.
func (n *Node) Value(f param.Field) (any, error) {
	v := reflect.New(f.Value.Type()).Elem()
	if v.Kind() == reflect.Struct {
		v.Set(f.Value)
	}
	err := n.assign(f, v)
	return v.Interface(), err
}

// assign reads the node into v, which is the field's value or a part of it.
func (n *Node) assign(f param.Field, v reflect.Value) error {
	f.SI = n.SI
	switch v.Kind() {
	case reflect.Pointer:
		if n.Kind == Null {
			v.SetZero()
			return nil
		}
		fresh := reflect.ValueOf(withDefaults(v.Type().Elem()))
		if !v.IsNil() {
			fresh.Elem().Set(v.Elem())
		}
		v.Set(fresh)
		return n.assign(f, v.Elem())
	case reflect.Struct:
		return n.AsGroup(f).Decode(f.Key, v.Addr().Interface())
	case reflect.Slice:
		return n.assignSlice(f, v)
	case reflect.Map:
		return n.assignMap(f, v)
	}
	if n.Kind == List {
		return n.Errorf("%s takes one value here; a list sweeps only under an experiment's `with`", f.Key)
	}
	if n.Kind == Null && v.Kind() == reflect.String && v.IsZero() && f.Value.Kind() == reflect.String && f.Tag.Get("required") == "" {
		return nil // a text without a default is optional
	}
	if n.Kind != Scalar {
		return n.Errorf("%s needs a value, not %s", f.Key, n.describe())
	}
	parsed, err := f.Parse(n.Text)
	if err != nil {
		return n.Errorf("%s: %w", f.Key, err)
	}
	v.Set(parsed)
	return nil
}

func (n *Node) assignSlice(f param.Field, v reflect.Value) error {
	v.SetZero()
	for _, item := range n.Each() {
		element := reflect.ValueOf(withDefaults(v.Type().Elem())).Elem()
		if err := item.assign(f, element); err != nil {
			return err
		}
		v.Set(reflect.Append(v, element))
	}
	return nil
}

func (n *Node) assignMap(f param.Field, v reflect.Value) error {
	v.Set(reflect.MakeMap(v.Type()))
	if n.Kind == Scalar && v.Type() == f.Value.Type() && v.Type().Elem() == f.Scalar() { // name=value,... as the flag has it
		f.Value = v
		if err := f.Set(n.Text); err != nil {
			return n.Errorf("%s: %w", f.Key, err)
		}
		return nil
	}
	pairs, err := n.Entries(f.Key)
	if err != nil {
		return err
	}
	for _, p := range pairs {
		element := reflect.New(v.Type().Elem()).Elem()
		if err := p.Value.assign(f, element); err != nil {
			return err
		}
		v.SetMapIndex(reflect.ValueOf(p.Key), element)
	}
	return nil
}
