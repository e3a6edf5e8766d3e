package param

import (
	"reflect"
	"strings"

	"github.com/spf13/pflag"
)

// AddFlags declares a flag for each setting of config: max_gap becomes --max-gap.
// Settings tagged flag:"-" and nested structs get none.
func AddFlags(flags *pflag.FlagSet, config any) {
	for _, f := range Fields(config) {
		if f.Tag.Get("flag") == "-" || f.Scalar().Kind() == reflect.Struct {
			continue
		}
		usage := f.Doc
		if choices := f.Choices(); choices != nil {
			usage += " (" + strings.Join(choices, ", ") + ")"
		}
		flag := flags.VarPF(flagValue{f, flags}, strings.ReplaceAll(f.Key, "_", "-"), "", usage)
		if f.Scalar().Kind() == reflect.Bool {
			flag.NoOptDefVal = "true"
		}
		if f.Value.IsZero() {
			flag.DefValue = "" // keeps "(default 0s)" out of the help
		}
	}
}

// SIFlag is a flag after which the numbers of the other flags need no unit.
const SIFlag = "si"

type flagValue struct {
	Field
	flags *pflag.FlagSet
}

func (v flagValue) Set(text string) error {
	v.SI = v.flags.Changed(SIFlag)
	return v.Field.Set(text)
}

func (v flagValue) Type() string {
	switch {
	case v.Value.Kind() == reflect.Map:
		return "name=value,..."
	case v.Value.Kind() == reflect.Slice:
		return "list"
	case v.Tag.Get("path") != "":
		return "file"
	case v.Scalar() == durationType:
		return "time"
	case v.Unit != "":
		return "quantity"
	}
	return v.Scalar().Kind().String()
}
