// Package hiddenfamily adapts the hidden-failure family: standby units, relief
// valves and alarms, whose failures show only when they are tested.
package hiddenfamily

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/estimate/lifefit"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/maths/empirical"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/models/hidden"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/store"
)

// Families returns the adapters of this package.
func Families() []family.Family { return []family.Family{adapter{}} }

type adapter struct{}

func (adapter) Info() family.Info {
	return family.Info{
		Name:       "hidden_failure",
		Policies:   []string{failureFinding, sequence, checkOut},
		Parameters: []string{"rate", "shape", "scale", "mu", "sigma"},
		Assumed:    assumed,
	}
}

func (adapter) Suits(c *family.Cohort) family.Claim {
	n := family.Count(c.Cohort)
	switch {
	case n.Recorded == 0 || n.MostFound > 1:
		return family.Claim{}
	case c.Rule.IdleTime > 0:
		return family.Claim{Rank: family.Grades, Why: "the configuration describes a part that is used now and then"}
	case n.Failures > 0:
		return family.Claim{}
	}
	return family.Claim{Rank: family.Inspections, Why: "only tests find its failures"}
}

type study struct {
	cohort *family.Cohort
	// assets line up with the histories.
	assets []asset
	lives  []estimate.Life
	fits   []lifefit.Fit
	fitted family.Fitted
	// ages is the optimal sequence, once it is known.
	ages hidden.Schedule
}

func (adapter) Study(c *family.Cohort) (family.Study, error) {
	s := &study{cohort: c}
	if err := s.check(); err != nil {
		return nil, err
	}
	laws := s.chooseLaws(s.read())
	sample, err := lifefit.NewSample(lifefit.Data{Lives: s.lives})
	if err != nil {
		return nil, err
	}
	for _, law := range laws {
		fit := sample.Fit(law, c.FitOptions())
		s.fits, s.fitted.Candidates = append(s.fits, fit), append(s.fitted.Candidates, family.Candidate{Fit: fit.Fit})
	}
	f, total := &s.fitted, empirical.Total(s.lives)
	f.Failures, f.Events, f.Exposure = total.Failures, total.Failures, total.Exposure
	switch {
	case f.Exposure == 0:
		f.Missing = "Record the result of each test in the found column: 1 if the unit had failed, 0 if not."
	case f.Failures == 0:
		f.Missing = fmt.Sprintf("No test has found a failure yet: with %s confidence, the mean life is above %s.",
			plain.Percent(c.Confidence), plain.Span(-f.Exposure/math.Log1p(-c.Confidence), c.TimeUnit))
	}
	return s, nil
}

func (s *study) intermittent() bool { return s.cohort.Rule.IdleTime > 0 }

func (s *study) check() error {
	rule := &s.cohort.Rule
	switch {
	case (rule.IdleTime > 0) != (rule.UseTime > 0), rule.Policy == checkOut && !s.intermittent():
		return errors.New("check_out needs both idle_time and use_time")
	case !s.intermittent():
		return nil
	case rule.MaxUnavailability == 0 && (s.cohort.Costs.Failure == 0 || rule.Costs.Failure == nil && !(s.cohort.Cost.Failure.Mean > 0)):
		return errors.New("check_out needs costs.failure: the cost of a failure in use")
	case s.pinned() && rule.Distribution != string(lifefit.Exponential):
		return errors.New("check_out is for an exponential life: leave out distribution")
	}
	return nil
}

func (s *study) pinned() bool {
	return slices.Contains(lifefit.Laws(), lifefit.Law(s.cohort.Rule.Distribution))
}

// chooseLaws settles which lives are fitted, and by what. Those of unknown age can
// serve only a constant rate; they are left out unless they hold most failures.
func (s *study) chooseLaws(aged, ageless []estimate.Life) []lifefit.Law {
	laws := []lifefit.Law{lifefit.Exponential, lifefit.Weibull, lifefit.Lognormal}
	switch {
	case s.pinned():
		laws = []lifefit.Law{lifefit.Law(s.cohort.Rule.Distribution)}
	case s.intermittent():
		laws = laws[:1]
	case len(ageless) > 0 && failures(aged) <= max(failures(ageless), 4):
		laws = laws[:1]
		s.note("unknown_age", "Most failures are of units whose age is unknown, so the failure rate is taken to be constant. Record installs to test for ageing.")
	}
	if s.lives = aged; len(laws) == 1 && laws[0] == lifefit.Exponential {
		s.lives = append(aged, ageless...)
	} else if len(ageless) > 0 {
		s.note("unknown_age", fmt.Sprintf("Lives that began before the log are left out of the fit (%d of them). "+
			"Such a unit is forecast as if it was new when it was first tested.", len(ageless)))
	}
	return laws
}

func failures(lives []estimate.Life) (n int) {
	for _, l := range lives {
		if !l.Running() {
			n++
		}
	}
	return n
}

func (s *study) note(kind, message string) {
	s.fitted.Notes = append(s.fitted.Notes, store.Note{Level: family.Assumption, Kind: kind, Message: message})
}

func (s *study) Fitted() *family.Fitted { return &s.fitted }

func (s *study) life(p family.Point) life.Distribution {
	return s.fits[p.Candidate].LifeAt(p.Values, nil)
}

// Expected is not known: the log has no times of failure to set it beside.
func (s *study) Expected(family.Point, int, float64) float64 { return math.NaN() }
