package repairfamily

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/family/recurrence"
	"github.com/pitstop-reliability/pitstop/models/repair"
	"github.com/pitstop-reliability/pitstop/store"
)

func (s *study) Explain(a *family.Advised) family.Details {
	m := s.model(a.Best)
	details := recurrence.Explain(s.cohort, s.sample, m, s.fitted.Candidates[a.Best.Candidate].Free, s.wearOf(m, s.serviceEvery).mean)
	details.Measures = append(details.Measures, s.tests...)
	if len(s.fitted.Units) > 0 {
		details.Measures = append(details.Measures, a.Measure("failure_rate_now", s.rateNow))
	}
	if minimal, ok := m.(repair.Minimal); ok {
		details.Schedule = s.schedule(a, minimal)
	}
	return details
}

// rateNow returns the mean intensity at present of the assets in service, or of an
// even spread of them in a large fleet.
func (s *study) rateNow(p family.Point) float64 {
	m, sum, n := s.model(p), 0.0, 0.0
	// An instant's rate is infinite for a new unit whose rate falls, so take a short time's.
	moment := s.sample.Oldest / 1000
	for unit := 0; unit < len(s.fitted.Units); unit += 1 + len(s.fitted.Units)/64 {
		if now := s.present(unit); s.modelled(now) {
			path := m.Path(now.Failures, now.Services)
			sum += (path.Mean(now.End+moment) - path.Mean(now.End)) / moment
		} else {
			sum += s.unagedRate
		}
		n++
	}
	return sum / n
}

// schedule lists the cycle of services: as recommended if it is the policy, and
// otherwise at its best, for comparison.
func (s *study) schedule(a *family.Advised, best repair.Minimal) []store.ScheduleStep {
	name := s.sequencePolicyName(a.Best)
	if name == "" || s.byClock {
		return nil
	}
	shape, first := s.sequence(best)
	if r := a.Recommended; r.Policy != nil && r.Policy.Name == name {
		first = r.Plan.Interval
	} else if len(shape) == 1 {
		return nil
	}
	if math.IsInf(first, 1) {
		return nil
	}
	steps, age := make([]store.ScheduleStep, len(shape)), 0.0
	for k, share := range shape {
		age += share * first
		steps[k] = store.ScheduleStep{Policy: name, Step: int64(k + 1), Task: "service", Age: store.Finite(age), IntervalLength: store.Finite(share * first)}
	}
	steps[len(steps)-1].Task = overhaul
	return steps
}
