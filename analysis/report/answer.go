package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A finding is the answer under one set of conditions, or over many.
type finding struct {
	Setting string
	Verdict string
	Details []string
	Table   *grid
}

// mostFindings is how many sets of conditions get sentences of their own.
const mostFindings = 3

func (s study) findings() []finding {
	settings := groupBy(s.runs, s.conditions)
	switch {
	case len(settings) == len(s.runs) && len(settings) > 1:
		return []finding{s.span()}
	case len(settings) > mostFindings:
		return []finding{s.overview(settings)}
	}
	var all []finding
	for _, setting := range settings {
		f := s.finding(setting.runs)
		f.Setting = setting.name
		all = append(all, f)
	}
	return all
}

// name tells a run from its rivals, as in "owl (alpha 3)".
func (s study) name(r *run) string {
	for i := range s.choices {
		if head, rest := r.label(s.choices[:i+1]), r.label(s.choices[i+1:]); head != "" && rest != "" {
			return head + " (" + rest + ")"
		}
	}
	return cmp.Or(r.label(s.choices), "the default")
}

func (s study) names(runs []*run) string {
	names := make([]string, len(runs))
	for i, r := range runs {
		names[i] = s.name(r)
	}
	return list(names)
}

func (m measure) superlative() string {
	if m.higherIsBetter {
		return "highest " + m.name
	}
	return "lowest " + m.name
}

func (s study) finding(runs []*run) finding {
	k := s.rank(runs, s.first)
	var f finding
	switch len(k.runs) {
	case 0:
		return finding{Verdict: "Nothing was counted."}
	case 1:
		f = s.lone(k.runs[0], len(runs) > 1)
	default:
		f.Verdict, f.Details = s.verdict(k)
		f.Details = append(f.Details, s.againstBaseline(k, runs)...)
		f.Details = append(f.Details, s.secondOpinion(k.runs)...)
	}
	if bounds := slices.DeleteFunc(slices.Clone(runs), func(r *run) bool { return !r.ideal() }); len(bounds) > 0 && !k.runs[0].ideal() {
		if best := s.rank(bounds, s.first).runs; len(best) > 0 {
			f.Details = append(f.Details, fmt.Sprintf("The ideal bound %s, which is not ranked, has a %s of %s.",
				s.name(best[0]), s.first.name, s.of(best[0], s.first).in(s.first.unit)))
		}
	}
	return f
}

// lone states the figures of a run that has no rival.
func (s study) lone(r *run, named bool) finding {
	f := finding{Verdict: fmt.Sprintf("%s %s; %s %s.", capital(s.first.name), s.of(r, s.first).in(s.first.unit),
		s.second.name, s.of(r, s.second).in(s.second.unit))}
	if named {
		f.Verdict = s.name(r) + ": " + strings.ToLower(f.Verdict[:1]) + f.Verdict[1:]
	}
	if s.coverage != s.first {
		f.Details = append(f.Details, fmt.Sprintf("The %s is %s. %s", s.coverage.name, s.of(r, s.coverage).in(""), s.caveat))
	} else if s.of(r, s.first).value < 1 {
		f.Details = append(f.Details, s.caveat)
	}
	if !s.of(r, s.first).bounded() {
		f.Details = append(f.Details, noInterval)
	}
	return f
}

const noInterval = "An interval needs two replications or more."

func (s study) verdict(k ranking) (verdict string, details []string) {
	best, next := k.runs[0], k.runs[1]
	value := s.of(best, k.measure).in(k.unit)
	lead := fmt.Sprintf("It leads %s, the next best, by %s", s.name(next), k.lead.in(k.unit))
	if k.lead.paired {
		lead += ", paired"
	}
	switch {
	case k.lead.value == 0:
		tied := slices.DeleteFunc(slices.Clone(k.runs), func(r *run) bool { return s.of(r, k.measure).value != s.of(best, k.measure).value })
		return fmt.Sprintf("%s tie for the %s, %s.", s.names(tied), k.superlative(), strings.TrimSpace(number(s.of(best, k.measure).value, 3)+" "+k.unit)), nil
	case len(k.close) == 0:
		return fmt.Sprintf("%s has the %s, %s.", s.name(best), k.superlative(), value), []string{lead + "."}
	}
	verdict = fmt.Sprintf("%s has the %s, %s, but is not resolved from %s.", s.name(best), k.superlative(), value, s.names(k.close))
	if !k.lead.bounded() {
		return verdict, []string{lead + ". " + noInterval}
	}
	return verdict, []string{lead + "."}
}

