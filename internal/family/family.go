// Package family is the seam between the model families and the advice that is
// written once for all of them. Each subpackage adapts one family.
//
// An adapter turns histories into observations, fits its candidates, and prices
// and forecasts a plan at given parameter values. It does not choose among
// fits, carry uncertainty, round, apply limits or word the advice.
package family

import (
	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/store"
)

// Family is one kind of model. It holds no state.
type Family interface {
	Info() Info
	// Suits says, without fitting, whether the log shows what the family needs.
	// It is asked only under model: auto.
	Suits(c *Cohort) Claim
	// Study fits every candidate. Too little data is no error: the candidates'
	// statuses say so. An error is for settings that cannot work on this cohort.
	Study(c *Cohort) (Study, error)
}

// Info describes a family.
type Info struct {
	// Name is the configuration's model.
	Name string
	// Policies are the names that the configuration may choose.
	Policies []string
	// Parameters are the names that may be fixed or given a prior; * matches any text.
	Parameters []string
	// Assumed gives the costs that the family needs under a rule, in the ratio to assume
	// where they are not known. A cost that it does not need is 0, and Downtime is for a day.
	Assumed func(*config.Rule) Costs
	// Validate, if set, checks the family's own keys in one rule of the file,
	// which may be only part of a cohort's settings.
	Validate func(config.Rule) error
	// Quietens reports that its logs are meant to fall silent, so that is no sign of
	// missing records.
	Quietens bool
}

// Rank says how much of a log a family explains. Those of the highest rank are
// all fitted, and the likelihood decides between them.
type Rank int

// The ranks.
const (
	Unsuited    Rank = iota
	Fallback         // nothing else may fit
	Failures         // it explains when failures come
	Inspections      // and what inspections found
	Grades           // and what condition they saw
)

// Claim is a family's case for a cohort.
type Claim struct {
	Rank Rank
	// Why completes "chosen because …".
	Why string
	// Lead is a head start on its rivals, in units of BIC, for what the likelihood
	// does not see. It may be negative.
	Lead float64
}

// Cohort is a cohort's records with its settings. Adapters do not change it.
type Cohort struct {
	*ingest.Cohort
	Rule config.Rule
	// Costs and Durations come from the rule, else the log, else an assumption.
	Costs      Costs
	Durations  Durations
	Confidence float64
	TimeUnit   string
	// PerYear is the time units that an asset runs in a year; 0 if it is not known.
	PerYear float64
	// Horizons are in rising order.
	Horizons []float64
}

// Costs are in money: for each event, except Downtime, which is for each time
// unit out of action.
type Costs struct{ Failure, Preventive, Inspection, Service, Downtime float64 }

// Durations are the downtime of each kind of work, or 0 if it is not known.
type Durations struct{ Failure, Preventive, Inspection float64 }

// FitOptions returns the options for the cohort's fits. They ask for the quick
// intervals: the selected fit is profiled afterwards.
func (c *Cohort) FitOptions() mle.Options {
	return mle.Options{Confidence: c.Confidence, Fixed: c.Rule.Fixed, Wald: true}
}

// Study is one family fitted to one cohort. One goroutine uses it at a time.
type Study interface {
	Fitted() *Fitted
	// Policies returns those that apply, the default first; none if the cohort can
	// be fitted but not advised. Every one is optimised for the comparison each
	// night, so a costly one is offered only when the rule names it.
	Policies(best Point) []Policy
	// Expected returns the number of failures that the model expects of the i-th
	// history between a time and its end, given all that happened to it: the
	// integral of its failure intensity. It is NaN where that is not known.
	Expected(p Point, history int, since float64) float64
	// Explain returns what else is stored. It is called once, if a fit is usable.
	Explain(a *Advised) Details
}

// Renewing is a study whose units start as new after each failure.
type Renewing interface {
	// Life returns the life of a new unit that is left alone.
	Life(p Point) life.Distribution
}

// Fitted is what a study knows before any advice.
type Fitted struct {
	Candidates []Candidate
	// Failures and Exposure are what the likelihood counted.
	Failures, Exposure float64
	// Events is Failures plus whatever else informs the fit: finds, grade changes.
	Events float64
	// Baseline puts rival families on one footing. For rank Failures it is the
	// log-likelihood of a constant failure rate on the very data that were fitted;
	// at higher ranks rivals fit the same data, and it is 0.
	Baseline float64
	// Units are the assets in service at the end of the log.
	Units []Unit
	// Estimates are stored beside the maximum-likelihood ones: UMVUEs, bounds,
	// bias corrections. Cohort, Model and Selected are filled in later.
	Estimates []store.Parameter
	// Unbiased, if set, is the fleet's Poisson record under a scheme for which
	// (1 − t/Exposure)₊^Count is the UMVUE of an exponential unit's reliability.
	Unbiased *Unbiased
	// Issues are assumptions made about rows, and Notes about the cohort.
	Issues []store.DataIssue
	Notes  []store.Note
	// Missing is a sentence on what to record, vary or configure to improve the
	// advice, where the family knows better than "more failures".
	Missing string
}

// Unbiased is a count and an exposure from which UMVUEs follow.
type Unbiased struct {
	Count, Exposure float64
	// Bounded reports that the exposure was capped in advance, so that no
	// estimator reaches times at or past it.
	Bounded bool
	// Reliability returns the UMVUE at a time, or NaN where there is none.
	Reliability func(t float64) float64
}

// Candidate is one model that was tried.
type Candidate struct {
	mle.Fit
	// Priors, if set, hold a belief about each parameter from outside the log. The
	// rule's priors are applied later, over these.
	Priors []mle.Prior
	// Odds is how many times as likely it is beforehand as an ordinary candidate; 0 means 1.
	Odds float64
	// Doubtful marks one that is there to carry a doubt. It is averaged over even if its
	// likelihood has no maximum, which only shows how little the log says of it.
	Doubtful bool
}

// Unit is an asset in service, or several alike.
type Unit struct {
	// Asset is empty for a row of a table that names none.
	Asset string
	Count float64
	// History indexes the cohort's histories, or is −1.
	History int
	// Age is NaN if it is unknown.
	Age float64
}

// Point is a candidate, by index, at some values of all its parameters.
type Point struct {
	Candidate int
	Values    []float64
}

// Advised is a cohort with its advice settled.
type Advised struct {
	Cohort *Cohort
	Study  Study
	// Best is the selected fit at its maximum. Centre is what forecasts use: the
	// same, moved by any prior or pooling.
	Best, Centre Point
	// Draws are a few dozen equally likely points, over all the candidates.
	Draws []Point
	// Their Policy is nil if the study offers none.
	Current, Recommended Scenario
	// Correct scales a unit's outlook by how its own failures, and the cohort's
	// recent ones, depart from the model.
	Correct func(o Outlook, unit int) Outlook
}

// Scenario is a policy at one plan.
type Scenario struct {
	Policy *Policy
	Plan   Plan
}

// Details are a study's own rows. Their Cohort is filled in later.
type Details struct {
	// PValue tests the selected fit against the data.
	PValue   store.Number
	Checks   []store.FitCheck
	Measures []store.Measure
	Schedule []store.ScheduleStep
	Grades   []store.GradeForecast
	Notes    []store.Note
	// States is empty, or lines up with the units.
	States []State
}

// State is what the model believes of a unit now.
type State struct {
	DefectProbability, RemainingLife store.Number
	Grade                            int
}

// The levels of a note.
const (
	Assumption = "assumption"
	Warning    = "warning"
	Alert      = "alert"
)

// The scenarios of a forecast.
const (
	Current     = "current"
	Recommended = "recommended"
)
