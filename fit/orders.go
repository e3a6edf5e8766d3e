package fit

import (
	"context"
	"math"
	"slices"

	"beaconry/internal/chain"
	"beaconry/internal/sequence"
	"beaconry/table"
)

const (
	folds = 5
	// A higher order has to save this many bits for each beacon to be worth choosing.
	leastGain = 1e-4
)

// An orderComparison holds the bits that each order needs for beacons that it was not fitted to.
type orderComparison struct {
	bits    [folds][chain.MaxOrder + 1]float64
	slots   [folds]float64
	byLinks bool // every class had enough links to hold whole ones out
}

func compareOrders(ctx context.Context, classes []*sequence.Class, tail bool) (*orderComparison, error) {
	c := &orderComparison{byLinks: true}
	for _, s := range classes {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if s.Received < folds || len(s.Runs) < folds {
			continue
		}
		parts, slots, byLinks := deal(s)
		c.byLinks = c.byLinks && byLinks
		for f, held := range parts {
			train := chain.NewCounts(chain.MaxOrder)
			for _, part := range parts {
				if part != held {
					train.Merge(part)
				}
			}
			for order, bits := range train.HeldOutBits(held, tail) {
				c.bits[f][order] += bits
			}
			c.slots[f] += slots[f]
		}
	}
	return c, nil
}

// deal divides a class into folds: by whole links if there are enough, and
// otherwise into consecutive stretches.
func deal(s *sequence.Class) (parts [folds]*chain.Counts, slots [folds]float64, byLinks bool) {
	for f := range parts {
		parts[f] = chain.NewCounts(chain.MaxOrder)
	}
	pieces, piece := len(s.Links), s.LinkRuns
	if byLinks = pieces >= folds; !byLinks {
		pieces, piece = folds, func(i int) []sequence.Run { return s.Runs[i*len(s.Runs)/folds : (i+1)*len(s.Runs)/folds] }
	}
	for i := range pieces {
		f := slices.Index(slots[:], slices.Min(slots[:]))
		for _, b := range sequence.Spliced(piece(i)) {
			parts[f].Add(b.Burst)
			slots[f] += float64(b.Received + b.Lost)
		}
	}
	return parts, slots, byLinks
}

// mean returns the bits for each beacon, of a quantity given for each fold, and its standard error.
func (c *orderComparison) mean(of func(fold int) float64) (mean, se float64) {
	var sum, slots, squares float64
	for f := range folds {
		sum, slots = sum+of(f), slots+c.slots[f]
	}
	for f := range folds {
		miss := of(f) - sum/slots*c.slots[f]
		squares += miss * miss
	}
	return sum / slots, math.Sqrt(squares*folds/(folds-1)) / slots
}

func (c *orderComparison) cost(order int) float64 {
	cost, _ := c.mean(func(f int) float64 { return c.bits[f][order] })
	return cost
}

// excess returns how many more bits for each beacon an order needs than the best one.
func (c *orderComparison) excess(order int) (mean, se float64) {
	best := 0
	for o := range chain.MaxOrder + 1 {
		if c.cost(o) < c.cost(best) {
			best = o
		}
	}
	return c.mean(func(f int) float64 { return c.bits[f][order] - c.bits[f][best] })
}

// choose returns the lowest order that is within two standard errors of the best.
func (c *orderComparison) choose() int {
	for order := range chain.MaxOrder + 1 {
		if excess, se := c.excess(order); excess <= max(2*se, leastGain) {
			return order
		}
	}
	return 1 // too little data to compare; this is the lowest order that has a tail
}

func (c *orderComparison) table(used int) *table.Table {
	t := table.New("fit_orders", table.Column{Name: "order", Type: table.Int}, table.Column{Name: "held_out", Type: table.String})
	t.Columns = append(t.Columns, columns(table.Float, "log_likelihood_per_slot", "bits_per_slot", "excess_bits", "excess_bits_se")...)
	t.Columns = append(t.Columns, table.Column{Name: "recommended", Type: table.Bool}, table.Column{Name: "used", Type: table.Bool})
	held := map[bool]string{true: "links", false: "stretches"}[c.byLinks]
	chosen := c.choose()
	for order := range chain.MaxOrder + 1 {
		excess, se := c.excess(order)
		t.Add(order, held, -c.cost(order)*math.Ln2, c.cost(order), excess, se, order == chosen, order == used)
	}
	return t
}
