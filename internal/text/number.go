package text

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"strconv"
)

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// plainDecimal reads a minus sign and up to 15 digits with the decimal mark
// given. Up to that many, one division rounds correctly.
func plainDecimal(b []byte, mark byte) (float64, bool) {
	sign := 1.0
	if len(b) > 0 && b[0] == '-' {
		b, sign = b[1:], -1
	}
	if len(b) >= 2 && len(b) <= 8 && cap(b) >= 8 {
		m, decimals, ok := eightDigits(binary.LittleEndian.Uint64(b[:8]), uint(len(b)), mark)
		return sign * float64(m) / powersOfTen[decimals&7], ok
	}
	var m int64
	digits, decimals := len(b), 0
	for i, c := range b {
		switch {
		case c-'0' < 10:
			m = m*10 + int64(c-'0')
		case c == mark && digits == len(b):
			digits, decimals = len(b)-1, len(b)-1-i
		default:
			return 0, false
		}
	}
	if digits == 0 || digits >= len(powersOfTen) {
		return 0, false
	}
	return sign * float64(m) / powersOfTen[decimals], true
}

// eightDigits reads the first n bytes of a word at once, since a loop would
// mispredict the length of nearly every number.
func eightDigits(word uint64, n uint, mark byte) (m int64, decimals int, ok bool) {
	const ones = 0x0101010101010101
	word = (word ^ ones*'0') << (8 * (8 - n) & 63) // digits become their values, after leading zeros
	if other := (word + ones*(0x80-10) | word) & (ones * 0x80); other != 0 {
		at := uint(bits.TrailingZeros64(other)) & 56
		if other&(other-1) != 0 || byte(word>>at) != mark^'0' {
			return 0, 0, false
		}
		before := uint64(1)<<at - 1
		word, decimals = word&before<<8|word&^(before<<8|0xff), 7-int(at/8)
	}
	word = (word*10 + word>>8) & 0x00ff00ff00ff00ff
	word = (word*100 + word>>16) & 0x0000ffff0000ffff
	return int64((word*10000 + word>>32) & 0xffffffff), decimals, true
}

// ParseFloat reads a number with a decimal point, to the same value as strconv
// does. It reads "nan" and "inf" too.
func ParseFloat(b []byte) (float64, bool) {
	if v, ok := plainDecimal(b, '.'); ok || len(b) == 0 {
		return v, ok
	}
	if bytes.EqualFold(b, []byte("-nan")) { // as C prints it
		b = b[1:]
	}
	if bytes.ContainsAny(b, "_xX:") {
		return 0, false
	}
	v, err := strconv.ParseFloat(string(b), 64)
	return v, err == nil
}

// ParseInt reads a whole number in decimal, or in hexadecimal after 0x.
func ParseInt(b []byte) (int64, bool) {
	var v int64
	n := 0
	for ; n < len(b) && n < 18 && b[n]-'0' < 10; n++ {
		v = v*10 + int64(b[n]-'0')
	}
	base := 10
	switch {
	case n == len(b):
		return v, n > 0
	case n == 1 && v == 0 && b[1]|0x20 == 'x':
		b, base = b[2:], 16
	case n < 18 && (n > 0 || b[0] != '-' && b[0] != '+'):
		return 0, false
	}
	v, err := strconv.ParseInt(string(b), base, 64)
	return v, err == nil
}

// IsMissing reports whether a cell is empty or says that it has no value, as NA,
// n/a, NaN, null, None and a spreadsheet's #N/A do.
func IsMissing(cell []byte) bool {
	if len(cell) == 0 {
		return true
	}
	if cell[0]-'0' < 10 {
		return false
	}
	for _, word := range []string{"na", "n/a", "nan", "-nan", "null", "none", "-", "<na>"} {
		if bytes.EqualFold(cell, []byte(word)) {
			return true
		}
	}
	return isSheetError(cell)
}

func isSheetError(cell []byte) bool {
	switch string(cell) {
	case "#N/A", "#NV", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!":
		return true
	}
	return false
}
