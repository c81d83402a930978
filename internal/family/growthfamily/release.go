package growthfamily

import (
	"cmp"
	"math"

	"github.com/pitstop-reliability/pitstop/estimate/growthfit"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/models/growth"
)

// assumedTesting is the cost assumed of the testing that finds one failure at the
// mean rate so far, as a share of the cost of a failure in the field.
const assumedTesting = 0.1

// terms returns the costs of testing and of the warranty.
func (s *study) terms() growth.Release {
	c := s.cohort
	failure := c.Costs.Failure + c.Costs.Downtime*c.Durations.Failure
	return growth.Release{
		TestingCost: cmp.Or(c.Rule.Costs.Testing, assumedTesting*failure*s.sample.MeanRate()),
		FixCost:     c.Costs.Preventive,
		FieldCost:   failure,
		Warranty:    cmp.Or(c.Rule.Warranty, 10*s.sample.Oldest),
		Discount:    s.discount,
		Frozen:      c.Rule.FixesAfterRelease != nil && !*c.Rule.FixesAfterRelease,
	}
}

// noteTerms says which terms were assumed.
func (s *study) noteTerms() {
	if assumed := s.assumedTerms(); assumed != "" {
		s.assume("assumed_terms", assumed)
	}
}

func (s *study) assumedTerms() string {
	rule, terms := &s.cohort.Rule, s.terms()
	cost := "a cost of testing of " + plain.Figure(terms.TestingCost)
	warranty := "a warranty of " + plain.Span(terms.Warranty, s.cohort.TimeUnit)
	switch {
	case rule.Costs.Testing == 0 && rule.Warranty == 0:
		return "This assumes " + cost + " and " + warranty + "."
	case rule.Costs.Testing == 0:
		return "This assumes " + cost + "."
	case rule.Warranty == 0:
		return "This assumes " + warranty + "."
	}
	return ""
}

// furtherTesting reads a plan: doing nothing is to release now.
func furtherTesting(plan family.Plan) float64 {
	if plan.Idle() {
		return 0
	}
	return plan.Interval
}

func (s *study) Policies(best family.Point) []family.Policy {
	if s.variant(best) == growthfit.NoGrowth {
		return nil
	}
	terms, now := s.terms(), family.Never()
	return []family.Policy{{
		Name:    release,
		Task:    family.Release,
		Search:  family.Span{Low: s.sample.Oldest / 300, High: 5 * s.sample.Oldest},
		Current: &now,
		Seen:    family.Span{High: s.sample.Oldest},
		Note:    s.assumedTerms(),
		Rates: func(p family.Point) func(family.Plan) family.Rates {
			curves := s.typical(p)
			return func(plan family.Plan) family.Rates { return s.rates(terms, curves, furtherTesting(plan)) }
		},
		Forecast: func(p family.Point, plan family.Plan, units []int, horizons []float64) [][]family.Outlook {
			m, table := s.model(p), family.Outlooks(len(units), len(horizons))
			for i, unit := range units {
				curve := s.ahead(m, s.fitted.Units[unit].History)
				for j, o := range terms.Forecast(curve, furtherTesting(plan), horizons) {
					table[i][j] = family.Outlook{Failures: o.Failures, Variance: o.Variance, FailureProbability: o.FailureProbability, Cost: o.Cost}
				}
			}
			return table
		},
		Due: func(plan family.Plan, _ int) float64 { return furtherTesting(plan) },
	}}
}

// rates gives the total cost, the mean rate of failures under warranty, and the chance
// of none in the first horizon after release.
func (s *study) rates(terms growth.Release, curves []growth.Curve, testing float64) (r family.Rates) {
	mission, n := terms.Warranty, float64(len(curves))
	if horizons := s.cohort.Horizons; len(horizons) > 0 {
		mission = horizons[0]
	}
	for _, c := range curves {
		r.Cost += terms.Cost(c, testing) / n
		r.Failures += terms.Failures(c, testing, terms.Warranty) / terms.Warranty / n
		r.Reliability += max(math.Exp(-terms.Failures(c, testing, mission)), 1e-300) / n
	}
	r.Downtime = r.Failures * s.cohort.Durations.Failure
	return r
}
