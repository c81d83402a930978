package hidden

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Unit is what is known of a unit now.
type Unit struct {
	// Age is its age, and Passed that at which it was last known to work.
	Age, Passed float64
	// Due is the time to its next test: at once if it is not positive.
	Due float64
}

func (u Unit) valid() bool {
	return 0 <= u.Passed && u.Passed <= u.Age && numeric.Finite(u.Age) && !math.IsNaN(u.Due)
}

// Outlook is what a position can expect from now up to and including a horizon,
// if each unit found failed is renewed and starts the schedule again.
type Outlook struct {
	// Failures and Variance are the mean and variance of the failures still to happen.
	Failures, Variance float64
	// FailureProbability is the chance of at least one of those.
	FailureProbability float64
	// Finds also counts a failure that has already happened, and Undetected is the
	// time spent failed.
	Tests, Finds, Undetected float64
}

// tally is an outlook in a form that adds up. With N the failures, pairs is the
// mean of N(N − 1), and some the chance that N > 0.
type tally struct{ failures, pairs, some, undetected, tests, finds float64 }

// mostNodes bounds the table of a forecast. Past it, tests are so close together
// that they are spaced out, and their number and the time undetected scaled back.
const mostNodes = 1500

// forecaster holds a new unit's tally at each multiple of a step.
type forecaster struct {
	life     life.Distribution
	schedule Schedule
	step     float64
	table    []tally
}

// Forecast returns an outlook for each unit and each finite horizon. It solves
// the renewal equation over the tests that find failures, and is good to about
// three digits.
func (s Schedule) Forecast(d life.Distribution, units []Unit, horizons []float64) [][]Outlook {
	valid := d != nil && s.valid() && !slices.ContainsFunc(horizons, func(h float64) bool { return h < 0 || !numeric.Finite(h) })
	f, crowd := &forecaster{life: d, schedule: s}, 1.0
	if valid && len(s) > 0 && len(horizons) > 0 {
		crowd = f.tabulate(slices.Max(horizons))
	}
	outlooks := make([][]Outlook, len(units))
	for i, u := range units {
		for _, horizon := range horizons {
			if nan := math.NaN(); !valid || !u.valid() {
				outlooks[i] = append(outlooks[i], Outlook{nan, nan, nan, nan, nan, nan})
				continue
			}
			t := f.follow(u, horizon)
			outlooks[i] = append(outlooks[i], Outlook{
				Failures: t.failures, Variance: max(t.pairs+t.failures*(1-t.failures), 0), FailureProbability: min(t.some, 1),
				Tests: t.tests * crowd, Finds: t.finds, Undetected: t.undetected / crowd,
			})
		}
	}
	return outlooks
}

func (f *forecaster) tabulate(horizon float64) (crowd float64) {
	gap := min(f.schedule[0], f.schedule.lastGap())
	if crowd = max(1, horizon/gap/mostNodes); crowd > 1 {
		f.schedule, gap = slices.Clone(f.schedule), gap*crowd
		for k := range f.schedule {
			f.schedule[k] *= crowd
		}
	}
	// A step that divides the gap keeps a periodic count of tests exact.
	f.step = gap / max(1, math.Floor(max(128*gap/max(horizon, gap/1e6), min(8, mostNodes*gap/horizon))))
	lasts := []float64{1}
	for k := 1; f.schedule.Age(k) <= horizon+2*f.step; k++ {
		lasts = append(lasts, life.Survival(f.life, f.schedule.Age(k)))
	}
	for node := range int(horizon/f.step) + 2 {
		f.table = append(f.table, f.sum(f.life, 0, 0, 0, float64(node)*f.step, func(k int, _ float64) float64 { return lasts[k] }))
	}
	return crowd
}

// fromNew interpolates the table. Periodic tests fall on its nodes, so their counts
// do not change between two.
func (f *forecaster) fromNew(t float64) tally {
	whole, share := math.Modf(t/f.step + 1e-9)
	node := min(int(whole), len(f.table)-1)
	a, b := f.table[node], f.table[min(node+1, len(f.table)-1)]
	if len(f.schedule) == 1 {
		b.tests, b.finds = a.tests, a.finds
	}
	return tally{
		a.failures + share*(b.failures-a.failures), a.pairs + share*(b.pairs-a.pairs), a.some + share*(b.some-a.some),
		a.undetected + share*(b.undetected-a.undetected), a.tests + share*(b.tests-a.tests), a.finds + share*(b.finds-a.finds),
	}
}

func (f *forecaster) follow(u Unit, horizon float64) tally {
	left, since := life.Residual{Of: f.life, Age: u.Passed}, u.Age-u.Passed
	made, shift := 0, 0.0
	if len(f.schedule) > 0 {
		made = f.schedule.Count(u.Passed)
		shift = max(u.Due, 0) - f.schedule.Age(made+1)
	}
	return f.sum(left, since, made, shift, horizon, func(_ int, at float64) float64 { return life.Survival(left, since+at) })
}

// sum follows one unit, whose life is counted from a time since ago, through its
// tests after the number made. They fall at the schedule's ages plus shift, and
// lasts gives its chance of passing each.
func (f *forecaster) sum(d life.Distribution, since float64, made int, shift, horizon float64, lasts func(k int, at float64) float64) tally {
	working := life.Survival(d, since)
	own := working - life.Survival(d, since+horizon)
	t := tally{failures: own, some: own, undetected: horizon - d.LimitedMean(since+horizon) + d.LimitedMean(since)}
	inPlace := 1.0
	for k := made + 1; len(f.schedule) > 0 && inPlace > 1e-12; k++ {
		at := f.schedule.Age(k) + shift
		if at > horizon*(1+1e-12) {
			break
		}
		passes := lasts(k, at)
		found, fresh, rest := inPlace-passes, min(inPlace, working)-passes, max(horizon-at, 0)
		next := f.fromNew(rest)
		t.failures += found * next.failures
		t.pairs += found*next.pairs + 2*fresh*next.failures
		t.some += (found - fresh) * next.some
		t.undetected += found * (next.undetected - rest)
		t.tests += inPlace + found*next.tests
		t.finds += found * (1 + next.finds)
		inPlace = passes
	}
	t.undetected = max(t.undetected, 0)
	return t
}
