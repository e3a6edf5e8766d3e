package capture

import (
	"encoding/binary"
	"math/bits"

	"beaconry/ingest/internal/v2x"
)

// A wsm is a WAVE short message of IEEE 1609.3.
type wsm struct {
	psid    uint64 // as it is encoded
	payload []byte // without a security header, if it has a known one
	old     bool   // version 2, of 2010
}

// parseWSMP reads version 2 or 3, of which the capture lacks the last missing bytes.
// It checks the length too, because simulators send any bytes under this EtherType.
func parseWSMP(data []byte, missing int) (m wsm, ok bool) {
	const fcs, paddedEthernet = 4, 46
	var length int
	c := cursor{rest: data}
	switch first := c.next(); {
	case first == 2:
		m.old = true
		m.psid, length = c.headerOfVersion2()
	case first&^hasExtensions == 3:
		m.psid, length = c.headerOfVersion3(first)
	default:
		return m, false
	}
	if m.payload, ok = v2x.Unwrap(c.rest); !ok {
		spare := len(c.rest) + missing - length
		m.payload, ok = c.rest, spare == 0 || spare == fcs || spare > 0 && (len(data) == paddedEthernet || len(data) == paddedEthernet+fcs)
	}
	return m, ok && !c.failed
}

const hasExtensions = 0x08

func (c *cursor) headerOfVersion2() (psid uint64, length int) {
	const firstPayloadID, lastPayloadID = 128, 130 // plain, and with one of two supplements
	psid = c.psid()
	id := c.next()
	for ; id < firstPayloadID && !c.failed; id = c.next() {
		c.skip(int(c.next())) // the channel, the data rate or the power
	}
	c.failed = c.failed || id > lastPayloadID
	return psid, int(binary.BigEndian.Uint16([]byte{c.next(), c.next()}) & 0x0fff)
}

func (c *cursor) headerOfVersion3(first byte) (psid uint64, length int) {
	const psidWithExtensions = 1 // transport headers above it have ports in place of a PSID
	if first&hasExtensions != 0 {
		c.skipExtensions()
	}
	transport := c.next()
	if psid = c.psid(); transport == psidWithExtensions {
		c.skipExtensions()
	}
	c.failed = c.failed || transport > psidWithExtensions
	return psid, c.count()
}

// A cursor reads on through a header. Past the end it gives zeros, and has failed.
type cursor struct {
	rest   []byte
	failed bool
}

func (c *cursor) skip(n int) {
	c.failed = c.failed || n > len(c.rest)
	c.rest = c.rest[min(n, len(c.rest)):]
}

func (c *cursor) next() (b byte) {
	if len(c.rest) > 0 {
		b = c.rest[0]
	}
	c.skip(1)
	return b
}

// count reads a number of one byte, or of two if the first bit is set.
func (c *cursor) count() int {
	first := c.next()
	if first < 0x80 {
		return int(first)
	}
	return int(first&0x3f)<<8 | int(c.next())
}

// psid reads up to four bytes. The leading ones of the first count the others.
func (c *cursor) psid() uint64 {
	first := c.next()
	psid, more := uint64(first), bits.LeadingZeros8(^first)
	c.failed = c.failed || more > 3
	for range more {
		psid = psid<<8 | uint64(c.next())
	}
	return psid
}

func (c *cursor) skipExtensions() {
	for n := c.count(); n > 0 && !c.failed; n-- {
		c.skip(1) // the element's id
		c.skip(c.count())
	}
}
