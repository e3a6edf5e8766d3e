package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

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
		sentences = append(sentences, fmt.Sprintf("The %s ranges from %s with %s to %s with %s.", m.name,
			s.of(low, m).in(m.unit), low.label(s.Swept), s.of(high, m).in(m.unit), high.label(s.Swept)))
	}
	if sentences == nil {
		return finding{Verdict: "Nothing was counted."}
	}
	return finding{Verdict: sentences[0], Details: []string{strings.Join(append(sentences[1:], s.caveat), " ")}}
}

// A score counts who is best by one measure in how many settings.
type score struct {
	measure
	wins       map[string]int
	tied, open int
}

func (c *score) add(best string, k ranking) (resolved string) {
	switch {
	case k.lead.value == 0:
		c.tied++
		return "tie"
	case len(k.close) > 0:
		c.open++
		return "no"
	}
	c.wins[best]++
	return "yes"
}

func (c *score) sentences() []string {
	total, winners := c.tied+c.open, slices.Sorted(maps.Keys(c.wins))
	slices.SortStableFunc(winners, func(a, b string) int { return c.wins[b] - c.wins[a] })
	var places []string
	for _, name := range winners {
		total, places = total+c.wins[name], append(places, fmt.Sprintf("%s in %d", name, c.wins[name]))
	}
	if winners == nil {
		return []string{fmt.Sprintf("No lead in %s is resolved in %s.", c.name, count(total, "setting"))}
	}
	all := []string{fmt.Sprintf("%s has the %s in %d of %s.", winners[0], c.superlative(), c.wins[winners[0]], count(total, "setting"))}
	if len(places) > 1 {
		all = append(all, "Elsewhere the best is "+list(places[1:])+".")
	}
	if c.open > 0 {
		all = append(all, fmt.Sprintf("In %s the best is not resolved.", count(c.open, "setting")))
	}
	if c.tied > 0 {
		all = append(all, fmt.Sprintf("In %s there is a tie.", count(c.tied, "setting")))
	}
	return all
}

// overview counts who wins how often, and lists some of the settings.
func (s study) overview(settings []group) finding {
	const mostRows = 10
	t := &grid{Header: []string{"Setting", "Best", "Next", s.first.heading(), "Lead", "Resolved from all"}, Labels: 3}
	first, second := score{measure: s.first, wins: map[string]int{}}, score{measure: s.second, wins: map[string]int{}}
	seconds := 0
	for _, setting := range settings {
		k := s.rank(setting.runs, s.first)
		if len(k.runs) < 2 {
			continue
		}
		best, next := s.name(k.runs[0]), s.name(k.runs[1])
		resolved := first.add(best, k)
		if k.lead.value == 0 {
			best, next = s.names(s.tied(k)), "–"
		}
		t.Rows = append(t.Rows, []string{setting.name, best, next, s.of(k.runs[0], s.first).in(""), k.lead.in(""), resolved})
		if alike, _ := s.comparable(k.runs); len(s.contenders(alike, s.second)) > 1 {
			k = s.rank(alike, s.second)
			second.add(s.name(k.runs[0]), k)
			seconds++
		}
	}
	if t.Rows == nil {
		return s.span()
	}
	t.thin(mostRows)
	sentences := first.sentences()
	f := finding{Verdict: sentences[0], Table: t}
	if len(sentences) > 1 {
		f.Details = []string{strings.Join(sentences[1:], " ")}
	}
	if seconds > 0 {
		f.Details = append(f.Details, fmt.Sprintf("%s can be compared where runs are alike in %s. %s",
			capital(s.second.name), s.coverage.name, strings.Join(second.sentences(), " ")))
	}
	return f
}
