package rareevent

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/markov"
	"github.com/pitstop-reliability/pitstop/internal/rare"
)

// mostExact is the greatest number of states for which exact figures are added.
const mostExact = 1000

type constants struct {
	Failure   float64 `yaml:"failure_chance" check:"fraction" help:"biased chance that the next jump is a failure; default 0.5, or 0.8 for bias2 and distance"`
	Preferred float64 `yaml:"preferred_share" check:"fraction" help:"share of it for the failures that bias2 and distance prefer; default 0.7"`
}

func (c constants) biasing(scheme rare.Scheme) rare.Biasing {
	return rare.Biasing{Scheme: scheme, Failure: c.Failure, Preferred: c.Preferred}
}

type method struct {
	Scheme    string    `yaml:"scheme" check:"oneof=balanced|simple|bias2|distance|balanced1|balanced2|crude" help:"how failures are made likelier; default balanced"`
	Constants constants `yaml:",inline"`
	Samples   int       `yaml:"samples" check:"min=1000,max=10000000" help:"number of samples; default 100,000, and fewer with over 20 types"`
	Seed      string    `yaml:"seed" help:"any text; the same seed gives the same result"`
}

func (m method) options(p plant) rare.Options {
	scheme := map[string]rare.Scheme{
		"simple": rare.Simple, "bias2": rare.Bias2, "distance": rare.Distance,
		"balanced1": rare.Balanced1, "balanced2": rare.Balanced2, "crude": rare.Crude,
	}[m.Scheme]
	return rare.Options{Biasing: m.Constants.biasing(scheme), Seed: m.Seed, Cycles: cmp.Or(m.Samples, min(100_000, 2_000_000/len(p.Types)))}
}

// figure is a simulated figure, with its exact value if that is known.
type figure struct {
	Estimate      float64  `yaml:"estimate"`
	RelativeError float64  `yaml:"relative_error"`
	Low           float64  `yaml:"low"`
	High          float64  `yaml:"high"`
	Exact         *float64 `yaml:"exact"`
}

// warning says why estimates are missing, or why their intervals may mislead.
func (m method) warning(p plant, sound bool) *string {
	least, most := math.Inf(1), 0.0
	for _, t := range p.Types {
		least, most = min(least, t.Failure), max(most, t.Failure)
	}
	switch {
	case !sound:
		return new("too few samples saw the system fail, so estimates are left null: take more samples or another scheme")
	case most > 10*least && slices.Contains([]string{"simple", "bias2", "distance"}, m.Scheme):
		return new("failure rates differ widely, so this scheme may miss the rarer ways to fail and give too narrow an interval: check it against balanced")
	}
	return nil
}

func simulated(e rare.Estimate) figure {
	if none := math.NaN(); !e.Sound() {
		return figure{Estimate: none, RelativeError: none, Low: none, High: none}
	}
	low, high := e.Interval(0.95)
	return figure{Estimate: e.Value, RelativeError: e.RelativeError, Low: low, High: high}
}

// chance is simulated for a figure that cannot pass 1.
func chance(e rare.Estimate) figure {
	f := simulated(e)
	f.Estimate, f.Low, f.High = min(f.Estimate, 1), min(f.Low, 1), min(f.High, 1)
	return f
}

// optional forgives a chain that is too large to solve.
func optional(err error) error {
	if errors.Is(err, markov.ErrTooLarge) {
		return nil
	}
	return err
}

type longRunInput struct {
	Plant  plant  `yaml:",inline"`
	Method method `yaml:",inline"`
}

type longRunOutput struct {
	Unavailability figure  `yaml:"unavailability" help:"long-run share of time down: the estimate, its standard error as a share of it, a 95% interval, and the exact value if the system has at most 1,000 states"`
	MeanTime       figure  `yaml:"mean_time_to_failure" help:"the same for the mean time to failure"`
	Outages        figure  `yaml:"outage_rate" help:"the same for outages per time unit"`
	Hit            figure  `yaml:"cycle_failure" help:"the same for the chance of going down before all units are next up"`
	Stretch        figure  `yaml:"cycle_time" help:"the same for the mean time until one or the other"`
	Warning        *string `yaml:"warning" help:"why estimates are null, or may mislead"`
}

func longRun(in longRunInput) (out longRunOutput, err error) {
	p, err := in.Plant.checked()
	if err != nil {
		return out, err
	}
	got, err := p.system().LongRun(in.Method.options(p))
	if err != nil {
		return out, err
	}
	out = longRunOutput{chance(got.Unavailability), simulated(got.MeanTimeToFailure), simulated(got.Outages), chance(got.Hit), simulated(got.Stretch), nil}
	out.Warning = in.Method.warning(p, got.Unavailability.Sound() && got.MeanTimeToFailure.Sound() && got.Outages.Sound())
	err = optional(out.solve(p.system()))
	return out, err
}

