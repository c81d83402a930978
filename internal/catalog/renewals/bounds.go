package renewals

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/maths/policymath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type bounds struct {
	Lower float64 `yaml:"lower" help:"the lower bound"`
	Upper float64 `yaml:"upper" help:"the upper bound"`
}

type elementaryOut struct {
	Lower float64 `yaml:"lower" help:"t/mean − 1, which holds for any life"`
	NBUE  *bounds `yaml:"nbue" help:"left out unless new is better than used in expectation"`
	IFR   *bounds `yaml:"ifr" help:"left out unless the hazard rises"`
	Exact float64 `yaml:"exact" help:"the renewal function itself"`
}

func elementary(in Until) (elementaryOut, error) {
	d, t := in.Life.Distribution, in.Time
	lives, limited, is := t/life.Mean(d), t/d.LimitedMean(t), classify(d)
	out := elementaryOut{Lower: lives - 1, Exact: renewal.Mean(d, t)}
	if is.NBUE {
		out.NBUE = &bounds{lives - 1, lives}
	}
	if is.IFR {
		out.IFR = &bounds{limited - 1, limited * life.CDF(d, t)}
	}
	return out, finite(out.Exact)
}

type marshallIn struct {
	Until      `yaml:",inline"`
	Iterations int `yaml:"iterations" check:"nonnegative,max=20" help:"passes through the renewal equation; 0 gives the straight lines"`
}

type marshallOut struct {
	Offsets bounds  `yaml:"offsets" help:"the least and greatest of (F − Fₑ)/S, found on a grid: M − t/mean lies between them"`
	Bounds  bounds  `yaml:",inline"`
	Any     float64 `yaml:"lower_any_life" help:"the bound that starts from t/mean − 1"`
	Exact   float64 `yaml:"exact" help:"the renewal function itself"`
}

func marshall(in marshallIn) (out marshallOut, err error) {
	d := in.Life.Distribution
	mean := life.Mean(d)
	if !numeric.Finite(mean) {
		return out, errors.New("this needs a life with a finite mean")
	}
	offset := func(age float64) float64 { return remaining(d, age)/mean - 1 }
	last := 1/(policymath.FinalHazard(d)*mean) - 1
	extreme := func(sign float64) float64 {
		least, grid := min(0, sign*last), ages(d)
		for i := 1; i+1 < len(grid); i++ {
			if here := sign * offset(grid[i]); here < least {
				least = here
				if here < sign*offset(grid[i+1]) {
					_, between := numeric.Minimize(func(age float64) float64 { return sign * offset(age) }, grid[i-1], grid[i+1])
					least = min(least, between)
				}
			}
		}
		return sign * least
	}
	bound := func(offset float64) float64 {
		if math.IsInf(offset, 0) {
			return offset
		}
		return renewal.Refine(in.Time, func(g renewal.Grid) []float64 {
			return iterate(g.Law(d), g.Sample(func(t float64) float64 { return t/mean + offset }), in.Iterations)
		}, d).End()
	}
	out.Offsets = bounds{extreme(1), extreme(-1)}
	out.Bounds, out.Any, out.Exact = bounds{bound(out.Offsets.Lower), bound(out.Offsets.Upper)}, bound(-1), renewal.Mean(d, in.Time)
	return out, finite(out.Exact)
}

type brownIn struct {
	Until    `yaml:",inline"`
	Order    int     `yaml:"order" check:"nonnegative,max=10" help:"the highest power of 1/t to try; the life needs two more moments"`
	Exponent float64 `yaml:"exponent" check:"positive" help:"an a for which E exp(a·life) is finite"`
}

type brownOut struct {
	Constants   []float64 `yaml:"constants" help:"each c for which the upper bound less c/tⁱ is a lower one, from i = 0"`
	Upper       float64   `yaml:"upper" help:"the asymptote"`
	Lower       float64   `yaml:"lower_moment" help:"the best of those lower bounds"`
	Exponential *float64  `yaml:"lower_exponential" help:"the lower bound from the exponent"`
	Exact       float64   `yaml:"exact" help:"the renewal function itself"`
}

