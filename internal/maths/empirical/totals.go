package empirical

import "github.com/pitstop-reliability/pitstop/estimate"

// Totals sum up some lives.
type Totals struct {
	// Exposure is the running time. A failure within an interval counts to the middle of it.
	Failures, Exposure float64
	// Oldest is the greatest age in them.
	Oldest float64
}

// Total returns the totals of lives.
func Total(lives []estimate.Life) (t Totals) {
	for _, l := range lives {
		t.Add(l)
	}
	return t
}

// Add counts one more life.
func (t *Totals) Add(l estimate.Life) {
	if l.Count == 0 {
		return
	}
	t.Exposure += l.Count * (l.Middle() - l.Entry)
	age := l.Lower
	if !l.Running() {
		t.Failures, age = t.Failures+l.Count, l.Upper
	}
	if age > t.Oldest {
		t.Oldest = age
	}
}
