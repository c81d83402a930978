package delaytime

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/maths/delaymath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// ComponentState is what is known of one working part now.
type ComponentState struct {
	// Age is the time since its last known renewal. If Used is set there was
	// none: Age is the time since it was first seen, at an unknown age, and Backlog
	// the chance that it had a defect then.
	Age     float64
	Used    bool
	Backlog float64
	// Inspections are those within Age, in order.
	Inspections []Inspection
	// Due is the time until the next inspection: +Inf for none, and at once if it
	// is not positive.
	Due float64
}

// Inspection is one that found nothing, or whose finding was not recorded.
type Inspection struct {
	Age        float64
	Unrecorded bool
}

func (s *ComponentState) valid() bool {
	age := 0.0
	for _, look := range s.Inspections {
		if !(look.Age >= age) {
			return false
		}
		age = look.Age
	}
	return s.Age >= age && numeric.Finite(s.Age) && isChance(s.Backlog) && !math.IsNaN(s.Due)
}

func believe(b *delaymath.Belief, p *delaymath.Part, s *ComponentState) {
	p.Backlog = s.Backlog
	b.Reset(p, s.Used)
	for _, look := range s.Inspections {
		if look.Unrecorded {
			b.PassOrRenew(look.Age)
		} else {
			b.Pass(look.Age)
		}
	}
}

// DefectProbability returns the chance that the part has a defect now.
func (c Component) DefectProbability(s ComponentState) float64 {
	p, ok := c.part()
	if !ok || !s.valid() {
		return math.NaN()
	}
	p.Prepare()
	var b delaymath.Belief
	believe(&b, &p, &s)
	return min(b.Defective(s.Age)[delaymath.Value]/b.Working(s.Age)[delaymath.Value], 1)
}

// Forecast returns an outlook for each part and each rising horizon, counting the
// parts that take its place. The present part's life is exact; its successors
// come from a renewal equation, good to about a hundredth. The outlooks are NaN where a
// part would meet too many inspections to follow: some hundred thousand, or fewer if
// they mostly miss.
func (c Component) Forecast(states []ComponentState, s Schedule, horizons []float64) [][]Outlook {
	p, ok := c.part()
	table := unknownOutlooks(len(states), len(horizons))
	if !ok || !s.valid() || !rising(horizons) {
		return table
	}
	p.Prepare()
	f := newForecaster(&p, delaymath.Schedule(s), c.cycle(s).length, horizons)
	for i := range states {
		if f != nil && states[i].valid() {
			f.forecast(&states[i], horizons, table[i])
		}
	}
	return table
}

// tally is what is expected up to some time. Its pairs are E N(N−1), for N
// failures, and its struck the chance that N is not 0.
type tally struct{ failures, pairs, struck, finds, replacements, inspections float64 }

func (t *tally) add(times float64, u *tally) {
	t.failures += times * u.failures
	t.pairs += times * u.pairs
	t.struck += times * u.struck
	t.finds += times * u.finds
	t.replacements += times * u.replacements
	t.inspections += times * u.inspections
}

func (t *tally) variance() float64 { return max(t.pairs+t.failures*(1-t.failures), 0) }

// follow adds what the next part brings, where the life before it ended between
// two tallies.
func (t *tally) follow(from, to, afterFailure, afterPlanned *tally) {
	failed, struck := to.failures-from.failures, t.struck
	t.add(failed, afterFailure)
	t.pairs, t.struck = t.pairs+2*failed*afterFailure.failures, struck
	t.add(to.finds+to.replacements-from.finds-from.replacements, afterPlanned)
}

type forecaster struct {
	part     *delaymath.Part
	schedule delaymath.Schedule
	belief   delaymath.Belief
	// afterFailure and afterPlanned are the tallies of a new part and all its
	// successors, at multiples of step. They differ only on the calendar.
	step                       float64
	afterFailure, afterPlanned []tally
	// times are those at which a present part is followed.
	times []float64
}

// newForecaster returns nil if a new part cannot be followed.
func newForecaster(p *delaymath.Part, s delaymath.Schedule, cycle float64, horizons []float64) *forecaster {
	const perCycle, fewest, most = 12, 24, 240
	reach := horizons[len(horizons)-1]
	if cycle > 0 {
		reach = min(reach, most/perCycle*cycle)
	}
	n := fewest
	if wanted := perCycle * reach / cycle; wanted > fewest {
		n = int(min(wanted, most))
	}
	f := &forecaster{part: p, schedule: s, step: reach / float64(n)}
	grid := make([]float64, n+1)
	for i := range grid {
		grid[i] = float64(i) * f.step
		if i%2 == 0 {
			f.times = append(f.times, grid[i])
		}
	}
	f.times = append(f.times, horizons...)
	slices.Sort(f.times)

	planned := f.life(&ComponentState{Due: s.After(0)}, grid)
	if planned == nil {
		return nil
	}
	failed := planned
	if s.Calendar && !math.IsInf(s.Interval, 1) {
		// Failures come late in a period more often than early.
		failed = make([]tally, n+1)
		for _, wait := range [...]float64{0.1, 0.38, 0.75} {
			life := f.life(&ComponentState{Due: wait * s.Interval}, grid)
			if life == nil {
				return nil
			}
			for i, t := range life {
				failed[i].add(1.0/3, &t)
			}
		}
	}
	f.renew(failed, planned)
	return f
}

