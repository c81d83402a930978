package renewing

import (
	"math"
	"sort"

	"github.com/pitstop-reliability/pitstop/internal/maths/policyvariant"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// cycleOf returns the rest of the cycle of a unit of some age, under a plan.
type cycleOf func(d life.Distribution, interval, age float64) renewal.Cycle

// cycles is the solver of a policy that starts afresh at each replacement.
func cycles(of cycleOf) solver {
	return func(d life.Distribution, interval, horizon float64) outlooks {
		process := renewal.NewProcess(of(d, interval, 0), horizon)
		return func(own life.Distribution, from start) renewal.Outlook {
			return process.From(of(own, interval, from.age), horizon)
		}
	}
}

// failingBefore returns the chance that a unit of some age fails within a time and
// before planned work, and its final value. Work that is due now comes first.
func failingBefore(d life.Distribution, age, due float64) (by func(t float64) float64, total float64) {
	fails := renewal.Failing(d, age)
	if math.IsInf(due, 1) {
		return fails, 1
	}
	if due > 0 {
		total = fails(due)
	}
	return func(t float64) float64 {
		if t >= due {
			return total
		}
		return fails(t)
	}, total
}

// timeFailed returns the expected part of the next t that lies after a unit fails.
func timeFailed(d life.Distribution, age, t float64) float64 {
	switch {
	case t <= 0:
		return 0
	case math.IsInf(d.LogSurvival(age), -1):
		return t
	}
	return numeric.Clamp(t-life.Residual{Of: d, Age: age}.LimitedMean(t), 0, t)
}

// ageCycle ends at the planned age, or a wait after a failure before it.
func ageCycle(wait float64) cycleOf {
	return func(d life.Distribution, interval, age float64) renewal.Cycle {
		due := max(interval-age, 0)
		fails, lost := failingBefore(d, age, due)
		return renewal.Cycle{
			Due:  due,
			Jump: renewal.Tally{Ended: 1 - lost, EndedClean: 1 - lost, Planned: 1 - lost},
			By: func(t float64) renewal.Tally {
				failed := fails(t)
				ended := failed
				if wait > 0 {
					ended = fails(t - wait)
				}
				return renewal.Tally{Ended: ended, EndedFailures: ended, Failures: failed, Failed: failed}
			},
		}
	}
}

// randomCycle ends at a failure or a planned age drawn from a habit, stretched by the
// interval, whichever is first.
func randomCycle(h habit) cycleOf {
	rule := numeric.Gauss(3)
	return func(d life.Distribution, interval, age float64) renewal.Cycle {
		if math.IsInf(interval, 1) {
			return renewal.Unplanned(d, age)
		}
		// In intervals from now, with G the survival of the planned age, the chance of
		// failing first is G(x)·F(x) + ∫₀ˣ F·|dG|. The integral is kept at some knots.
		fails, now := renewal.Failing(d, age), age/interval
		spared := h.LogSurvival(now)
		integrand := func(x float64) float64 {
			k := h.at(now + x)
			return k.hazard * math.Exp(-k.cumulative-k.hazard*(now+x-k.age)-spared) * fails(x*interval)
		}
		knots, sums := []float64{0}, []float64{0}
		return renewal.Cycle{Due: math.Inf(1), By: func(t float64) renewal.Tally {
			x := t / interval
			for last := len(knots) - 1; knots[last] < x; last++ {
				from := knots[last]
				if h.LogSurvival(now+from)-spared < -40 {
					x = from
					break
				}
				to := min(max(1.4*from, 1e-3), h.next((now+from)*(1+1e-12))-now, from+1/h.at((now+from)*(1+1e-12)).hazard)
				to = max(to, from+1e-9*(now+from))
				knots, sums = append(knots, to), append(sums, sums[last]+rule.Integrate(integrand, from, to))
			}
			i := max(0, sort.SearchFloat64s(knots, x)-1)
			sum, gone := sums[i]+rule.Integrate(integrand, knots[i], x), renewal.Fails(h.LogSurvival(now+x), spared)
			failed, planned := sum+(1-gone)*fails(x*interval), max(0, gone-sum)
			return renewal.Tally{
				Ended: failed + planned, EndedClean: planned, EndedFailures: failed,
				Failures: failed, Failed: failed, Planned: planned,
			}
		}}
	}
}

// repairCycle has Poisson repairs until an age, and then is an age cycle. A failure
// that ends it costs some more than a repair.
func repairCycle(until, more float64) cycleOf {
	return func(d life.Distribution, interval, age float64) renewal.Cycle {
		due, turn := max(interval-age, 0), max(min(until, interval)-age, 0)
		fails, lost := failingBefore(d, age+turn, due-turn)
		repairs := func(t float64) float64 { return hazardOver(d, age, min(t, turn)) }
		all, kept := repairs(turn), 1-lost
		return renewal.Cycle{
			Due:  due,
			Jump: renewal.Tally{Ended: kept, EndedClean: kept * math.Exp(-all), EndedFailures: kept * all, Planned: kept},
			By: func(t float64) renewal.Tally {
				n, p := repairs(t), fails(t-turn)
				return renewal.Tally{
					Ended: p, EndedFailures: p * (n + 1), Failures: n + p, Pairs: n * (n + 2*p),
					Failed: p - (1-p)*math.Expm1(-n), Extra: more * p,
				}
			},
		}
	}
}

// hazardOver returns the expected minimal repairs in the next t.
func hazardOver(d life.Distribution, age, t float64) float64 {
	if t <= 0 {
		return 0
	}
	const most = 1e12 // of a unit that has outlived its law
	if n := d.LogSurvival(age) - d.LogSurvival(age+t); n < most {
		return max(n, 0)
	}
	return most
}

// orderCycle ends when a spare comes. A unit past the age of ordering has its spare
// ordered now.
func orderCycle(p policyvariant.Ordering) cycleOf {
	return func(d life.Distribution, interval, age float64) renewal.Cycle {
		order := max(interval-age, 0)
		due := order + p.Lead
		early, rushed := failingBefore(d, age, order)
		fails, lost := failingBefore(d, age, due)
		// sinceEarly is the expected time since a failure before the order.
		sinceEarly := func(t float64) float64 { return timeFailed(d, age, min(t, order)) + rushed*max(t-order, 0) }
		return renewal.Cycle{
			Due:  due,
			Jump: renewal.Tally{Ended: 1 - rushed, EndedClean: 1 - lost, EndedFailures: lost - rushed, Planned: 1 - lost},
			By: func(t float64) renewal.Tally {
				t = min(t, due+p.ExpeditedLead)
				ended, failed := early(t-p.ExpeditedLead), fails(t)
				idle := sinceEarly(t) - sinceEarly(t-p.ExpeditedLead)
				if t > order {
					idle += timeFailed(d, age, min(t, due)) - sinceEarly(min(t, due))
				}
				return renewal.Tally{
					Ended: ended, EndedFailures: ended, Failures: failed, Failed: failed,
					Extra: p.Downtime*idle + (p.ExpeditedOrder-p.Order)*early(t),
				}
			},
		}
	}
}