func (s study) againstBaseline(k ranking, runs []*run) []string {
	best := k.runs[0]
	base := s.baselines(runs, k.measure)[best]
	if base == nil {
		return nil
	}
	c, _ := s.comparison(best, k.measure)
	if ratio := c.estimate("ratio"); ratio.bounded() && ratio.high > ratio.low {
		return []string{fmt.Sprintf("Its %s is %s times that of the baseline %s, paired.", k.name, ratio.in(""), s.name(base))}
	}
	return []string{fmt.Sprintf("The baseline %s has %s.", s.name(base), s.of(base, k.measure).in(k.unit))}
}

// secondOpinion ranks by the second measure, as far as that is fair.
func (s study) secondOpinion(runs []*run) []string {
	alike, apart := s.comparable(runs)
	k := s.rank(runs, s.second)
	if len(apart) > 0 {
		k = s.rank(alike, s.second)
	}
	if len(k.runs) < 2 {
		if len(apart) == 0 {
			return nil
		}
		return []string{fmt.Sprintf("%s is not ranked, because the %s differs between the runs. %s", capital(s.second.name), s.coverage.name, s.caveat)}
	}
	verdict, details := s.verdict(k)
	sentences := append([]string{verdict}, details...)
	if len(apart) > 0 {
		sentences = append(sentences, fmt.Sprintf("This leaves out %s, whose %s is worse.", s.names(apart), s.coverage.name))
	}
	return []string{strings.Join(sentences, " ")}
}

// span describes runs that differ only in their conditions, and so have no winner.
func (s study) span() finding {
	var sentences []string
	for _, m := range []measure{s.first, s.second} {
		known := slices.DeleteFunc(slices.Clone(s.runs), func(r *run) bool { return !s.of(r, m).known() })
		if len(known) == 0 {
			continue
		}
		byValue := func(a, b *run) int { return cmp.Compare(s.of(a, m).value, s.of(b, m).value) }
		low, high := slices.MinFunc(known, byValue), slices.MaxFunc(known, byValue)
		if low == high {
			sentences = append(sentences, fmt.Sprintf("%s is %s in %d of %s.", capital(m.name),
				strings.TrimSpace(number(s.of(low, m).value, 3)+" "+m.unit), len(known), count(len(s.runs), "setting")))
			continue
		}
		sentences = append(sentences, fmt.Sprintf("%s ranges from %s with %s to %s with %s.", capital(m.name),
			s.of(low, m).in(m.unit), low.label(s.Swept), s.of(high, m).in(m.unit), high.label(s.Swept)))
	}
	if sentences == nil {
		return finding{Verdict: "Nothing was counted."}
	}
	return finding{Verdict: sentences[0], Details: []string{strings.Join(append(sentences[1:], s.caveat), " ")}}
}

// overview counts who wins how often, and lists some of the settings.
func (s study) overview(settings []group) finding {
	const mostRows = 10
	t := &grid{Header: []string{"Setting", "Best", s.first.heading(), "Next", "Lead", "Resolved from all"}, Labels: 2}
	wins, open := map[string]int{}, 0
	var winners []string
	for _, setting := range settings {
		k := s.rank(setting.runs, s.first)
		if len(k.runs) < 2 {
			continue
		}
		best, resolved := s.name(k.runs[0]), "yes"
		switch {
		case k.lead.value == 0:
			open, resolved = open+1, "tie"
		case len(k.close) > 0:
			open, resolved = open+1, "no"
		default:
			if wins[best]++; wins[best] == 1 {
				winners = append(winners, best)
			}
		}
		t.Rows = append(t.Rows, []string{setting.name, best, s.of(k.runs[0], s.first).in(""), s.name(k.runs[1]), k.lead.in(""), resolved})
	}
	total := len(t.Rows)
	if total == 0 {
		return s.span()
	}
	t.thin(mostRows)
	if winners == nil {
		return finding{Table: t, Verdict: fmt.Sprintf("No lead in %s is resolved in any of the %s.", s.first.name, count(total, "setting"))}
	}
	slices.SortStableFunc(winners, func(a, b string) int { return wins[b] - wins[a] })
	f := finding{Table: t, Verdict: fmt.Sprintf("%s has the %s in %d of %s.", winners[0], s.first.superlative(), wins[winners[0]], count(total, "setting"))}
	var others []string
	for _, name := range winners[1:] {
		others = append(others, fmt.Sprintf("%s in %d", name, wins[name]))
	}
	if others != nil {
		f.Details = append(f.Details, "Elsewhere the best is "+list(others)+".")
	}
	if open > 0 {
		f.Details = append(f.Details, fmt.Sprintf("In %s the best is not resolved.", count(open, "setting")))
	}
	return f
}
