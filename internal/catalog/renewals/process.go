package renewals

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
)

var errOutOfRange = errors.New("the life is too extreme against the time, or it mixes fixed times, which only discrete_renewal takes")

// finite returns errOutOfRange unless a result is a number.
func finite(result float64) error {
	if !numeric.Finite(result) {
		return errOutOfRange
	}
	return nil
}

// moments returns the mean and squared coefficient of variation of a life that has
// both.
func moments(d life.Distribution) (mean, cv2 float64, err error) {
	mean = life.Mean(d)
	if cv2 = lifelaw.Variance(d) / (mean * mean); !(mean > 0 && numeric.Finite(mean+cv2)) {
		err = errors.New("this needs a life with a finite mean and variance")
	}
	return mean, cv2, err
}

// integrate returns ∫f from a to b, where f follows the shape of a life.
func integrate(f func(float64) float64, d life.Distribution, a, b float64) float64 {
	points := []float64{a}
	for _, p := range []float64{1e-9, 0.01, 0.5, 0.99, 1 - 1e-6, 1 - 1e-12} {
		points = append(points, numeric.Clamp(d.Quantile(p), a, b))
	}
	return numeric.Integrate(f, append(points, b)...)
}

type functionOut struct {
	Failures  float64 `yaml:"expected_failures" help:"the renewal function M(t)"`
	Variance  float64 `yaml:"variance" help:"of the number of failures"`
	Density   float64 `yaml:"density" help:"the renewal density m(t): failures for each time unit"`
	Asymptote float64 `yaml:"asymptote" help:"the straight line that M nears"`
}

func function(in Until) (functionOut, error) {
	d := in.Life.Distribution
	_, variance := renewal.Delayed(d, d, in.Time)
	out := functionOut{renewal.Mean(d, in.Time), variance, renewal.Density(d, in.Time), renewal.Asymptote(d, in.Time)}
	return out, finite(out.Failures)
}

type countsIn struct {
	Until `yaml:",inline"`
	Level float64 `yaml:"service_level" check:"fraction" help:"the chance that the spares must last; default 0.95"`
}

type countsOut struct {
	Chances []float64 `yaml:"chances" help:"of 0, 1, 2, … failures"`
	Spares  int       `yaml:"spares" help:"the fewest that meet the service level"`
}

var errTooMany = fmt.Errorf("more than %d failures are possible by that time; renewal_function gives their mean and variance", renewal.MostCounts)

func counts(in countsIn) (countsOut, error) {
	out := countsOut{Chances: renewal.Counts(in.Life.Distribution, in.Life.Distribution, in.Time)}
	if out.Chances == nil {
		return out, errTooMany
	}
	level := cmp.Or(in.Level, 0.95)
	for covered := out.Chances[0]; covered < level && out.Spares < len(out.Chances)-1; covered += out.Chances[out.Spares] {
		out.Spares++
	}
	return out, finite(floats.Sum(out.Chances))
}

type delayedIn struct {
	Until `yaml:",inline"`
	First catalog.Law `yaml:"first_life" help:"the life of the first unit; by default that of the rest"`
	Age   float64     `yaml:"age" check:"nonnegative" help:"the age that the first unit has already reached"`
}

type delayedOut struct {
	Failures float64   `yaml:"expected_failures" help:"by the time"`
	Variance float64   `yaml:"variance" help:"of their number"`
	Chances  []float64 `yaml:"chances" help:"of 0, 1, 2, … failures; left out where there are hundreds"`
}

func delayed(in delayedIn) (out delayedOut, err error) {
	first, d := in.First.Distribution, in.Life.Distribution
	if first == nil {
		first = d
	}
	if in.Age > 0 {
		if !(first.LogSurvival(in.Age) > -1e6) {
			return out, errors.New("the first unit cannot have reached that age")
		}
		first = life.Residual{Of: first, Age: in.Age}
	}
	if out.Failures, out.Variance = renewal.Delayed(first, d, in.Time); out.Failures < renewal.MostCounts {
		out.Chances = renewal.Counts(first, d, in.Time)
	}
	return out, finite(out.Failures)
}

type inUseIn struct {
	Until `yaml:",inline"`
	Span  float64 `yaml:"span" check:"required,positive" help:"the length of time that the chances are about"`
}

type inUseOut struct {
	Reliability float64 `yaml:"interval_reliability" help:"the chance of no failure in the next span"`
	Younger     float64 `yaml:"age_within_span" help:"the chance that the unit in use is no older than the span"`
	Shorter     float64 `yaml:"life_within_span" help:"the chance that its whole life is no longer than the span"`
	Limit       float64 `yaml:"interval_reliability_limit" help:"the interval reliability in the long run"`
	Remaining   float64 `yaml:"mean_remaining_life_limit" help:"the mean remaining life of the unit in use, in the long run"`
}

