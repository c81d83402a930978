package repair

import (
	"errors"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Record is one unit from new, or from an overhaul, to the next or to the end of
// its watch. Every time in it is an age.
type Record struct {
	// The unit was watched over (Entry, End].
	Entry, End float64
	// Failures and Services are in rising order. Those up to Entry only tell the
	// state in which the watch began.
	Failures, Services []float64
	// Counts are failures whose ages are not known exactly, in rising order.
	Counts []Count
}

// Count is a number of failures at ages in (Start, End], within the watch. They are
// taken to have had minimal repairs.
type Count struct {
	Start, End float64
	Failures   int
}

// Validate says what, if anything, makes the record impossible.
func (r Record) Validate() error {
	within := func(ages []float64) bool {
		return len(ages) == 0 || slices.IsSorted(ages) && ages[0] >= 0 && ages[len(ages)-1] <= r.End
	}
	outside := func(c Count) bool {
		return !(c.Start >= r.Entry && c.End > c.Start && c.End <= r.End && c.Failures >= 0)
	}
	switch {
	case !(r.Entry >= 0 && r.End >= r.Entry && numeric.Finite(r.End)):
		return errors.New("the ages must be finite, with 0 ≤ entry ≤ end")
	case !within(r.Failures) || !within(r.Services):
		return errors.New("the ages of failures and services must rise, from 0 to the end")
	case slices.ContainsFunc(r.Counts, outside):
		return errors.New("each count must be 0 or more, over a period within the watch")
	}
	return nil
}
