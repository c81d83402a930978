package lifefamily

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/family"
)

// Past so many rows that are running and that nothing tells apart but age, those whose
// ages agree in their first ten bits, or to 0.1%, are forecast at their mean age.
const (
	crowd    = 20_000
	ageShift = 52 - 10
)

// findUnits lists what is in service: assets that have not retired, and the rows of
// a table that are still running.
func (s *study) findUnits() {
	c := s.cohort
	running, nameless := len(c.Histories), 0
	for i := range c.Lifetimes {
		if l := &c.Lifetimes[i]; math.IsInf(l.Upper, 1) {
			if running++; l.Asset == "" {
				nameless++
			}
		}
	}
	crowded := nameless > crowd && len(s.used) == 0
	if crowded {
		running -= nameless
	}
	s.fitted.Units = make([]family.Unit, 0, running)
	add := func(u family.Unit, covariates []float64) {
		if s.fitted.Units = append(s.fitted.Units, u); len(s.used) > 0 {
			s.unitCovariates = append(s.unitCovariates, s.pick(covariates))
		}
	}
	for i := range c.Histories {
		if h := &c.Histories[i]; !h.Retired {
			born := eachSpell(h, func(spell) {})
			add(family.Unit{Asset: h.Asset, Count: 1, History: i, Age: h.End - born}, h.Covariates)
		}
	}
	byAge := map[uint64]int{}
	for i := range c.Lifetimes {
		l := &c.Lifetimes[i]
		if !math.IsInf(l.Upper, 1) || !(l.Count > 0) {
			continue
		}
		if key := math.Float64bits(l.Lower) >> ageShift; crowded && l.Asset == "" {
			if at, ok := byAge[key]; ok {
				u := &s.fitted.Units[at]
				u.Count += l.Count
				u.Age += (l.Lower - u.Age) * l.Count / u.Count
				continue
			}
			byAge[key] = len(s.fitted.Units)
		}
		add(family.Unit{Asset: l.Asset, Count: l.Count, History: -1, Age: l.Lower}, l.Covariates)
	}
}
