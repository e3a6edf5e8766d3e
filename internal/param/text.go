package param

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"beaconry/internal/fault"
	"beaconry/internal/unit"
)

// maxSeconds leaves room to add a few times without overflow.
const maxSeconds = 2e9

// Parse reads text as one value of the field's Scalar type and checks its bounds.
func (f Field) Parse(text string) (reflect.Value, error) {
	v := reflect.New(f.Scalar()).Elem()
	switch v.Kind() {
	case reflect.String:
		if choices := f.Choices(); choices != nil {
			i := slices.IndexFunc(choices, func(c string) bool { return strings.EqualFold(c, strings.TrimSpace(text)) })
			if i < 0 {
				return v, fmt.Errorf("unknown value %q; %s", text, fault.Suggest(text, choices))
			}
			text = choices[i]
		}
		v.SetString(text)
	case reflect.Bool:
		switch strings.ToLower(strings.TrimSpace(text)) {
		case "true", "yes", "on":
			v.SetBool(true)
		case "false", "no", "off":
		default:
			return v, fmt.Errorf("%q is neither true nor false", text)
		}
	default:
		return v, f.parseNumber(text, v)
	}
	return v, nil
}

func (f Field) parseNumber(text string, v reflect.Value) error {
	x, err := unit.Parse(text, f.Unit)
	if plain, plainErr := unit.Parse(text, ""); f.SI && plainErr == nil {
		x, err, text = plain, nil, unit.Format(plain, f.Unit)
	}
	if err != nil {
		return err
	}
	if err := f.checkBounds(text, x); err != nil {
		return err
	}
	switch {
	case v.Type() == durationType:
		if math.Abs(x) > maxSeconds {
			return fmt.Errorf("%s is too long; the limit is %s", text, unit.Format(maxSeconds, "s"))
		}
		v.SetInt(int64(math.Round(x * 1e9)))
	case v.CanInt():
		if x != math.Trunc(x) || math.Abs(x) >= 1<<53 {
			return fmt.Errorf("%s is not a whole number below 2^53", text)
		}
		v.SetInt(int64(x))
	case v.CanFloat():
		v.SetFloat(x)
	default:
		return fmt.Errorf("expected keys and values, not %q", text)
	}
	return nil
}

func (f Field) checkBounds(text string, x float64) error {
	for _, b := range []struct {
		tag, words string
		holds      func(limit float64) bool
	}{
		{"min", "at least", func(limit float64) bool { return x >= limit }},
		{"above", "above", func(limit float64) bool { return x > limit }},
		{"max", "at most", func(limit float64) bool { return x <= limit }},
	} {
		written, ok := f.Tag.Lookup(b.tag)
		if !ok {
			continue
		}
		limit, err := unit.Parse(written, f.Unit)
		if err != nil {
			return fmt.Errorf("the %s tag of %s: %w", b.tag, f.Key, err)
		}
		if !b.holds(limit) {
			return fmt.Errorf("%s is impossible; it must be %s %s", text, b.words, written)
		}
	}
	return nil
}

// Set reads text into the field. A slice is written a,b and a map k=a,l=b;
// both add to what the field holds.
func (f Field) Set(text string) error {
	target := f.Value
	if target.Kind() == reflect.Pointer {
		target.Set(reflect.New(target.Type().Elem()))
		target = target.Elem()
	}
	items := []string{text}
	if target.Kind() == reflect.Slice || target.Kind() == reflect.Map {
		items = strings.Split(text, ",")
	}
	for _, item := range items {
		key, value, paired := strings.Cut(item, "=")
		if target.Kind() != reflect.Map {
			value = item
		} else if !paired {
			return fmt.Errorf("%q is not of the form NAME=VALUE", item)
		}
		v, err := f.Parse(value)
		if err != nil {
			return err
		}
		switch target.Kind() {
		case reflect.Slice:
			target.Set(reflect.Append(target, v))
		case reflect.Map:
			if target.IsNil() {
				target.Set(reflect.MakeMap(target.Type()))
			}
			target.SetMapIndex(reflect.ValueOf(strings.TrimSpace(key)), v)
		default:
			target.Set(v)
		}
	}
	return nil
}

// String writes the field as Set reads it, and "" if it is not given.
func (f Field) String() string { return f.format(f.Value) }

func (f Field) format(v reflect.Value) string {
	var items []string
	switch v.Kind() {
	case reflect.Pointer:
		if !v.IsNil() {
			return f.format(v.Elem())
		}
	case reflect.Slice:
		for i := range v.Len() {
			items = append(items, f.format(v.Index(i)))
		}
	case reflect.Map:
		for _, k := range v.MapKeys() {
			items = append(items, k.String()+"="+f.format(v.MapIndex(k)))
		}
		slices.Sort(items)
	case reflect.Struct:
		inner := reflect.New(v.Type())
		inner.Elem().Set(v)
		for _, g := range Fields(inner.Interface()) {
			items = append(items, g.Key+"="+g.String())
		}
		return "{" + strings.Join(items, ",") + "}"
	case reflect.String:
		return v.String()
	case reflect.Bool:
		return strconv.FormatBool(v.Bool())
	case reflect.Float64:
		return unit.Format(v.Float(), f.Unit)
	default:
		if v.Type() == durationType {
			return unit.Format(time.Duration(v.Int()).Seconds(), "s")
		}
		return unit.Format(float64(v.Int()), f.Unit)
	}
	return strings.Join(items, ",")
}