// mostWork bounds the gaps integrated over in following one life.
const mostWork = 1_000_000

// life returns the tallies of one part alone, at rising times from now, or nil if
// that is too much work.
func (f *forecaster) life(s *ComponentState, times []float64) []tally {
	b, tallies := &f.belief, make([]tally, len(times))
	believe(b, f.part, s)
	given := b.Working(s.Age)[delaymath.Value]
	if !(given > 0) { // the model cannot explain a part so old: it is about to fail
		for i := range tallies {
			if times[i] > 0 {
				tallies[i] = tally{failures: 1, struck: 1}
			}
		}
		return tallies
	}
	var sofar tally
	limit := b.Work() + mostWork
	next, end, working := s.Age+max(s.Due, 0), max(f.schedule.End(), s.Age), 1.0
	for i, time := range times {
		age := s.Age + time
		for time > 0 && next <= age*(1+1e-12) && next < end && working > 1e-9 {
			if b.Work() > limit {
				return nil
			}
			working = b.Working(next)[delaymath.Value] / given
			sofar.inspections += working
			sofar.finds += b.Found(next)[delaymath.Value] / given
			b.Pass(next)
			age, next = max(age, next), f.schedule.After(next)
		}
		if working > 1e-9 && time > 0 {
			if working = b.Working(min(age, end))[delaymath.Value] / given; age >= end {
				sofar.replacements, working = working, 0
			}
		}
		sofar.failures = numeric.Clamp(1-working-sofar.finds-sofar.replacements, sofar.failures, 1)
		sofar.struck = sofar.failures
		tallies[i] = sofar
	}
	return tallies
}

// renew solves the renewal equations by the midpoint rule, from the tallies of
// single lives that begin at a failure and at planned work.
func (f *forecaster) renew(failed, planned []tally) {
	n := len(planned)
	lives := [2][]tally{failed, planned}
	var whole, halves [2][]tally // halves[k][i] is at i − ½ steps
	for k := range lives {
		whole[k], halves[k] = make([]tally, n), make([]tally, n)
	}
	for i := 1; i < n; i++ {
		var known [2]tally
		for k, life := range lives {
			known[k], halves[k][i] = life[i], whole[k][i-1]
			for j := 2; j <= i; j++ {
				known[k].follow(&life[j-1], &life[j], &halves[0][i-j+1], &halves[1][i-j+1])
			}
		}
		for range 4 { // a life that ends in the first step refers to the unknown itself
			for k, life := range lives {
				whole[k][i] = known[k]
				whole[k][i].follow(&life[0], &life[1], &halves[0][i], &halves[1][i])
				halves[k][i] = tally{}
				halves[k][i].add(0.5, &whole[k][i-1])
				halves[k][i].add(0.5, &whole[k][i])
			}
		}
	}
	f.afterFailure, f.afterPlanned = whole[0], whole[1]
}

// at interpolates tallies, and past the last carries on at their recent rates.
func (f *forecaster) at(tallies []tally, time float64) (t tally) {
	x, n := time/f.step, len(tallies)-1
	if !(x > 0) {
		return t
	}
	lo, hi := n/2, n
	if x < float64(n) {
		lo, hi = int(x), int(x)+1
	}
	share := (x - float64(lo)) / float64(hi-lo)
	a, b := &tallies[lo], &tallies[hi]
	t.add(1-share, a)
	t.add(share, b)
	if share > 1 {
		t.pairs = max(a.variance()+share*(b.variance()-a.variance()), b.variance()) - t.failures*(1-t.failures)
		if t.struck = 1; b.struck < 1 && a.struck < 1 {
			t.struck = 1 - (1-b.struck)*math.Pow((1-b.struck)/(1-a.struck), share-1)
		}
	}
	return t
}

func (f *forecaster) forecast(s *ComponentState, horizons []float64, outlooks []Outlook) {
	life := f.life(s, f.times)
	if life == nil {
		return
	}
	for i, h := range horizons {
		last, _ := slices.BinarySearch(f.times, h)
		t := life[last]
		for j := 1; j <= last; j++ {
			left := h - (f.times[j-1]+f.times[j])/2
			afterFailure, afterPlanned := f.at(f.afterFailure, left), f.at(f.afterPlanned, left)
			t.follow(&life[j-1], &life[j], &afterFailure, &afterPlanned)
		}
		if due := max(s.Due, 0); f.schedule.Calendar && due <= h {
			t.inspections = 1 + numeric.Floor((h-due)/f.schedule.Interval)
		} else if f.schedule.Calendar {
			t.inspections = 0
		}
		outlooks[i] = Outlook{t.failures, t.variance(), min(t.struck, 1), t.finds, t.replacements, t.inspections}
	}
}
