package report

import (
	"math"
	"strconv"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/store"
)

const astronomical = 1e12

// rounded writes an estimate or a sum of money to three digits.
func rounded(x float64) string { return plain.Figure(plain.Significant(x, 3)) }

// rough writes a figure to two digits, unless it is too small to matter.
func rough(x float64) string {
	if x > 0 && x < 1e-4 {
		return "under 0.0001"
	}
	return plain.Figure(twoDigits(x))
}

// tally writes an expected number of events.
func tally(x float64) string {
	switch {
	case x > 0 && x < 0.095:
		return "under 0.1"
	case x < 9.95:
		return plain.Figure(math.Round(10*x) / 10)
	}
	return rounded(math.Round(x))
}

func whole(x float64) string { return plain.Figure(math.Round(x)) }

func count[N int | int64](n N, noun string) string { return plain.Count(float64(n), noun) }

// chance writes a probability, and never as a certainty.
func chance(p float64) string {
	switch {
	case p < 0.001:
		return "under 0.1%"
	case p > 0.99:
		return "over 99%"
	case p < 0.01:
		return plain.Figure(plain.Significant(100*p, 1)) + "%"
	}
	return whole(100*p) + "%"
}

// uptime writes a share near 1 with the digits that show its shortfall.
func uptime(p float64) string {
	if p > 0.999999 {
		return "over 99.9999%"
	}
	places := min(max(1-int(math.Floor(math.Log10(100*(1-p)))), 0), 4)
	return strconv.FormatFloat(100*p, 'f', places, 64) + "%"
}

// likely writes a range, or nothing if it is unknown or its ends read the same. An
// astronomical end is as good as none.
func likely(low, high store.Number, form func(float64) string) string {
	high.Valid = high.Valid && high.Value < astronomical
	switch {
	case low.Valid && high.Valid && form(low.Value) != form(high.Value):
		return "likely " + between(form(low.Value), form(high.Value))
	case low.Valid && !high.Valid:
		return "likely " + form(low.Value) + " or more"
	case high.Valid && !low.Valid:
		return "likely " + form(high.Value) + " or less"
	}
	return ""
}

// between joins two figures, and writes a unit that they share once.
func between(low, high string) string {
	if _, unit, _ := strings.Cut(high, " "); unit != "" {
		low = strings.TrimSuffix(low, " "+unit)
	}
	return low + " to " + high
}

// unit is the unit of time: hour, day, week, year, or the label of a meter.
type unit string

// exact writes a length that someone chose.
func (u unit) exact(length float64) string { return plain.Span(length, string(u)) }

// about writes a length that is an estimate.
func (u unit) about(length float64) string {
	switch {
	case length >= astronomical:
		return "too long to tell"
	case length > 0 && length < 0.001:
		return "under " + u.exact(0.001)
	case length >= 10:
		return u.exact(plain.Significant(math.Round(length), 3))
	}
	return u.exact(plain.Significant(length, 2))
}

func (u unit) plural() string { return strings.TrimPrefix(u.exact(2), "2 ") }

// next writes a horizon, to follow "the next".
func (u unit) next(horizon float64) string { return strings.TrimPrefix(u.exact(horizon), "1 ") }

// period returns the length over which rates are shown, and its name. Hours may be
// running hours, of which a year's number is not known.
func (u unit) period() (length float64, name string) {
	switch u {
	case "day":
		return 365.25, "a year"
	case "week":
		return 365.25 / 7, "a year"
	case "month":
		return 12, "a year"
	case "year":
		return 1, "a year"
	}
	return 1000, "per " + u.exact(1000)
}

// rate writes a rate per unit of time over the unit's period.
func (u unit) rate(x float64) string {
	length, name := u.period()
	return plain.Either(x*length < 0.1, rough, rounded)(x*length) + " " + name
}

// capital gives a capital to words of the report's own.
func capital(text string) string { return strings.TrimSuffix(plain.Sentence(text), ".") }

func twoDigits(x float64) float64 { return plain.Significant(x, 2) }

// elapsed writes a length that was measured.
func (u unit) elapsed(length float64) string {
	return u.exact(plain.Either(length >= 10 || u == "day" || u == "hour", math.Round(length), math.Round(10*length)/10))
}

// key orders what is unknown below every number.
func key(n store.Number) float64 { return plain.Either(n.Valid, n.Value, math.Inf(-1)) }

// value is NaN for what is unknown, which a chart leaves out.
func value(n store.Number) float64 { return plain.Either(n.Valid, n.Value, math.NaN()) }
