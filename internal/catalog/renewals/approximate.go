package renewals

import (
	"cmp"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type approximationOut struct {
	Failures float64 `yaml:"approximation" help:"of the expected failures"`
	Exact    float64 `yaml:"exact" help:"the renewal function itself"`
}

// beside puts an approximation beside the true value.
func (u Until) beside(approximation float64) (approximationOut, error) {
	if err := finite(approximation); err != nil {
		return approximationOut{}, err
	}
	return approximationOut{approximation, renewal.Mean(u.Life.Distribution, u.Time)}, nil
}

type asymptoteOut struct {
	Linear   float64 `yaml:"linear" help:"t/mean + (cv² − 1)/2"`
	Carlsson float64 `yaml:"carlsson" help:"the same with two terms for the tail"`
	Exact    float64 `yaml:"exact" help:"the renewal function itself"`
}

func asymptote(in Until) (asymptoteOut, error) {
	d, t := in.Life.Distribution, in.Time
	mean, _, err := moments(d)
	if err != nil {
		return asymptoteOut{}, err
	}
	excess := func(x float64) float64 { return max(0, mean-d.LimitedMean(x)) }
	tail := integrate(func(x float64) float64 { return (x - t) * life.Survival(d, x) }, d, t, math.Inf(1))
	both := 2 * integrate(func(x float64) float64 { return excess(x) * excess(t-x) }, d, 0, t/2)
	linear := renewal.Asymptote(d, t)
	return asymptoteOut{linear, linear - tail/(mean*mean) + both/(mean*mean*mean), renewal.Mean(d, t)}, nil
}

type dummyIn struct {
	Until `yaml:",inline"`
	Terms int `yaml:"exact_terms" check:"positive,max=20" help:"how many of the first failures are treated exactly; default 1"`
}

// sum adds up the chances that the n-th failure has come: exact ones, then those of
// a stand-in life.
func (in dummyIn) sum(standIn func(n float64) float64) (approximationOut, error) {
	const mostTerms = 3000
	d, exact := in.Life.Distribution, cmp.Or(in.Terms, 1)
	if !(standIn(mostTerms) < 1e-12) {
		return approximationOut{}, errors.New("the series needs thousands of terms; at such a time use renewal_asymptote")
	}
	total := life.CDF(d, in.Time)
	if exact > 1 {
		total = renewal.Refine(in.Time, func(g renewal.Grid) []float64 {
			return iterate(g.Law(d), make([]float64, g.N+1), exact)
		}, d).End()
	}
	for n, term := float64(exact+1), 1.0; term > 1e-12; n++ {
		term = standIn(n)
		total += term
	}
	return in.beside(total)
}

// iterate puts a guess at M through the renewal equation n times.
func iterate(law renewal.Measure, guess []float64, n int) []float64 {
	for range n {
		guess = law.Convolve(guess)
		floats.Add(guess, law.Cumulative)
	}
	return guess
}

func gammaDummy(in dummyIn) (approximationOut, error) {
	mean, cv2, err := moments(in.Life.Distribution)
	if err != nil || cv2 < 1e-4 {
		return approximationOut{}, cmp.Or(err, errors.New("the standard deviation of the life must be at least 1% of its mean"))
	}
	return in.sum(func(n float64) float64 { return numeric.GammaP(n/cv2, in.Time/(mean*cv2)) })
}

type erlangOut struct {
	Result approximationOut `yaml:",inline"`
	Stages int              `yaml:"stages" help:"k: the stand-in life has k − 1 or k exponential stages"`
	Fewer  float64          `yaml:"fewer_chance" help:"the chance of k − 1"`
	Rate   float64          `yaml:"rate" help:"of each stage"`
}

func erlangDummy(in dummyIn) (out erlangOut, err error) {
	mean, cv2, err := moments(in.Life.Distribution)
	if err != nil || cv2 < 1e-4 || cv2 > 1+1e-9 {
		return out, cmp.Or(err, errors.New("the standard deviation of the life must be from 1% to 100% of its mean"))
	}
	k := max(2, math.Ceil(1/cv2-1e-9))
	p := numeric.Clamp((k*cv2-math.Sqrt(max(0, k*(1+cv2)-k*k*cv2)))/(1+cv2), 0, 1)
	out = erlangOut{Stages: int(k), Fewer: p, Rate: (k - p) / mean}
	out.Result, err = in.sum(func(n float64) (chance float64) {
		if p == 0 || p == 1 {
			return numeric.GammaP(n*(k-p), out.Rate*in.Time)
		}
		for short := 0.0; short <= n; short++ {
			if weight := (distuv.Binomial{N: n, P: p}).Prob(short); weight > 1e-18 {
				chance += weight * numeric.GammaP(n*k-short, out.Rate*in.Time)
			}
		}
		return chance
	})
	return out, err
}

type orderIn struct {
	Until `yaml:",inline"`
	Order int `yaml:"order" check:"required,positive,max=500" help:"higher is closer"`
}

// betweenTicks returns the expected failures between each two of the first n ticks
// of a Poisson clock, from time 0. They are the coefficients of A/(1 − A), where A
// generates the number of ticks within one life.
func betweenTicks(d life.Distribution, rate float64, n int) []float64 {
	outlasts := make([]float64, n) // the chance that a life holds more than j ticks
	for j := range outlasts {
		tick := life.Gamma{Shape: float64(j + 1), Scale: 1 / rate}
		outlasts[j] = integrate(func(x float64) float64 { return life.Survival(d, x) * life.Density(tick, x) },
			d, tick.Quantile(1e-15)*min(1, float64(j)), tick.Quantile(1-1e-15))
	}
	failures := make([]float64, n)
	failures[0] = 1 / outlasts[0] // with the start at time 0, for now
	for r := 1; r < n; r++ {
		for j := 1; j <= r; j++ {
			failures[r] += (outlasts[j-1] - outlasts[j]) * failures[r-j] / outlasts[0]
		}
	}
	failures[0]--
	return failures
}

func ross(in orderIn) (approximationOut, error) {
	return in.beside(floats.Sum(betweenTicks(in.Life.Distribution, float64(in.Order)/in.Time, in.Order)))
}

func postWidder(in orderIn) (densityOut, error) {
	rate := float64(in.Order+1) / in.Time
	density := rate * betweenTicks(in.Life.Distribution, rate, in.Order+1)[in.Order]
	return densityOut{density}, finite(density)
}

type equilibriumOut struct {
	Bartholomew float64 `yaml:"bartholomew" help:"F(t) + ∫F²/∫S"`
	Ozbaykal    float64 `yaml:"ozbaykal" help:"from the equilibrium law alone"`
	Deligonul   float64 `yaml:"deligonul" help:"Bartholomew's density put through the equilibrium form of the equation"`
	Exact       float64 `yaml:"exact" help:"the renewal function itself"`
}

func equilibrium(in Until) (equilibriumOut, error) {
	d, t := in.Life.Distribution, in.Time
	mean := life.Mean(d)
	if !numeric.Finite(mean) {
		return equilibriumOut{}, errors.New("this needs a life with a finite mean")
	}
	left := func(x float64) float64 { return max(0, 1-d.LimitedMean(x)/mean) }
	again := func(x float64) float64 { return math.Pow(life.CDF(d, x), 2) / d.LimitedMean(x) }
	both := func(x float64) float64 { // the last term is ∫left(t − x) dF(x), by parts
		return left(t-x)*again(x) - life.CDF(d, x)*life.Survival(d, t-x)/mean
	}
	base := t/mean - 1 + left(t)
	out := equilibriumOut{
		Bartholomew: life.CDF(d, t) + integrate(again, d, 0, t),
		Ozbaykal:    base + integrate(left, d, 0, t)/mean,
		Deligonul:   base + life.CDF(d, t) + integrate(func(x float64) float64 { return both(x) + both(t-x) }, d, 0, t/2),
		Exact:       renewal.Mean(d, t),
	}
	return out, finite(out.Exact)
}

type xieIn struct {
	Until `yaml:",inline"`
	Steps int `yaml:"steps" check:"required,positive,max=20000" help:"each should be short against the life"`
}

func xie(in xieIn) (approximationOut, error) {
	d, n, h := in.Life.Distribution, in.Steps, in.Time/float64(in.Steps)
	middles, rises, total := make([]float64, n), make([]float64, n), 0.0 // middles are in reverse
	for i := range middles {
		middles[n-1-i] = life.CDF(d, (float64(i)+0.5)*h)
	}
	for i := range rises {
		rises[i] = (life.CDF(d, float64(i+1)*h) + floats.Dot(rises[:i], middles[n-1-i:n-1]) - total) / life.Survival(d, h/2)
		total += rises[i]
	}
	if !numeric.Finite(total) {
		return approximationOut{}, errors.New("the steps are too long for this life")
	}
	return in.beside(total)
}
