package campaign

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"beaconry/analysis"
	"beaconry/internal/fault"
	"beaconry/pipeline/internal/plan"
	"beaconry/replay"
	"beaconry/table"
)

// leastToJudge is the number of replications before which no interval is
// judged: fewer may agree by chance, and stop a run with too narrow a one.
const leastToJudge = 10

func firstReplications(e *plan.Experiment) int {
	if e.Until == nil {
		return e.Replications
	}
	return min(max(e.Replications, leastToJudge), e.Until.MaxReplications)
}

// extend asks for half as many replications again of each run whose intervals
// are too wide, and reports whether there was one. It looks only at the
// replications wanted so far, so the outcome does not depend on what else the cache holds.
func (c *Campaign) extend(ctx context.Context) (extended bool, err error) {
	for _, group := range c.unsettled() {
		until, wide := group[0].Experiment.Until, false
		for _, r := range group {
			narrow, err := c.isNarrow(ctx, r)
			if err != nil {
				return false, err
			}
			if wide = wide || !narrow; !narrow && r.replications == until.MaxReplications {
				r.warnings = append(r.warnings, fmt.Sprintf("the interval of %s is still wider than asked for after max_replications (%d)", until.Figure, r.replications))
			}
		}
		for _, r := range group {
			if r.settled = !wide || r.replications == until.MaxReplications; !r.settled {
				r.want(min(until.MaxReplications, r.replications+(r.replications+1)/2))
				extended = true
			}
		}
	}
	return extended, nil
}

// unsettled returns the runs that can be judged and still have to be. A baseline
// and the runs compared with it form a group, so that their replications stay paired.
func (c *Campaign) unsettled() [][]*run {
	var groups [][]*run
	at := map[*plan.Run]int{}
	for _, r := range c.runs {
		if r.Experiment.Until == nil || r.settled || r.work.lost() {
			continue
		}
		head := cmp.Or(r.Baseline, r.Run)
		if _, ok := at[head]; !ok {
			at[head], groups = len(groups), append(groups, nil)
		}
		groups[at[head]] = append(groups[at[head]], r)
	}
	return slices.DeleteFunc(groups, func(group []*run) bool {
		return slices.ContainsFunc(group, func(r *run) bool { return c.missing(r.work) != nil })
	})
}

func (c *Campaign) isNarrow(ctx context.Context, r *run) (bool, error) {
	until := r.Experiment.Until
	var names []string
	tables, err := analysis.Tables(ctx, []*analysis.Run{c.pooled(r, r.work, new([]float64), func(result *replay.Result) {
		result.Tallies = slices.DeleteFunc(result.Tallies, func(t *table.Tally) bool {
			names = appendNew(names, t.Name)
			return t.Name != until.Table
		})
	})})
	if err != nil {
		return false, err
	}
	if len(tables) == 0 {
		return false, r.Experiment.Place.Errorf("until: %s has no table %q; %s", r.Protocol.Name, until.Table, fault.Suggest(until.Table, names))
	}
	narrow, err := judge(tables[0], until)
	if err != nil {
		return false, r.Experiment.Place.Errorf("until: %w", err)
	}
	return narrow, nil
}

// judge reports whether the figure is narrow enough in every chosen row that has it, and there is such a row.
func judge(t *table.Table, until *plan.Precision) (bool, error) {
	var keys, figures []string
	for _, column := range t.Columns {
		if name, ok := strings.CutSuffix(column.Name, "_lo"); ok {
			figures = append(figures, name)
		}
	}
	if !slices.Contains(figures, until.Figure) {
		return false, fmt.Errorf("%s has no figure %q with an interval; %s", until.Table, until.Figure, fault.Suggest(until.Figure, figures))
	}
	for _, column := range t.Columns[:t.Index(figures[0])] {
		keys = append(keys, column.Name)
	}
	rows := t.Rows
	for _, key := range slices.Sorted(maps.Keys(until.Where)) {
		if !slices.Contains(keys, key) {
			return false, fmt.Errorf("%s has no key %q; %s", until.Table, key, fault.Suggest(key, keys))
		}
		rows = slices.DeleteFunc(rows, func(row []any) bool { return !holds(row[t.Index(key)], until.Where[key]) })
	}
	at := t.Index(until.Figure)
	rows = slices.DeleteFunc(rows, func(row []any) bool { return row[at] == nil })
	return len(rows) > 0 && !slices.ContainsFunc(rows, func(row []any) bool {
		low, hasLow := row[at+1].(float64)
		high, hasHigh := row[at+2].(float64)
		value := row[at].(float64)
		return !hasLow || !hasHigh || max(high-value, value-low) > allowance(until, value)
	}), nil
}

func holds(cell any, text string) bool {
	if v, ok := cell.(float64); ok {
		wanted, err := strconv.ParseFloat(text, 64)
		return err == nil && v == wanted
	}
	return fmt.Sprint(cell) == text
}

func allowance(until *plan.Precision, value float64) (half float64) {
	if until.Relative != nil {
		half = *until.Relative * math.Abs(value)
	}
	if until.Absolute != nil {
		half = max(half, *until.Absolute)
	}
	return half
}
