// Package advice turns a cohort's records into a decision and its rows. It is
// written once for every family: it chooses the family, weighs the candidates,
// carries their uncertainty through to the plan of least expected cost, fits that
// to practice, forecasts, and says it all in words.
//
// A run has up to three rounds, because cohorts bear on each other. Each gives a
// [Case.Summary], from which [Learn] makes the pools. Under a cap on inspection
// hours each then gives a [Case.Demand], for [Allot]. Last comes [Case.Advise].
package advice

import (
	"fmt"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/store"
)

// Settings are the parts of a configuration that the advice needs.
type Settings struct {
	config.Analysis
	TimeUnit string
}

// Guide is what a cohort needs to know of the others, and of the last run.
type Guide struct {
	Pools []Pool
	// Previous is the last published advice, and Hours the inspection hours a year
	// allotted where a cap binds. Both are keyed by cohort.
	Previous map[string]store.Recommendation
	Hours    map[string]float64
}

// Case is one cohort, fitted. One goroutine uses it at a time.
type Case struct {
	cohort     *family.Cohort
	model, why string
	costSource string
	calendar   calendar
	// cappable reports that the fleet has a cap on inspection hours.
	cappable bool
	// silent is the days for which its log has fallen silent, or 0.
	silent float64

	study      family.Study
	fitted     *family.Fitted
	candidates []candidate
	// The rows of the families that were tried and lost.
	rivals         []store.Fit
	rivalEstimates []store.Parameter
	// fault is why the cohort could not be analysed at all.
	fault error
}

// Fit chooses a cohort's family and fits it. Whatever goes wrong stays with the
// cohort, and is reported in its advice.
func Fit(records *ingest.Cohort, s *Settings) *Case {
	c := newCase(records, s)
	c.guard(func() error {
		if err := c.cohort.Rule.Validate(); err != nil {
			return err
		}
		if err := c.choose(); err != nil {
			return err
		}
		return c.prepareCandidates()
	})
	return c
}

func newCase(records *ingest.Cohort, s *Settings) *Case {
	rule := s.RuleFor(records.Class, records.Component)
	c := &Case{calendar: newCalendar(records, s.TimeUnit, rule.UnitsPerYear), cappable: s.MaxInspectionHours > 0}
	c.cohort = &family.Cohort{Cohort: records, Rule: rule, Durations: durations(records, rule),
		Confidence: s.Confidence, TimeUnit: s.TimeUnit, Horizons: s.Horizons}
	if c.calendar.perYear > 0 {
		c.cohort.PerYear = c.calendar.perYear
	}
	if len(s.Horizons) == 0 {
		c.cohort.Horizons = c.calendar.horizons()
	}
	return c
}

// guard runs a step unless an earlier one failed, and keeps its error or panic.
func (c *Case) guard(step func() error) {
	if c.fault != nil {
		return
	}
	defer func() {
		if cause := recover(); cause != nil {
			c.fault = fmt.Errorf("an internal error stopped its analysis (%v)", cause)
		}
	}()
	c.fault = step()
}

// Advise returns the cohort's rows, and its settled advice, which is nil where no
// fit can be used.
func (c *Case) Advise(g *Guide) (rows *store.Results, advised *family.Advised) {
	c.guard(func() error {
		v, err := c.reachVerdict(g)
		if err == nil {
			rows, advised = v.rows(), v.advised
		}
		return err
	})
	if c.fault != nil {
		return c.faultRows(), nil
	}
	return rows, advised
}
