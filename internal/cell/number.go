package cell

import (
	"bytes"
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/currency"
)

// Decimal is the mark before a number's fraction.
type Decimal byte

// The decimal marks. With the zero value only whole numbers in plain digits
// are read.
const (
	Point Decimal = '.'
	Comma Decimal = ','
)

// ErrAmbiguous reports a column that reads equally well in two ways.
var ErrAmbiguous = errors.New("the column reads two ways")

const maxNumberLength = 400

// Number reads a finite number from a trimmed cell. It allows groups of
// thousands, a currency, and a minus written as brackets or at the end.
func Number(b []byte, mark Decimal) (float64, bool) {
	if x, ok := plainNumber(b, mark); ok {
		return x, true
	}
	if mark == 0 || len(b) == 0 || len(b) > maxNumberLength {
		return 0, false
	}
	body, negative := unwrap(string(b))
	mantissa, exponent := body, ""
	if i := strings.IndexAny(body, "eE"); i >= 0 {
		mantissa, exponent = body[:i], body[i:]
	}
	whole, fraction, _ := strings.Cut(mantissa, string(rune(mark)))
	whole, ok := ungroup(whole)
	if !ok || !digits([]byte(whole+fraction)) || strings.Contains(exponent, "_") {
		return 0, false
	}
	x, err := strconv.ParseFloat(whole+"."+fraction+exponent, 64)
	if negative {
		x = -x
	}
	return x, err == nil
}

// plainNumber reads [-]digits[mark digits] without allocating. Up to 15 digits
// and their power of ten are exact, so that one division rounds correctly.
func plainNumber(b []byte, mark Decimal) (float64, bool) {
	sign := 1.0
	if len(b) > 0 && b[0] == '-' {
		sign, b = -1, b[1:]
	}
	var mantissa uint64
	count, places := 0, -1
	for i, c := range b {
		switch {
		case digit(c):
			mantissa = mantissa*10 + uint64(c-'0')
			count++
		case c == byte(mark) && mark != 0 && places < 0:
			places = len(b) - i - 1
		default:
			return 0, false
		}
	}
	if count > 15 && mark == Point && places >= 0 {
		x, err := strconv.ParseFloat(string(b), 64)
		return sign * x, err == nil
	}
	if count == 0 || count > 15 {
		return 0, false
	}
	return sign * float64(mantissa) / math.Pow10(max(places, 0)), true
}

// unwrap removes one sign and one currency from around a number.
func unwrap(s string) (body string, negative bool) {
	s = strings.ReplaceAll(strings.TrimPrefix(s, "'"), "−", "-")
	var signed, priced bool
	for {
		s = strings.TrimFunc(s, blank)
		n := len(s)
		switch {
		case n < 2:
			return s, negative
		case !signed && s[0] == '(' && s[n-1] == ')':
			s, signed, negative = s[1:n-1], true, true
		case !signed && (s[0] == '-' || s[0] == '+'):
			s, signed, negative = s[1:], true, s[0] == '-'
		case !signed && s[n-1] == '-':
			s, signed, negative = s[:n-1], true, true
		case !priced:
			bare := withoutCurrency(s)
			if bare == s {
				return s, negative
			}
			s, priced = bare, true
		default:
			return s, negative
		}
	}
}

func withoutCurrency(s string) string {
	symbol := func(r rune) bool { return unicode.Is(unicode.Sc, r) }
	part := func(r rune) bool { return symbol(r) || unicode.IsLetter(r) }
	known := func(name string) bool {
		_, err := currency.ParseISO(name)
		return err == nil || name == "kr" || name == "zł" || len(name) <= 5 && strings.ContainsFunc(name, symbol)
	}
	if rest := strings.TrimLeftFunc(s, part); known(s[:len(s)-len(rest)]) {
		return rest
	}
	if rest := strings.TrimRightFunc(s, part); known(s[len(rest):]) {
		return rest
	}
	return s
}

// ungroup removes the marks between thousands, which must all be alike and
// stand before each three digits (or two, above the thousands, as in India).
func ungroup(s string) (string, bool) {
	i := strings.IndexAny(s, ".,'’ \u00a0\u202f\u2009")
	if i < 0 {
		return s, true
	}
	groups := strings.Split(s, string([]rune(s[i:])[0]))
	if i == 0 || i > 3 || s[0] == '0' || len(groups[len(groups)-1]) != 3 {
		return "", false
	}
	for _, g := range groups[1 : len(groups)-1] {
		if len(g) != 3 && (len(g) != 2 || s[i] != ',') {
			return "", false
		}
	}
	return strings.Join(groups, ""), true
}

// NumberSurvey finds the decimal mark of a column.
type NumberSurvey struct {
	// Numbers and Others count the cells that are and are not numbers.
	Numbers, Others int
	// Example is a cell that reads two ways.
	Example      string
	point, comma int
}

// Add takes one trimmed cell into account.
func (s *NumberSurvey) Add(b []byte) {
	if None(b) {
		return
	}
	if !bytes.ContainsAny(b, ".,") {
		_, ok := Number(b, Point)
		s.count(ok)
		return
	}
	_, point := Number(b, Point)
	_, comma := Number(b, Comma)
	s.count(point || comma)
	switch {
	case point && comma:
		if s.Example == "" || bytes.ContainsRune(b, ',') && !strings.Contains(s.Example, ",") {
			s.Example = string(b)
		}
	case point:
		s.point++
	case comma:
		s.comma++
	}
}

func (s *NumberSurvey) count(number bool) {
	if number {
		s.Numbers++
	} else {
		s.Others++
	}
}

// Sure reports whether the cells so far settle the mark.
func (s *NumberSurvey) Sure() bool { return s.point != s.comma }

// Decimal returns the mark that reads the most cells. Where no cell tells,
// 1.234 has a decimal point unless commaLikely, and 1,234 is [ErrAmbiguous].
func (s *NumberSurvey) Decimal(commaLikely bool) (Decimal, error) {
	switch {
	case s.comma > s.point:
		return Comma, nil
	case s.Sure() || s.Example == "":
		return Point, nil
	case commaLikely || strings.Contains(s.Example, ","):
		return 0, ErrAmbiguous
	}
	return Point, nil
}
