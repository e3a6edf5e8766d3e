package piggyback

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
)

// choose returns what vehicle 8 of a platoon sends, when it holds records of the
// others with the ages given in periods. A coded field is written a^b.
func choose(c *Config, ages map[int32]float32, rng *rand.Rand) string {
	const own = 8
	v := View{Config: c, Rand: rng, beacon: &beacon{}, fleet: &fleet{}, free: c.C - 1, now: time.Minute, Own: Record{Time: time.Minute}}
	for source := int32(1); source <= 16; source++ {
		if age, ok := ages[source]; ok {
			x, made := float32(own-source)*30, v.now-time.Duration(age*1e8)
			v.entries = append(v.entries, Entry{Record: Record{Source: source, X: x, Time: made},
				Age: age, Ahead: x > 0, Distance: max(x, -x), Mark: v.now - 2*time.Second})
		}
	}
	v.takeSides()
	strategies[c.Strategy].Select(&v)
	var fields []string
	for _, r := range v.beacon.plain {
		fields = append(fields, fmt.Sprint(r.Source))
	}
	for _, pair := range v.beacon.coded {
		fields = append(fields, fmt.Sprintf("%d^%d", pair[0].Source, pair[1].Source))
	}
	return strings.Join(fields, " ")
}

func TestEachStrategyOnAWorkedTable(t *testing.T) {
	table := map[int32]float32{1: 6, 2: 9, 3: 2.8, 4: 1.5, 5: 1.2, 6: 0.7, 7: 0.3, 9: 0.9, 10: 0.1, 11: 1.1, 12: 1.9, 13: 2.5, 16: 7}
	stale := map[int32]float32{5: 8, 6: 5, 7: 4, 9: 0.5, 10: 6}
	few := map[int32]float32{6: 0.7, 7: 0.3, 9: 0.9, 10: 0.1}
	head := map[int32]float32{9: 0.9, 10: 0.1, 11: 2}
	for _, c := range []struct {
		config *Config
		ages   map[int32]float32
		want   string
	}{
		{using("oi"), table, "2 16"},
		{using("ni"), table, "10 7"},
		{using("fi"), table, "16 1"},
		{using("ci"), table, "7 9"},
		{using("owl"), table, "3 13"},
		{using("owl", alpha(7)), table, "16 1"},
		{using("owl", func(c *Config) { c.C = 4 }), table, "3 13 12"},
		{using("owl"), stale, "9 7"},
		{using("owl", sectionIVOnly), stale, "9"},
		{using("logo"), table, "12 2"},
		{using("logol"), table, "12 3"},
		{using("owl-np", func(c *Config) { c.P = 0 }), table, "3 13"},
		{using("owl-np", func(c *Config) { c.P = 1 }), few, "9 6"},
		{using("nc-n"), table, "9^6 7^10"},
		{using("nc-n"), head, "9 10"},
		{using("nc-owl"), table, "13^6 3^9"},
		{using("nc-owl", sectionIVOnly), few, "9^6 6^9"}, // the waste that section V describes
		{using("nc-owl"), few, "9^7 6^10"},
		{using("nc-owl"), stale, "9 7"}, // the partners are older than M
		{using("nc-owl"), head, "11 9"},
		{using("gain"), table, "10 7"}, // with equal marks the newest gains most
		{using("nc-gain"), table, "10^7 6^9"},
	} {
		if got := choose(c.config, c.ages, rand.New(rand.NewPCG(1, 1))); got != c.want {
			t.Errorf("%s (alpha %g, congested %v) sent %q, want %q", c.config.Strategy, c.config.Alpha, c.config.Congested, got, c.want)
		}
	}
}

func TestChancesOfTheRandomStrategies(t *testing.T) {
	rng, counts := rand.New(rand.NewPCG(1, 1)), map[string]int{}
	const beacons = 6000
	for range beacons {
		pair := strings.Fields(choose(using("random"), map[int32]float32{1: 1, 2: 1, 3: 1}, rng))
		slices.Sort(pair)
		counts[strings.Join(pair, " ")]++
		// Two of eight are ahead, so the chance of neighbours is 2 × 0.5 × 2/8.
		counts[choose(using("owl-np"), map[int32]float32{6: 1, 7: 0.9, 9: 0.1, 10: 0.2, 11: 0.3, 12: 0.4, 13: 2, 14: 2.5}, rng)]++
	}
	for fields, share := range map[string]float64{"1 2": 1.0 / 3, "1 3": 1.0 / 3, "2 3": 1.0 / 3, "6 7": 0.25, "14 13": 0.75} {
		if got := float64(counts[fields]) / beacons; got < share-0.025 || got > share+0.025 {
			t.Errorf("%q was sent in %.3f of the beacons, want %.3f", fields, got, share)
		}
	}
}

func TestChancesOfTheOtherReadingsOfOWL(t *testing.T) {
	// In whole periods 3 and 4 tie, and so do 12 and 13. Vehicle 2 is beyond alpha.
	table := map[int32]float32{2: 3.1, 3: 2.8, 4: 2.1, 5: 1.9, 6: 0.7, 7: 0.3, 9: 0.9, 10: 0.1, 12: 1.2, 13: 1.9}
	for _, c := range []struct {
		config *Config
		ages   map[int32]float32
		want   []string // all equally likely
	}{
		{using("owl", wholeAges), table, []string{"3 4", "4 3"}},
		{using("nc-owl", wholeAges), table, []string{"12^6 3^9", "12^6 4^9", "13^6 3^9", "13^6 4^9"}},
		{using("nc-owl", randomPartner), table, []string{"13^6 3^9", "13^6 3^10", "13^7 3^9", "13^7 3^10"}},
		// Section V holds for a random partner too: 9 is sent anyway, and 6 is older than M.
		{using("nc-owl", randomPartner), map[int32]float32{5: 2, 6: 4, 7: 0.3, 9: 0.9, 10: 0.1}, []string{"9 5^10", "9^7 5^10"}},
	} {
		const beacons = 4000
		rng, shares := rand.New(rand.NewPCG(1, 1)), map[string]float64{}
		for range beacons {
			shares[choose(c.config, c.ages, rng)] += 1.0 / beacons
		}
		for _, fields := range c.want {
			if len(shares) != len(c.want) || math.Abs(shares[fields]-1/float64(len(c.want))) > 0.03 {
				t.Fatalf("%s sent %v, want equal shares of %q", c.config.Strategy, shares, c.want)
			}
		}
	}
}

func TestOnlyAForwarderFurtherOnLowersTheGain(t *testing.T) {
	heard := Record{X: 200, Time: time.Second}
	for x, want := range map[float32]float64{-30: 0.5e9, 30: 1e9, 500: 1e9} {
		e := Entry{Record: heard}
		if notePassed(&View{}, &e, &heard, &Record{X: x, Time: time.Second}); gain(&e) != want {
			t.Errorf("overheard from x = %g: the gain is %g, want %g", x, gain(&e), want)
		}
	}
}

func TestIgnoredParameters(t *testing.T) {
	for strategy, want := range map[string]string{"single-hop": "", "full": "horizon", "random": "c horizon",
		"owl": "c alpha congested whole_ages horizon", "nc-owl": "c m alpha congested random_partner whole_ages horizon", "nc-gain": "c m horizon"} {
		used := slices.DeleteFunc(strings.Fields("c m alpha congested p random_partner whole_ages horizon"), using(strategy).Ignores)
		if got := strings.Join(used, " "); got != want {
			t.Errorf("%s uses %q, want %q", strategy, got, want)
		}
	}
}
