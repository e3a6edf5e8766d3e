package fit

import (
	"fmt"
	"math"
	"strings"

	"beaconry/internal/chain"
	"beaconry/internal/sequence"
)

const (
	// A class is thin below this many beacons, or if it has outages but fewer than this many.
	thinSlots   = 1000
	thinOutages = 10
	// leastDifference is the least difference between two delivery ratios that is worth a warning.
	leastDifference = 0.05
)

// doubts holds the classes to warn of, by cause.
type doubts struct {
	thin, uncertain, unlike, rising, cut, unheard, irregular, missed []string

	worst         *sequence.Class // the nearer class with the lowest delivery
	worstDelivery float64
}

func (s *summary) checkData(c *sequence.Class, outages int, age interval) {
	switch {
	case c.Slots < thinSlots || outages > 0 && outages < thinOutages:
		s.thin = append(s.thin, fmt.Sprintf("%s (%d beacons, %d outages)", c.Name, c.Slots, outages))
	case age.hi > 2*age.lo:
		s.uncertain = append(s.uncertain, fmt.Sprintf("%s (%.3g to %.3g s)", c.Name, age.lo*s.period, age.hi*s.period))
	}
}

func (d *doubts) checkLinks(c *sequence.Class, links [][]chain.Sums) {
	if !unlike(links) {
		return
	}
	lowest, highest := 1.0, 0.0
	for _, blocks := range links {
		ratio := total(blocks).Figures().Delivery
		lowest, highest = min(lowest, ratio), max(highest, ratio)
	}
	d.unlike = append(d.unlike, fmt.Sprintf("%s (delivery from %.2f to %.2f)", c.Name, lowest, highest))
}

// checkFall notes a class by distance that delivers clearly more than a nearer one.
func (d *doubts) checkFall(c *sequence.Class, ratio float64, bounds interval) {
	switch {
	case c.UpTo == 0:
	case d.worst == nil || d.worst.Label != c.Label || ratio < d.worstDelivery:
		d.worst, d.worstDelivery = c, ratio
	case ratio > d.worstDelivery+leastDifference && !(bounds.lo <= d.worstDelivery):
		d.rising = append(d.rising, fmt.Sprintf("%s (%.2f, against %.2f in %s)", c.Name, ratio, d.worstDelivery, d.worst.Name))
	}
}

// checkCut leaves a log of one class to the ingest, which warns of the cuts as a whole.
func (d *doubts) checkCut(c *sequence.Class, ratio, uncut float64) {
	if ratio-uncut > leastDifference && c.Name != "all" {
		d.cut = append(d.cut, fmt.Sprintf("%s (delivery %.2f, or %.2f with it)", c.Name, ratio, uncut))
	}
}

// checkChain notes where a chain cannot agree with its class, or does not agree with the spliced runs to which it was fitted.
func (s *summary) checkChain(c *sequence.Class, spliced []sequence.Run, model chain.Figures) {
	if unheard := sequence.Sum(c.Runs, s.tau).Unheard; unheard > 0 && c.Received > 0 {
		s.unheard = append(s.unheard, fmt.Sprintf("%s (%.0f of %d beacons)", c.Name, unheard, c.Slots))
	}
	if c.Irregular {
		s.irregular = append(s.irregular, c.Name)
	}
	sums := periodicSums(spliced, s.tau)
	// A blackout of under ten periods in the whole class is no measurement.
	if fitted := sums.Figures(); math.Abs(model.Delivery-fitted.Delivery) > 0.01 || math.Abs(model.MeanAge-fitted.MeanAge) > 0.1*fitted.MeanAge ||
		math.Abs(model.Blackout-fitted.Blackout) > max(0.1*fitted.Blackout, 10/sums.Slots) {
		s.missed = append(s.missed, c.Name)
	}
}

// A doubt is a warning, with a place for the classes that it concerns.
type doubt struct {
	classes []string
	format  string
}

// ofDistance returns the doubts about the figures by distance, which concern every kind of model.
func (d *doubts) ofDistance() []doubt {
	return []doubt{
		{d.rising, "delivery rises with distance in class %s; a few good places may stand for that distance, or its silences were cut away; give the ends' tracks, or end the classes before it with --edges"},
		{d.cut, "silence was cut away in class %s, because its distance is not known; --transmit-log, --sender-track and --receiver-track give it"},
	}
}

func (d *doubts) warnings() []string {
	return word(append(d.ofDistance(),
		doubt{d.thin, "thin data in class %s: too few beacons or outages to trust the chain; log for longer, or use fewer classes"},
		doubt{d.uncertain, "the mean age rests on a few long outages in class %s, as its 95%% interval shows; log for longer, or reconsider max-gap"},
		doubt{d.unlike, "unlike links are pooled in class %s, so the chain looks burstier than any one link; see fit_links, and divide them with --by"},
		doubt{d.unheard, "some links never delivered while in class %s; the chain takes these as outages, so its mean age is above the measured one, which leaves them out"},
		doubt{d.irregular, "the measured ages of class %s come from the stamps; the chain sends at the mean period, so its ages differ"},
		doubt{d.missed, "the chain misses the measured figures of class %s; use a higher order and the outage tail"}))
}

func word(all []doubt) (warnings []string) {
	const most = 5
	for _, d := range all {
		if n := len(d.classes); n > most {
			d.classes = append(d.classes[:most:most], fmt.Sprintf("and %d more", n-most))
		}
		if len(d.classes) > 0 {
			warnings = append(warnings, fmt.Sprintf(d.format, strings.Join(d.classes, ", ")))
		}
	}
	return warnings
}
