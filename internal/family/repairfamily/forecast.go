package repairfamily

import (
	"math"
	"slices"
	"sort"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/family/recurrence"
	"github.com/pitstop-reliability/pitstop/internal/maths/repairmath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

// routine is the planned work of a cycle. With intervals, a service ends each but the
// last, and an overhaul that. Without, there is a service every so often and an
// overhaul at an age.
type routine struct {
	intervals       []float64
	every, overhaul float64
	// servicing reports that the services are the policy's own, and so are counted.
	servicing bool
}

// mostServices bounds the services that one forecast looks ahead to.
const mostServices = 1000

// ahead returns the ages of the services to come within a horizon, and of the next
// overhaul, for a unit of some age with these services done. Overdue work is done now.
func (r routine) ahead(done []float64, age, horizon float64) (services []float64, overhaul float64) {
	last := 0.0
	if len(done) > 0 {
		last = done[len(done)-1]
	}
	if r.intervals == nil {
		overhaul = max(r.overhaul, age)
		for next := max(last+r.every, age); next < min(overhaul, age+horizon) && len(services) < mostServices; next += r.every {
			services = append(services, next)
		}
		return services, overhaul
	}
	for _, interval := range r.intervals[min(len(done), len(r.intervals)-1):] {
		last = max(last+interval, age)
		services = append(services, last)
	}
	return services[:len(services)-1], last
}

func (s *study) present(unit int) *recurrence.Stretch {
	return s.log.Present(s.fitted.Units[unit].History)
}

// due returns the time to a unit's next job. With its age unknown, that can be told
// only once the watch alone has outlasted the interval.
func (s *study) due(r routine, unit int) float64 {
	now := s.present(unit)
	next, done, last := r.overhaul, len(now.Services), 0.0
	if done > 0 {
		last = now.Services[done-1]
	}
	known := now.Aged
	if r.intervals != nil {
		next = last + r.intervals[min(done, len(r.intervals)-1)]
	} else if r.servicing && last+r.every < next {
		next, known = last+r.every, known || done > 0
	}
	if !known && next > now.End {
		return math.NaN()
	}
	return next - now.End
}

// tally is what some time brings: the count of failures, the hazard that a unit meets
// if it has none, and the services done.
type tally struct {
	numeric.Count
	hazard, services float64
}

func (t *tally) add(other tally, times float64) {
	t.Mean += times * other.Mean
	t.Variance += times * other.Variance
	t.hazard += times * other.hazard
	t.services += times * other.services
}

// leg is a unit's time from now to its next overhaul.
type leg struct {
	length float64
	upTo   func(t float64) tally
}

func (s *study) legOf(m repair.Model, r routine, from *recurrence.Stretch, horizon float64) leg {
	age := from.End
	services, overhaul := r.ahead(from.Services, age, horizon)
	var path repair.Intensity = repairmath.Homogeneous(s.unagedRate)
	var count func(float64) (mean, variance float64)
	if s.modelled(from) {
		path = m.Path(from.Failures, slices.Concat(from.Services, services))
		if k, ok := m.(repair.Kijima); ok && k.Effect > 0 {
			count = repairmath.Kijima(k).Count(from.Failures, age, min(overhaul-age, horizon))
		}
	}
	start := path.Mean(age)
	return leg{overhaul - age, func(t float64) (sum tally) {
		sum.hazard = path.Mean(age+t) - start
		if sum.Mean, sum.Variance = sum.hazard, sum.hazard; count != nil {
			sum.Mean, sum.Variance = count(t)
		}
		if r.servicing {
			sum.services = float64(sort.Search(len(services), func(k int) bool { return services[k] > age+t }))
		}
		return sum
	}}
}

// forecaster returns a policy's forecast: the rest of each unit's present cycle, then
// whole cycles, then part of one.
func (s *study) forecaster(routineOf func(family.Plan) routine) func(family.Point, family.Plan, []int, []float64) [][]family.Outlook {
	return func(p family.Point, plan family.Plan, units []int, horizons []float64) [][]family.Outlook {
		table := family.Outlooks(len(units), len(horizons))
		if len(horizons) == 0 {
			return table
		}
		m, r, longest := s.model(p), routineOf(plan), horizons[len(horizons)-1]
		var fresh leg
		for i, unit := range units {
			first := s.legOf(m, r, s.present(unit), longest)
			if fresh.upTo == nil && first.length <= longest {
				fresh = s.legOf(m, r, &recurrence.Stretch{Aged: true}, longest)
			}
			for j, horizon := range horizons {
				table[i][j] = s.outlook(first, fresh, horizon)
			}
		}
		return table
	}
}

func (s *study) outlook(first, fresh leg, horizon float64) family.Outlook {
	sum, overhauls := first.upTo(min(first.length, horizon)), 0.0
	if rest := horizon - first.length; rest >= 0 {
		cycles := numeric.Floor(rest / fresh.length)
		if cycles > 0 {
			sum.add(fresh.upTo(fresh.length), cycles)
		}
		sum.add(fresh.upTo(max(rest-cycles*fresh.length, 0)), 1)
		overhauls = 1 + cycles
	}
	return family.Outlook{
		Failures: sum.Mean, Variance: sum.Variance, FailureProbability: -math.Expm1(-sum.hazard),
		Preventive: sum.services + overhauls, Cost: s.rates(sum.Mean, sum.services, overhauls).Cost,
	}
}
