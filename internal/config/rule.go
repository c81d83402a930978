package config

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
)

// Rule holds the settings of a cohort. A zero field is unset, so a key whose
// zero is a meaningful setting is a pointer.
type Rule struct {
	// Model names a family; empty or auto lets the log decide.
	Model  string `yaml:"model"`
	Policy string `yaml:"policy"`
	// Objective is what the advice makes least. Default cost.
	Objective string `yaml:"objective" check:"oneof=cost|downtime"`
	Costs     Costs  `yaml:"costs"`
	// Downtime is how long each kind of work stops an asset, in time units.
	Downtime Downtime `yaml:"downtime"`
	// Fixed holds parameters at known values, and Priors says where they
	// probably lie. Both are keyed by the names in the parameters view.
	Fixed  map[string]float64 `yaml:"fixed"`
	Priors map[string]Range   `yaml:"priors"`
	// Pool names the cohorts that borrow strength from each other, or is off.
	Pool string `yaml:"pool"`
	// CurrentInterval states today's practice, in place of what the log shows.
	CurrentInterval float64 `yaml:"current_interval" check:"positive"`
	// ServiceLevel is the chance that the spares last a horizon. Default 0.95.
	ServiceLevel float64 `yaml:"service_level" check:"fraction"`
	// UnitsPerYear is an asset's yearly use, where time is a meter.
	UnitsPerYear float64 `yaml:"units_per_year" check:"positive"`

	Limits          `yaml:",inline"`
	LifeRule        `yaml:",inline"`
	ReplacementRule `yaml:",inline"`
	DelayRule       `yaml:",inline"`
	ConditionRule   `yaml:",inline"`
	RepairRule      `yaml:",inline"`
	GrowthRule      `yaml:",inline"`
}

// Costs are in money: for each event, except Downtime, which is for each time
// unit that an asset is out of action.
type Costs struct {
	Failure    *float64 `yaml:"failure" check:"nonnegative"`
	Preventive *float64 `yaml:"preventive" check:"nonnegative"`
	Inspection *float64 `yaml:"inspection" check:"nonnegative"`
	Service    *float64 `yaml:"service" check:"nonnegative"`
	Downtime   *float64 `yaml:"downtime" check:"nonnegative"`
	// MinimalRepair is for a failure that is patched and not replaced, Expediting what
	// an order after a failure adds, and Testing for each time unit of a growth test.
	MinimalRepair *float64 `yaml:"minimal_repair" check:"nonnegative"`
	Expediting    *float64 `yaml:"expediting" check:"nonnegative"`
	Testing       float64  `yaml:"testing" check:"positive"`
}

// Downtime is the time that each kind of work takes.
type Downtime struct {
	Failure    *float64 `yaml:"failure" check:"nonnegative"`
	Preventive *float64 `yaml:"preventive" check:"nonnegative"`
	Inspection *float64 `yaml:"inspection" check:"nonnegative"`
}

// Range holds a parameter with probability 0.9.
type Range struct {
	Low  float64 `yaml:"low" check:"required"`
	High float64 `yaml:"high" check:"required"`
}

// Limits are what practice allows the advice to be.
type Limits struct {
	AllowedIntervals []float64 `yaml:"allowed_intervals" check:"positive"`
	MinInterval      float64   `yaml:"min_interval" check:"positive"`
	MaxInterval      float64   `yaml:"max_interval" check:"positive"`
	// MinReliability is the least chance of passing one interval unfailed.
	MinReliability float64 `yaml:"min_reliability" check:"fraction"`
	// MaxUnavailability is the greatest share of time out of action.
	MaxUnavailability float64 `yaml:"max_unavailability" check:"fraction"`
	// MaxStep is the greatest change from today's interval, as a share of it.
	MaxStep float64 `yaml:"max_step" check:"positive"`
	// InspectionHours is the labour of one inspection. Default 1.
	InspectionHours float64 `yaml:"inspection_hours" check:"positive"`
	// ChangeMargin is the share of cost that new advice must save to displace
	// the last. Default 0.02.
	ChangeMargin *float64 `yaml:"change_margin" check:"probability"`
}

// CohortRule is a rule for the cohorts that it matches.
type CohortRule struct {
	Match Match `yaml:"match"`
	Rule  `yaml:",inline"`
}

// Match picks cohorts by patterns in which * stands for any text and ? for any
// one character. An empty pattern matches everything. Case plays no part, as in
// the log, where a cohort takes the spelling of whichever row comes first.
type Match struct {
	Class     string `yaml:"class"`
	Component string `yaml:"component"`
}

// Matches reports whether a cohort fits both patterns.
func (m Match) Matches(class, component string) bool {
	return matches(m.Class, class) && matches(m.Component, component)
}

func matches(pattern, name string) bool {
	if !strings.ContainsAny(pattern, "*?") {
		return pattern == "" || strings.EqualFold(pattern, name)
	}
	p, s := []rune(strings.ToLower(pattern)), []rune(strings.ToLower(name))
	i, j, star, resume := 0, 0, -1, 0
	for j < len(s) {
		switch {
		case i < len(p) && p[i] == '*':
			star, resume = i, j
			i++
		case i < len(p) && (p[i] == '?' || p[i] == s[j]):
			i, j = i+1, j+1
		case star >= 0:
			resume++
			i, j = star+1, resume
		default:
			return false
		}
	}
	return strings.Trim(string(p[i:]), "*") == ""
}

// RuleFor returns the defaults overlaid with each matching rule in turn.
func (a *Analysis) RuleFor(class, component string) Rule {
	var rule Rule
	rule.Overlay(a.Defaults)
	for i := range a.Cohorts {
		if a.Cohorts[i].Match.Matches(class, component) {
			rule.Overlay(a.Cohorts[i].Rule)
		}
	}
	return rule
}

// Overlay takes every setting that top has.
func (r *Rule) Overlay(top Rule) { overlay(reflect.ValueOf(r).Elem(), reflect.ValueOf(top)) }

func overlay(base, top reflect.Value) {
	switch {
	case top.IsZero():
	case top.Kind() == reflect.Struct:
		for i := range top.NumField() {
			overlay(base.Field(i), top.Field(i))
		}
	case top.Kind() == reflect.Map:
		if base.IsNil() {
			base.Set(reflect.MakeMap(top.Type()))
		}
		for key, value := range top.Seq2() {
			base.SetMapIndex(key, value)
		}
	default:
		base.Set(top)
	}
}

// Hash identifies the rule: its other settings and then, after a hyphen, its costs.
func (r Rule) Hash() string {
	costs := r.Costs
	r.Costs = Costs{}
	return hash(r) + "-" + hash(costs)
}

// SameButForCosts reports whether two hashes are of rules that differ at most in costs.
func SameButForCosts(a, b string) bool {
	a, _, _ = strings.Cut(a, "-")
	b, _, _ = strings.Cut(b, "-")
	return a == b
}

// Validate checks the settings that depend on each other.
func (r Rule) Validate() error {
	if r.MaxInterval > 0 && r.MinInterval > r.MaxInterval {
		return errors.New("min_interval is above max_interval")
	}
	for name, prior := range r.Priors {
		if prior.Low >= prior.High {
			return fmt.Errorf("the prior of %s needs low below high", name)
		}
	}
	return nil
}

func (c *Config) validate() error {
	if err := c.Defaults.Validate(); err != nil {
		return fmt.Errorf("defaults: %w", err)
	}
	for i, rule := range c.Cohorts {
		if err := rule.Validate(); err != nil {
			return fmt.Errorf("cohort rule %d: %w", i+1, err)
		}
	}
	return validateSystems(c.Systems)
}
