package sidelink

import (
	"math"
	"time"

	"beaconry/replay/channel/internal/propagation"
)

const (
	subcarriers   = 12 // in a resource block
	controlBlocks = 2  // of lte, at twice the power of the others
	checkBits     = 24

	// The symbols for data in one resource block and slot. nr has 18 pilots among its 144.
	lteElements, nrElements = 108, 126
	nrControlElements       = 360 // in the first stage of the control message
	nrControlBits           = 59  // in the second
)

// lteBlockBits holds, by MCS, the transport block of 50 resource blocks in TS 36.213, table 7.1.7.2.1-1.
// Other sizes are taken in proportion.
var lteBlockBits = [...]float64{1384, 1800, 2216, 2856, 3624, 4392, 5160, 6200, 6968, 7992, 8760,
	8760, 9912, 11448, 12960, 14112, 15264, 16416, 18336, 19848, 21384}

// nrCodeRates holds, by MCS, 1024 times the code rate in TS 38.214, table 5.1.3.1-1.
var nrCodeRates = [...]float64{120, 157, 193, 251, 308, 379, 449, 526, 602, 679, 340, 378, 434, 490, 553, 616, 658,
	438, 466, 517, 567, 616, 666, 719, 772, 822, 873, 910, 948}

// blocks returns how many resource blocks the channel has, or 0 if there is no such channel.
func (c *Channel) blocks() int {
	if c.lte() {
		return map[[2]float64]int{{10e6, 15e3}: 50, {20e6, 15e3}: 100}[[2]float64{c.Bandwidth, c.Spacing}]
	}
	return map[[2]float64]int{{10e6, 15e3}: 52, {10e6, 30e3}: 24, {10e6, 60e3}: 11,
		{20e6, 15e3}: 106, {20e6, 30e3}: 51, {20e6, 60e3}: 24}[[2]float64{c.Bandwidth, c.Spacing}]
}

func (c *Channel) subchannels() int { return c.blocks() / c.SubchannelSize }

func (c *Channel) slot() time.Duration { return time.Duration(15e3 / c.Spacing * 1e6) }

// symbolBits returns the bits of one symbol before decoding.
func (c *Channel) symbolBits() float64 {
	switch {
	case c.MCS < 10 || c.lte() && c.MCS == 10:
		return 2
	case c.MCS < 17 || c.lte():
		return 4
	}
	return 6
}

// efficiency returns the bits of information in one symbol.
func (c *Channel) efficiency() float64 {
	if c.lte() {
		return (lteBlockBits[c.MCS] + checkBits) / 50 / lteElements
	}
	return c.symbolBits() * nrCodeRates[c.MCS] / 1024
}

// carries returns the bits that some resource blocks of data hold.
func (c *Channel) carries(blocks int) float64 {
	elements := float64(blocks * lteElements)
	if !c.lte() {
		elements = float64(blocks*nrElements-nrControlElements) - math.Ceil(nrControlBits/(2*nrCodeRates[c.MCS]/1024))
	}
	return elements*c.efficiency() - checkBits
}

// dataBlocks returns how many resource blocks of some sub-channels hold data.
func (c *Channel) dataBlocks(width int) int {
	if !c.lte() {
		return width * c.SubchannelSize
	}
	for blocks := width*c.SubchannelSize - controlBlocks; ; blocks-- { // lte's transform needs a number with no other factors
		rest := blocks
		for _, factor := range [...]int{2, 3, 5} {
			for rest%factor == 0 {
				rest /= factor
			}
		}
		if rest == 1 {
			return blocks
		}
	}
}

// A format is how a frame of one size is sent.
type format struct {
	width  int     // in sub-channels; 0 if the frame does not fit
	blocks int     // that hold data
	share  float32 // of the sender's power that one of these has
}

func (c *Channel) formatOf(bytes int) format {
	for width := 1; width <= c.subchannels(); width++ {
		blocks := c.dataBlocks(width)
		switch {
		case c.DataBlocks != nil && *c.DataBlocks <= blocks:
			return format{width, *c.DataBlocks, 1 / float32(*c.DataBlocks)}
		case c.DataBlocks != nil || c.carries(blocks) < float64(8*(bytes+c.Overhead)):
		case c.lte():
			return format{width, blocks, 1 / float32(blocks+2*controlBlocks)}
		default:
			return format{width, blocks, 1 / float32(blocks)}
		}
	}
	return format{}
}

// spectrum returns the power of a frame in each sub-channel, as a share of that in its own.
func (c *Channel) spectrum(first int, f format) []float32 {
	shares := make([]float32, c.subchannels())
	for i := range shares {
		switch {
		case first <= i && i < first+f.width:
			shares[i] = 1
		case !c.Emission:
		case c.Leakage != nil:
			shares[i] = float32(propagation.Linear(*c.Leakage))
		default:
			for block := range c.SubchannelSize {
				shares[i] += float32(c.emission(first*c.SubchannelSize, f, i*c.SubchannelSize+block)) / float32(c.SubchannelSize)
			}
		}
	}
	return shares
}

// emission is the in-band mask of TS 36.101 and TS 38.101-1, for a frame that starts at one resource block, in another.
func (c *Channel) emission(start int, f format, block int) float64 {
	var w, x, y, z float64 // the margins in dB by which simulations take a radio to be better than the mask
	own, all := f.blocks, c.blocks()
	if c.lte() {
		w, x, y, z, own = 3, 6, 3, 3, own+controlBlocks
	}
	away := float64(max(start-block, block-(start+own-1)))
	evm := map[float64]float64{2: 0.175, 4: 0.125, 6: 0.08}[c.symbolBits()]
	share := propagation.Linear(max(-25-10*math.Log10(float64(all)/float64(own))-x, 20*math.Log10(evm)-3-5*(away-1)/float64(own)-w))
	if mirror := all - 1 - block; start <= mirror && mirror < start+own {
		share += propagation.Linear(-25 - y)
	}
	if block == all/2 || block == (all-1)/2 {
		share += propagation.Linear(-25 - z)
	}
	return share
}
