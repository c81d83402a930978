package lifefamily

import (
	"fmt"
	"math"
	"strings"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/maths/empirical"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/store"
)

// spell is the time for which one unit was watched at one asset.
type spell struct {
	// born is NaN if the log does not say when the unit was new.
	born, from, to float64
	failed         bool
	mode           uint16
	// repeat reports that the spell began with a failure, not with a new unit.
	repeat bool
}

// eachSpell visits a history's spells in order, and returns when the unit in place
// at its end was new.
func eachSpell(h *ingest.History, visit func(spell)) float64 {
	now := spell{born: math.NaN(), from: h.Start}
	for _, e := range h.Events {
		failed := e.Kind == ingest.Failure
		if !failed && e.Kind != ingest.Install && e.Kind != ingest.Replacement {
			continue
		}
		now.to, now.failed, now.mode = e.Time, failed, e.Mode
		onArrival := failed && e.Time == now.born && e.Time >= h.Start && (e.Time > h.Start || !now.repeat)
		if onArrival || e.Time > now.from {
			visit(now)
		}
		now = spell{born: e.Time, from: max(e.Time, h.Start), repeat: failed}
	}
	if now.to = h.End; now.to > now.from {
		visit(now)
	}
	return now.born
}

// records are a cohort's lives, and what each came from.
type records struct {
	lives []estimate.Life
	// modes and covariates line up with the lives, where the cohort has any.
	modes      []string
	covariates [][]float64
}

// life returns the spell as a life. One of unknown age is timed from the start of
// the watch, which only an exponential law may read.
func (sp spell) life() estimate.Life {
	if math.IsNaN(sp.born) {
		sp.born = sp.from
	}
	l := estimate.Life{Lower: sp.to - sp.born, Upper: math.Inf(1), Entry: sp.from - sp.born, Count: 1}
	if sp.failed {
		l.Upper = l.Lower
	}
	return l
}

// Lives of unknown age are used, under an exponential law alone, when they hold this
// share of the running time and the others hold too few failures to show ageing.
const (
	unagedShare = 0.8
	enoughAged  = 10
)

func (s *study) readLives() {
	c := s.cohort
	var aged, unaged empirical.Totals
	rows := len(c.Lifetimes)
	for i := range c.Histories {
		eachSpell(&c.Histories[i], func(sp spell) {
			if rows++; math.IsNaN(sp.born) {
				unaged.Add(sp.life())
			} else {
				aged.Add(sp.life())
			}
		})
	}
	for i := range c.Lifetimes {
		l := tableLife(&c.Lifetimes[i])
		aged.Add(l)
		s.intervals = s.intervals || l.Count > 0 && !l.Exact() && !l.Running()
	}
	s.watched = empirical.Totals{Failures: aged.Failures + unaged.Failures, Exposure: aged.Exposure + unaged.Exposure}
	if unaged.Exposure > 0 {
		s.settleUnaged(aged, unaged)
	}
	s.lives = make([]estimate.Life, 0, rows)
	for i := range c.Histories {
		eachSpell(&c.Histories[i], func(sp spell) {
			if s.ageless || !math.IsNaN(sp.born) {
				s.keep(sp.life(), c.Histories[i].Asset, sp.mode, c.Histories[i].Covariates)
			}
		})
	}
	for i := range c.Lifetimes {
		if l := &c.Lifetimes[i]; l.Count > 0 {
			s.keep(tableLife(l), l.Asset, l.Mode, l.Covariates)
		}
	}
	s.widenZeroLives()
}

func tableLife(l *ingest.Lifetime) estimate.Life {
	return estimate.Life{Lower: max(l.Lower, l.Entry), Upper: l.Upper, Entry: l.Entry, Count: l.Count}
}

func (s *study) keep(l estimate.Life, asset string, mode uint16, covariates []float64) {
	if l.Upper == 0 {
		s.zeroLives = append(s.zeroLives, asset)
	}
	s.lives = append(s.lives, l)
	if len(s.cohort.Modes) > 0 {
		name := ""
		if mode > 0 {
			name = s.cohort.Modes[mode-1]
		}
		s.modes = append(s.modes, name)
	}
	if len(s.cohort.Covariates) > 0 {
		s.covariates = append(s.covariates, covariates)
	}
}

// settleUnaged decides what to do with first lives of unknown age.
func (s *study) settleUnaged(aged, unaged empirical.Totals) {
	share, rule := unaged.Exposure/s.watched.Exposure, s.cohort.Rule
	mostly := share >= unagedShare && aged.Failures < enoughAged || aged.Failures == 0 && unaged.Failures > 0
	s.ageless = rule.Distribution == "exponential" || mostly && !pinned(rule)
	known := fmt.Sprintf("%s of the running time, with %s, is of units whose age is unknown", plain.Percent(share), plain.Count(unaged.Failures, "failure"))
	if s.ageless {
		s.note(family.Assumption, "unknown_age", known+". A constant failure rate needs no ages, so that alone is fitted, to all of it; wear-out cannot be seen.")
	} else {
		s.note(family.Assumption, "unknown_age", known+". Those first lives are left out of the fit.")
	}
	if mostly {
		s.fitted.Missing = "Record when each unit was installed: without ages the log cannot show wear-out."
	}
}

// widenZeroLives reads a failure at age 0 as one within the first step of the clock.
func (s *study) widenZeroLives() {
	if len(s.zeroLives) == 0 {
		return
	}
	step := s.cohort.Resolution
	if step == 0 {
		step = clockStep(s.lives)
	}
	for i := range s.lives {
		if s.lives[i].Upper == 0 {
			s.lives[i].Upper = step
		}
	}
	var named []string
	for _, asset := range s.zeroLives {
		if asset != "" && len(named) < 5 && (named == nil || named[len(named)-1] != asset) {
			named = append(named, asset)
		}
	}
	message := fmt.Sprintf("%s came at age 0, at the time of an install, a replacement or another failure; each is read as a life in (0, %.4g]",
		plain.Count(float64(len(s.zeroLives)), "failure"), step)
	s.fitted.Issues = append(s.fitted.Issues, store.DataIssue{Kind: "zero_life", Value: strings.Join(named, ", "), Message: message})
	s.note(family.Assumption, "zero_life", message+".")
}

// clockStep judges the step of a clock that does not state it: 1 if every age is
// whole, and otherwise the shortest age.
func clockStep(lives []estimate.Life) float64 {
	shortest, whole := math.Inf(1), true
	for _, l := range lives {
		if whole = whole && l.Lower == math.Trunc(l.Lower); l.Lower > 0 {
			shortest = min(shortest, l.Lower)
		}
	}
	if whole {
		return 1
	}
	return shortest
}
