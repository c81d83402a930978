package delaytime

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/delaymath"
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
	// Detection is the chance that an inspection finds the defect: 1 if it never
	// misses, and 0 if it always does.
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

func (s Schedule) periodic() bool { return len(s.Ages) == 0 && s.ReplaceAt == 0 }

func (s Schedule) valid() bool {
	before := 0.0
	for _, age := range s.Ages {
		if !(age > before) {
			return false
		}
		before = age
	}
	return s.Interval > 0 && s.ReplaceAt >= 0 && (s.periodic() || !s.Calendar)
}

// cycle is what to expect from one renewal to the next.
type cycle struct {
	// failure, find and replacement are the chances of the three ways it can end.
	failure, find, replacement float64
	// inspections includes the one that finds the defect.
	inspections, length float64
}

func (c cycle) rates() Rates {
	return Rates{c.failure / c.length, c.find / c.length, c.replacement / c.length, c.inspections / c.length}
}

func (c Component) part() (delaymath.Part, bool) {
	onset, onsetOK := delaymath.LawOf(c.Onset)
	delay, delayOK := delaymath.LawOf(c.Delay)
	return delaymath.Part{Onset: onset, Delay: delay, Detection: c.Detection, ZeroDelay: c.ZeroDelay},
		onsetOK && delayOK && isChance(c.Detection) && isChance(c.ZeroDelay)
}

// Rates returns the long-run rates under a schedule. They are good to about six digits,
// or four on the calendar. With Ages or ReplaceAt, they are NaN if a part might see
// more than 100,000 inspections.
func (c Component) Rates(s Schedule) Rates { return c.cycle(s).rates() }

func (c Component) cycle(s Schedule) cycle {
	p, ok := c.part()
	switch {
	case !ok || !s.valid():
		return unknownCycle()
	case !s.periodic():
		p.Prepare()
		return walk(&p, delaymath.Schedule(s))
	case math.IsInf(s.Interval, 1):
		return cycle{failure: 1, length: p.Onset.Mean + (1-p.ZeroDelay)*p.Delay.Mean}
	}
	return newFold(&c, &p, s.Interval).cycle(s.Calendar)
}

func unknownCycle() cycle {
	nan := math.NaN()
	return cycle{nan, nan, nan, nan, nan}
}

// walk follows a new part through a schedule, one inspection at a time.
func walk(p *delaymath.Part, s delaymath.Schedule) (c cycle) {
	var b delaymath.Belief
	b.Reset(p, false)
	end, endured := s.End(), 0.0
	for age, n := s.After(0), 0; age < end; age, n = s.After(age), n+1 {
		if n == maxInspections {
			return unknownCycle()
		}
		defective := b.Defective(age)[delaymath.Value]
		working := b.Sound(age)[delaymath.Value] + defective
		c.inspections += working
		c.find += p.Detection * defective
		if !p.Memoryless() {
			endured += p.Detection * b.Endured(age)
		}
		if b.Pass(age); !(working > 1e-8) {
			end = age
		}
	}
	sound := 0.0
	if !math.IsInf(end, 1) {
		sound, c.replacement = b.Sound(end)[delaymath.Value], b.Working(end)[delaymath.Value]
	}
	c.failure = max(1-c.find-c.replacement, 0)
	switch {
	case p.Memoryless(): // defects fail at a constant rate for as long as they last
		endured = max(c.failure-p.ZeroDelay*(1-sound), 0) * p.Delay.Mean
	case math.IsInf(end, 1):
		endured += b.Endured(1e3 * (p.Onset.Mean + p.Delay.Mean + s.Last()))
	default:
		endured += b.Endured(end)
	}
	if s.ReplaceAt <= 0 {
		c.failure, c.replacement = c.failure+c.replacement, 0
	}
	c.length = p.Onset.Area(end).V + endured
	return c
}
