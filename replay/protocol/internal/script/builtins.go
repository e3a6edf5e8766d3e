package script

import (
	"errors"
	"fmt"
	"math"

	starlarkmath "go.starlark.net/lib/math"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// builtins are added to Starlark's own, or replace them.
var builtins = starlark.StringDict{
	"math":  mathModule(),
	"pow":   starlarkmath.Module.Members["pow"],
	"sum":   starlark.NewBuiltin("sum", sum),
	"round": starlark.NewBuiltin("round", round),
	"range": starlark.NewBuiltin("range", boundedRange),
	"print": starlark.NewBuiltin("print", func(*starlark.Thread, *starlark.Builtin, starlark.Tuple, []starlark.Tuple) (starlark.Value, error) {
		return nil, errors.New("a script cannot print; fail(value) shows a value and stops the run")
	}),
}

func mathModule() starlark.Value {
	module := *starlarkmath.Module
	module.Members = starlark.StringDict{"inf": starlark.Float(math.Inf(1))}
	for name, member := range starlarkmath.Module.Members {
		module.Members[name] = member
	}
	return &module
}

func sum(_ *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, named []starlark.Tuple) (total starlark.Value, err error) {
	var items starlark.Iterable
	total = starlark.MakeInt(0)
	if err := starlark.UnpackPositionalArgs(b.Name(), args, named, 1, &items, &total); err != nil {
		return nil, err
	}
	for item := range starlark.Elements(items) {
		if truth, ok := item.(starlark.Bool); ok { // Python counts these
			item = starlark.MakeInt(map[starlark.Bool]int{true: 1}[truth])
		}
		if total, err = starlark.Binary(syntax.PLUS, total, item); err != nil {
			return nil, err
		}
	}
	return total, nil
}

// round takes a half to the even neighbour, as Python does.
func round(_ *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, named []starlark.Tuple) (starlark.Value, error) {
	var number starlark.Value
	if err := starlark.UnpackPositionalArgs(b.Name(), args, named, 1, &number); err != nil {
		return nil, err
	}
	if f, ok := number.(starlark.Float); ok {
		number = starlark.Float(math.RoundToEven(float64(f)))
	}
	return starlark.NumberToInt(number)
}

// boundedRange is range with a limit, since a built-in function that walks one counts no steps.
func boundedRange(t *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, named []starlark.Tuple) (starlark.Value, error) {
	r, err := starlark.Call(t, starlark.Universe["range"], args, named)
	if err == nil && starlark.Len(r) > maxSteps {
		return nil, fmt.Errorf("%v is longer than the %d steps that a call may take; shorten it", r, maxSteps)
	}
	return r, err
}