func brown(in brownIn) (out brownOut, err error) {
	d, t := in.Life.Distribution, in.Time
	mean, cv2, err := moments(d)
	if err != nil {
		return out, err
	}
	far := 1e50 * mean
	switch {
	case !classify(d).IMRL:
		return out, errors.New("the bounds hold only for a life whose mean remaining life rises with age")
	case d.LogSurvival(far)-d.LogSurvival(math.E*far) < float64(in.Order)+2.01:
		return out, errors.New("the life has too few moments for that order")
	case in.Exponent > 0 && in.Exponent >= policymath.FinalHazard(d)*(1-1e-6):
		return out, errors.New("exponent must be below the limit of the life's hazard")
	}
	// scaled[i] is the i-th moment of life/mean, over i!.
	scaled := make([]float64, in.Order+3)
	for i := 1; i < len(scaled); i++ {
		scaled[i] = integrate(func(x float64) float64 {
			return math.Exp(float64(i-1)*math.Log(x/mean) + d.LogSurvival(x) - numeric.LogGamma(float64(i)))
		}, d, 0, math.Inf(1)) / mean
	}
	out = brownOut{Constants: []float64{(cv2 - 1) / 2}, Upper: renewal.Asymptote(d, t), Exact: renewal.Mean(d, t)}
	gap, reduced := out.Constants[0], make([]float64, in.Order+1) // c/(i!·meanⁱ)
	for i := 1; i <= in.Order; i++ {
		reduced[i] = scaled[i+2] - scaled[2]*scaled[i+1]
		for j := 1; j < i; j++ {
			reduced[i] -= reduced[j] * scaled[i+1-j]
		}
		c := reduced[i] * math.Gamma(float64(i+1)) * math.Pow(mean, float64(i))
		out.Constants, gap = append(out.Constants, c), min(gap, c/math.Pow(t, float64(i)))
	}
	out.Lower = out.Upper - max(gap, 0)
	if a := in.Exponent; a > 0 {
		// With E exp(a·life) = 1 + a·mean·(1 + a·rest), nothing cancels at a small a.
		rest := integrate(func(x float64) float64 { return -math.Expm1(-a*x) * math.Exp(a*x+d.LogSurvival(x)) / a }, d, 0, math.Inf(1)) / mean
		if v := (rest/(mean*(1+a*rest)) - scaled[2]) / math.Expm1(a*t); a*mean > 1e-6 {
			out.Exponential = new(out.Upper - v)
		}
	}
	return out, finite(out.Exact)
}

type countBoundsIn struct {
	Until `yaml:",inline"`
	Count int `yaml:"count" check:"required,nonnegative,max=1000000" help:"the number of failures"`
}

type countBoundsOut struct {
	Exact   float64 `yaml:"exact" help:"the chance of at most that many failures"`
	Repair  float64 `yaml:"minimal_repair" help:"the same under minimal repair: a lower bound if new is better than used, an upper if worse"`
	Even    float64 `yaml:"even_lives" help:"Poisson with mean (n+1)·H(t/(n+1)): an upper bound if the hazard rises, a lower if it falls"`
	Ordered *bounds `yaml:"bounds" help:"the two as bounds; left out unless the hazard is monotone"`
}

func countBounds(in countBoundsIn) (countBoundsOut, error) {
	d, n := in.Life.Distribution, float64(in.Count+1)
	chances := renewal.Counts(d, d, in.Time)
	if chances == nil {
		return countBoundsOut{}, errTooMany
	}
	out := countBoundsOut{
		Exact:  floats.Sum(chances[:min(in.Count+1, len(chances))]),
		Repair: math.Exp(numeric.LogGammaQ(n, -d.LogSurvival(in.Time))),
		Even:   math.Exp(numeric.LogGammaQ(n, -n*d.LogSurvival(in.Time/n))),
	}
	if is := classify(d); is.IFR || is.DFR {
		out.Ordered = &bounds{min(out.Repair, out.Even), max(out.Repair, out.Even)}
	}
	return out, finite(out.Exact)
}
