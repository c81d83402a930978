package cell

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

var pointNumbers = map[string]float64{
	"12": 12, "-0.5": -0.5, ".5": 0.5, "+3": 3, "1,234.50": 1234.5, "12,34,567": 1234567, "1'234.5": 1234.5, "1 234": 1234,
	"€ 80": 80, "80 EUR": 80, "US$1,000": 1000, "-$5": -5, "$(20.00)": -20, "(20.00)": -20, "20.00-": -20, "−4": -4,
	"1.5E+03": 1500, "1e-9": 1e-9, "12345678901234567890": 12345678901234567890,
}

func TestNumber(t *testing.T) {
	swap := strings.NewReplacer(".", ",", ",", ".")
	for text, want := range pointNumbers {
		if got, ok := Number([]byte(text), Point); !ok || got != want {
			t.Errorf("%q is %v, %v", text, got, ok)
		}
		if got, ok := Number([]byte(swap.Replace(text)), Comma); (!ok || got != want) && text != "12,34,567" {
			t.Errorf("%q with a decimal comma is %v, %v", swap.Replace(text), got, ok)
		}
	}
	for _, text := range []string{"", "-", ".", "1,5", "0,123", "1,2345", "1.2.3", "12 h", "5%", "0x10", "1_000", "--1", "(-1)", "NaN", "Inf", "1e999", "1e", "3-4", "PM01"} {
		if got, ok := Number([]byte(text), Point); ok {
			t.Errorf("%q is %v", text, got)
		}
	}
}

func TestNumberReadsWhatStrconvWrites(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		text := strconv.FormatFloat(rapid.Float64Range(-1e18, 1e18).Draw(t, "x"), "fe"[rapid.IntRange(0, 1).Draw(t, "")], rapid.IntRange(-1, 20).Draw(t, ""), 64)
		want, _ := strconv.ParseFloat(text, 64)
		if got, ok := Number([]byte(text), Point); !ok || got != want {
			t.Fatalf("%q is %v, %v", text, got, ok)
		}
	})
}

func TestNumberSurvey(t *testing.T) {
	for column, want := range map[string]Decimal{
		"1.234 5": Point, "1.234 1,5": Comma, "1,234 0.5": Point, "1.234.567": Comma, "0,123 NA": Comma, "1,234 7": 0, "1.5 2.5 3,5": Point,
	} {
		var s NumberSurvey
		for text := range strings.FieldsSeq(column) {
			s.Add([]byte(text))
		}
		if got, err := s.Decimal(false); got != want || errors.Is(err, ErrAmbiguous) != (want == 0) {
			t.Errorf("%s: %q, %v", column, got, err)
		}
	}
}

var dates = map[string]string{
	"2021-04-03": "00:00:00", "2021/4/3": "00:00:00", "2021.04.03": "00:00:00", "20210403": "00:00:00", "3/4/21": "00:00:00",
	"03.04.2021 14:15": "14:15:00", "3 April 2021 2:15 pm": "14:15:00", "Apr 3, 2021, 12:05:09 AM": "00:05:09", "03APR2021:14:15:00": "14:15:00",
	"03-APR-21 02.15.00.500000 PM": "14:15:00.5", "3. April 2021": "00:00:00", "2021年4月3日": "00:00:00", "20210403141500": "14:15:00",
	"20210403T141500Z": "14:15:00", "2021-04-03 14:15:00,25": "14:15:00.25", "2021-04-03T16:15:00+0200": "14:15:00",
	"2021-04-03 19:45:00 +05:30": "14:15:00", "2021-04-03 09:15 EST": "14:15:00", "2021-04-03 15:15 GMT+1": "14:15:00",
	"Sat, 03 Apr 2021 14:15:00 GMT": "14:15:00", "2021-04-03-14.15.00": "14:15:00", "2021-04-02 24:00:00": "00:00:00",
	"Sat Apr  3 14:15:00 2021": "14:15:00", "2021-04-03T14:15:00.123456789Z": "14:15:00.123456789",
}

func TestDate(t *testing.T) {
	for text, clock := range dates {
		want, _ := time.Parse(time.DateTime, "2021-04-03 "+clock)
		got, ok := Date([]byte(text), DayFirst)
		if !ok || math.Abs(got.Wall-float64(got.Offset)-float64(want.UnixNano())/1e9) > 1e-6 {
			t.Errorf("%q is %+v, %v", text, got, ok)
		}
	}
	for _, text := range []string{
		"", "2021", "2021-02-30", "2021-13-01", "04/25/2021", "3/4/021", "2021-04-03 25:00", "2021-04-03 14", "2021-04-031", "2021-04-03 14:15 IST",
		"2021-04-03 14:15+99", "2021-04-03 13:00 pm", "3 Foo 2021", "-2021-04-03", "2021-04-03 to 2021-04-05",
	} {
		if got, ok := Date([]byte(text), DayFirst); ok {
			t.Errorf("%q is %+v", text, got)
		}
	}
}

func TestDateReadsWhatTimeWrites(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		at := time.Unix(rapid.Int64Range(-6e8, 2.5e9).Draw(t, "seconds"), 0).In(time.FixedZone("", 900*rapid.IntRange(-48, 56).Draw(t, "zone")))
		for layout, order := range map[string]Order{
			time.RFC3339: 0, time.RFC1123Z: 0, time.RubyDate: 0, "2/1/06 15:04:05 -0700": DayFirst, "01-02-2006 3:04:05PM Z07:00": MonthFirst,
			"06.01.02 150405-0700": YearFirst,
		} {
			text := at.Format(layout)
			if got, ok := Date([]byte(text), order); !ok || got.Wall-float64(got.Offset) != float64(at.Unix()) {
				t.Fatalf("%q is %+v, %v", text, got, ok)
			}
		}
	})
}

