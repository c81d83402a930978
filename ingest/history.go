package ingest

import "time"

// Kind says what happened to an asset. Events at one instant apply in the
// order of these constants.
type Kind uint8

// The kinds of event.
const (
	Install     Kind = iota // a new unit starts, at age 0
	Inspection              // someone looked
	Failure                 // it failed and was put right at once
	Service                 // planned work that leaves it better, not new
	Replacement             // planned renewal to as new
	Retire                  // it leaves observation
)

// String returns the word that a log uses for the kind.
func (k Kind) String() string {
	words := [...]string{"install", "inspection", "failure", "service", "replacement", "retire"}
	if int(k) >= len(words) {
		return "unknown"
	}
	return words[k]
}

// Unrecorded is the value of [Event.Found] where the log does not say.
const Unrecorded = -1

// Event is one thing that happened to one asset.
type Event struct {
	// Time is in the log's time unit. Only differences have a meaning.
	Time float64
	// Found counts the defects that an inspection found and put right, or is
	// [Unrecorded].
	Found int32
	// Mode is 1 plus the failure's index in [Cohort.Modes], or 0 for none.
	Mode uint16
	// Grade is the condition seen, from 1 (best) upward, or 0 for none.
	Grade uint8
	Kind  Kind
}

// Period is a number of failures known only to lie in (Start, End].
type Period struct {
	Start, End float64
	Failures   int
}

// History is the record of one asset, or of one component of it.
type History struct {
	Asset string
	// Start and End bound the time for which the asset was watched. Events
	// before Start only tell its age and state then: the record of that time
	// may be incomplete.
	Start, End float64
	// Retired reports that the asset left observation at End.
	Retired bool
	// Events are in order of time, then of kind. The asset's age is unknown
	// until the first that renews it. A replacement at the instant of a failure
	// is kept: it says that the failure renewed the unit.
	Events []Event
	// Periods come from a source of counts, in order of time.
	Periods []Period
	// Covariates line up with [Cohort.Covariates]; NaN is missing.
	Covariates []float64
	// EndDate is the calendar time of End; zero where the log has no dates.
	EndDate time.Time
	// UnitsPerDay turns a span after End into calendar days: a constant for a
	// dated log, recent usage for a meter, and 0 where the log has no dates.
	UnitsPerDay float64
}

// Lifetime is a row of a table of lives: Count units, first watched at age
// Entry, whose lives ended in (Lower, Upper]. Lower equals Upper for an exact
// failure, and Upper is +Inf for units still running.
type Lifetime struct {
	// Asset is empty where the table names none.
	Asset               string
	Lower, Upper, Entry float64
	Count               float64
	// Mode and Covariates are as in [Event] and [History].
	Mode       uint16
	Covariates []float64
}

// Average is the mean of the N values that a log recorded.
type Average struct {
	Mean float64
	N    int
}

// Averages holds the mean of a column for each kind of work.
type Averages struct {
	Failure, Replacement, Service Average
	// Inspection is over inspections that found nothing, and Find is what each
	// defect found added to that.
	Inspection, Find Average
}

// Cohort is the assets that are fitted together.
type Cohort struct {
	// Name is "class", "class/component" or "all".
	Name, Class, Component string
	// Histories are in order of asset.
	Histories []History
	Lifetimes []Lifetime
	// Resolution is the step to which times were cut, in time units: one day
	// for a log of dates, and 0 where times are exact.
	Resolution float64
	// Modes, Grades and Covariates name the numbered values in the records.
	// Grades[0] is grade 1; it is empty where grades are plain numbers.
	Modes, Grades, Covariates []string
	// Cost and Downtime summarise those columns. Downtime is in time units.
	Cost, Downtime Averages
	// RepairTimes are the downtimes of the failures that record one.
	RepairTimes []float64
}

// Tally accounts for every row: Read = Used + Ignored + Rejected.
type Tally struct {
	Read, Used, Ignored, Rejected int64
}

// SourceTally is the account of one configured source.
type SourceTally struct {
	// Source names the source, without any password.
	Source string
	Tally
}

// Log is everything that the sources held.
type Log struct {
	// Cohorts are in order of name.
	Cohorts []Cohort
	Issues  []Issue
	Tally
	Sources []SourceTally
	// AsOf is the moment that the log describes; zero where it has no dates.
	AsOf time.Time
}
