package advice

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/cell"
	"github.com/pitstop-reliability/pitstop/internal/plain"
)

const daysPerYear = 365.25

// calendar relates a cohort's time unit to the way that planners count.
type calendar struct {
	unit string
	// perYear is the time units that an asset runs in a year, or NaN.
	perYear float64
	// longest is the longest that any asset was watched.
	longest float64
}

func newCalendar(c *ingest.Cohort, unit string, stated float64) calendar {
	cal := calendar{unit: unit, perYear: math.NaN()}
	var usage, n float64
	for i := range c.Histories {
		h := &c.Histories[i]
		if cal.longest = max(cal.longest, h.End-h.Start); h.UnitsPerDay > 0 && !h.Retired {
			usage, n = usage+h.UnitsPerDay, n+1
		}
	}
	for _, l := range c.Lifetimes {
		cal.longest = max(cal.longest, l.Lower)
	}
	switch {
	case stated > 0:
		cal.perYear = stated
	case n > 0:
		cal.perYear = usage / n * daysPerYear
	case cell.UnitSeconds(unit) > 0:
		cal.perYear = cell.Year / cell.UnitSeconds(unit)
	}
	return cal
}

// horizons are about a month, a quarter and a year; or, for a meter with no dates,
// like shares of the longest record.
func (c calendar) horizons() []float64 {
	switch c.unit {
	case "hour":
		return []float64{720, 2160, 8760}
	case "day":
		return []float64{30, 90, 365}
	case "week":
		return []float64{4, 13, 52}
	case "month":
		return []float64{1, 3, 12}
	case "year":
		return []float64{0.25, 1, 5}
	}
	year := c.perYear
	if math.IsNaN(year) {
		year = c.longest / 4
	}
	if !(year > 0) {
		year = 12
	}
	return []float64{plain.Significant(year/12, 1), plain.Significant(year/4, 1), plain.Significant(year, 1)}
}

// step is an interval that a planner would use. Plain ones are used by preference.
type step struct {
	length float64
	plain  bool
}

var (
	decadeSteps = []step{{1, true}, {1.2, false}, {1.5, true}, {1.8, false}, {2, true}, {2.5, true},
		{3, true}, {3.5, false}, {4, true}, {5, true}, {6, true}, {7, false}, {8, true}}
	daySteps = []step{{1, true}, {2, true}, {3, true}, {4, true}, {5, true}, {6, false}, {7, true}, {8, false},
		{10, true}, {12, false}, {14, true}, {18, false}, {21, true}, {25, false}, {28, true}, {35, true}, {42, true},
		{49, false}, {56, true}, {70, true}, {80, false}, {90, true}, {105, false}, {120, true}, {150, true}, {180, true},
		{210, true}, {240, true}, {270, true}, {300, true}, {330, false}, {365, true}, {420, false}, {480, false},
		{540, true}, {630, false}, {730, true}, {910, true}}
)

// steps returns the round intervals from lo to hi, rising.
func (c calendar) steps(lo, hi float64) []step {
	steps := decades(lo, hi, 1)
	if c.unit == "day" {
		steps = slices.Concat(decades(lo, min(hi, 0.9), 1), daySteps, decades(max(lo, 3*365), hi, 365))
	}
	return slices.DeleteFunc(steps, func(s step) bool { return s.length < lo || s.length > hi })
}

// decades returns round multiples of a unit from lo to hi.
func decades(lo, hi, unit float64) (steps []step) {
	for power := math.Floor(math.Log10(lo / unit)); power <= math.Log10(hi/unit) && len(steps) < 500; power++ {
		for _, s := range decadeSteps {
			if s.length = unit * plain.Significant(s.length*math.Pow(10, power), 2); s.length >= lo && s.length <= hi {
				steps = append(steps, s)
			}
		}
	}
	return steps
}
