package chain

// A Burst is a run of one or more receptions and the losses after it. A reception follows it.
type Burst struct {
	Received, Lost uint32
	Before         uint16 // the history before its first reception
}

// Shift returns a history after some receptions and then some losses.
func Shift(history uint16, received, lost uint32) uint16 {
	return ^(^history << received) << lost
}

// Counts are what the estimate of a chain depends on.
type Counts struct {
	// Next counts, for each history, the losses and the receptions that followed it.
	Next [][2]float64
	// Outages counts receptions by the number of losses that followed them.
	Outages []float64
}

// NewCounts returns empty counts for histories of the order given.
func NewCounts(order int) *Counts { return &Counts{Next: make([][2]float64, 1<<order)} }

// Add counts the periods from a burst's first reception up to the reception after its losses.
func (c *Counts) Add(b Burst) {
	ones := len(c.Next) - 1
	s := (int(b.Before)<<1 | 1) & ones
	left := b.Received - 1
	for ; left > 0 && s != ones; left-- {
		c.Next[s][1]++
		s = (s<<1 | 1) & ones
	}
	c.Next[s][1] += float64(left)
	for left = b.Lost; left > 0 && s != 0; left-- {
		c.Next[s][0]++
		s = s << 1 & ones
	}
	c.Next[s][0] += float64(left)
	c.Next[s][1]++

	c.addOutages(0, float64(b.Received-1))
	c.addOutages(min(int(b.Lost), MaxTail), 1)
}

func (c *Counts) addOutages(length int, count float64) {
	if length >= len(c.Outages) {
		c.Outages = append(c.Outages, make([]float64, length+1-len(c.Outages))...)
	}
	c.Outages[length] += count
}

// Merge adds counts of the same order.
func (c *Counts) Merge(o *Counts) {
	for s, n := range o.Next {
		c.Next[s][0] += n[0]
		c.Next[s][1] += n[1]
	}
	for length, n := range o.Outages {
		c.addOutages(length, n)
	}
}

// Reached returns at a the number of outages of a losses or more.
func (c *Counts) Reached() []float64 {
	reached := make([]float64, len(c.Outages)+1)
	for a := len(c.Outages) - 1; a >= 0; a-- {
		reached[a] = reached[a+1] + c.Outages[a]
	}
	return reached[:len(c.Outages)]
}

// byOrder returns Next for every order from 0 to that of the counts.
func (c *Counts) byOrder() [][][2]float64 {
	levels := [][][2]float64{c.Next}
	for long := c.Next; len(long) > 1; {
		short := make([][2]float64, len(long)/2)
		for s := range short {
			a, b := long[s], long[s+len(short)]
			short[s] = [2]float64{a[0] + b[0], a[1] + b[1]}
		}
		levels, long = append([][][2]float64{short}, levels...), short
	}
	return levels
}
