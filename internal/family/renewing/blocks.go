package renewing

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// stretch gives the outlook of a unit of some age over a time with no planned work.
type stretch func(own life.Distribution, age, t float64) renewal.Outlook

// stretches prepares for those up to some length, of units whose lives are near d.
type stretches func(d life.Distribution, longest float64) stretch

// blocks is the solver of a policy that replaces at fixed times. The rest of the
// present block, the whole ones and the last part are independent.
func blocks(prepare stretches) solver {
	return func(d life.Distribution, interval, horizon float64) outlooks {
		over := prepare(d, min(interval, horizon))
		return func(own life.Distribution, from start) renewal.Outlook {
			due := max(interval-from.since, 0)
			total := over(own, from.age, min(due, horizon))
			if due > horizon*(1+1e-12) {
				return total
			}
			whole := numeric.Floor((horizon - due) / interval)
			add := func(times, length float64) {
				if times > 0 && length > 0 {
					o := over(own, 0, length)
					total.Failures += times * o.Failures
					total.Variance += times * o.Variance
					total.Extra += times * o.Extra
					total.Failed -= (1 - total.Failed) * math.Expm1(times*math.Log1p(-o.Failed))
				}
			}
			add(whole, interval)
			add(1, horizon-due-whole*interval)
			total.Planned = 1 + whole
			return total
		}
	}
}

// replacing renews a failed unit, after a wait.
func replacing(wait float64) stretches {
	of, never := ageCycle(wait), math.Inf(1)
	return func(d life.Distribution, longest float64) stretch {
		process := renewal.NewProcess(of(d, never, 0), longest)
		return func(own life.Distribution, age, t float64) renewal.Outlook {
			if t <= 0 {
				return renewal.Outlook{}
			}
			return process.From(of(own, never, age), t)
		}
	}
}

// idling leaves a failed unit, at a cost for each time unit after a wait.
func idling(cost, wait float64) stretches {
	return func(life.Distribution, float64) stretch {
		return func(own life.Distribution, age, t float64) renewal.Outlook {
			_, p := failingBefore(own, age, t)
			return renewal.Outlook{Failures: p, Variance: p * (1 - p), Failed: p, Extra: cost * timeFailed(own, age, t-wait)}
		}
	}
}

// repairing gives a failed unit a minimal repair: at once, or if there are periods,
// at most once in each.
func repairing(period float64) stretches {
	const mostPeriods = 200
	return func(life.Distribution, float64) stretch {
		return func(own life.Distribution, age, t float64) renewal.Outlook {
			n := hazardOver(own, age, t)
			o := renewal.Outlook{Failures: n, Variance: n, Failed: -math.Expm1(-n)}
			if period == 0 || t <= 0 {
				return o
			}
			o.Failures, o.Variance = 0, 0
			step := period * math.Ceil(t/period/mostPeriods) // periods of like hazard are taken together
			for from := 0.0; from < t*(1-1e-12); from += step {
				length := min(step, t-from)
				periods := max(1, length/period)
				p := -math.Expm1(-hazardOver(own, age+from, length) / periods)
				o.Failures, o.Variance = o.Failures+periods*p, o.Variance+periods*p*(1-p)
			}
			return o
		}
	}
}