func TestPlaceholdersAreNoDates(t *testing.T) {
	for text, want := range map[string]bool{"1900-01-01": true, "1899-12-30": true, "9999-12-31": true, "0001-01-01": true, "1753-01-01": true, "1900-01-02": false, "1885-06-01": false, "1970-01-01": false} {
		if s, ok := Date([]byte(text), 0); !ok || NoDate(s.Wall) != want {
			t.Errorf("%s: read %v, placeholder %v", text, ok, NoDate(s.Wall))
		}
	}
}

func TestTimeSurvey(t *testing.T) {
	ambiguous := TimeFormat{Order: 9}
	for column, want := range map[string]TimeFormat{
		"2021-04-03 NA": {}, "03/04/2021 25/04/2021": {Order: DayFirst}, "03/04/2021 04/25/2021": {Order: MonthFirst},
		"01/01/2021 02/02/2021": {Order: DayFirst}, "03/04/2021 01/01/1900": ambiguous, "13/04/2021 04/13/2021": ambiguous,
		"99-04-03 98-12-25": {Order: YearFirst}, "21-04-03 21-04-25": ambiguous, "20210403 00000000 99991231": {Scale: Compact},
		"44289 44290.5 0": {Scale: Excel}, "44289 512": {Scale: Meter}, "1,000 2,500.5": {Scale: Meter}, "1999 2004": {Scale: Years},
	} {
		var s TimeSurvey
		for text := range strings.FieldsSeq(column) {
			s.Add([]byte(text))
		}
		got, err := s.Format()
		if errors.Is(err, ErrAmbiguous) {
			got = ambiguous
		}
		if got != want {
			t.Errorf("%s: %+v, want %+v", column, got, want)
		}
	}
}

func TestParseTimeFormat(t *testing.T) {
	for name, want := range map[string]Order{
		"dmy": DayFirst, "DD/MM/YYYY hh:mm": DayFirst, "%d.%m.%Y": DayFirst, "02/01/2006": DayFirst, "day_first": DayFirst,
		"MDY": MonthFirst, "%m/%d/%y %H:%M": MonthFirst, "1/2/06": MonthFirst, "yyyymmdd": YearFirst, "20060102": YearFirst, "iso": YearFirst,
	} {
		if got, ok := ParseTimeFormat(name); !ok || got.Order != want {
			t.Errorf("%s: %+v, %v", name, got, ok)
		}
	}
	if got, ok := ParseTimeFormat("ydm"); ok {
		t.Errorf("ydm: %+v", got)
	}
}

func TestClock(t *testing.T) {
	for text, want := range map[string]float64{
		"14:15": 51300, "2:15 PM": 51300, "141500": 51300, "81500": 29700, "0": 0, "0.59375": 51300, "0.25": 21600, "1899-12-30 14:15:00": 51300,
	} {
		if got, ok := Clock([]byte(text), 0); !ok || got != want {
			t.Errorf("%q is %v, %v", text, got, ok)
		}
	}
}

func TestWords(t *testing.T) {
	for a, b := range map[string]string{" Work_Order ": "work order", "follow-up": "FOLLOWUP", "1.0": "1", "ＰＭ０１": "pm01", "\ufeffasset": "Asset", "é": "e\u0301"} {
		if Fold(a) != Fold(b) {
			t.Errorf("%q and %q differ", a, b)
		}
	}
	for a, b := range map[string]string{"-1": "1", "A-": "A", "1.5": "15"} {
		if Fold(a) == Fold(b) {
			t.Errorf("%q and %q are alike", a, b)
		}
	}
	for text, want := range map[string]string{"007": "007", "12.0": "12", "1.10": "1.10", `="007"`: "007", "\u00a0P-1 ": "P-1"} {
		if got := ID([]byte(text)); got != want {
			t.Errorf("the id of %q is %q", text, got)
		}
	}
}

func FuzzNumber(f *testing.F) {
	for text := range pointNumbers {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, ok := Number([]byte(text), Point)
		if ok && (math.IsNaN(got) || math.IsInf(got, 0)) {
			t.Fatalf("%q is %v", text, got)
		}
		if want, err := strconv.ParseFloat(text, 64); ok && err == nil && got != want {
			t.Fatalf("%q is %v, not %v", text, got, want)
		}
		new(NumberSurvey).Add([]byte(text))
		Duration([]byte(text))
	})
}

func FuzzDate(f *testing.F) {
	for text := range dates {
		f.Add(text, uint8(len(text)))
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		got, ok := TimeFormat{Order(choice % 4), Scale(choice / 4 % 8)}.Stamp([]byte(text))
		if ok && !(math.Abs(got.Wall) < 1e13 && got.Offset <= 15*3600 && got.Offset >= -15*3600) {
			t.Fatalf("%q is %+v", text, got)
		}
		if want, err := time.Parse(time.RFC3339, text); ok && err == nil && math.Abs(got.Wall-float64(got.Offset)-float64(want.Unix())) > 1 {
			t.Fatalf("%q is %+v, not %v", text, got, want)
		}
		if seconds, ok := Clock([]byte(text), 0); ok && !(seconds >= 0 && seconds <= Day+1) {
			t.Fatalf("%q is %v seconds into a day", text, seconds)
		}
		new(TimeSurvey).Add([]byte(text))
	})
}
