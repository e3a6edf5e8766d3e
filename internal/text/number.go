package text

import (
	"bytes"
	"strconv"
)

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// FloatPrefix reads the digits, with a minus sign and the decimal mark given,
// that b starts with, and returns their value and length. The length is 0 if there
// are none or more than 15. Up to that many, one division rounds correctly.
func FloatPrefix(b []byte, mark byte) (v float64, n int) {
	if len(b) > 0 && b[0] == '-' {
		n = 1
	}
	start := n
	var m int64
	for ; n < len(b) && b[n]-'0' < 10; n++ {
		m = m*10 + int64(b[n]-'0')
	}
	digits, decimals := n-start, 0
	if n < len(b) && b[n] == mark {
		for n++; n < len(b) && b[n]-'0' < 10; n++ {
			m = m*10 + int64(b[n]-'0')
			decimals++
		}
	}
	if digits += decimals; digits == 0 || digits >= len(powersOfTen) {
		return 0, 0
	}
	if v = float64(m) / powersOfTen[decimals]; start == 1 {
		v = -v
	}
	return v, n
}

// ParseFloat reads a number with a decimal point, to the same value as strconv
// does. It reads "nan" and "inf" too.
func ParseFloat(b []byte) (float64, bool) {
	if v, n := FloatPrefix(b, '.'); n == len(b) {
		return v, n > 0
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
