package lifedata

import (
	"cmp"
	"errors"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/pitstop-reliability/pitstop/internal/maths/coherent"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// binomial returns the chance of k successes in n trials.
func binomial(k, n int, p float64) float64 {
	if p == 1 && k == n {
		return 1
	}
	return distuv.Binomial{N: float64(n), P: p}.Prob(float64(k))
}

// atLeast returns the chance of k or more successes in n trials.
func atLeast(k, n int, p float64) float64 {
	return coherent.Alike(k, n, coherent.Chance{Works: p, Fails: 1 - p}).Works
}

// poisson returns the chance of exactly k events.
func poisson(k int, mean float64) float64 {
	if k == 0 {
		return math.Exp(-mean)
	}
	return distuv.Poisson{Lambda: mean}.Prob(float64(k))
}

// fewerThan returns the chance that a Poisson count is below k.
func fewerThan(k int, mean float64) float64 { return math.Exp(numeric.LogGammaQ(float64(k), mean)) }

type poissonInput struct {
	Rate        float64 `yaml:"rate" check:"required,positive" help:"failure rate; for several streams of shocks, the sum of each rate times its chance of killing"`
	Time        float64 `yaml:"time" check:"required,positive" help:"running time"`
	Count       int     `yaml:"count" check:"required,nonnegative" help:"a number of failures"`
	Probability float64 `yaml:"probability" check:"fraction" help:"level of the wait and of the spares; default 0.95"`
}

type poissonOutput struct {
	Exactly float64 `yaml:"probability_exactly" help:"chance of exactly count failures in the time"`
	AtMost  float64 `yaml:"probability_at_most" help:"chance of count or fewer"`
	Wait    float64 `yaml:"wait_quantile" help:"time by which that failure has come, with the given probability"`
	Spares  float64 `yaml:"spares" help:"fewest spares that last the time with that probability"`
}

func poissonProcess(in poissonInput) (poissonOutput, error) {
	mean, p := in.Rate*in.Time, cmp.Or(in.Probability, 0.95)
	if mean > 1e12 {
		return poissonOutput{}, errors.New("rate × time must be at most 1e12")
	}
	out := poissonOutput{poisson(in.Count, mean), fewerThan(in.Count+1, mean), 0, numeric.Count{Mean: mean, Variance: mean}.Quantile(p)}
	if in.Count > 0 {
		out.Wait = numeric.GammaQuantile(float64(in.Count), p) / in.Rate
	}
	return out, nil
}

type processInput struct {
	Shape float64 `yaml:"shape" check:"required,positive" help:"the expected failures by an age are (age/scale)^shape"`
	Scale float64 `yaml:"scale" check:"required,positive" help:"age by which one failure is expected"`
	From  float64 `yaml:"from" check:"nonnegative" help:"age at the start of the span; default 0"`
	To    float64 `yaml:"to" check:"required,positive" help:"age at its end"`
	Count int     `yaml:"count" check:"required,nonnegative" help:"a number of failures"`
}

type processOutput struct {
	Expected float64 `yaml:"expected_failures" help:"mean number of failures in the span"`
	None     float64 `yaml:"reliability" help:"chance of none"`
	Exactly  float64 `yaml:"probability_exactly" help:"chance of exactly count"`
	MeanAge  float64 `yaml:"mean_age" help:"mean age at that failure, counting from new"`
}

func powerLawProcess(in processInput) (processOutput, error) {
	if in.To <= in.From {
		return processOutput{}, errors.New("to must be above from")
	}
	mean, k := math.Pow(in.To/in.Scale, in.Shape)-math.Pow(in.From/in.Scale, in.Shape), float64(in.Count)
	return processOutput{mean, math.Exp(-mean), poisson(in.Count, mean), in.Scale * math.Exp(numeric.LogGamma(k+1/in.Shape)-numeric.LogGamma(k))}, nil
}

type bernoulliInput struct {
	Probability float64 `yaml:"probability" check:"required,fraction" help:"chance that a trial succeeds"`
	Trials      int     `yaml:"trials" check:"required,positive" help:"a number of trials"`
	Successes   int     `yaml:"successes" check:"required,nonnegative" help:"a number of successes"`
}

type bernoulliOutput struct {
	Exactly float64 `yaml:"probability_exactly" help:"chance of exactly that many successes in the trials"`
	OnLast  float64 `yaml:"probability_on_last" help:"chance that the last of them comes on the last trial"`
	AtLeast float64 `yaml:"probability_at_least" help:"chance that it has come by then"`
}

func bernoulliTrials(in bernoulliInput) (bernoulliOutput, error) {
	if in.Successes > in.Trials {
		return bernoulliOutput{}, errors.New("successes exceed trials")
	}
	exactly := binomial(in.Successes, in.Trials, in.Probability)
	return bernoulliOutput{exactly, exactly * float64(in.Successes) / float64(in.Trials), atLeast(in.Successes, in.Trials, in.Probability)}, nil
}
