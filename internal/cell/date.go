package cell

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Order is the order of the parts of a date written in numbers.
type Order uint8

// The orders. With the zero value, only dates that need none are read.
const (
	DayFirst Order = iota + 1
	MonthFirst
	YearFirst
)

// Stamp is a date and time of day as written.
type Stamp struct {
	// Wall is the clock's reading, in seconds from 1970-01-01 00:00.
	Wall float64
	// Offset is the zone's lead on UTC in seconds, where Zoned.
	Offset int32
	Zoned  bool
}

// NoDate reports whether a time, in seconds from 1970, is one that systems
// write for "none": the first or last day that they can hold.
func NoDate(seconds float64) bool {
	const year1754, year9999, excelZero, second1900 = -6816268800, 253370764800, -2209161600, -2208902400
	return seconds < year1754 || seconds >= year9999 || seconds >= excelZero && seconds < second1900
}

// ZeroDate reports whether a cell is a date of zeros, such as 00.00.0000.
func ZeroDate(b []byte) bool {
	return len(b) >= 8 && len(bytes.Trim(b, "0-./: T")) == 0 && bytes.Count(b, []byte("0")) >= 6
}

// Date reads a trimmed cell that holds a date and perhaps a time and a zone.
// Two-digit years run from 1950 to 2049.
func Date(b []byte, order Order) (Stamp, bool) {
	if len(b) >= 10 && b[4] == b[7] && (b[4] == '-' || b[4] == '/') {
		if days, ok := civil(whole(b[:4]), whole(b[5:7]), whole(b[8:10])); ok {
			return withClock(days, b[10:])
		}
	}
	if len(b) < 6 || len(b) > 80 {
		return Stamp{}, false
	}
	if b = bytes.ToLower(b); letter(b[0]) {
		b = yearLast.ReplaceAll(b, []byte("$1 $3 $2"))
	}
	parts, rest := dateParts(b)
	days, ok := parts.days(order)
	if !ok {
		return Stamp{}, false
	}
	return withClock(days, rest)
}

// yearLast matches a time before its year, as in Sat Apr 3 14:15:00 UTC 2021.
var yearLast = regexp.MustCompile(`^(\D+\d\d?) (\d\d?:\d\d.*) (\d{4})$`)

// whole reads up to nine digits, and returns -1 for anything else.
func whole(b []byte) int {
	if len(b) == 0 || len(b) > 9 {
		return -1
	}
	n := 0
	for _, c := range b {
		if !digit(c) {
			return -1
		}
		n = n*10 + int(c-'0')
	}
	return n
}

