package family

import "math"

// Plan is a setting of a policy. A policy with several intervals is set by its
// first or typical one, and scales the rest with it.
type Plan struct {
	// Interval is +Inf for doing nothing.
	Interval float64
	// Limit is the control limit, or 0 where the policy has none.
	Limit int
}

// Never returns the plan of doing nothing: running to failure.
func Never() Plan { return Plan{Interval: math.Inf(1)} }

// Idle reports whether the plan is to do nothing.
func (p Plan) Idle() bool { return math.IsInf(p.Interval, 1) }

// Task is the work that a policy schedules. It chooses the advice's words.
type Task uint8

// The tasks.
const (
	Inspect      Task = iota // every interval
	Test                     // every interval, for a hidden failure
	ReplaceAtAge             // on reaching the interval
	ReplaceEvery             // every interval, whatever the age
	Overhaul                 // every interval
	Service                  // every interval
	OrderSpare               // on reaching the interval
	Release                  // once, after that much testing; Rates.Cost is a total
)

// Objective is what a policy makes least.
type Objective uint8

// The objectives.
const (
	// AsConfigured is cost, or downtime if the rule's objective says so.
	AsConfigured Objective = iota
	// LeastDowntime is for a policy that is about availability.
	LeastDowntime
	// LeastEffort is the longest interval that meets the rule's limits.
	LeastEffort
)

// Rates are what a plan brings in the long run, for each asset and time unit.
type Rates struct {
	Cost, Failures, Preventive, Inspections float64
	// Downtime is the share of time out of action.
	Downtime float64
	// Reliability is the chance of passing one interval with no failure. Left 0,
	// it is taken as exp(−Failures·interval).
	Reliability float64
}

// Outlook is what one unit can expect from now to a horizon.
type Outlook struct {
	// Failures and Variance are the mean and variance of the number of failures.
	Failures, Variance float64
	// FailureProbability is the chance of at least one.
	FailureProbability            float64
	Preventive, Inspections, Cost float64
}

// Span is a range of intervals or ages.
type Span struct{ Low, High float64 }

// Policy is one way to maintain a cohort. Its functions must accept the plan of
// doing nothing, and a point of any candidate, however far from the estimate.
type Policy struct {
	Name      string
	Task      Task
	Objective Objective
	// Limits are the control limits to try, or nil.
	Limits []int
	// Search is where the best interval is likely to be, generously. Step, if
	// positive, keeps intervals to its whole multiples.
	Search Span
	Step   float64
	// Current is today's practice as the log shows it, or nil if that is no plan of
	// this policy. At least one of a study's policies sets it.
	Current *Plan
	// Seen is the range of intervals that the log gives evidence on: the spacings
	// of its inspections, or 0 to its greatest age.
	Seen Span
	// Doubt, if set, says in a sentence that the log shows no benefit from this
	// work. No more of it is then advised, and no saving claimed.
	Doubt string
	// Unseen, if set, names what longer intervals depend on and the log has not
	// shown. They are then approached in steps.
	Unseen string
	// Note is a sentence on what the interval alone does not say.
	Note string

	// Rates prepares a point once, for pricing many plans. It is the hot path:
	// about 100 points by 20 plans for each cohort.
	Rates func(Point) func(Plan) Rates
	// Forecast returns an outlook for each of some units, by index, and each rising
	// horizon, from their present ages and states; work that is overdue is done at
	// once. It is called for every unit at one point, and for about 8 units at 16
	// more, in each scenario.
	Forecast func(p Point, plan Plan, units []int, horizons []float64) [][]Outlook
	// Due returns the time until a unit's next planned work: negative if it is
	// overdue, and NaN if it cannot be told. The plan is never idle.
	Due func(plan Plan, unit int) float64
}

// Outlooks returns an empty table of outlooks, by unit and horizon.
func Outlooks(units, horizons int) [][]Outlook {
	cells, table := make([]Outlook, units*horizons), make([][]Outlook, units)
	for i := range table {
		table[i] = cells[i*horizons : (i+1)*horizons]
	}
	return table
}

// Price returns the cost of some failures, preventive jobs and inspections.
func (c Costs) Price(failures, preventive, inspections float64) float64 {
	return c.Failure*failures + c.Preventive*preventive + c.Inspection*inspections
}

// Total returns the downtime of some failures, preventive jobs and inspections.
func (d Durations) Total(failures, preventive, inspections float64) float64 {
	return d.Failure*failures + d.Preventive*preventive + d.Inspection*inspections
}
