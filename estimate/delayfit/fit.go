package delayfit

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/pitstop-reliability/pitstop/estimate"
)

// Options say which variants to fit, and how.
//
// The parameters are defect_rate, defect_growth, surge_rate, surge_scale and
// fix_chance for a plant; onset_shape and onset_scale for a component; and for
// both delay_shape (delay_sigma if lognormal), delay_scale (then the median),
// zero_delay, detection and backlog. The last is fitted where a record starts on
// an asset in an unknown state: see [delaytime.PlantState].
type Options struct {
	estimate.Options
	// Onset, Delay and Arrivals pin a part of the model. Left empty, the simplest
	// form is fitted, and the others where the log hints at them or leaves them open.
	Onset, Delay Law
	Arrivals     Arrivals
	// Required names parameters that every variant must have, as it must those that
	// are fixed.
	Required []string
	// Opportunistic and DemandInterval are as in [delaytime.Plant].
	Opportunistic  bool
	DemandInterval float64
}

func (o *Options) requires(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		_, fixed := o.Fixed[name]
		return fixed || slices.Contains(o.Required, name)
	})
}

// pin settles one part of the model where a parameter calls for a form of it.
func pin[T ~string](o *Options, choice *T, form T, names ...string) error {
	if !o.requires(names...) {
		return nil
	}
	if *choice != "" && *choice != form {
		return fmt.Errorf("%s belongs to the form %s, but %s is asked for", names[0], form, *choice)
	}
	*choice = form
	return nil
}

func (o *Options) pinDelay() error {
	if !slices.Contains([]Law{"", Exponential, Weibull, Lognormal}, o.Delay) {
		return fmt.Errorf("the delay cannot be %s", o.Delay)
	}
	return cmp.Or(pin(o, &o.Delay, Weibull, "delay_shape"), pin(o, &o.Delay, Lognormal, "delay_sigma"))
}

// FitPlant fits variants of [delaytime.Plant], simplest first. An error is for a
// log or options that make no sense; too little data shows in the statuses.
func FitPlant(log Log, o Options) ([]Candidate, error) {
	c, err := log.census()
	err = cmp.Or(err, o.pinDelay(), pin(&o, &o.Arrivals, Ageing, "defect_growth"),
		pin(&o, &o.Arrivals, AfterMaintenance, "surge_rate", "surge_scale"))
	varying := o.Arrivals == Ageing || o.Arrivals == AfterMaintenance
	switch {
	case err != nil:
		return nil, err
	case !varying && o.Arrivals != "" && o.Arrivals != Steady:
		return nil, fmt.Errorf("defects cannot arrive as %s", o.Arrivals)
	case !(o.DemandInterval >= 0) || o.requires("fix_chance") && o.DemandInterval == 0:
		return nil, errors.New("fix_chance needs a positive demand interval")
	case o.Opportunistic && (varying || o.DemandInterval > 0):
		return nil, errors.New("opportunistic inspection needs a steady defect rate, and no demand interval")
	case (varying || o.Opportunistic) && cmp.Or(o.Delay, Exponential) != Exponential:
		return nil, errors.New("a varying defect rate, or opportunistic inspection, needs an exponential delay")
	case varying:
		o.Delay = Exponential
	case o.Opportunistic:
		o.Delay, o.Arrivals = Exponential, Steady
	}
	p := newPlant(&log, &o)
	s := search{study: newStudy(&log, p, o, c)}
	s.guess[defectRate], s.guess[delayScale] = c.guess()
	s.guess[surgeRate], s.guess[surgeScale], s.oldest = s.guess[defectRate], c.gap/5, p.oldest
	s.run(variant{delay: cmp.Or(o.Delay, Exponential), arrivals: cmp.Or(o.Arrivals, Steady), old: p.old, repeats: o.DemandInterval > 0})
	return s.fitted, nil
}

// FitComponent fits variants of [delaytime.Component], as [FitPlant] does.
//
// An inspection with no recorded finding may or may not have renewed the part, and
// both are allowed for. But if no finding is recorded at all, and some inspections
// come with a renewal, those are taken for the finds and the rest as clear.
func FitComponent(log Log, o Options) ([]Candidate, error) {
	c, err := log.census()
	switch err = cmp.Or(err, o.pinDelay(), pin(&o, &o.Onset, Weibull, "onset_shape")); {
	case err != nil:
		return nil, err
	case o.Onset != "" && o.Onset != Exponential && o.Onset != Weibull:
		return nil, fmt.Errorf("the onset cannot be %s", o.Onset)
	case slices.ContainsFunc(log.Histories, func(h History) bool { return len(h.Counts) > 0 }):
		return nil, errors.New("a component needs the time of each failure, not counts")
	}
	p := newComponent(&log, &c)
	s := search{study: newStudy(&log, p, o, c)}
	rate, delay := c.guess()
	s.guess[onsetScale], s.guess[delayScale] = max(1/rate-min(delay, c.gap), 0.3/rate), min(delay, 1/rate)
	s.run(variant{onset: cmp.Or(o.Onset, Exponential), delay: cmp.Or(o.Delay, Exponential), old: p.old})
	return s.fitted, nil
}

// study is what the candidates of one log share.
type study struct {
	// watches are the histories without their events, which the likelihood has laid out.
	watches []History
	likelihood
	options Options
	census  census
}

func newStudy(log *Log, l likelihood, o Options, c census) *study {
	watches := make([]History, len(log.Histories))
	for i, h := range log.Histories {
		watches[i] = History{Start: h.Start, End: h.End}
	}
	return &study{watches, l, o, c}
}
