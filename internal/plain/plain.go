// Package plain writes figures and sentences for readers who know no statistics.
package plain

import (
	"math"
	"strconv"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/cell"
)

// Significant rounds to a number of digits.
func Significant(x float64, digits int) float64 {
	y, err := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	if err != nil {
		return x
	}
	return y
}

// Figure writes a number for a reader: whole with commas from 100 up, and else to
// three digits.
func Figure(x float64) string {
	switch size := math.Abs(x); {
	case x == 0:
		return "0"
	case size >= 1e15 || size < 1e-5:
		return strconv.FormatFloat(x, 'g', 3, 64)
	case size < 100:
		return strconv.FormatFloat(Significant(x, 3), 'f', -1, 64)
	}
	text := strconv.FormatFloat(math.Abs(x), 'f', 0, 64)
	for i := len(text) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	if x < 0 {
		return "-" + text
	}
	return text
}

// Percent writes a share to two digits.
func Percent(share float64) string { return Figure(Significant(100*share, 2)) + "%" }

// Span writes a length of time with its unit. A meter's label stays as given.
func Span(length float64, unit string) string {
	if cell.UnitSeconds(unit) > 0 {
		return Count(length, cell.Unit(unit))
	}
	return Figure(length) + " " + unit
}

// Count writes a number with a noun, in the plural if need be.
func Count(n float64, noun string) string {
	if Figure(n) == "1" {
		return "1 " + noun
	}
	return Figure(n) + " " + noun + "s"
}

// Sentence gives text a capital and a full stop.
func Sentence(text string) string {
	if text == "" {
		return ""
	}
	if text[0] >= 'a' && text[0] <= 'z' {
		text = strings.ToUpper(text[:1]) + text[1:]
	}
	return strings.TrimSuffix(text, ".") + "."
}

// Either chooses between two wordings, or other values, within an expression.
func Either[T any](which bool, yes, no T) T {
	if which {
		return yes
	}
	return no
}
