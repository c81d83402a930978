package estimate

import (
	"errors"
	"math"
)

// Life is what is known of Count units that were first watched at age Entry:
// their lives ended in (Lower, Upper]. Lower equals Upper for a failure at a
// known age, is 0 for one known only to have come by Upper, and Upper is +Inf
// for units that were still running. A life with a Count of 0 is passed over.
type Life struct {
	Lower, Upper float64
	Entry        float64
	Count        float64
}

// Failure returns the life of one unit that failed at an age.
func Failure(age float64) Life { return Life{Lower: age, Upper: age, Count: 1} }

// Survivor returns the life of one unit that was still running at an age.
func Survivor(age float64) Life { return Life{Lower: age, Upper: math.Inf(1), Count: 1} }

// Running reports whether the units had not failed when last seen.
func (l Life) Running() bool { return l.Upper > math.MaxFloat64 }

// Exact reports whether the age at failure is known.
func (l Life) Exact() bool { return l.Lower == l.Upper }

// Middle returns the age at which the units were last seen running, or the
// middle of the ages at which they may have failed.
func (l Life) Middle() float64 {
	if l.Running() {
		return l.Lower
	}
	return l.Lower + (l.Upper-l.Lower)/2
}

// Validate says what, if anything, makes the life impossible.
func (l Life) Validate() error {
	switch {
	case !(l.Count >= 0 && l.Count <= math.MaxFloat64):
		return errors.New("the count must be finite and not negative")
	case !(l.Entry >= 0 && l.Lower >= l.Entry && l.Lower <= math.MaxFloat64):
		return errors.New("the ages must be finite, with 0 ≤ entry ≤ lower")
	case !(l.Upper >= l.Lower):
		return errors.New("the upper age is below the lower")
	case l.Upper == 0:
		return errors.New("a failure at age 0 has no density: give it as an interval from 0 to the step of the clock")
	}
	return nil
}
