package plan

import (
	"reflect"
	"slices"

	"beaconry/internal/fault"
	"beaconry/internal/param"
	"beaconry/pipeline/internal/digest"
	"beaconry/pipeline/internal/node"
	"beaconry/replay"
	"beaconry/replay/metric"
)

// measure reads an experiment's measure, whose keys are settings or the names of metrics.
func (m *maker) measure(e *Experiment, keys *node.Node) error {
	if keys == nil {
		return nil
	}
	kinds := ByName(m.catalog.Metrics)
	var names []string
	for _, kind := range kinds {
		names = append(names, kind.Name)
	}
	if err := keys.Decode("measure", &e.Measure, names...); err != nil {
		return err
	}
	for _, kind := range kinds {
		settings := metricSettings(kind, keys.Get(kind.Name))
		if settings == nil {
			continue
		}
		p, _, err := m.part(metricRole, &definition{name: kind.Name, kind: kind}, settings)
		if err != nil {
			return err
		}
		e.Metrics = append(e.Metrics, p)
	}
	for _, name := range e.Measure.Tables {
		if known := m.catalog.Tables; known != nil && !slices.Contains(known, name) {
			return keys.Get("tables").Errorf("tables: unknown table %q; %s", name, fault.Suggest(name, known))
		}
	}
	return nil
}

// metricSettings turns the value under a metric's name into a map of its settings, or nil if it is not wanted.
func metricSettings(kind Kind, value *node.Node) *node.Node {
	if value == nil || value.Kind == node.Map || value.Kind == node.Null {
		return value
	}
	none := &node.Node{Place: value.Place, Kind: node.Map}
	if wanted, err := value.Value(param.Field{Value: reflect.ValueOf(false)}); err == nil {
		if !wanted.(bool) {
			return nil
		}
		return none
	}
	if fields := kind.Fields(); len(fields) > 0 {
		return none.With([]string{fields[0].Key}, value)
	}
	return value // to be refused
}

// AllMetrics returns what the experiment's replications count.
func (e *Experiment) AllMetrics() []metric.Metric {
	all := replay.DefaultMetrics()
	for _, p := range e.Metrics {
		all = append(all, p.Config.(metric.Metric))
	}
	return all
}

// MeasureKey is equal for experiments that count alike.
func (p *Plan) MeasureKey(e *Experiment) digest.Key {
	keys := []string{p.Files.Key(&e.Measure).String()}
	for _, m := range e.Metrics {
		keys = append(keys, m.Key.String())
	}
	return digest.Of(keys...)
}

// Parameters returns an experiment's settings, as Files.Parameters does, and those of its metrics.
func (p *Plan) Parameters(e *Experiment) map[string]string {
	all := p.Files.Parameters(&e.Design)
	for _, m := range e.Metrics {
		all["measure."+m.Name] = "true"
		for key, value := range p.Files.Parameters(m.Config) {
			all["measure."+m.Name+"."+key] = value
		}
	}
	return all
}
