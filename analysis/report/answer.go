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
	Remarks []string // are printed with the verdict
	Details []string
	Table   *grid
}

// Sentence returns the verdict with its setting.
func (f finding) Sentence() string {
	if f.Setting == "" {
		return f.Verdict
	}
	return "With " + f.Setting + ": " + f.Verdict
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
		f.Remarks = s.againstBaseline(k, runs)
		f.Details = append(f.Details, s.secondOpinion(k.runs)...)
	}
	f.Remarks = append(f.Remarks, collisionsOf(k.runs[0])...)
	if bounds := slices.DeleteFunc(slices.Clone(runs), func(r *run) bool { return !r.ideal() }); len(bounds) > 0 && !k.runs[0].ideal() {
		if best := s.rank(bounds, s.first).runs; len(best) > 0 {
			f.Details = append(f.Details, fmt.Sprintf("The ideal bound %s, which is not ranked, has a %s of %s.",
				s.name(best[0]), s.first.name, s.of(best[0], s.first).in(s.first.unit)))
		}
	}
	return f
}

// collisionsOf says what the radio does in an emergency stop, if that was measured.
func collisionsOf(r *run) []string {
	var shares []any
	for _, m := range collisions.measures {
		e := r.summary(collisions.table).estimate(m.column)
		if !e.known() {
			return nil
		}
		shares = append(shares, number(100*e.value, 2))
	}
	return []string{fmt.Sprintf("In an emergency stop, %s%% of the followers collide, against %s%% without radios and %s%% with instant messages.", shares...)}
}

// lone states the figures of a run that has no rival.
func (s study) lone(r *run, named bool) finding {
	f := finding{Verdict: fmt.Sprintf("The %s is %s, and the %s is %s.", s.first.name, s.of(r, s.first).in(s.first.unit),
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
		return fmt.Sprintf("%s tie for the %s, %s.", s.names(s.tied(k)), k.superlative(), strings.TrimSpace(number(s.of(best, k.measure).value, 3)+" "+k.unit)), nil
	case len(k.close) == 0:
		return fmt.Sprintf("%s has the %s, %s.", s.name(best), k.superlative(), value), []string{lead + "."}
	}
	if !k.lead.bounded() {
		return fmt.Sprintf("%s has the %s, %s, but without an interval that may be chance.", s.name(best), k.superlative(), value), []string{lead + ". " + noInterval}
	}
	return fmt.Sprintf("%s has the %s, %s, but these replications cannot tell it from %s.", s.name(best), k.superlative(), value, s.names(k.close)), []string{lead + "."}
}

func (s study) againstBaseline(k ranking, runs []*run) []string {
	best := k.runs[0]
	base := s.baselines(runs, k.measure)[best]
	if base == nil {
		return nil
	}
	c, _ := s.comparison(best, k.measure)
	switch ratio := c.estimate("ratio"); {
	case !ratio.bounded() || ratio.high == ratio.low:
	case ratio.high < 0.5 && ratio.low > 0 && roughly(1/ratio.high) != roughly(1/ratio.low):
		return []string{fmt.Sprintf("That is about %s times less than with %s (%s to %s).",
			roughly(1/ratio.value), s.name(base), roughly(1/ratio.high), roughly(1/ratio.low))}
	default:
		return []string{fmt.Sprintf("That is %s times as much as with %s (%s to %s).",
			number(ratio.value, 3), s.name(base), number(ratio.low, 3), number(ratio.high, 3))}
	}
	return []string{fmt.Sprintf("The baseline %s has %s.", s.name(base), s.of(base, k.measure).in(k.unit))}
}

// secondOpinion ranks by the second measure, as far as that is fair. The runs come best first.
func (s study) secondOpinion(runs []*run) []string {
	alike, apart := s.comparable(runs)
	k := s.rank(alike, s.second)
	if len(k.runs) < 2 || slices.Contains(apart, runs[0]) {
		if len(apart) == 0 {
			return nil
		}
		return []string{fmt.Sprintf("%s is not ranked, because the %s differs between the runs. %s", capital(s.second.name), s.coverage.name, s.caveat)}
	}
	verdict, details := s.verdict(k)
	sentences := append([]string{verdict}, details...)
	if len(apart) > 0 {
		sentences[0] = fmt.Sprintf("Of the %d runs with the best %s, %s", len(alike), s.coverage.name, verdict)
		sentences = append(sentences, "This leaves out "+s.names(apart)+".")
	}
	return []string{strings.Join(sentences, " ")}
}
