package hiddenfamily

import (
	"cmp"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/estimate/lifefit"
	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/maths/goodness"
	"github.com/pitstop-reliability/pitstop/internal/maths/sequences"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/hidden"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/store"
)

// listed is how many tests of each sequence are stored.
const listed = 12

func (s *study) Explain(a *family.Advised) (d family.Details) {
	d.Checks, d.PValue = s.checkFit(a.Best)
	d.Measures = append(d.Measures, a.Measure("mean_life", func(p family.Point) float64 { return life.Mean(s.life(p)) }))
	for i, scenario := range [...]family.Scenario{a.Current, a.Recommended} {
		if scenario.Policy != nil {
			name := "unavailability_" + [...]string{family.Current, family.Recommended}[i]
			d.Measures = append(d.Measures, a.Measure(name, func(p family.Point) float64 { return scenario.Policy.Rates(p)(scenario.Plan).Downtime }))
		}
	}
	centre := s.life(a.Centre)
	for i := range s.fitted.Units {
		u, _ := s.unit(i)
		if s.intermittent() { // use would have shown an older failure
			u.Passed = max(u.Passed, u.Age-s.longestWait()/2)
		}
		failed := failedBy(centre, u)
		left := (1 - failed) * life.Mean(life.Residual{Of: centre, Age: u.Age})
		d.States = append(d.States, family.State{DefectProbability: store.Finite(failed), RemainingLife: store.Finite(left)})
	}
	if _, ageless := centre.(life.Exponential); !a.Recommended.Plan.Idle() && a.Recommended.Policy != nil && (!ageless || a.Recommended.Policy.Name == sequence) {
		d.Schedule = s.listSequences(centre, a.Recommended)
	}
	return d
}

// listSequences lists the first tests of the optimal sequence, as advised if it is, and
// of the three near-optimal ones.
func (s *study) listSequences(d life.Distribution, advised family.Scenario) (steps []store.ScheduleStep) {
	add := func(policy string, ages hidden.Schedule) {
		for k := 1; k <= listed && len(ages) > 0 && life.Survival(d, ages.Age(k-1)) > 1e-4; k++ {
			steps = append(steps, store.ScheduleStep{
				Policy: policy, Step: int64(k), Task: "test", Age: store.Finite(ages.Age(k)), IntervalLength: store.Finite(ages.Age(k) - ages.Age(k-1)),
			})
		}
	}
	search := s.search(d)
	if search.MaxAges = listed; advised.Policy.Name == sequence {
		add(sequence, scaled(s.optimal(d), advised.Plan))
	} else {
		add(sequence, s.optimal(d))
	}
	add("inspection_kaio_osaki", sequences.KaioOsaki(search))
	equalRisk, _ := sequences.MunfordShahani(search)
	add("inspection_munford_shahani", equalRisk)
	add("inspection_nakagawa_yasui", sequences.NakagawaYasui(search, d.Quantile(1-1e-4), search.TestCost/search.DowntimeCost/2))
	return steps
}

// failedBy returns the chance that a unit has failed since it was last known to work.
func failedBy(d life.Distribution, u hidden.Unit) float64 {
	return 1 - life.Survival(life.Residual{Of: d, Age: u.Passed}, u.Age-u.Passed)
}

// trial is one test of a unit that was known to work at an earlier age.
type trial struct{ age, chance, found float64 }

func (s *study) trials(d life.Distribution) (trials []trial) {
	_, ageless := d.(life.Exponential)
	for i := range s.cohort.Histories {
		h := &s.cohort.Histories[i]
		born, passed, aged := math.NaN(), math.NaN(), false
		for _, e := range h.Events {
			tested := e.Kind == ingest.Inspection && e.Found != ingest.Unrecorded
			if tested && passed >= h.Start && e.Time > passed && (aged || ageless) {
				chance := failedBy(d, hidden.Unit{Age: e.Time - born, Passed: passed - born})
				trials = append(trials, trial{e.Time - born, chance, float64(min(e.Found, 1))})
			}
			if tested && e.Found > 0 || e.Kind == ingest.Install || e.Kind == ingest.Failure || e.Kind == ingest.Replacement {
				born, passed, aged = e.Time, e.Time, true
			} else if tested {
				if passed = e.Time; math.IsNaN(born) {
					born = e.Time
				}
			}
		}
	}
	return trials
}

// checkFit sets the share of tests that found a failure beside the fit, in bands of
// age that expect like numbers of finds, and gives Pearson's test of them. It needs
// every failure to have waited for a test.
func (s *study) checkFit(p family.Point) (points []store.FitCheck, pValue store.Number) {
	if family.Count(s.cohort.Cohort).Failures > 0 {
		return nil, store.Finite(goodness.PValue(&s.fits[p.Candidate], lifefit.Data{Lives: s.lives}))
	}
	trials := s.trials(s.life(p))
	slices.SortFunc(trials, func(a, b trial) int { return cmp.Compare(a.age, b.age) })
	left := 0.0
	for _, t := range trials {
		left += t.chance
	}
	var band trial
	var count, variance, statistic float64
	size := max(left/8.5, 5)
	for i, t := range trials {
		band = trial{band.age + t.age, band.chance + t.chance, band.found + t.found}
		count, variance, left = count+1, variance+t.chance*(1-t.chance), left-t.chance
		if i+1 < len(trials) && (band.chance < size || left < size/2 || trials[i+1].age == t.age) {
			continue
		}
		points = append(points, s.cohort.ShareCheck("found_share", band.age/count, band.found, band.chance, count))
		statistic += (band.found - band.chance) * (band.found - band.chance) / variance
		band, count, variance = trial{}, 0, 0
	}
	if freedom := len(points) - s.fits[p.Candidate].Free; freedom > 0 {
		pValue = store.Finite(numeric.ChiSquareTail(statistic, float64(freedom)))
	}
	return points, pValue
}
