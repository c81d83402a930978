// Package lifefit fits life distributions by maximum likelihood to exact,
// censored, truncated and weighted lives.
//
// A failure at t adds ln f(t) to the log-likelihood, a survivor ln S(t), and a
// failure in (l, u] adds ln(S(l) − S(u)). Late entry at e subtracts ln S(e)
// (Meeker and Escobar, 1998). Ages may be in any unit.
package lifefit

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Data are the lives to fit.
type Data struct {
	Lives []estimate.Life
	// Covariates, if any, enter every fit but that of [CompetingModes].
	Covariates []Covariate
	// Effect is AcceleratedTime if it is empty.
	Effect Effect
	// Modes is empty, or names the cause of each life's failure. Only
	// [CompetingModes] reads it.
	Modes []string
}

// Covariate is a property of the units. Its coefficient is the parameter named
// "effect_" + Name, and the law's own parameters describe a unit whose
// covariates are all at their means.
type Covariate struct {
	Name string
	// Values line up with the lives.
	Values []float64
}

// Effect is the way in which covariates x, measured from their means, act.
type Effect string

// The effects.
const (
	AcceleratedTime     Effect = "accelerated_time"     // the life is multiplied by exp(β·x)
	ProportionalHazards Effect = "proportional_hazards" // the hazard is multiplied by exp(β·x)
)

// Sample is data made ready for fitting. It keeps the data's slices, which must
// not change. A sample and its fits are for one goroutine at a time.
type Sample struct {
	data                      Data
	units, failures, exposure float64
	// youngest and oldest bound every positive age. firstFailure is the least age
	// by which a unit had failed, and lastAlive the greatest to which one was seen to run.
	youngest, oldest, firstFailure, lastAlive float64
	// design holds the covariates less their means, a row a life.
	design, means, spreads []float64
	// made holds the likelihood's terms on each axis, from the coarsest bins to none.
	made      [2][fineness + 1]*terms
	widestBin [2]float64
}

// NewSample checks the data and prepares them.
func NewSample(d Data) (*Sample, error) {
	if len(d.Modes) > 0 && len(d.Modes) != len(d.Lives) {
		return nil, fmt.Errorf("lifefit: there are %d modes for %d lives", len(d.Modes), len(d.Lives))
	}
	if d.Effect = cmp.Or(d.Effect, AcceleratedTime); d.Effect != AcceleratedTime && d.Effect != ProportionalHazards {
		return nil, fmt.Errorf("lifefit: the effect must be %s or %s, not %q", AcceleratedTime, ProportionalHazards, d.Effect)
	}
	s := emptySample(d)
	for i, l := range d.Lives {
		if err := l.Validate(); err != nil {
			return nil, fmt.Errorf("lifefit: life %d: %w", i+1, err)
		}
		s.count(l)
	}
	if err := s.centreCovariates(); err != nil {
		return nil, err
	}
	return s, nil
}

func emptySample(d Data) *Sample {
	return &Sample{data: d, youngest: math.Inf(1), firstFailure: math.Inf(1)}
}

// derived returns the sample of lives that were made from valid ones.
func derived(lives []estimate.Life) *Sample {
	s := emptySample(Data{Lives: lives})
	for _, l := range lives {
		s.count(l)
	}
	return s
}

func (s *Sample) count(l estimate.Life) {
	if l.Count == 0 {
		return
	}
	s.units += l.Count
	s.exposure += l.Count * (l.Middle() - l.Entry)
	if l.Lower > s.lastAlive {
		if s.oldest = max(s.oldest, l.Lower); l.Lower > l.Entry || l.Exact() {
			s.lastAlive = l.Lower
		}
	}
	if l.Lower < s.youngest && l.Lower > 0 {
		s.youngest = l.Lower
	}
	if l.Entry > 0 && l.Entry < s.youngest {
		s.youngest = l.Entry
	}
	if l.Running() {
		return
	}
	s.failures += l.Count
	if l.Upper < s.firstFailure {
		s.firstFailure = l.Upper
	}
	if l.Upper > s.oldest {
		s.oldest = l.Upper
	}
}

func (s *Sample) centreCovariates() error {
	lives, k := s.data.Lives, len(s.data.Covariates)
	if k == 0 {
		return nil
	}
	s.design, s.means, s.spreads = make([]float64, k*len(lives)), make([]float64, k), make([]float64, k)
	for j, c := range s.data.Covariates {
		if slices.ContainsFunc(s.data.Covariates[:j], func(earlier Covariate) bool { return earlier.Name == c.Name }) {
			return fmt.Errorf("lifefit: two covariates are named %q", c.Name)
		}
		if len(c.Values) != len(lives) {
			return fmt.Errorf("lifefit: covariate %s has %d values for %d lives", c.Name, len(c.Values), len(lives))
		}
		for i, x := range c.Values {
			if !numeric.Finite(x) {
				return fmt.Errorf("lifefit: life %d: covariate %s is not a finite number", i+1, c.Name)
			}
			s.means[j] += x * lives[i].Count / s.units
		}
		for i, x := range c.Values {
			x -= s.means[j]
			s.design[i*k+j] = x
			s.spreads[j] += x * x * lives[i].Count / s.units
		}
		if s.spreads[j] = math.Sqrt(s.spreads[j]); !(s.spreads[j] > 1e-12*math.Abs(s.means[j])) {
			return fmt.Errorf("lifefit: covariate %s is the same for every life", c.Name)
		}
	}
	return nil
}

// covariates returns those of one life, less their means.
func (s *Sample) covariates(row int) []float64 {
	k := len(s.means)
	return s.design[row*k : (row+1)*k]
}

// separable reports whether one age could be the life of every unit. A law that
// can narrow to a point then has no best width.
func (s *Sample) separable() bool { return s.lastAlive <= s.firstFailure }