func (out *longRunOutput) solve(s rare.System[queue]) error {
	chain, down, err := s.Chain(mostExact)
	if err != nil {
		return err
	}
	steady, err := chain.Steady()
	if err != nil {
		return err
	}
	out.Unavailability.Exact, out.Outages.Exact = new(down.Sum(steady)), new(chain.Flow(steady, down))
	first := make([]float64, chain.States())
	for to, rate := range chain.From(0) {
		first[to] = rate / chain.Exit(0)
	}
	excursion, err := chain.Passage(first, chain.Where(func(i int) bool { return i == 0 || down[i] }))
	if err != nil {
		return err
	}
	hit, stretch := down.Sum(excursion.Entry), 1/chain.Exit(0)+excursion.Mean
	out.Hit.Exact, out.Stretch.Exact, out.MeanTime.Exact = &hit, &stretch, new(stretch/hit)
	return nil
}

type unreliabilityInput struct {
	Plant  plant   `yaml:",inline"`
	Time   float64 `yaml:"time" check:"required,positive" help:"length of the mission, which starts with every unit up"`
	Timing string  `yaml:"timing" check:"oneof=conditioning|forcing|natural" help:"which stays are made to end within the mission: all on the way to a failure, the first, or none; default conditioning"`
	Method method  `yaml:",inline"`
}

type unreliabilityOutput struct {
	Unreliability figure    `yaml:"unreliability" help:"chance of going down by the time: the estimate, its standard error as a share of it, a 95% interval, and the exact value if the system has at most 1,000 up states"`
	Stages        []float64 `yaml:"stages" help:"exact chances that 1, 2, … units have been failed at once by then, as far as the fewest that can take the system down, or 10"`
	Warning       *string   `yaml:"warning" help:"why estimates are null, or may mislead"`
}

func unreliability(in unreliabilityInput) (out unreliabilityOutput, err error) {
	p, err := in.Plant.checked()
	if err != nil {
		return out, err
	}
	s := p.system()
	timing := map[string]rare.Timing{"forcing": rare.Forcing, "natural": rare.Natural}[in.Timing]
	got, err := s.Unreliability(in.Time, timing, in.Method.options(p))
	if err != nil {
		return out, err
	}
	out.Unreliability, out.Warning = chance(got), in.Method.warning(p, got.Sound())
	out.Unreliability.Exact, err = downBy(s, in.Time)
	for failed := 1; failed <= min(p.distance(s.Start), 10); failed++ {
		s.Down = func(q queue) bool { return len(q) >= failed }
		reached, stageErr := downBy(s, in.Time)
		if err = cmp.Or(err, stageErr); reached == nil {
			break
		}
		out.Stages = append(out.Stages, *reached)
	}
	return out, err
}

// downBy returns the exact chance of going down by a time, or nil for too large a system.
func downBy(s rare.System[queue], t float64) (*float64, error) {
	chain, down, err := stopping(s).Chain(mostExact + 1)
	if err != nil {
		return nil, optional(err)
	}
	m, err := chain.At(chain.Start(0), t)
	if err != nil {
		return nil, optional(err)
	}
	return new(down.Sum(m.At)), nil
}

type comparisonInput struct {
	Plant     plant     `yaml:",inline"`
	Constants constants `yaml:",inline"`
}

type comparisonOutput struct {
	Hit       float64 `yaml:"cycle_failure" help:"chance of going down before all units are next up"`
	Crude     float64 `yaml:"crude" help:"standard deviation of one cycle's estimate of that chance, as a multiple of it, with no biasing; null if infinite"`
	Simple    float64 `yaml:"simple" help:"the same under simple failure biasing"`
	Balanced  float64 `yaml:"balanced" help:"the same under balanced failure biasing"`
	Bias2     float64 `yaml:"bias2" help:"the same, preferring types with a unit down"`
	Distance  float64 `yaml:"distance" help:"the same under failure distance biasing"`
	Balanced1 float64 `yaml:"balanced1" help:"the same with all jumps equally likely"`
	Balanced2 float64 `yaml:"balanced2" help:"the same with failures equally likely, and repairs too"`
}

func comparison(in comparisonInput) (out comparisonOutput, err error) {
	p, err := in.Plant.checked()
	if err != nil {
		return out, err
	}
	for scheme, deviation := range [...]*float64{
		rare.Crude: &out.Crude, rare.Simple: &out.Simple, rare.Balanced: &out.Balanced, rare.Bias2: &out.Bias2,
		rare.Distance: &out.Distance, rare.Balanced1: &out.Balanced1, rare.Balanced2: &out.Balanced2,
	} {
		if out.Hit, *deviation, err = p.system().Deviation(in.Constants.biasing(rare.Scheme(scheme)), 5*mostExact); err != nil {
			return out, err
		}
	}
	return out, nil
}
