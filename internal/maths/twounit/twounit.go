// Package twounit solves a cold standby pair with one repairer and preventive
// maintenance, for any laws of life and work (Osaki 2002, 7.2 and 7.3).
//
// The working unit is stopped for maintenance at a set age or, if the other is then
// in the shop, as soon as that is back. Both repair and maintenance make a unit new.
package twounit

import (
	"errors"
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Pair is a standby pair. It never changes, so it may be shared.
type Pair struct {
	unit, repair, maintenance life.Distribution
	mending, serving          Overlap
	scales                    Scales
}

// New returns the pair with these laws of life, repair time and maintenance time.
func New(unit, repair, maintenance life.Distribution) (*Pair, error) {
	if err := CheckMeans(unit, repair, maintenance); err != nil {
		return nil, err
	}
	return &Pair{unit, repair, maintenance, Compare(unit, repair), Compare(unit, maintenance), ScalesOf(unit, repair, maintenance)}, nil
}

// CheckMeans refuses laws that have no long run.
func CheckMeans(laws ...life.Distribution) error {
	for _, d := range laws {
		if mean := life.Mean(d); !(mean > 0 && numeric.Finite(mean)) {
			return errors.New("every life and time in the shop needs a positive, finite mean")
		}
	}
	return nil
}

// Figures describe a pair under one maintenance age.
type Figures struct {
	// MeanTimeToFailure is until both units are first out, starting from two new ones.
	MeanTimeToFailure float64
	// Unavailability is the long-run share of time with both out.
	Unavailability float64
	// Outages and Maintenances are long-run rates.
	Outages, Maintenances float64
}

// At returns the figures for a maintenance age from 0 to +Inf, which means never.
//
// The pair regenerates when a new unit starts work and the other enters the shop, for
// repair or for maintenance. These are the first-step equations of those two states,
// solved without a subtraction; they equal (7.43) and (7.46).
func (p *Pair) At(age float64) Figures {
	r, m := p.mending, p.serving
	if math.IsInf(age, 1) {
		mean := life.Mean(p.unit)
		return Figures{mean + mean/r.Caught, r.Down / (mean + r.Down), r.Caught / (mean + r.Down), 0}
	}
	// The chances of passing from one state to the other with no outage, and each one's up time.
	served := p.scales.Expect(p.unit, func(t float64) float64 { return life.CDF(p.repair, t) }, age, math.Inf(1))
	failed := p.scales.Expect(p.unit, func(t float64) float64 { return life.CDF(p.maintenance, t) }, -1, age)
	upR, upM := r.Both+p.scales.excess(p.unit, p.repair, age), m.Both+p.scales.excess(p.unit, p.maintenance, age)

	repairs, services := m.Caught+failed, served
	fails, lasts := life.CDF(p.unit, age), life.Survival(p.unit, age)
	fromR, fromM := upR*repairs+upM*served, upM*(r.Caught+served)+upR*failed
	down := repairs*r.Down + services*m.Down
	whole := repairs*upR + services*upM + down
	return Figures{
		MeanTimeToFailure: p.unit.LimitedMean(age) + (fails*fromR+lasts*fromM)/(r.Caught*repairs+m.Caught*served),
		Unavailability:    down / whole,
		Outages:           (repairs*r.Caught + services*m.Caught) / whole,
		Maintenances:      services / whole,
	}
}

// MostAvailable returns the age that gives the least unavailability. It is +Inf where
// maintenance does not help, and 0 where the shop should never be idle.
func (p *Pair) MostAvailable() float64 {
	return p.best(func(f Figures) float64 { return f.Unavailability })
}

// LongestLived is [Pair.MostAvailable] for the longest mean time to failure.
func (p *Pair) LongestLived() float64 {
	return p.best(func(f Figures) float64 { return 1 / f.MeanTimeToFailure })
}

// best returns the age that makes a loss least.
func (p *Pair) best(loss func(Figures) float64) float64 {
	never, hi := loss(p.At(math.Inf(1))), p.unit.Quantile(0.9999)
	age, least := numeric.BestInterval(func(t float64) float64 { return loss(p.At(t)) },
		numeric.Search{Lo: max(min(p.unit.Quantile(0.01), life.Mean(p.maintenance)), hi*1e-12), Hi: hi, Never: never, PerDecade: 6})
	if !math.IsInf(age, 1) && loss(p.At(0)) <= least*(1+1e-9) {
		return 0
	}
	return age
}
