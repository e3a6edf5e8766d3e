package piggyback

import (
	"fmt"
	"reflect"
	"slices"

	"beaconry/internal/param"
)

var (
	declared     []any // the Parameters of the strategies, one of each type
	declaredKeys = map[string]reflect.Type{}
)

func declare(s Strategy) {
	t := reflect.TypeOf(s.Parameters)
	if t == nil || declaredAt(t) >= 0 {
		return
	}
	if t.Kind() != reflect.Struct {
		panic(fmt.Sprintf("piggyback: the Parameters of the strategy %q are a %v; give a struct", s.Name, t))
	}
	taken := param.Fields(new(Config))
	for _, f := range param.Fields(pointerToCopy(s.Parameters)) {
		if slices.ContainsFunc(taken, func(g param.Field) bool { return g.Key == f.Key }) {
			panic(fmt.Sprintf("piggyback: the strategy %q declares the parameter %q, which is taken", s.Name, f.Key))
		}
		declaredKeys[f.Key] = t
	}
	declared = append(declared, s.Parameters)
}

func declaredAt(t reflect.Type) int {
	return slices.IndexFunc(declared, func(p any) bool { return reflect.TypeOf(p) == t })
}

func pointerToCopy(value any) any {
	p := reflect.New(reflect.TypeOf(value))
	p.Elem().Set(reflect.ValueOf(value))
	return p.Interface()
}

// Extensions returns pointers to the parameters that strategies declare, so that a pipeline
// file can set them beside the protocol's own. A Go program sets the field Parameters instead.
func (c *Config) Extensions() []any {
	if len(declared) == 0 {
		return nil
	}
	if c.extensions == nil {
		c.extensions = new([]any)
		for _, p := range declared {
			*c.extensions = append(*c.extensions, pointerToCopy(p))
		}
	}
	return *c.extensions
}

// parameters returns the checked values of the strategy's own parameters, or nil.
func (c *Config) parameters() (any, error) {
	t := reflect.TypeOf(strategies[c.Strategy].Parameters)
	if t == nil {
		return nil, nil
	}
	at := declaredAt(t)
	values := declared[at]
	if c.Parameters != nil {
		values = c.Parameters
	} else if c.extensions != nil && at < len(*c.extensions) {
		values = reflect.ValueOf((*c.extensions)[at]).Elem().Interface()
	}
	if reflect.TypeOf(values) != t {
		return nil, fmt.Errorf("the strategy %s takes Parameters of the type %v, not %T", c.Strategy, t, values)
	}
	if checker, ok := pointerToCopy(values).(param.Checker); ok {
		return values, checker.Check()
	}
	return values, nil
}
