package delaymath

import (
	"iter"
	"math"
	"sort"
)

// MaxInspections bounds every walk through a schedule.
const MaxInspections = 100_000

// Schedule has the fields of a delaytime.Schedule, which converts to it.
type Schedule struct {
	Ages      []float64
	Interval  float64
	ReplaceAt float64
	Calendar  bool
}

// Gap returns the wait after an inspection at an age, or from new at age 0.
func (s Schedule) Gap(age float64) float64 {
	switch i := sort.SearchFloat64s(s.Ages, age*(1+1e-9)+math.SmallestNonzeroFloat64); {
	case i == len(s.Ages):
		return s.Interval
	case i == 0:
		return s.Ages[0]
	default:
		return s.Ages[i] - s.Ages[i-1]
	}
}

// After returns the age of the inspection after one at an age, or +Inf. None is made
// within a tenth of a gap before the replacement.
func (s Schedule) After(age float64) float64 {
	if gap := s.Gap(age); age+1.1*gap < s.End() {
		return age + gap
	}
	return math.Inf(1)
}

// End returns the age of planned replacement, or +Inf.
func (s Schedule) End() float64 {
	if s.ReplaceAt > 0 {
		return s.ReplaceAt
	}
	return math.Inf(1)
}

// Last returns the last age that is listed, or 0.
func (s Schedule) Last() float64 {
	if len(s.Ages) == 0 {
		return 0
	}
	return s.Ages[len(s.Ages)-1]
}

// Inspections returns the ages at which a part is inspected, which may never end.
func (s Schedule) Inspections() iter.Seq[float64] {
	return func(yield func(float64) bool) {
		for age := s.After(0); age < s.End() && yield(age); {
			age = s.After(age)
		}
	}
}
