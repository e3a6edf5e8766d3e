package fit

import (
	"fmt"
	"strconv"

	"beaconry/fit/internal/radio"
	"beaconry/internal/unit"
	"beaconry/table"
)

// newRadio returns the content of a radio file.
func newRadio(meta table.Meta, counts *radio.Counts, best *radio.Fit, refits []*radio.Fit) *table.Radio {
	r := &table.Radio{Meta: meta, Propagation: rounded(best.Propagation()), Estimates: best.Estimates(refits), From: round(counts.From), To: round(counts.To)}
	for i, e := range r.Estimates {
		r.Estimates[i].Value, r.Estimates[i].Low, r.Estimates[i].High = round(e.Value), round(e.Low), round(e.High)
	}
	for _, refit := range refits {
		r.Refits = append(r.Refits, rounded(refit.Propagation()))
	}
	r.Assumptions, r.NS3 = assumptions(r), ns3Attributes(r.Propagation)
	return r
}

// round keeps five digits, which is more than any log determines.
func round(v float64) float64 { return unit.Round(v, 5) }

func rounded(p table.Propagation) table.Propagation {
	for _, v := range []*float64{&p.ReferenceLoss, &p.Exponent, &p.Breakpoint, &p.FarExponent, &p.Shadowing, &p.ShadowingDistance, &p.NakagamiM, &p.ResidualLoss} {
		*v = round(*v)
	}
	return p
}

func assumptions(r *table.Radio) []string {
	all := []string{
		fmt.Sprintf("The drive test's sender counts as %v dBm, and its receiver as one that gets half of the frames at %v dBm. "+
			"Other powers and thresholds act by their difference from these.", table.RadioPower, table.RadioThreshold),
		"The drive test's frames count as 300 B at 6 Mbit/s. Other sizes and bitrates follow the error curve of the radio that plays it, " +
			"and nothing is converted if that is another kind of radio than the one measured.",
		"The channel was idle during the drive. Losses to other senders would pass for weak signals, and count twice under load.",
		fmt.Sprintf("Beacons were sent over %.0f to %.0f m. Elsewhere, as for distant interference, the slopes are extended.", r.From, r.To),
	}
	if loss := r.Propagation.ResidualLoss; loss > 0 {
		all = append(all, fmt.Sprintf("At any distance %.2g%% of the frames are lost, each on its own. Such a frame is played as one that does not arrive at all.", 100*loss))
	}
	return all
}

// ns3Attributes returns the settings of ns-3's loss models, to be chained in this order.
// The radio's own settings are those with which dot11p is validated against ns-3.
func ns3Attributes(p table.Propagation) map[string]string {
	number := func(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }
	const slopes, fading, phy = "ns3::ThreeLogDistancePropagationLossModel::", "ns3::NakagamiPropagationLossModel::", "ns3::WifiPhy::"
	breakpoint, far := 1e6, p.Exponent
	if p.Breakpoint > 0 {
		breakpoint, far = p.Breakpoint, p.FarExponent
	}
	a := map[string]string{
		phy + "TxPowerStart": number(table.RadioPower), phy + "TxPowerEnd": number(table.RadioPower), phy + "RxNoiseFigure": "7",
		slopes + "Distance0": "1", slopes + "ReferenceLoss": number(p.ReferenceLoss), slopes + "Exponent0": number(p.Exponent),
		slopes + "Distance1": number(breakpoint), slopes + "Exponent1": number(far), slopes + "Distance2": "2000000", slopes + "Exponent2": number(far),
	}
	if p.NakagamiM > 0 {
		for _, m := range []string{"m0", "m1", "m2"} {
			a[fading+m] = number(p.NakagamiM)
		}
	}
	if p.Shadowing > 0 {
		a["ns3::RandomPropagationLossModel::Variable"] = fmt.Sprintf("ns3::NormalRandomVariable[Mean=0|Variance=%s]", number(round(square(p.Shadowing))))
	}
	return a
}
