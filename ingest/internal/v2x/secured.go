package v2x

import (
	"bytes"
	"math/bits"
)

// Unwrap returns the payload of unsecured or signed data of IEEE 1609.2 (2016 and later), with whatever follows it.
// ETSI TS 103 097 has the same form from version 1.3.1 on. Encrypted data is refused.
func Unwrap(data []byte) (payload []byte, ok bool) {
	const signedData, unsecuredData, hasData = "\x03\x81", "\x03\x80", 0x40
	if len(data) > 4 && bytes.HasPrefix(data, []byte(signedData)) && data[3]&hasData != 0 {
		data = data[4:]
	}
	if len(data) < 3 || !bytes.HasPrefix(data, []byte(unsecuredData)) {
		return nil, false
	}
	start := 3
	if length := data[2]; length >= 0x80 { // the number of bytes that hold the length
		start += int(length & 0x7f)
	}
	return data[min(start, len(data)):], true
}

// UnwrapETSI is Unwrap for all versions of the security header of GeoNetworking. Those
// numbered 1 and 2 (TS 103 097 versions 1.1.1 and 1.2.1) are lists that start with their lengths.
func UnwrapETSI(data []byte) (payload []byte, ok bool) {
	const signed = 1 // after unsecured, and before the kinds that hide their payload
	if len(data) < 2 || data[0] != 1 && data[0] != 2 {
		return Unwrap(data)
	}
	version, rest := data[0], data[1:]
	if version == 1 {
		rest = rest[1:] // the security profile
	}
	headers, rest := cutLength(rest)
	if rest = rest[min(headers, uint64(len(rest))):]; version == 1 {
		_, rest = cutLength(rest) // of the list of payloads
	}
	if len(rest) == 0 || rest[0] > signed {
		return nil, false
	}
	_, payload = cutLength(rest[1:])
	return payload, true
}

// cutLength reads a length whose leading ones count its further bytes.
func cutLength(data []byte) (length uint64, rest []byte) {
	if len(data) == 0 {
		return 0, nil
	}
	more := bits.LeadingZeros8(^data[0])
	if more >= len(data) {
		return 0, nil
	}
	length = uint64(data[0] & (0xff >> more))
	for _, b := range data[1 : 1+more] {
		length = length<<8 | uint64(b)
	}
	return length, data[1+more:]
}
