package delaytime

import (
	"iter"
	"math"
	"sort"

	"github.com/pitstop-reliability/pitstop/internal/delaymath"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Component is a part that takes on a defect at some age, fails after the delay,
// and is renewed at failure or when the defect is found (Christer, 2002, 4.5).
type Component struct {
	// Onset is the law of the age at which the defect appears, and Delay that of
	// its delay. Each is a [life.Exponential], [life.Weibull] or [life.Lognormal];
	// with any other the results are NaN.
	Onset, Delay life.Distribution
	// ZeroDelay is the share of defects that fail at once.
	ZeroDelay float64
	// Detection is the chance that an inspection finds the defect, in (0, 1].
	Detection float64
}

// Schedule says when a component is inspected and replaced.
type Schedule struct {
	// Ages are the rising ages of the first inspections. The rest follow at
	// Interval, which is above 0, and +Inf for no more.
	Ages     []float64
	Interval float64
	// ReplaceAt, if positive, is the age at which the part is renewed whatever its
	// state. No inspection is made within a tenth of a gap before it.
	ReplaceAt float64
	// Calendar keeps inspections every Interval through renewals, which otherwise
	// restart the clock. Ages and ReplaceAt must then be unset.
	Calendar bool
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

// Inspections returns the ages at which a part is inspected, which may never end.
func (s Schedule) Inspections() iter.Seq[float64] {
	return func(yield func(float64) bool) {
		for age := s.after(0); age < s.end() && yield(age); {
			age = s.after(age)
		}
	}
}

// end returns the age of planned replacement.
func (s Schedule) end() float64 {
	if s.ReplaceAt > 0 {
		return s.ReplaceAt
	}
	return math.Inf(1)
}

// after returns the age of the inspection after one at an age, or +Inf.
func (s Schedule) after(age float64) float64 {
	if gap := s.Gap(age); age+1.1*gap < s.end() {
		return age + gap
	}
	return math.Inf(1)
}

// Cycle is what to expect from one renewal to the next.
type Cycle struct {
	// Failure, Find and Replacement are the chances of the three ways it can end.
	Failure, Find, Replacement float64
	// Inspections includes the one that finds the defect.
	Inspections, Length float64
}

// Rates returns the long-run rates.
func (c Cycle) Rates() Rates {
	return Rates{c.Failure / c.Length, c.Find / c.Length, c.Replacement / c.Length, c.Inspections / c.Length}
}

func (c Component) part() (delaymath.Part, bool) {
	onset, onsetOK := delaymath.LawOf(c.Onset)
	delay, delayOK := delaymath.LawOf(c.Delay)
	return delaymath.Part{Onset: onset, Delay: delay, Detection: c.Detection, ZeroDelay: c.ZeroDelay}, onsetOK && delayOK
}

// Cycle returns the mean cycle under a schedule. It is good to about six digits,
// or four on the calendar. With Ages or ReplaceAt, it is NaN if a part might see
// more than 100,000 inspections.
func (c Component) Cycle(s Schedule) Cycle {
	p, ok := c.part()
	switch periodic := len(s.Ages) == 0 && s.ReplaceAt <= 0; {
	case !ok || !(s.Interval > 0) || s.Calendar && !periodic:
		return unknownCycle()
	case !periodic:
		p.Prepare()
		return walk(&p, s)
	case math.IsInf(s.Interval, 1):
		return Cycle{Failure: 1, Length: p.Onset.Mean + (1-p.ZeroDelay)*p.Delay.Mean}
	}
	return newFold(&c, &p, s.Interval).cycle(s.Calendar)
}

func unknownCycle() Cycle {
	nan := math.NaN()
	return Cycle{nan, nan, nan, nan, nan}
}

// walk follows a new part through a schedule, one inspection at a time.
func walk(p *delaymath.Part, s Schedule) (c Cycle) {
	var b delaymath.Belief
	b.Reset(p, false)
	end, endured := s.end(), 0.0
	for age, n := s.after(0), 0; age < end; age, n = s.after(age), n+1 {
		if n == maxInspections {
			return unknownCycle()
		}
		defective := b.Defective(age)[delaymath.Value]
		working := b.Sound(age)[delaymath.Value] + defective
		c.Inspections += working
		c.Find += p.Detection * defective
		if !p.Memoryless() {
			endured += p.Detection * b.Endured(age)
		}
		if b.Pass(age); !(working > 1e-8) {
			end = age
		}
	}
	sound := 0.0
	if !math.IsInf(end, 1) {
		sound, c.Replacement = b.Sound(end)[delaymath.Value], b.Working(end)[delaymath.Value]
	}
	c.Failure = max(1-c.Find-c.Replacement, 0)
	switch {
	case p.Memoryless(): // defects fail at a constant rate for as long as they last
		endured = max(c.Failure-p.ZeroDelay*(1-sound), 0) * p.Delay.Mean
	case math.IsInf(end, 1):
		endured += b.Endured(1e3 * (p.Onset.Mean + p.Delay.Mean + s.last()))
	default:
		endured += b.Endured(end)
	}
	if s.ReplaceAt <= 0 {
		c.Failure, c.Replacement = c.Failure+c.Replacement, 0
	}
	c.Length = p.Onset.Area(end).V + endured
	return c
}

func (s Schedule) last() float64 {
	if len(s.Ages) == 0 {
		return 0
	}
	return s.Ages[len(s.Ages)-1]
}
