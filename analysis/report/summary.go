package report

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"beaconry/internal/text"
	"beaconry/table"
)

// What a terminal has room for.
const (
	screenWidth    = 80
	screenSections = 8
	screenRows     = 12 // shared by the experiments
	fewestRows     = 4
)

// Summary returns the answers of a results folder as plain text of about one screen.
func Summary(ctx context.Context, dir string) (string, error) {
	r, err := open(ctx, dir)
	if err != nil {
		return "", err
	}
	p, err := r.page(ctx, 0)
	if err != nil {
		return "", err
	}
	var b strings.Builder
	shown := p.Sections[:min(len(p.Sections), screenSections)]
	for i, s := range shown {
		heading := s.Name
		if s.Synthetic {
			heading += " (synthetic data)"
		}
		if i >= len(r.experiments) {
			heading = "channel " + heading
		} else {
			heading += ": " + r.experiments[i].size()
		}
		fmt.Fprintln(&b, text.Wrap(heading, screenWidth))
		var paragraphs []string
		for _, answer := range s.sentences() {
			paragraphs = append(paragraphs, text.Wrap(answer, screenWidth-2))
		}
		body := strings.Join(paragraphs, "\n")
		if i < len(r.experiments) && len(r.experiments)*fewestRows <= screenRows {
			body += r.experiments[i].fewRows(screenRows / len(r.experiments))
		}
		fmt.Fprintf(&b, "  %s\n\n", strings.ReplaceAll(body, "\n", "\n  "))
	}
	if more := len(p.Sections) - len(shown); more > 0 {
		fmt.Fprintf(&b, "The report answers %d more.\n", more)
	}
	return b.String(), nil
}

// sentences returns the verdicts. A single one comes with its remarks.
func (s *section) sentences() (all []string) {
	for _, f := range s.Findings {
		all = append(all, f.Sentence())
	}
	if len(all) == 1 {
		all[0] = strings.Join(append(all, s.Findings[0].Remarks...), " ")
	}
	return all
}

// fewRows returns the main figures of some runs, each line after a line break.
func (e *experiment) fewRows(most int) string {
	studies := e.studies()
	if len(e.runs) < 2 || studies == nil {
		return ""
	}
	s := studies[0]
	t := table.New("", table.Column{Name: ""}, table.Column{Name: s.first.heading()}, table.Column{Name: s.second.heading()})
	shown := spread(s.runs, most)
	_, apart := s.comparable(shown)
	uneven := len(apart) > 0 && s.coverage != s.first // the second figure alone would flatter the runs that cover less
	if uneven {
		t.Columns = append(t.Columns, table.Column{Name: s.coverage.heading()})
	}
	for _, r := range shown {
		if label, first := r.label(e.Swept), s.of(r, s.first).in(""); uneven {
			t.Add(label, first, number(s.of(r, s.second).value, 3), number(s.of(r, s.coverage).value, 2))
		} else {
			t.Add(label, first, s.of(r, s.second).in(""))
		}
	}
	var b strings.Builder
	_ = t.Render(&b, "table") // a Builder takes everything
	if header, _, _ := strings.Cut(b.String(), "\n"); len(header) > screenWidth-2 {
		t.Columns = t.Columns[:2]
		b.Reset()
		_ = t.Render(&b, "table")
	}
	if len(shown) < len(e.runs) {
		fmt.Fprintf(&b, "(%d of %d runs)", len(shown), len(e.runs))
	}
	return "\n" + strings.TrimRight(b.String(), "\n")
}

// answersFile lies among the figures. The Python package displays it.
const answersFile = "answers.json"

func (p *page) writeAnswers(w io.Writer) error {
	type answer struct {
		Name      string   `json:"name"`
		About     string   `json:"about"`
		Synthetic bool     `json:"synthetic"`
		Sentences []string `json:"sentences"`
		Figure    string   `json:"figure,omitempty"`
		Caption   string   `json:"caption,omitempty"`
	}
	all := []answer{}
	for _, s := range p.Sections {
		a := answer{Name: s.Name, About: s.About, Synthetic: s.Synthetic, Sentences: s.sentences()}
		if len(s.Figures) > 0 {
			a.Figure, a.Caption = s.Figures[0].File+".svg", s.Figures[0].Caption
		}
		all = append(all, a)
	}
	out := json.NewEncoder(w)
	out.SetIndent("", " ")
	return out.Encode(all)
}
