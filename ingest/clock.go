package ingest

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/cell"
	"github.com/pitstop-reliability/pitstop/internal/tabular"
)

// clock knows what a log's times are. While a log is read they are seconds from
// 1970 in UTC if it is dated, and its own numbers if not.
type clock struct {
	zone zone
	// unit is the length of the time unit in seconds, or 0 for a meter's label.
	unit    float64
	byMeter bool
	dated   bool
	// decidedBy names the first thing to show whether the log is dated.
	decidedBy string
	// from and asOf are infinite until they are known.
	from, asOf float64
}

func newClock(o Options) (c clock, err error) {
	c.unit = cell.UnitSeconds(cmp.Or(o.TimeUnit, "day"))
	c.byMeter = o.AgeBy == AgeByMeter || c.unit == 0
	if o.AgeBy == AgeByCalendar && c.unit == 0 {
		return c, optionsErrorf("age_by: calendar needs a time_unit of hour, day, week or year, not %q", o.TimeUnit)
	}
	if c.zone.location, err = time.LoadLocation(o.Timezone); err != nil {
		return c, optionsErrorf("timezone %q is not a known zone, such as Europe/London", o.Timezone)
	}
	if c.asOf, err = c.parse("as_of", o.AsOf, math.Inf(1)); err != nil {
		return c, err
	}
	if c.from, err = c.parse("observed_from", o.ObservedFrom, math.Inf(-1)); err == nil && c.from >= c.asOf {
		err = optionsErrorf("observed_from must be before as_of")
	}
	return c, err
}

// parse reads a time that an option gives.
func (c *clock) parse(key, text string, otherwise float64) (float64, error) {
	if text == "" {
		return otherwise, nil
	}
	stamp, ok := cell.Date(cell.Trim([]byte(text)), 0)
	compact := ok && len(text) == len("20230131") && c.unit >= cell.Hour && !cell.NoDate(stamp.Wall)
	if x, err := strconv.ParseFloat(text, 64); err == nil && math.Abs(x) < maxMagnitude && !compact {
		return x, c.decide(false, key)
	}
	if !ok {
		return 0, optionsErrorf("%s must be a date such as 2023-01-31, a timestamp or a number, not %q", key, text)
	}
	return c.zone.instant(stamp), c.decide(true, key)
}

// decide records that something shows the log to be dated, or not.
func (c *clock) decide(dated bool, by string) error {
	if c.decidedBy == "" {
		c.dated, c.decidedBy = dated, by
	}
	if dated == c.dated {
		return nil
	}
	dates, numbers := by, c.decidedBy
	if c.dated {
		dates, numbers = numbers, dates
	}
	return optionsErrorf("%s gives dates and %s gives numbers, but a log has one kind of time; "+
		"if a column of bare numbers was misread, set date_format to its kind of date, or to number", dates, numbers)
}

// metered reports whether dates must be turned into meter readings.
func (c *clock) metered() bool { return c.dated && c.byMeter }

func (c *clock) format(t float64) string {
	if !c.dated {
		return strconv.FormatFloat(t, 'f', -1, 64)
	}
	return strings.TrimSuffix(c.date(t).Format(time.DateTime), " 00:00:00")
}

func (c *clock) date(t float64) time.Time { return tabular.Time(t).In(c.zone.location) }

// zone converts between instants and a place's clocks. It remembers the last
// span of constant offset, so each goroutine needs its own copy.
type zone struct {
	location           *time.Location
	start, end, offset float64
}

// wall returns what the clocks read at an instant.
func (z *zone) wall(t float64) float64 {
	if t < z.start || t >= z.end {
		z.seek(t)
	}
	return t + z.offset
}

func (z *zone) seek(t float64) {
	local := tabular.Time(t).In(z.location)
	_, offset := local.Zone()
	start, end := local.ZoneBounds()
	z.start, z.end, z.offset = math.Inf(-1), math.Inf(1), float64(offset)
	if !start.IsZero() {
		z.start = float64(start.Unix())
	}
	if !end.IsZero() {
		z.end = float64(end.Unix())
	}
}

func (z *zone) instant(s cell.Stamp) float64 {
	if s.Zoned {
		return s.Wall - float64(s.Offset)
	}
	// Within a day of a change of the clocks, the answer must not depend on
	// which side of it was seen last.
	if t := s.Wall - z.offset; t >= z.start+cell.Day && t < z.end-cell.Day {
		return t
	}
	w := tabular.Time(s.Wall)
	t := time.Date(w.Year(), w.Month(), w.Day(), w.Hour(), w.Minute(), w.Second(), 0, z.location)
	z.seek(float64(t.Unix()))
	return float64(t.Unix()) + (s.Wall - math.Floor(s.Wall))
}

func (z *zone) isMidnight(t float64) bool {
	wall := z.wall(t)
	return wall == cell.Midnight(wall)
}
