package conditions

import (
	"errors"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/maths/flehinger"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Times are the inputs that say when a position is of interest.
type Times struct {
	Time   float64 `yaml:"time" check:"nonnegative" help:"counts are from new up to and including this time"`
	From   float64 `yaml:"from" check:"nonnegative" help:"start of the window for reliability"`
	Window float64 `yaml:"window" check:"nonnegative" help:"length of that window"`
}

// Position is the output that describes one position under a policy.
type Position struct {
	Failures           float64 `yaml:"failures" help:"expected failures by time"`
	Preventive         float64 `yaml:"preventive" help:"expected preventive removals by time"`
	Reliability        float64 `yaml:"reliability" help:"chance of no failure in the window"`
	LimitReliability   float64 `yaml:"limit_reliability" help:"the same for a window that starts late, as far into an interval"`
	CycleLength        float64 `yaml:"cycle_length" help:"mean time between preventive removals"`
	CycleFailures      float64 `yaml:"cycle_failures" help:"mean failures in that time"`
	FailureRate        float64 `yaml:"failure_rate" help:"long-run failures a time unit"`
	PreventiveRate     float64 `yaml:"preventive_rate" help:"long-run preventive removals a time unit"`
	FailureVariance    float64 `yaml:"failure_variance_rate" help:"long-run growth of the variance of the failures"`
	PreventiveVariance float64 `yaml:"preventive_variance_rate" help:"the same for preventive removals"`
}

func (t Times) solve(m flehinger.Model, unit life.Distribution) (Position, error) {
	if unit.Quantile(0.01) == unit.Quantile(0.99) {
		return Position{}, errors.New("the unit's life must be random, not constant")
	}
	a, err := m.Solve(flehinger.Question(t))
	return Position{
		a.Failures, a.Preventive, a.Reliability, a.LimitReliability, a.CycleLength, a.CycleFailures,
		a.CycleFailures / a.CycleLength, 1 / a.CycleLength, a.FailureVariance, a.PreventiveVariance,
	}, err
}

type plannedInput struct {
	Life     catalog.Law `yaml:"life" check:"required" help:"law of a unit's life"`
	Interval catalog.Law `yaml:"interval" check:"required" help:"law of the time to a planned removal; {constant: T} for a fixed one"`
	Times    `yaml:",inline"`
}

type checkOutInput struct {
	Life     catalog.Law `yaml:"life" check:"required" help:"law of the life of a part in constant use"`
	IdleTime float64     `yaml:"idle_time" check:"required,positive" help:"mean of an idle spell"`
	UseTime  float64     `yaml:"use_time" check:"required,positive" help:"mean of a spell of use"`
	IdleWear float64     `yaml:"idle_wear" check:"required,positive" help:"how fast it ages when idle, beside 1 in use"`
	Interval float64     `yaml:"interval" check:"required,positive" help:"time between check-outs"`
	Times    `yaml:",inline"`
}

type twoStageInput struct {
	Good     catalog.Law `yaml:"good" check:"required" help:"law of the time for which a unit passes the test"`
	Marginal catalog.Law `yaml:"marginal" check:"required" help:"law of the further time for which it works but would fail the test"`
	Sudden   float64     `yaml:"sudden" check:"probability" help:"chance that it fails with no marginal time"`
	Interval float64     `yaml:"interval" check:"required,positive" help:"time between tests"`
	Times    `yaml:",inline"`
}

func generalEntries() []catalog.Entry {
	const times = "time: 3.25, from: 1.25, window: 1.5}"
	planned := func(policy func(unit, wait life.Distribution) flehinger.Model) func(plannedInput) (Position, error) {
		return func(in plannedInput) (Position, error) {
			return in.solve(policy(in.Life.Distribution, in.Interval.Distribution), in.Life.Distribution)
		}
	}
	return []catalog.Entry{
		catalog.Define(catalog.Info{
			Name: "general_block_policy", Answers: "failures, removals and reliability under block changes at fixed or random times",
			Source: "Flehinger 1962, general model, §5(a)", Example: "{life: {weibull: {shape: 2, scale: 1.5}}, interval: {constant: 1}, " + times,
		}, planned(flehinger.Block)),
		catalog.Define(catalog.Info{
			Name: "general_age_policy", Answers: "failures, removals and reliability under replacement at a fixed or random age",
			Source: "Flehinger 1962, general model, §5(b)", Example: "{life: {weibull: {shape: 2, scale: 1.5}}, interval: {constant: 1}, " + times,
		}, planned(flehinger.Age)),
		catalog.Define(catalog.Info{
			Name: "general_check_outs", Answers: "system failures and finds when a part that is used now and then is checked periodically",
			Source:  "Flehinger 1962, general model, §5(c)",
			Example: "{life: {weibull: {shape: 2, scale: 1}}, idle_time: 1, use_time: 0.5, idle_wear: 0.5, interval: 1, " + times,
		}, func(in checkOutInput) (Position, error) {
			duty := flehinger.Duty{Start: 1 / in.IdleTime, Stop: 1 / in.UseTime, IdleWear: in.IdleWear}
			return in.solve(flehinger.CheckOuts(in.Life.Distribution, duty, in.Interval), in.Life.Distribution)
		}),
		catalog.Define(catalog.Info{
			Name: "general_marginal_testing", Answers: "failures, removals and reliability when periodic tests remove marginal units, for any two laws",
			Source:  "Flehinger 1962, general model, §5(d)",
			Example: "{good: {weibull: {shape: 2, scale: 1.5}}, marginal: {exponential: {rate: 1}}, sudden: 0.1, interval: 0.5, " + times,
		}, func(in twoStageInput) (Position, error) {
			if in.Sudden == 1 {
				return Position{}, errors.New("sudden must be below 1, or no test ever removes a unit")
			}
			return in.solve(flehinger.MarginalTesting(in.Good.Distribution, in.Marginal.Distribution, in.Sudden, in.Interval), in.Good.Distribution)
		}),
	}
}
