package renewing

import (
	"math"
	"math/rand/v2"
	"strings"
)

// shop simulates one unit under a policy, event by event, with the settings of
// testCohort. Its lives are Weibull of scale 100.
type shop struct {
	policy          string
	shape, interval float64
	random          *rand.Rand
}

type record struct{ failures, planned, cost float64 }

// lasts draws the time that a unit of some age has left.
func (s shop) lasts(age float64) float64 {
	return 100*math.Pow(math.Pow(age/100, s.shape)+s.random.ExpFloat64(), 1/s.shape) - age
}

// seen returns when a failure at some time is acted on.
func (s shop) seen(t float64) float64 {
	if strings.Contains(s.policy, "discrete") {
		return testPeriod * math.Ceil(t/testPeriod)
	}
	return t
}

func (s shop) run(age, horizon float64) (r record) {
	fail := func(at, cost float64) {
		if at <= horizon {
			r.failures, r.cost = r.failures+1, r.cost+cost
		}
	}
	plan := func(at float64) {
		if at <= horizon {
			r.planned, r.cost = r.planned+1, r.cost+preventivePrice
		}
	}
	idle := func(from, to float64) { r.cost += idlePrice * max(0, min(to, horizon)-from) }
	for now := 0.0; now <= horizon; age = 0 {
		due, fails := now+max(s.interval-age, 0), now+s.lasts(age)
		switch name := strings.TrimSuffix(s.policy, "_discrete"); name {
		case "block_replacement", "block_minimal_repair":
			for born := now - age; fails < min(due, horizon); {
				at := s.seen(fails)
				if name == "block_replacement" {
					fail(fails, failurePrice)
					born = at
				} else {
					fail(fails, repairPrice)
				}
				fails = at + s.lasts(at-born)
			}
		case "block_idle":
			if fails < due {
				fail(fails, failurePrice-preventivePrice)
				idle(s.seen(fails), due)
			}
		case "spare_ordering":
			comes, cost := due+lead, failurePrice
			if fails < due {
				comes, cost = fails+expeditedLead, failurePrice+expediting
			}
			if due = comes; fails < comes {
				fail(fails, cost)
				idle(fails, comes)
				now = comes
				continue
			}
		default:
			if name == randomAge {
				due = now + s.interval*s.random.ExpFloat64()
			}
			for born := now - age; name == repairThenReplace && fails < min(due, born+repairUntil); fails += s.lasts(fails - born) {
				fail(fails, repairPrice)
			}
			if fails < due {
				fail(fails, failurePrice)
				now = s.seen(fails)
				continue
			}
		}
		plan(due)
		now = due
	}
	return r
}
