package plan

import (
	"reflect"
	"slices"
	"strings"

	"beaconry/pipeline/internal/node"
)

// pair gives each run its baseline: the run that differs from it only in the values that `baseline` names.
func (s *sweep) pair() error {
	baseline := s.keys.Get("baseline")
	pairs, err := baseline.Entries("baseline")
	if err != nil || len(pairs) == 0 {
		return err
	}
	fixed := map[int]int{}
	var words []string
	for _, p := range pairs {
		coordinate, index, err := s.fix(p)
		if err != nil {
			return err
		}
		fixed[coordinate], words = index, append(words, p.Key+"="+p.Value.String())
	}
	s.experiment.Baseline = strings.Join(words, ", ")
	for point := range s.points() {
		run, moved := s.runs[s.offset(point)], slices.Clone(point)
		for coordinate, index := range fixed {
			moved[coordinate] = index
		}
		partner := s.runs[s.offset(moved)]
		if run.Baseline != nil && run.Baseline != partner {
			return baseline.Errorf("%s could be compared with %s or with %s; add to the baseline what tells them apart", run, run.Baseline, partner)
		}
		run.Baseline = partner
	}
	for _, run := range s.experiment.Runs {
		if run.Baseline == run {
			run.Baseline = nil
		}
	}
	return nil
}

// fix returns the coordinate of a point that a key of the baseline names, and its value's index.
func (s *sweep) fix(p node.Pair) (coordinate, index int, err error) {
	if r := role(slices.Index(roleNames[:], strings.ToLower(p.Key))); r >= 0 {
		found, err := s.lookUp(r, p.Value)
		if err != nil {
			return 0, 0, err
		}
		if index = slices.Index(s.choices[r], found[0]); index < 0 || len(found) > 1 {
			return 0, 0, p.Errorf("the baseline must be one of the experiment's %ss, and %q is not", r, p.Value.Text)
		}
		return int(r), index, nil
	}
	wanted, err := s.locate(p)
	if err != nil {
		return 0, 0, err
	}
	for i, a := range s.axes {
		if a.role == wanted.role && slices.Equal(a.path, wanted.path) {
			index, err = s.indexOf(a, p.Value)
			return int(roles) + i, index, err
		}
	}
	return 0, 0, p.Errorf("the baseline must be one of the experiment's runs; sweep %s under `with`", p.Key)
}

// indexOf finds a value on an axis, in whatever unit it is written.
func (s *sweep) indexOf(a *axis, value *node.Node) (int, error) {
	choices := s.choices[a.role]
	field := a.fields[choices[slices.IndexFunc(choices, func(d *definition) bool { return a.fields[d].Key != "" })]]
	wanted, err := value.Value(field)
	if err != nil {
		return 0, err
	}
	var written []string
	for i, v := range a.values {
		if got, err := v.Value(field); err == nil && reflect.DeepEqual(got, wanted) {
			return i, nil
		}
		written = append(written, v.String())
	}
	return 0, value.Errorf("the baseline's %s, %s, is not swept; use one of: %s", a.Key, value, strings.Join(written, ", "))
}
