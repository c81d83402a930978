package plain

import "testing"

func TestWords(t *testing.T) {
	for _, c := range [][2]string{
		{Figure(0), "0"}, {Figure(0.012345), "0.0123"}, {Figure(99.96), "100"}, {Figure(1234567.8), "1,234,568"},
		{Figure(-100000), "-100,000"}, {Figure(2e-7), "2e-07"},
		{Percent(0.1234), "12%"}, {Percent(0.00456), "0.46%"},
		{Span(1, "day"), "1 day"}, {Span(1.0004, "year"), "1 year"}, {Span(18, "month"), "18 months"}, {Span(5000, "km"), "5,000 km"},
		{Sentence("it fits."), "It fits."}, {Sentence("3 are left"), "3 are left."}, {Sentence(""), ""},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
