package ingest

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/cell"
	"github.com/pitstop-reliability/pitstop/internal/tabular"
)

// timeColumn reads a column of times by one convention. Its field may have a
// second part, the time of day.
type timeColumn struct {
	*field
	sheet   *sheet
	format  cell.TimeFormat
	settled bool
	meter   *numberColumn // reads the column if it has no dates
	// clockDigits is the width of a time of day that is bare digits, once one is met.
	clockDigits int
	// lateBy is added to the time on the clock.
	lateBy float64
	values []float64
}

func (sh *sheet) times(r role) *timeColumn { return &timeColumn{field: sh.fields[r], sheet: sh} }

// decode returns each row's time, or NaN where it has none, and refuses rows
// that hold something else.
func (t *timeColumn) decode() []float64 {
	sh := t.sheet
	rows := sh.batch.Len()
	if t.field == nil {
		t.values = blanks(t.values, rows)
		return t.values[:rows]
	}
	var c *tabular.Column
	if len(t.slots) > 0 {
		c = &sh.batch.Columns[t.slots[0]]
	} else {
		c = sh.column(t.field)
	}
	if !t.settled {
		t.settle(c)
	}
	if t.meter != nil {
		t.values = t.meter.decode()
		return t.values
	}
	t.values = slices.Grow(t.values[:0], rows)[:rows]
	for i := range t.values {
		t.values[i] = math.NaN()
		if sh.out[i] {
			continue
		}
		stamp, ok := t.stamp(c, i)
		if ok && (math.IsNaN(stamp.Wall) || cell.NoDate(stamp.Wall)) {
			continue
		}
		if ok && len(t.slots) > 1 {
			stamp, ok = t.withTimeOfDay(stamp, sh.batch.Columns[t.slots[1]].Bytes(i))
		}
		if !ok {
			sh.refuseRow(i, t.field, issueBadTime, "it is not a date or time in the form that the column uses")
			continue
		}
		t.values[i] = t.instant(stamp)
	}
	return t.values
}

func (t *timeColumn) instant(stamp cell.Stamp) float64 {
	zone := &t.sheet.clock.zone
	if t.sheet.DatesOnly {
		if stamp.Zoned {
			stamp.Wall = zone.wall(zone.instant(stamp))
		}
		stamp = cell.Stamp{Wall: cell.Midnight(stamp.Wall)}
	}
	stamp.Wall += t.lateBy
	return zone.instant(stamp)
}

func (t *timeColumn) stamp(c *tabular.Column, i int) (cell.Stamp, bool) {
	switch c.Type {
	case tabular.Instant, tabular.WallTime:
		return cell.Stamp{Wall: c.Floats[i], Zoned: c.Type == tabular.Instant}, true
	case tabular.Integer, tabular.Number:
		if x := c.Float(i); !math.IsNaN(x) {
			return t.format.FromNumber(x)
		}
	}
	text := c.Bytes(i)
	stamp, ok := t.format.Stamp(text)
	if !ok && (cell.None(text) || cell.ZeroDate(text)) {
		return cell.Stamp{Wall: math.NaN()}, true
	}
	if !ok && t.format == (cell.TimeFormat{}) && t.sheet.err == nil && needsOrder(text) {
		t.survey(func(s *cell.TimeSurvey) bool { return s.Sure() && s.Ordered() })
		return t.format.Stamp(text)
	}
	return stamp, ok
}

func needsOrder(text []byte) bool {
	var s cell.TimeSurvey
	s.Add(text)
	return s.Ordered()
}

func (t *timeColumn) withTimeOfDay(date cell.Stamp, text []byte) (cell.Stamp, bool) {
	if cell.None(text) {
		return date, true
	}
	if t.clockDigits == 0 && cell.Digits(text) != nil {
		t.settleClock()
	}
	seconds, ok := cell.Clock(text, t.clockDigits)
	return cell.Stamp{Wall: cell.Midnight(date.Wall) + seconds}, ok
}

// settleClock finds whether 930 is half past nine, or a few minutes past midnight. A
// width needs a tenth of the cells, or a stray one would move all the others.
func (t *timeColumn) settleClock() {
	var cells int
	var widths [cell.ClockDigits/2 + 1]int // by pairs of digits
	add := func(text []byte) {
		if text = cell.Digits(text); len(text) <= cell.ClockDigits && len(bytes.TrimLeft(text, "0")) > 0 {
			cells++
			widths[(len(text)+1)/2]++
		}
	}
	t.sheet.survey(&field{headers: t.headers[1:], slots: t.slots[1:]}, add, func() bool { return cells >= 100 })
	t.clockDigits = cell.ClockDigits
	for t.clockDigits > 2 && 10*widths[t.clockDigits/2] < cells {
		t.clockDigits -= 2
	}
}

