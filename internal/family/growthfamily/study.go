package growthfamily

import (
	"errors"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/estimate/growthfit"
	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/family/recurrence"
	"github.com/pitstop-reliability/pitstop/internal/maths/recurrent"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/models/growth"
	"github.com/pitstop-reliability/pitstop/store"
)

type study struct {
	cohort *family.Cohort
	log    recurrence.Log
	sample *recurrent.Sample
	fitted family.Fitted
	// discount is the continuous rate for each time unit.
	discount float64
}

func (growing) Study(c *family.Cohort) (family.Study, error) {
	s := &study{cohort: c, log: recurrence.Cut(c.Cohort)}
	if yearly := c.Rule.DiscountRate; yearly > 0 {
		if c.PerYear == 0 {
			return nil, errors.New("discount_rate is yearly, so give units_per_year too")
		}
		s.discount = math.Log1p(yearly) / c.PerYear
	}
	s.sample = recurrent.Pool(records(&s.log))
	s.fitted = family.Fitted{
		Failures: s.sample.Failures, Events: s.sample.Failures, Exposure: s.sample.Exposure, Baseline: s.sample.Baseline(),
		Units: family.InService(c.Cohort, ingest.Install, ingest.Replacement), Notes: s.log.Notes,
	}
	if _, unaged := s.log.Records(); len(unaged) > 0 {
		s.assume("unknown_age", "The log has no install, so testing is taken to have begun with the record.")
	}
	grows := false
	for _, v := range s.variants() {
		fit := growthfit.Fit(s.sample.Records, v, c.FitOptions())
		s.fitted.Candidates = append(s.fitted.Candidates, family.Candidate{Fit: fit})
		grows = grows || v != growthfit.NoGrowth && fit.Usable() && fit.LogLikelihood-s.fitted.Baseline > float64(fit.Free)-1
	}
	if !grows && s.sample.Failures > 0 {
		s.fitted.Missing = "Its failures do not yet thin out, so the faults that remain cannot be told: go on testing."
	} else if grows {
		s.noteTerms()
	}
	return s, nil
}

func (s *study) variants() []growthfit.Variant {
	switch name := s.cohort.Rule.GrowthCurve; name {
	case "all":
		return growthfit.Variants()
	case "", "auto":
	default:
		return []growthfit.Variant{growthfit.Variant(name)}
	}
	variants := []growthfit.Variant{growthfit.NoGrowth, growthfit.GoelOkumoto, growthfit.DelayedS, growthfit.LogarithmicPoisson}
	if s.sample.Failures >= 20 {
		variants = append(variants, growthfit.InflectionS)
	}
	return variants
}

func (s *study) assume(kind, message string) {
	s.fitted.Notes = append(s.fitted.Notes, store.Note{Level: family.Assumption, Kind: kind, Message: message})
}

func (s *study) Fitted() *family.Fitted { return &s.fitted }

func (s *study) variant(p family.Point) growthfit.Variant {
	return growthfit.Variant(s.fitted.Candidates[p.Candidate].Variant)
}

func (s *study) model(p family.Point) growth.Model { return s.variant(p).Model(p.Values) }

// ahead returns a history's curve from the end of its record.
func (s *study) ahead(m growth.Model, history int) growth.Curve {
	return m.Ahead(s.log.Present(history).Record)
}

// typical returns the curves ahead of a few systems that stand for all: those in
// service, or every one if none is.
func (s *study) typical(p family.Point) (curves []growth.Curve) {
	m, units := s.model(p), s.fitted.Units
	if len(units) == 0 {
		units = make([]family.Unit, len(s.cohort.Histories))
		for i := range units {
			units[i].History = i
		}
	}
	for chunk := range slices.Chunk(units, 1+len(units)/16) {
		curves = append(curves, s.ahead(m, chunk[0].History))
	}
	return curves
}

func (s *study) Expected(p family.Point, history int, since float64) float64 {
	m := s.model(p)
	return s.log.Expected(history, since, func(stretch *recurrence.Stretch, from, to float64) float64 {
		path := m.Path(stretch.Failures, nil)
		return path.Mean(to) - path.Mean(from)
	})
}

func (s *study) Explain(a *family.Advised) family.Details {
	m := s.model(a.Best)
	// The hazard models have one record, and their mean follows its failures.
	fitted := m.Path(s.sample.Records[0].Failures, nil)
	details := recurrence.Explain(s.cohort, s.sample, m, s.fitted.Candidates[a.Best.Candidate].Free, fitted.Mean)
	details.Measures = append(details.Measures, s.remainingFaults(a),
		a.Measure("failure_rate_now", s.meanOf(func(c growth.Curve) float64 { return c.Rate(0) })))
	return details
}

// meanOf turns a figure of one system's curve into its mean over the systems.
func (s *study) meanOf(figure func(growth.Curve) float64) func(family.Point) float64 {
	return func(p family.Point) (mean float64) {
		curves := s.typical(p)
		for _, c := range curves {
			mean += figure(c) / float64(len(curves))
		}
		return mean
	}
}

// remainingFaults gives the faults left in a system. Where the selected curve sets no
// end to them, it gives those of the best curve that does, and says so.
func (s *study) remainingFaults(a *family.Advised) store.Measure {
	remaining := s.meanOf(func(c growth.Curve) float64 { return c.Remaining(0) })
	m := a.Measure("remaining_faults", remaining)
	if m.Value.Valid || s.variant(a.Best) == growthfit.NoGrowth {
		return m
	}
	m = store.Measure{Name: m.Name, Text: "the selected curve sets no end to them"}
	var best *mle.Fit
	for i := range s.fitted.Candidates {
		fit := &s.fitted.Candidates[i].Fit
		if !fit.Usable() || best != nil && !mle.Better(fit, best) {
			continue
		}
		if left := store.Finite(remaining(family.Point{Candidate: i, Values: fit.Values()})); left.Valid {
			best, m.Value = fit, left
		}
	}
	if best != nil {
		m.Text = "by " + best.Variant + "; " + m.Text
	}
	return m
}
