package delays

import (
	"errors"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/maths/christer"
	"github.com/pitstop-reliability/pitstop/internal/maths/delaymath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/delaytime"
)

// Component holds the inputs of every component model.
type Component struct {
	Onset   catalog.Law `yaml:"onset" check:"required" help:"law of the age at which a defect appears"`
	Defects `yaml:",inline"`
	Stakes  `yaml:",inline"`
}

func idle() delaytime.Schedule { return delaytime.Schedule{Interval: math.Inf(1)} }

func (in *Component) model(needsStakes bool) (delaytime.Component, error) {
	c := delaytime.Component{Onset: in.Onset.Distribution, Delay: in.Delay.Distribution, ZeroDelay: in.ZeroDelay, Detection: in.detection()}
	onset, onsetOK := delaymath.LawOf(c.Onset)
	delay, delayOK := delaymath.LawOf(c.Delay)
	switch {
	case !onsetOK || !delayOK:
		return c, errors.New("onset and delay must each be exponential, weibull or lognormal")
	case !numeric.Finite(onset.Mean+delay.Mean) || !(min(c.Onset.Quantile(0.5), c.Delay.Quantile(0.5)) > 0):
		return c, errors.New("onset or delay is too extreme to compute with")
	case needsStakes && !in.staked():
		return c, errNoStakes
	}
	return c, nil
}

func (in *Component) priceRates(r delaytime.Rates) Priced {
	return in.price(christer.WithStops(r, in.downtime()))
}

func (in *Component) objective(r delaytime.Rates) float64 { return in.loss(in.priceRates(r)) }

func (in *Component) priceOf(c delaytime.Component, s delaytime.Schedule) Priced {
	return in.priceRates(c.Rates(s))
}

// Life is the mean cycle under a plan.
type Life struct {
	Failure     float64 `yaml:"failure_probability" help:"chance that a part's life ends in failure"`
	Find        float64 `yaml:"find_probability" help:"chance that it ends with a find"`
	Inspections float64 `yaml:"inspections" help:"inspections in a life"`
	Length      float64 `yaml:"cycle_length" help:"mean length of a life, in operating time"`
	Priced      `yaml:",inline"`
}

func (in *Component) life(c delaytime.Component, s delaytime.Schedule) Life {
	r := c.Rates(s)
	renewals := r.Failures + r.Finds + r.Replacements
	return Life{r.Failures / renewals, r.Finds / renewals, r.Inspections / renewals, 1 / renewals, in.priceRates(r)}
}

type periodicInput struct {
	Component `yaml:",inline"`
	Interval  float64 `yaml:"interval" check:"positive" help:"an interval to evaluate"`
	Clock     string  `yaml:"clock" check:"oneof=renewal|calendar" help:"renewal (default) restarts the interval with each new part; calendar does not"`
}

type periodicOutput struct {
	Life `yaml:",inline"`
	Best `yaml:",inline"`
}

func periodicComponent(in periodicInput) (out periodicOutput, err error) {
	c, err := in.model(in.Interval == 0)
	if err != nil {
		return out, err
	}
	calendar := in.Clock == "calendar"
	out.Life = Life{math.NaN(), math.NaN(), math.NaN(), math.NaN(), unknownPrice()}
	if in.Interval > 0 {
		out.Life = in.life(c, delaytime.Schedule{Interval: in.Interval, Calendar: calendar})
	}
	if out.Best = unknownBest(); in.staked() {
		s := c.BestInterval(delaytime.Schedule{Calendar: calendar}, in.objective)
		best := in.priceOf(c, s)
		out.Best = Best{s.Interval, best.CostRate, best.DowntimeRate, in.priceOf(c, idle()).CostRate}
	}
	return out, nil
}

type unevenInput struct {
	Component `yaml:",inline"`
	Ages      []float64 `yaml:"ages" check:"positive" help:"rising ages to evaluate in place of the best; the last gap repeats"`
}

type unevenOutput struct {
	Ages     []float64 `yaml:"ages" help:"ages at which to inspect"`
	Interval float64   `yaml:"then_every" help:"the gap after those"`
	Life     `yaml:",inline"`
	Periodic float64 `yaml:"periodic_cost_rate" help:"cost rate of the best even schedule"`
}

func unevenComponent(in unevenInput) (out unevenOutput, err error) {
	c, err := in.model(true)
	if err != nil {
		return out, err
	}
	s := delaytime.Schedule{Ages: in.Ages}
	switch n := len(in.Ages); {
	case n == 0:
		s = c.BestSchedule(in.objective)
	case !slices.IsSorted(in.Ages) || len(slices.Compact(slices.Clone(in.Ages))) < n:
		return out, errors.New("ages must rise")
	case n == 1:
		s.Interval = in.Ages[0]
	default:
		s.Interval = in.Ages[n-1] - in.Ages[n-2]
	}
	return unevenOutput{s.Ages, s.Interval, in.life(c, s), in.priceOf(c, c.BestInterval(delaytime.Schedule{}, in.objective)).CostRate}, nil
}

type replacedInput struct {
	Component `yaml:",inline"`
	Interval  float64 `yaml:"interval" check:"positive" help:"with age, a plan to evaluate in place of the best"`
	Age       float64 `yaml:"age" check:"positive" help:"its replacement age"`
}

type replacedOutput struct {
	Interval float64 `yaml:"interval" help:"the interval; null where inspection adds nothing"`
	Age      float64 `yaml:"age" help:"the replacement age; null where replacement adds nothing"`
	Life     `yaml:",inline"`
}

func replacedComponent(in replacedInput) (out replacedOutput, err error) {
	c, err := in.model(in.Age == 0)
	if err != nil {
		return out, err
	}
	if (in.Age > 0) != (in.Interval > 0) {
		return out, errors.New("give both interval and age, or neither")
	}
	s := delaytime.Schedule{Interval: in.Interval, ReplaceAt: in.Age}
	if in.Age == 0 {
		s = c.BestReplacement(in.objective)
	}
	if out = (replacedOutput{s.Interval, s.ReplaceAt, in.life(c, s)}); out.Age == 0 {
		out.Age = math.Inf(1)
	}
	return out, nil
}
