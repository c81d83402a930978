package lifefamily

import (
	"math"

	"github.com/pitstop-reliability/pitstop/estimate/lifefit"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/family/renewing"
	"github.com/pitstop-reliability/pitstop/internal/maths/empirical"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/store"
)

// study is a cohort's lives and the laws fitted to them.
type study struct {
	cohort *family.Cohort
	records
	// ageless reports that the lives include some of unknown age.
	ageless bool
	// watched is all the running time, of known age or not.
	watched empirical.Totals
	// intervals reports that some failure, other than at age 0, has no exact age.
	intervals bool
	// zeroLives names the asset of each failure at age 0.
	zeroLives []string
	// used indexes the cohort's covariates that were fitted; unitCovariates holds
	// those of each unit.
	used           []int
	unitCovariates [][]float64
	// oldest is the greatest age in the lives.
	oldest float64
	// data are what the candidates were fitted to, and sample the same made ready.
	// bare holds the lives without covariates.
	data         lifefit.Data
	sample, bare *lifefit.Sample
	fits         []lifefit.Fit
	// byMode is the fit of competing modes, a candidate or not; nil with no modes.
	byMode *lifefit.Fit
	// pValues holds the tests of fit made so far, by candidate.
	pValues map[int]float64
	fitted  family.Fitted
}

var _ family.Renewing = (*study)(nil)

func (s *study) note(level, kind, message string) {
	s.fitted.Notes = append(s.fitted.Notes, store.Note{Level: level, Kind: kind, Message: message})
}

func (s *study) Fitted() *family.Fitted { return &s.fitted }

// Life returns the life of a new unit with the mean covariates.
func (s *study) Life(p family.Point) life.Distribution {
	return s.fits[p.Candidate].LifeAt(p.Values, nil)
}

func (s *study) unitLife(p family.Point, unit int) life.Distribution {
	return s.fits[p.Candidate].LifeAt(p.Values, s.unitCovariates[unit])
}

func (s *study) Policies(best family.Point) []family.Policy {
	fleet := renewing.Fleet{Life: s.Life, Units: s.fitted.Units, Best: best, Oldest: s.oldest}
	if len(s.used) > 0 {
		fleet.UnitLife = s.unitLife
	}
	return renewing.Policies(s.cohort, fleet)
}

func (s *study) Expected(p family.Point, history int, since float64) float64 {
	h := &s.cohort.Histories[history]
	d := s.fits[p.Candidate].LifeAt(p.Values, s.pick(h.Covariates))
	_, memoryless := d.(life.Exponential)
	expected := 0.0
	eachSpell(h, func(sp spell) {
		if sp.from = max(sp.from, since); sp.to <= sp.from {
			return
		}
		if math.IsNaN(sp.born) && !memoryless {
			expected = math.NaN()
		}
		l := sp.life()
		expected += d.LogSurvival(l.Entry) - d.LogSurvival(l.Lower)
	})
	return expected
}
