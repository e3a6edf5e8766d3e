package campaign

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"beaconry/fit"
	"beaconry/ingest"
	"beaconry/internal/builtin"
	"beaconry/internal/param"
	"beaconry/replay"
	"beaconry/table"
)

// A calibration says where a radio's propagation comes from.
type calibration struct {
	File    string   `key:"file" path:"file" doc:"a radio that 'beaconry calibrate' has saved"`
	Builtin string   `key:"builtin" doc:"a radio that comes with Beaconry, as 'beaconry models' lists it"`
	Logs    []string `key:"logs" path:"glob" doc:"beacon logs to calibrate from, raw or ingested: files or patterns"`
	ingest.LogOptions
	fit.RadioOptions

	radio *table.Radio // nil until the logs have been fitted
}

func (k *calibration) SetDefaults() {
	k.LogOptions, k.RadioOptions = ingest.DefaultLogOptions(), fit.DefaultRadioOptions()
}

// Ignores reports whether a setting has no effect, as those of the logs have without any.
func (k *calibration) Ignores(key string) bool {
	return k.Logs == nil && key != "file" && key != "builtin"
}

func (k *calibration) Check() (err error) {
	usual := new(calibration)
	usual.SetDefaults()
	var given []string
	defaults := param.Fields(usual)
	for i, f := range param.Fields(k) {
		if f.String() != defaults[i].String() {
			given = append(given, f.Key)
		}
	}
	switch {
	case k.Logs != nil && k.File == "" && k.Builtin == "":
		return cmp.Or(k.LogOptions.Check(), k.RadioOptions.Check())
	case !slices.Equal(given, []string{"file"}) && !slices.Equal(given, []string{"builtin"}):
		return param.Errorf("calibration", "give a file, or builtin, or logs with their settings; this has %s", cmp.Or(strings.Join(given, " and "), "none"))
	case k.File != "":
		k.radio, err = table.ReadRadio(k.File)
	default:
		k.radio, err = builtin.Radio(k.Builtin)
	}
	if err != nil {
		return param.Errorf(given[0], "%v", err)
	}
	return nil
}

// propagation returns the radio's, or until the logs have been fitted one that stands for it in checks.
func (k *calibration) propagation() *table.Propagation {
	switch {
	case k == nil:
		return nil
	case k.radio == nil:
		return &table.Propagation{Exponent: 2}
	}
	return &k.radio.Propagation
}

// prepare adds the work of calibrating, if there is any. The source then opens as the channel that play makes of the result.
func (k *calibration) prepare(c *Campaign, s *source, play func(*table.Propagation) replay.Channel) {
	radio := func(ctx context.Context) (*table.Radio, error) { return k.radio, c.plan.Files.Unchanged(ctx, s.Config) }
	if k.radio == nil {
		log := logFiles{k.Logs, k.LogOptions}.ingest(c, s, "")
		w := c.addEntry(s, fitStage, &k.RadioOptions, func(ctx context.Context, dir string) (table.Meta, error) {
			r, tables, err := fit.Radio(ctx, log, k.RadioOptions)
			if err != nil {
				return table.Meta{}, err
			}
			return r.Meta, cmp.Or(writeFitTables(dir, tables), r.Write(filepath.Join(dir, modelFile)))
		})
		radio = func(context.Context) (*table.Radio, error) { return table.ReadRadio(c.cache.Path(w.key, modelFile)) }
	}
	s.load = func(ctx context.Context) (any, error) {
		r, err := radio(ctx)
		if err != nil {
			return nil, err
		}
		return calibratedChannel{play(&r.Propagation), r.Refits, play}, nil
	}
}

func (k *calibration) meta() table.Meta {
	if k == nil || k.radio == nil {
		return table.Meta{}
	}
	return k.radio.Meta
}

type calibratedChannel struct {
	replay.Channel
	refits []table.Propagation
	play   func(*table.Propagation) replay.Channel
}

func (c calibratedChannel) Refit(number int) replay.Channel {
	if number >= len(c.refits) {
		return nil
	}
	return c.play(&c.refits[number])
}

// calibrationKey gives a radio's settings the key calibration.
type calibrationKey struct {
	From *calibration `key:"calibration" main:"file" doc:"take path loss, shadowing and fading from a drive test; a plain value is the file"`
}

func (k calibrationKey) Meta() table.Meta { return k.From.meta() }
