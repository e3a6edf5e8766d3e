package report

import (
	"regexp"
	"slices"
	"strings"
)

// A term is a word of the field or of this project. docs/glossary.md lists all, and a page those that it uses.
type term struct{ Name, Meaning string }

var terms = []term{
	{"802.11p", "The Wi-Fi radio for vehicles, also called DSRC or ITS-G5. A radio listens, and sends when the channel is free."},
	{"Age", "How old a vehicle's newest record of another vehicle is. The mean age is its average over time. A perfect link gives half a beacon period."},
	{"Awareness distance", "How far ahead a vehicle's traffic map reaches."},
	{"Baseline", "The run with which the others of an experiment are compared. The comparison is paired: both runs meet the same roads and random draws."},
	{"Beacon", "A short message with a vehicle's position and speed, which it broadcasts several times a second."},
	{"Blackout", "Time in which a vehicle's newest record of another is older than tau, or in which it has none. The blackout fraction is the share of such time."},
	{"BSM", "Basic safety message, the beacon of the American standard SAE J2735."},
	{"Busy ratio", "The share of time in which a radio finds the channel in use."},
	{"Calibration", "Path loss, shadowing and fading as estimated from a drive test. A simulated radio can use them at any load."},
	{"CAM", "Cooperative awareness message, the beacon of the European standards. It is sent when the vehicle has moved, turned or changed its speed."},
	{"Chain", "A Markov chain that gives the chance of the next reception from the last few. Its order is the number of beacons that it remembers."},
	{"Channel", "The model that decides who receives each frame."},
	{"Class", "The links that share one chain, such as those of one hop or one band of distance."},
	{"DCC", "Decentralised congestion control, the European rule that sends fewer beacons as the channel fills."},
	{"Delivery ratio", "The share of the beacons sent that a receiver gets directly."},
	{"Emergency stop", "An imagined stop in which one vehicle brakes as hard as it can. Its followers react to brake lights, or earlier to a message."},
	{"Equipment", "The share of the vehicles that have a radio."},
	{"Experiment", "A trace, a channel and a protocol, with the settings to try."},
	{"Fading", "The change of the received power from one frame to the next."},
	{"FCD", "Floating car data, the trace that the traffic simulator SUMO writes."},
	{"FCW", "Forward collision warning. Its reliability is the share of time in which a follower's record of a leader is no older than tau."},
	{"Flood", "A message that vehicles send on until it has covered a stretch of road."},
	{"Held-out", "Left out of a fit, so that it can test the fit."},
	{"Hop", "One plus the number of vehicles in between two vehicles. Neighbours in a lane are at hop 1. It does not count how often a record was forwarded."},
	{"Interval", "A 95% confidence interval, written in brackets or drawn as a band or a bar. It covers chance, not errors in the model."},
	{"Leader", "A vehicle ahead in the same lane. Leader 1 is directly ahead."},
	{"Log", "The beacons that radios received in a drive test."},
	{"Never-heard", "The share of time in which a vehicle has no record at all of another in range."},
	{"Path loss", "The mean loss of power with distance."},
	{"PIR", "Packet inter-reception time, the time between two direct receptions from one sender."},
	{"Platoon", "A line of vehicles in one lane at one speed."},
	{"Reachability", "The share of the floods that arrive at the far end."},
	{"Record", "A vehicle's position and speed at one of its beacons."},
	{"Replication", "One replay of a run with random draws of its own. Intervals come from how the replications differ."},
	{"Roadside unit", "A radio that stands still beside the road."},
	{"RSSI", "Received signal strength indicator, the power with which a frame arrived."},
	{"Run", "One combination of an experiment's settings."},
	{"Shadowing", "The slow change of the received power as vehicles pass obstacles."},
	{"Sidelink", "The cellular radio for vehicles, called C-V2X, LTE-V2X or NR-V2X. A radio reserves a time and a frequency for its next beacons."},
	{"Strategy", "The rule that chooses which records of other vehicles a beacon carries beside the sender's own. Carrying them is called piggybacking."},
	{"Sweep", "A list or a range of values for a setting, with one run for each."},
	{"Synthetic", "Generated or simulated, and not measured."},
	{"Tau", "The age above which a record is too old to be of use. It is 1 s unless an experiment sets measure.tau."},
	{"Trace", "Where each vehicle is at each time."},
	{"V2V", "Vehicle to vehicle."},
}

// strategyTerms are in the order of their colours.
var strategyTerms = []term{
	{"single-hop", "The strategy that forwards nothing."},
	{"random", "The strategy that forwards records chosen at random."},
	{"owl", "Oldest with limit: the strategy that forwards the oldest records that are no older than alpha beacon periods."},
	{"nc-owl", "Like owl, with network coding: one field of the beacon holds two records, and a receiver that has one can read the other."},
	{"nc-gain", "Like gain, with network coding."},
	{"gain", "The strategy that forwards the records that would most advance what other vehicles know."},
	{"oi", "The strategy that forwards the oldest records."},
	{"ni", "The strategy that forwards the newest records."},
	{"fi", "The strategy that forwards the records of the farthest vehicles."},
	{"ci", "The strategy that forwards the records of the closest vehicles."},
	{"logo", "The strategy that forwards the oldest records of its neighbours in half the fields, and the oldest of all in the rest."},
	{"logol", "Like logo, with owl's limit on the age."},
	{"owl-np", "Like owl, but some beacons carry only the records of neighbours."},
	{"nc-n", "The strategy that codes the records of the neighbours ahead and behind into one field."},
	{"full", "Every beacon carries all records. No real beacon could, so this is an ideal bound."},
}

var wordPattern = regexp.MustCompile(`[\pL\pN]+(?:[-.][\pL\pN]+)*`)

// Terms returns the terms that the page's sentences, captions and tables use.
func (p *page) Terms() []term {
	var prose, runs []string
	for _, s := range p.Sections {
		prose = append(prose, s.About, "interval")
		for _, f := range s.Findings {
			prose = slices.Concat(prose, f.Remarks, f.Details, []string{f.Sentence()})
		}
		for _, f := range s.Figures {
			prose = append(prose, f.Caption)
		}
		for _, t := range s.Tables {
			prose = append(prose, t.Header...)
		}
		runs = append(runs, s.strategies...)
	}
	uses := func(text string, t term) bool {
		name := strings.ToLower(t.Name)
		return strings.Contains(text, " "+name+" ") || strings.Contains(text, " "+name+"s ")
	}
	text := " " + strings.Join(wordPattern.FindAllString(strings.ToLower(strings.Join(prose, " ")), -1), " ") + " "
	if strings.Contains(text, " blackout ") {
		text += "tau record beacon " // its meaning uses them
	}
	used := slices.DeleteFunc(slices.Clone(terms), func(t term) bool { return !uses(text, t) })
	return append(used, slices.DeleteFunc(slices.Clone(strategyTerms), func(t term) bool { return !slices.Contains(runs, t.Name) })...)
}