// civil returns the days from 1970 of a date, if there is such a date.
func civil(year, month, day int) (int64, bool) {
	if year < 1 || year > 9999 || month < 1 || month > 12 || day < 1 {
		return 0, false
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return t.Unix() / Day, day <= 28 || t.Day() == day && day <= 31
}

// parts are the numbers of a date, and its month where that is a word.
type parts struct {
	numbers [][]byte
	month   int
}

func run(b []byte, in func(byte) bool) int {
	n := 0
	for n < len(b) && in(b[n]) {
		n++
	}
	return n
}

func letter(c byte) bool { return c >= 'a' && c <= 'z' || c >= 0x80 }

// dateParts splits the date off the front of a lower-case cell.
func dateParts(b []byte) (p parts, rest []byte) {
	for len(b) > 0 && len(p.numbers)+min(p.month, 1) < 3 {
		if n := run(b, digit); n > 0 {
			if len(p.numbers) == 0 && p.month == 0 && (n == 8 || n == 12 || n == 14) {
				return parts{numbers: [][]byte{b[:8]}}, b[8:]
			}
			p.numbers, b = append(p.numbers, b[:n]), b[n:]
		} else if n := run(b, letter); n > 0 {
			if m := monthNumber(string(b[:n])); m > 0 && p.month == 0 {
				p.month = m
			} else if !filler.Match(b[:n]) {
				return parts{}, nil
			}
			b = b[n:]
		} else if strings.IndexByte(" -/.,", b[0]) >= 0 && (b[0] == ' ' || len(p.numbers) > 0 || p.month > 0 || b[0] == ',') {
			b = b[1:]
		} else {
			return parts{}, nil
		}
	}
	return p, b
}

var filler = regexp.MustCompile(`^(st|nd|rd|th|of|de|年|月|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?)$`)

// monthNumber knows a month by three or more letters of its English, German,
// French or Spanish name.
func monthNumber(word string) int {
	months := [...]string{
		" january januar janvier enero", " february februar février febrero", " march märz mrz mars marzo",
		" april avril abril", " may mai mayo", " june juni juin junio", " july juli juillet julio",
		" august août agosto", " september septembre septiembre", " october oktober octobre octubre",
		" november novembre noviembre", " december dezember décembre diciembre",
	}
	for i, names := range months {
		if len(word) >= 3 && word != "jui" && strings.Contains(names, " "+word) {
			return i + 1
		}
	}
	return 0
}

func (p parts) days(order Order) (int64, bool) {
	n := p.numbers
	switch {
	case p.month > 0 && len(n) == 2 && (len(n[0]) == 4 || order == YearFirst && len(n[1]) < 4):
		return civil(year(n[0]), p.month, whole(n[1]))
	case p.month > 0 && len(n) == 2:
		return civil(year(n[1]), p.month, whole(n[0]))
	case p.month > 0 && len(n) == 1 && len(n[0]) == 4:
		return civil(year(n[0]), p.month, 1)
	case p.month > 0:
		return 0, false
	case len(n) == 1 && len(n[0]) == 8:
		if b := n[0]; order == DayFirst || order == MonthFirst {
			if days, ok := (parts{numbers: [][]byte{b[:2], b[2:4], b[4:]}}).days(order); ok && whole(b[4:]) >= 1800 {
				return days, true
			}
		}
		return civil(whole(n[0][:4]), whole(n[0][4:6]), whole(n[0][6:]))
	case len(n) == 2 && len(n[0]) == 4 && len(n[1]) == 2:
		return civil(year(n[0]), whole(n[1]), 1)
	case len(n) != 3:
		return 0, false
	case len(n[0]) == 4 || order == YearFirst && len(n[2]) <= 2:
		return civil(year(n[0]), whole(n[1]), whole(n[2]))
	case order == DayFirst:
		return civil(year(n[2]), whole(n[1]), whole(n[0]))
	case order == MonthFirst:
		return civil(year(n[2]), whole(n[0]), whole(n[1]))
	}
	return 0, false
}

func year(b []byte) int {
	y := whole(b)
	switch {
	case len(b) == 4:
		return y
	case len(b) != 2:
		return -1
	case y < 50:
		return 2000 + y
	}
	return 1900 + y
}

// withClock adds whatever follows a date to it.
func withClock(days int64, b []byte) (Stamp, bool) {
	s := Stamp{Wall: float64(days * Day)}
	if len(b) == 0 {
		return s, true
	}
	if len(b) >= 9 && (b[0] == 'T' || b[0] == ' ') && b[3] == ':' && b[6] == ':' && (len(b) == 9 || len(b) == 10 && b[9] == 'Z') {
		seconds, ok := timeOfDay(whole(b[1:3]), whole(b[4:6]), whole(b[7:9]))
		return Stamp{Wall: s.Wall + seconds, Zoned: len(b) == 10}, ok
	}
	b = bytes.TrimPrefix(bytes.ToLower(b), []byte("日"))
	b = bytes.TrimPrefix(bytes.TrimLeft(b, " ,.:_t"), []byte("at "))
	if len(b) > 8 && b[0] == '-' { // as in 2021-04-03-14.15.00
		b = b[1:]
	}
	seconds, b, ok := clock(b)
	s.Wall += seconds
	if b = bytes.TrimSpace(b); ok && len(b) > 0 {
		s.Zoned = true
		s.Offset, ok = zoneOffset(b)
	}
	return s, ok
}

func timeOfDay(h, m, s int) (float64, bool) {
	ok := h >= 0 && m >= 0 && s >= 0 && m < 60 && s <= 60 && (h < 24 || h == 24 && m+s == 0)
	return float64(h*3600 + m*60 + s), ok
}

// clock reads a time of day, if there is one, off the front of lower-case text.
func clock(b []byte) (seconds float64, rest []byte, ok bool) {
	var hms [3]int
	n := run(b, digit)
	switch n {
	case 0:
		return 0, b, true
	case 4, 6:
		for i := range n / 2 {
			hms[i] = whole(b[2*i : 2*i+2])
		}
	case 1, 2:
		hms[0] = whole(b[:n])
		for i := 1; i < 3 && len(b) >= n+3 && strings.IndexByte(":.h", b[n]) >= 0; i++ {
			hms[i], n = whole(b[n+1:n+3]), n+3
		}
	default:
		return 0, nil, false
	}
	hourOnly := n <= 2
	if b = b[n:]; n >= 6 && len(b) > 1 && (b[0] == '.' || b[0] == ',') {
		n = 1 + run(b[1:], digit)
		seconds, _ = strconv.ParseFloat("0."+string(b[1:n]), 64)
		b = b[n:]
	}
	b = bytes.TrimLeftFunc(b, blank)
	for i, half := range [...]string{"am", "pm", "a.m.", "p.m."} {
		if after, found := bytes.CutPrefix(b, []byte(half)); found && hms[0] >= 0 && hms[0] <= 12 {
			hms[0], b, hourOnly = hms[0]%12+i%2*12, after, false
			break
		}
	}
	base, ok := timeOfDay(hms[0], hms[1], hms[2])
	return base + seconds, b, ok && !hourOnly
}

// ClockDigits is the width of a time of day that is bare digits, hours to seconds.
const ClockDigits = 6

// Digits returns a cell that is only digits, less any .0 that an export has added, and
// otherwise nil.
func Digits(b []byte) []byte {
	if b = bytes.TrimSuffix(b, []byte(".0")); digits(b) {
		return b
	}
	return nil
}

// Clock reads a time of day that has a column of its own: 14:15, 2:15 PM, a
// spreadsheet's share of a day, or 14, 1415 or 141500. Those may have lost their
// leading zeros, so the width of the column, in [Digits], settles which.
func Clock(b []byte, columnWidth int) (seconds float64, ok bool) {
	bare := Digits(b)
	if n := whole(bare); n >= 0 {
		for width := max(columnWidth, len(bare)); width < ClockDigits-1; width += 2 {
			n *= 100
		}
		return timeOfDay(n/10000, n/100%100, n%100)
	}
	if x, ok := bareNumber(b); ok && x >= 0 && x < 1 && !bytes.HasPrefix(b, []byte("00")) {
		return float64(int(x*Day + 0.5)), true
	}
	if s, ok := Date(b, 0); ok && len(b) > 10 { // a time on a placeholder date
		return s.Wall - Midnight(s.Wall), true
	}
	seconds, rest, ok := clock(bytes.ToLower(b))
	return seconds, ok && len(rest) == 0 && len(b) > 0
}

// zoneOffset reads Z, UTC, an offset, or an abbreviation with one meaning.
func zoneOffset(b []byte) (int32, bool) {
	name, offset := b[:run(b, letter)], bytes.TrimSpace(b[run(b, letter):])
	hours := 0
	switch string(name) {
	case "", "z", "utc", "gmt", "wet":
	case "cet", "mez", "west":
		hours = 1
	case "cest", "mesz", "eet":
		hours = 2
	case "edt":
		hours = -4
	case "est":
		hours = -5
	case "mdt":
		hours = -6
	case "mst", "pdt":
		hours = -7
	case "pst":
		hours = -8
	default:
		return 0, false
	}
	if len(offset) == 0 {
		return int32(hours * 3600), true
	}
	text, _, _ := bytes.Cut(offset[1:], []byte(" ")) // a name may follow an offset
	text, _, _ = bytes.Cut(text, []byte("["))
	text = bytes.ReplaceAll(text, []byte(":"), nil)
	n := whole(text)
	for size := (len(text) + 1) / 2; size < 3; size++ {
		n *= 100
	}
	seconds, ok := timeOfDay(n/10000, n/100%100, n%100)
	if offset[0] == '-' {
		seconds = -seconds
	}
	return int32(seconds), ok && n >= 0 && n <= 150000 && hours == 0 && (offset[0] == '-' || offset[0] == '+')
}

var yearHeader = regexp.MustCompile(`^\D*((?:18|19|20|21)\d\d)(?:\.0)?\D*$`)

// HeaderYear reads a header whose one number is a year, such as "Rating 2021".
func HeaderYear(header string) (year int, ok bool) {
	m := yearHeader.FindStringSubmatch(header)
	if m == nil {
		return 0, false
	}
	return whole([]byte(m[1])), true
}
