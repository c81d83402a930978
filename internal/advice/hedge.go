package advice

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// hedge is a factor on a forecast, and the relative variance that it leaves.
type hedge struct{ factor, wander float64 }

// hedge cuts the model's trend, in a forecast under today's practice, to the share
// that the log bears out. It does so only if the trend is suspect: the log departs
// from the model, or the model foresees a surge at ages that were never seen, of
// which at most half is then believed.
func (f *forecaster) hedge(s family.Scenario, horizon, failures float64) hedge {
	r := &f.residuals
	t, seen, modelled := &r.trend, s.Policy.Seen, failures/r.level
	ratio := f.steadyRate() * horizon / modelled
	surge := seen.Low == 0 && min(f.meanAge()+horizon, s.Plan.Interval) > seen.High && ratio < 1.0/3
	departs := r.wander > 0 || r.frailty > 0 || t.refuted() || f.fitsPoorly()
	if len(t.courses) == 0 || !numeric.Finite(math.Log(ratio)) || !departs && !surge || f.candidates[f.belief.centre.Candidate].Free == 0 || s.Policy.Task == family.Release {
		return hedge{1, r.wander}
	}
	// Unlike assets show a fall with age whenever the worst of them leave first.
	share, spread := t.share(ratio > 1 || s.Policy.Doubt != "")
	if surge {
		share, spread = min(share, 0.5), 0.5
	}
	spells, scale := blend(t.courses, share)
	level, wander := drift(spells)
	return hedge{
		factor: scale * level * math.Pow(ratio, 1-share) / r.level,
		wander: max(wander, r.wander) + min(math.Pow(spread*math.Log(ratio), 2), 2),
	}
}

// steadyRate is the cohort's failure rate if each unit goes on as in its record.
// One with no record counts as the mean of the others.
func (f *forecaster) steadyRate() float64 {
	var sum, n float64
	for _, u := range f.fitted.Units {
		if rate := f.residuals.ownRate(u.History); !math.IsNaN(rate) {
			sum, n = sum+u.Count*rate, n+u.Count
		}
	}
	return sum / n * f.assets()
}
