package logrows

import (
	"strings"

	"beaconry/ingest/internal/columns"
)

// This file finds the columns whose names alone do not say enough: it takes their values, link by link, to tell.

// links returns the link of each of the first rows, as far as its columns have been found.
func (p *Plan) links() []string {
	links := make([]string, len(p.header.Cells[0]))
	for _, r := range [...]role{sender, receiver, stream} {
		for row, c := range p.cells(r) {
			links[row] += c.Text + "\x00"
		}
	}
	return links
}

// eachStep visits every cell with the one before it on its link.
func eachStep(links []string, cells columns.Cells, visit func(before, now columns.Cell)) {
	last := map[string]columns.Cell{}
	for row, c := range cells {
		if before, seen := last[links[row]]; seen {
			visit(before, c)
		}
		last[links[row]] = c
	}
}

// takeTurns returns the test for up to so many values that take turns within a link, as the names of streams or senders do.
func (p *Plan) takeTurns(most int) func(columns.Cells) bool {
	links := p.links()
	return func(cells columns.Cells) bool {
		switches := 0
		eachStep(links, cells, func(before, now columns.Cell) { switches += count(before.Text != now.Text) })
		return switches > max(len(cells)/20, 4) && cells.Distinct() <= min(most, len(cells)/2)
	}
}

// counts returns the test for a counter, which goes up within each link. If it must skip, it has to show
// that it counts what one sender sent: not the rows of the file, the receptions, or the messages of all senders.
func (p *Plan) counts(mustSkip bool) func(columns.Cells) bool {
	links := p.links()
	return func(cells columns.Cells) bool {
		var up, down, skips, rowSteps int
		eachStep(links, cells, func(before, now columns.Cell) {
			step := now.Number - before.Number
			up, down, skips = up+count(step > 0), down+count(step < 0), skips+count(step > 1)
		})
		for row := 1; row < len(cells); row++ {
			rowSteps += count(cells[row].Number == cells[row-1].Number+1)
		}
		return up > 3*down && up >= len(cells)/10 && (!mustSkip || skips > 0 && skips < up*3/4 && rowSteps < len(cells)-1)
	}
}

// guess gives a role that has no column the first that one of the candidates finds, and returns its name.
func (p *Plan) guess(r role, candidates ...columns.Role) (name string, found bool) {
	if _, given := p.header.Given[usual[r].Name]; given || p.at[r] >= 0 {
		return "", false
	}
	for _, candidate := range candidates {
		candidate.Name, candidate.Holds = usual[r].Name, usual[r].Holds
		if c := p.header.Best(&candidate); c.Index >= 0 {
			p.take(r, c)
			return p.header.Columns[c.Index].Name, true
		}
	}
	return "", false
}

const mostStreams = 16

// guessLinks looks for the columns that separate what would otherwise be one link, and then for the counter.
func (p *Plan) guessLinks() {
	p.guessSender()
	name, found := p.guess(stream,
		columns.Role{Shows: p.takeTurns(mostStreams), Beside: "id name type dst btp " + spaced(packetWords),
			Parts: []string{"type|kind|service|app|topic|port|dstport|psid", "msg|message"}, Not: "src station vehicle fix signer cert certificate security"},
		columns.Role{Shows: columns.Cells.Vary, Parts: []string{"protocol"}}) // as Wireshark exports it
	if found {
		p.in.Warn("column %s is taken to name the stream; %s stream= says that none does", name, p.header.Flag)
	}
	const numbers = "count|cnt|counter|id|num|number|no|nr|idx|index"
	beside := spaced(senderWords+" "+packetWords+" "+numbers) + " frame app wlan mac gn core data"
	p.guess(counter,
		columns.Role{Shows: p.counts(false), Parts: []string{"seq|sequence|sn|sqn", "msg cnt"}, Beside: beside, Not: "rx recv received"},
		columns.Role{Shows: p.counts(true), Parts: []string{"seq|sequence|sn|sqn", packetWords + "|tx " + numbers}, Beside: beside + " rx recv received"})

	turns := p.takeTurns(mostStreams)
	for i, c := range p.header.Columns {
		if p.at[sender] < 0 && strings.HasSuffix(c.Key, "id") && !p.hasRole(i) && turns(p.header.Cells[i]) {
			p.in.Warn("all rows are taken to be from one sender; if column %s tells senders apart, give %s sender=%[1]s", c.Name, p.header.Flag)
		}
	}
}

// guessSender takes an id that names neither end. If its value does not change from row to row it may be
// the receiver's own, which does no harm unless the senders have to be found in a transmit log.
func (p *Plan) guessSender() {
	turns := p.takeTurns(len(p.header.Cells[0]))
	anyID := columns.Role{Parts: []string{columns.StationWords + " " + columns.IDWords, "id|mac", columns.StationWords},
		Beside: "addr address temp temporary bsm cam its core data", Not: "lane road channel antenna msg message " + spaced(receiverWords),
		Shows: func(cells columns.Cells) bool {
			return namesStations(cells) && (turns(cells) || p.startsAgainWith(cells))
		}}
	switch name, found := p.guess(sender, anyID); {
	case found && p.in.Matched && !p.in.TransmitLog:
		p.in.Warn("column %s is taken to name the sender; if it names the receiver, give --columns receiver=%[1]s", name)
	case !p.in.Matched:
		anyID.Parts, anyID.Shows = anyID.Parts[:1], namesStations
		p.guess(sender, anyID)
	}
}

// startsAgainWith reports that the time goes back where a column's value changes, as in a file that is sorted by it.
func (p *Plan) startsAgainWith(cells columns.Cells) bool {
	stamps := p.cells(stamp)
	for row := 1; row < len(stamps); row++ {
		if cells[row].Text != cells[row-1].Text && (stamps[row].Number < stamps[row-1].Number || stamps[row].Seconds < stamps[row-1].Seconds) {
			return true
		}
	}
	return false
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}
