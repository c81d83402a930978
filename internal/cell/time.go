package cell

import (
	"bytes"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Scale says what a bare number in a column of times stands for.
type Scale uint8

// The scales. With the zero value, a column holds written dates.
const (
	Meter       Scale   = iota + 1 // itself: the column has no dates
	Compact                        // 20210403
	Excel                          // days from 1899-12-30
	Excel1904                      // days from 1904-01-01
	Unix                           // seconds from 1970, in UTC
	UnixMillis                     // milliseconds from 1970, in UTC
	Years                          // 1 January of that year
	firstSerial = 25569            // 1970-01-01 in a spreadsheet
	lastSerial  = 73050            // 2099-12-31
)

// TimeFormat is the convention of a column of times.
type TimeFormat struct {
	Order Order
	Scale Scale
}

// Midnight returns the start of the day of a wall-clock time.
func Midnight(wall float64) float64 { return math.Floor(wall/Day) * Day }

// ParseTimeFormat reads the name of a convention, or a picture of a date such
// as DD/MM/YYYY, %d.%m.%y or 02/01/2006, of which only the order matters.
func ParseTimeFormat(name string) (TimeFormat, bool) {
	scales := map[string]Scale{
		"number": Meter, "excel": Excel, "excel1904": Excel1904, "unix": Unix, "unixms": UnixMillis, "year": Years,
	}
	name = Fold(name)
	if scale, ok := scales[name]; ok {
		return TimeFormat{Scale: scale}, true
	}
	name = strings.NewReplacer("dayfirst", "dmy", "monthfirst", "mdy", "yearfirst", "ymd", "iso", "ymd", "%b", "m",
		"2006", "y", "06", "y", "jan", "m", "01", "m", "02", "d", "1", "m", "2", "d").Replace(name)
	d, m, y := strings.IndexByte(name, 'd'), strings.IndexByte(name, 'm'), strings.IndexByte(name, 'y')
	switch {
	case d < 0 || m < 0 || y < 0:
		return TimeFormat{}, false
	case d < m && m < y:
		return TimeFormat{Order: DayFirst}, true
	case m < d && d < y:
		return TimeFormat{Order: MonthFirst}, true
	}
	return TimeFormat{Order: YearFirst}, y < m && m < d
}

// Stamp reads a trimmed cell of a column that holds dates.
func (f TimeFormat) Stamp(b []byte) (Stamp, bool) {
	x, ok := bareNumber(b)
	if !ok {
		return Date(b, f.Order)
	}
	if f.Scale == 0 && digits(b) && len(b) >= 8 {
		return Date(b, f.Order)
	}
	return f.FromNumber(x)
}

func bareNumber(b []byte) (float64, bool) {
	if x, ok := plainNumber(b, Point); ok || !bytes.ContainsRune(b, ',') {
		return x, ok
	}
	return plainNumber(b, Comma)
}

// FromNumber returns the date that a number stands for. Zero is a [NoDate].
func (f TimeFormat) FromNumber(x float64) (Stamp, bool) {
	switch {
	case x == 0:
		return serial(0, false), true
	case f.Scale == Unix:
		return Stamp{Wall: x, Zoned: true}, math.Abs(x) < 1e12
	case f.Scale == UnixMillis:
		return Stamp{Wall: x / 1000, Zoned: true}, math.Abs(x) < 1e15
	case f.Scale == Years:
		days, ok := civil(int(x), 1, 1)
		return Stamp{Wall: float64(days * Day)}, ok && x == math.Trunc(x) && x >= 1000
	case f.Scale == Excel || f.Scale == Excel1904:
		return serial(x, f.Scale == Excel1904), x > 0 && x < 3e6
	case x >= firstSerial && x <= lastSerial && f.Scale == 0: // a date that lost its format
		return serial(x, false), true
	case x >= 1e6 && x < 1e14 && x == math.Trunc(x):
		text := strconv.AppendInt(nil, int64(x), 10)
		if len(text) == 7 {
			text = append([]byte("0"), text...)
		}
		return Date(text, f.Order)
	}
	return Stamp{}, false
}

// serial returns the time of a spreadsheet's serial number, to the second.
func serial(x float64, from1904 bool) Stamp {
	switch {
	case from1904:
		x += 1462
	case x >= 1 && x < 60: // spreadsheets count a 29 February 1900
		x++
	}
	return Stamp{Wall: math.Round((x - firstSerial) * Day)}
}

// TimeSurvey finds the convention of a column of times.
type TimeSurvey struct {
	// Dates, Numbers and Others count the cells of each sort.
	Dates, Numbers, Others int
	// Example is a date on which day first and month first differ.
	Example string
	// Packed is the largest number that could be a date with its marks left out.
	Packed float64

	packed      int
	reads       [YearFirst + 1]int // dates that need an order, by the orders that read them
	first, last [YearFirst + 1]float64
	fits        [Years + 1]int // numbers, by the scales on which they are likely dates
	zeros       int
}

var groupedNumber = regexp.MustCompile(`^\d{1,3}([., ]\d{3})+([.,]\d+)?$`)

// Add takes one trimmed cell into account.
func (s *TimeSurvey) Add(b []byte) {
	if None(b) || ZeroDate(b) {
		return
	}
	if x, ok := bareNumber(b); ok {
		s.addNumber(x)
		return
	}
	if _, ok := Date(b, 0); ok {
		s.Dates++
		return
	}
	var walls [YearFirst + 1]float64
	orders := 0
	for order := DayFirst; order <= YearFirst; order++ {
		stamp, ok := Date(b, order)
		if !ok {
			continue
		}
		if NoDate(stamp.Wall) && order != YearFirst {
			return
		}
		if orders++; s.reads[order] == 0 {
			s.first[order], s.last[order] = stamp.Wall, stamp.Wall
		}
		s.reads[order]++
		s.first[order], s.last[order] = min(s.first[order], stamp.Wall), max(s.last[order], stamp.Wall)
		walls[order] = stamp.Wall
	}
	if orders > 0 && s.Example == "" && walls[DayFirst] != walls[MonthFirst] {
		s.Example = string(b)
	}
	if orders > 0 {
		s.Dates++
	} else if _, ok := Number(b, Point); ok || groupedNumber.Match(b) {
		s.Numbers++
	} else {
		s.Others++
	}
}

// addNumber takes a cell that is a number into account.
func (s *TimeSurvey) addNumber(x float64) {
	if s.Numbers++; isPacked(x) {
		s.packed, s.Packed = s.packed+1, max(s.Packed, x)
	}
	switch {
	case x == 0:
		s.zeros++
	case x >= 1700 && x <= 2200 && x == math.Trunc(x):
		s.fits[Years]++
	case x >= firstSerial && x <= lastSerial:
		s.fits[Excel]++
	case x >= 3e8 && x < 4.2e9:
		s.fits[Unix]++
	case x >= 3e11 && x < 4.2e12:
		s.fits[UnixMillis]++
	case x >= 1.8e7 && x < 2.2e7 || x == 99991231 || x >= 1.8e13 && x < 2.2e13:
		if _, ok := (TimeFormat{}).FromNumber(x); ok {
			s.fits[Compact]++
		}
	}
}

// isPacked reports whether a number could be DDMMYYYY, DDMMYY, either of those
// with the month first, YYMMDD or YYYYMM.
func isPacked(x float64) bool {
	if x < 1e4 || x >= 1e8 || x != math.Trunc(x) {
		return false
	}
	n := int(x)
	dayAndMonth := func(a, b int) bool { return min(a, b) >= 1 && min(a, b) <= 12 && max(a, b) <= 31 }
	if n >= 1e6 {
		century := n / 100 % 100
		return dayAndMonth(n/1e6, n/1e4%100) && (century == 19 || century == 20)
	}
	a, b, c := n/1e4, n/100%100, n%100
	return dayAndMonth(a, b) || b <= 12 && dayAndMonth(b, c) || (a == 19 || a == 20) && c >= 1 && c <= 12
}

// MostlyPacked reports whether nearly every number could be a date with its marks
// left out. No [Scale] reads those, since their order cannot be told.
func (s *TimeSurvey) MostlyPacked() bool {
	return s.packed > 0 && float64(s.packed) >= 0.95*float64(s.Numbers-s.zeros)
}

// Sure reports whether more cells are unlikely to change the convention.
func (s *TimeSurvey) Sure() bool {
	_, err := s.order()
	return err == nil && s.Dates+s.Numbers > 0 && (s.Numeric() || s.Example != "" || s.reads[DayFirst] == 0 ||
		s.reads[DayFirst] != s.reads[MonthFirst])
}

// Numeric reports whether the column is mostly bare numbers.
func (s *TimeSurvey) Numeric() bool {
	return s.Numbers-s.zeros > s.Dates || s.Dates == 0 && s.Numbers > 0
}

// Format returns the likeliest convention, or [ErrAmbiguous]. Bare numbers are
// dates if nearly all of them look like dates on one scale, and a meter if not;
// whether to believe that is for the caller, who knows the time unit.
func (s *TimeSurvey) Format() (TimeFormat, error) {
	if !s.Numeric() {
		order, err := s.order()
		return TimeFormat{Order: order}, err
	}
	for scale := Compact; scale <= Years; scale++ {
		share := 0.9
		if scale == Excel { // ordinary meters pass through this range
			share = 0.99
		}
		if n := s.fits[scale]; n > 0 && float64(n) >= share*float64(s.Numbers-s.zeros) {
			return TimeFormat{Scale: scale}, nil
		}
	}
	return TimeFormat{Scale: Meter}, nil
}

func (s *TimeSurvey) order() (Order, error) {
	best := DayFirst
	if s.reads[MonthFirst] > s.reads[DayFirst] {
		best = MonthFirst
	}
	span := func(o Order) float64 { return s.last[o] - s.first[o] }
	switch {
	case s.reads[YearFirst] > s.reads[best]:
		return YearFirst, nil
	case s.reads[best] == 0:
		return 0, nil
	case s.Example != "" && s.reads[DayFirst] == s.reads[MonthFirst]:
		return 0, ErrAmbiguous
	case s.reads[YearFirst] == s.reads[best] && span(YearFirst) < span(best):
		// 21-04-03 with its year last scatters a few years over three decades.
		return 0, ErrAmbiguous
	}
	return best, nil
}

// Duration reads a span written as a clock, such as 1:30, 26:15:00 or
// "2 days 03:00:00", and returns its seconds.
func Duration(b []byte) (float64, bool) {
	m := durationPattern.FindSubmatch(b)
	if m == nil || len(b) == 0 {
		return 0, false
	}
	total := 0.0
	for i, unit := range [...]float64{Day, 3600, 60, 1} {
		x, _ := plainNumber(m[i+1], Point)
		total += x * unit
	}
	return total, true
}

var durationPattern = regexp.MustCompile(`^(?:(\d{1,6}) days?,? ?)?(?:(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d{1,9})?))?)?$`)

// Ordered reports whether any date needs an [Order] to be read.
func (s *TimeSurvey) Ordered() bool { return s.reads != [YearFirst + 1]int{} }