// inUse sums, over the length y of the life in use, the expected number of starts
// at times that fit: a difference of U = 1 + M.
func inUse(in inUseIn) (inUseOut, error) {
	d, t, span := in.Life.Distribution, in.Time, in.Span
	m := renewal.Table(d)
	starts := func(by float64) float64 {
		if by < -1e-12*t {
			return 0
		}
		return 1 + m(max(by, 0))
	}
	// over integrates the starts in (from − y, to], for lives between two lengths.
	over := func(from, to, shortest, longest float64) float64 {
		total, low, high := starts(to), life.CDF(d, shortest), life.CDF(d, longest)
		chance := numeric.Integrate(func(p float64) float64 { return total - starts(from-d.Quantile(p)) },
			low, numeric.Clamp(life.CDF(d, from), low, high), high)
		return numeric.Clamp(chance, 0, 1)
	}
	mean := life.Mean(d)
	out := inUseOut{Younger: 1, Limit: 1 - d.LimitedMean(span)/mean, Remaining: (lifelaw.Variance(d)/mean + mean) / 2}
	if t > renewal.Settled(d)+span {
		out.Reliability, out.Younger = out.Limit, 1-out.Limit
		out.Shorter = (d.LimitedMean(span) - span*life.Survival(d, span)) / mean
		return out, nil
	}
	if !(m(t) < 1e7) {
		return out, errOutOfRange
	}
	out.Reliability, out.Shorter = over(t+span, t, span, math.Inf(1)), over(t, t, 0, span)
	if span < t {
		out.Younger = 1 - over(t, t-span*(1+1e-9), span, math.Inf(1))
	}
	return out, nil
}

type superpositionIn struct {
	Parts int         `yaml:"parts" check:"required,positive" help:"how many are in series"`
	Life  catalog.Law `yaml:"life" check:"required" help:"the life of each"`
	Span  float64     `yaml:"span" check:"required,positive" help:"the length of time to pass"`
}

type superpositionOut struct {
	Reliability float64 `yaml:"reliability" help:"the chance that no part fails in the span"`
	Poisson     float64 `yaml:"poisson_reliability" help:"the same if failures were a Poisson process"`
}

func superposition(in superpositionIn) (superpositionOut, error) {
	d, n := in.Life.Distribution, float64(in.Parts)
	mean := life.Mean(d)
	return superpositionOut{math.Exp(n * math.Log1p(-min(1, d.LimitedMean(in.Span)/mean))), math.Exp(-n * in.Span / mean)}, nil
}

type discreteIn struct {
	Chances []float64   `yaml:"chances" check:"probability" help:"that a life ends in period 1, 2, …"`
	Life    catalog.Law `yaml:"life" help:"or a life, in periods, to be rounded up"`
	Periods int         `yaml:"periods" check:"required,positive,max=50000" help:"the number of periods"`
}

type discreteOut struct {
	Failures float64 `yaml:"expected_failures" help:"by the end of the last period"`
	Chance   float64 `yaml:"renewal_chance" help:"of a failure in that period"`
	Offset   float64 `yaml:"offset" help:"the limit of expected failures less periods over the mean life"`
}

func discrete(in discreteIn) (discreteOut, error) {
	pmf, d := append([]float64{0}, in.Chances...), in.Life.Distribution
	switch {
	case (d == nil) == (len(in.Chances) == 0):
		return discreteOut{}, errors.New("give either chances or life")
	case d != nil:
		n := in.Periods
		if end := d.Quantile(1 - 1e-15); end < 1e6 {
			n = max(n, int(end)+1)
		}
		pmf = renewal.Periods(d, 1, n)
	case math.Abs(floats.Sum(pmf)-1) > 1e-9:
		return discreteOut{}, fmt.Errorf("the chances must sum to 1, not %g", floats.Sum(pmf))
	}
	chances := renewal.Discrete(pmf, in.Periods)
	out := discreteOut{floats.Sum(chances), chances[in.Periods], math.NaN()}
	if math.Abs(floats.Sum(pmf)-1) <= 1e-9 {
		var mean, square float64
		for k, p := range pmf {
			mean, square = mean+float64(k)*p, square+float64(k)*float64(k)*p
		}
		out.Offset = (square+mean)/(2*mean*mean) - 1
	}
	return out, nil
}
