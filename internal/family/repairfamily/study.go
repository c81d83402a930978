package repairfamily

import (
	"fmt"
	"math"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/family/recurrence"
	"github.com/pitstop-reliability/pitstop/internal/maths/recurrent"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/repair"
	"github.com/pitstop-reliability/pitstop/store"
)

type study struct {
	cohort *family.Cohort
	log    recurrence.Log
	sample *recurrent.Sample
	fitted family.Fitted
	// models lines up with the candidates.
	models []func(values []float64) repair.Model
	// tests are those that decided which candidates to keep.
	tests []store.Measure
	// byClock reports that time since the start of the watch stands in for ages that
	// are unknown. Otherwise such units are left out of the fit, and fail at unagedRate.
	byClock    bool
	unagedRate float64
	// serviceEvery and overhaulAge are today's practice; +Inf where there is none.
	serviceEvery, overhaulAge float64
}

func (repairable) Study(c *family.Cohort) (family.Study, error) {
	s := &study{cohort: c, log: recurrence.Cut(c.Cohort)}
	s.fitted.Notes, s.fitted.Units = s.log.Notes, family.InService(c.Cohort, ingest.Install, ingest.Replacement)
	s.chooseSample()
	s.fitted.Failures, s.fitted.Events, s.fitted.Exposure = s.sample.Failures, s.sample.Failures, s.sample.Exposure
	s.fitted.Baseline = s.sample.Baseline()
	s.serviceEvery, s.overhaulAge = serviceSpacing(s.sample), family.ReplacementAge(c.Cohort, false)
	if len(c.Lifetimes) > 0 {
		s.note(family.Warning, "lifetimes_left_out", "The table of lifetimes is left out: it does not say which failures were of one asset.")
	}
	if err := s.fitCandidates(); err != nil {
		return nil, err
	}
	s.boundRate()
	return s, nil
}

// chooseSample fits the stretches of known age, unless they hold too little of the log.
func (s *study) chooseSample() {
	aged, unaged := s.log.Records()
	s.sample = recurrent.Pool(aged)
	rest := recurrent.Pool(unaged)
	switch {
	case len(unaged) == 0:
		s.unagedRate = (s.sample.Failures + 0.5) / s.sample.Exposure
	case s.sample.Exposure > 0 && (s.sample.Failures >= max(10, rest.Failures/10) || s.sample.Failures >= rest.Failures):
		// One failure's worth of the others' rate steadies a short watch.
		s.unagedRate = (rest.Failures + 1) / (rest.Exposure + s.sample.Exposure/(s.sample.Failures+0.5))
		s.note(family.Assumption, "unknown_age", fmt.Sprintf("Time at unknown ages, with %.0f of the failures, is left out of the fit. "+
			"An asset of unknown age is forecast at the mean rate of that time until its first overhaul.", rest.Failures))
	default:
		s.byClock, s.sample = true, recurrent.Pool(append(aged, unaged...))
		s.note(family.Assumption, "unknown_age", "The assets' ages are unknown, so any trend is measured from the start of the watch. "+
			"It is a trend in time, and no overhaul is advised on it.")
		s.fitted.Missing = "Record when each asset was installed or last overhauled."
	}
}

// serviceSpacing returns the mean time from a service or overhaul to the next service.
func serviceSpacing(sample *recurrent.Sample) float64 {
	services, gaps, total := 0.0, 0.0, 0.0
	for _, r := range sample.Records {
		last := 0.0
		for _, age := range r.Services {
			if age > r.Entry {
				services++
			}
			if last >= r.Entry {
				gaps, total = gaps+1, total+age-last
			}
			last = age
		}
	}
	// The gaps tell a routine only if they account for most of the time watched.
	if gaps > 0 && services*total/gaps > 0.4*sample.Exposure {
		return total / gaps
	}
	if services > 0 {
		return sample.Exposure / services
	}
	return math.Inf(1)
}

// boundRate stores an upper bound on the rate of a cohort that has had no failure.
func (s *study) boundRate() {
	if s.sample.Failures > 0 || s.sample.Exposure == 0 {
		return
	}
	s.fitted.Estimates = append(s.fitted.Estimates, store.Parameter{
		Variant: "homogeneous", Name: "rate", Estimator: "bound", IntervalMethod: "one_sided",
		Low: store.Finite(0), High: store.Finite(numeric.GammaQuantile(1, s.cohort.FitOptions().Level()) / s.sample.Exposure),
	})
}

func (s *study) note(level, kind, message string) {
	s.fitted.Notes = append(s.fitted.Notes, store.Note{Level: level, Kind: kind, Message: message})
}

func (s *study) Fitted() *family.Fitted { return &s.fitted }

func (s *study) model(p family.Point) repair.Model { return s.models[p.Candidate](p.Values) }

// modelled reports whether the fit speaks for a stretch.
func (s *study) modelled(stretch *recurrence.Stretch) bool { return stretch.Aged || s.byClock }

func (s *study) Expected(p family.Point, history int, since float64) float64 {
	m := s.model(p)
	return s.log.Expected(history, since, func(stretch *recurrence.Stretch, from, to float64) float64 {
		if !s.modelled(stretch) {
			return s.unagedRate * (to - from)
		}
		path := m.Path(stretch.Failures, stretch.Services)
		return path.Mean(to) - path.Mean(from)
	})
}