// settle finds the column's convention, at the first batch that has a value.
func (t *timeColumn) settle(c *tabular.Column) {
	sh := t.sheet
	empty := true
	for i := 0; i < sh.batch.Len() && empty; i++ {
		text := c.Bytes(i)
		empty = cell.None(text) || cell.ZeroDate(text)
	}
	switch {
	case empty:
		return
	case c.Type == tabular.Instant || c.Type == tabular.WallTime:
	case c.Type == tabular.Duration:
		t.format.Scale = cell.Meter
	case sh.format != nil && (sh.format.Scale != cell.Meter || t.field == sh.fields[colTime] || !sh.clock.dated):
		t.format = *sh.format
	default:
		t.survey((*cell.TimeSurvey).Sure)
	}
	if t.settled = true; t.format.Scale == cell.Meter {
		t.meter = sh.newNumberColumn(t.field)
		t.meter.unit = sh.clock.unit
	}
	sh.fail(sh.clock.decide(t.meter == nil, fmt.Sprintf("column %q of %s", t.name, sh.name)))
}

func (t *timeColumn) survey(sure func(*cell.TimeSurvey) bool) {
	var s cell.TimeSurvey
	t.sheet.survey(t.field, s.Add, func() bool { return sure(&s) })
	format, err := s.Format()
	if err != nil {
		t.sheet.fail(ambiguousDates(fmt.Sprintf("column %q", t.name), s.Example))
	}
	if looks := format.Scale; looks == cell.Meter || looks > cell.Meter && !t.believe(looks) {
		format.Scale = cell.Meter
		t.doubtMeter(&s, looks)
	}
	if reading := scaleName(format.Scale); reading != "" {
		t.sheet.noteFile(issueDateFormat, t.name, "the numbers were read as "+reading+"; set date_format: number if they are a meter")
	}
	t.format = format
}

func ambiguousDates(where, example string) error {
	return optionsErrorf("every date of %s, such as %q, reads more than one way; "+
		"set date_format to dmy (day first), mdy (month first) or ymd", where, example)
}

// believe reports whether to take for dates a column of numbers that look like
// them. A meter's readings can, so the time unit and the header have a say.
func (t *timeColumn) believe(scale cell.Scale) bool {
	c := &t.sheet.clock
	name := strings.ToLower(t.name)
	switch {
	case c.dated:
		return true
	case strings.Contains(name, "date") || strings.Contains(name, "datum") || len(t.slots) > 1:
		return scale != cell.Years
	case scale == cell.Excel:
		return c.unit == cell.Day
	}
	return scale != cell.Years && c.unit >= cell.Hour
}

// doubtMeter speaks up where numbers that are to be read as lengths of the
// calendar look like dates: on a scale, or packed and too large to be ages.
func (t *timeColumn) doubtMeter(s *cell.TimeSurvey, looks cell.Scale) {
	const oldest = 100 * cell.Year
	switch unit := t.sheet.clock.unit; {
	case looks == cell.Years && unit > cell.Hour && unit != cell.Year:
		t.sheet.noteFile(issueDateFormat, t.name, "the numbers look like years, but were read as a count of the time unit; "+
			"if they are years, set time_unit: year or date_format: year")
	case s.MostlyPacked() && s.Packed*unit > oldest:
		t.sheet.fail(optionsErrorf("the numbers of column %q, such as %.0f, look like dates without their marks; set date_format to dmy or mdy "+
			"if they end in a year of four digits, or to number if they are a meter, or else write them as 2021-04-03", t.name, s.Packed))
	}
}

func scaleName(scale cell.Scale) string {
	return map[cell.Scale]string{
		cell.Excel: "spreadsheet serial dates", cell.Unix: "seconds from 1970",
		cell.UnixMillis: "milliseconds from 1970", cell.Years: "1 January of each year",
	}[scale]
}

// required decodes the column, and refuses rows that have no time.
func (t *timeColumn) required() []float64 {
	values := t.decode()
	for i, x := range values {
		if math.IsNaN(x) && t.field != nil {
			t.sheet.refuseRow(i, t.field, issueMissingTime, "the row has no time")
		}
	}
	return values
}
