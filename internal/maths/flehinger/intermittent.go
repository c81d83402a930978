package flehinger

import "math"

// Intermittent is a part with exponential lives whose idle and busy spells are
// exponential too. If it fails when busy, the system fails. If it fails when idle,
// the system fails at its next use, unless a check-out finds it first. Either way
// it is renewed. All four rates are for each time unit.
type Intermittent struct {
	// Start is the rate at which idle spells end, and Stop that for busy ones. Both
	// are positive.
	Start, Stop float64
	// IdleFailure and BusyFailure are its failure rates in each state.
	IdleFailure, BusyFailure float64
}

// Outcome holds long-run means for each time unit.
type Outcome struct {
	// Failures are the system's, and Finds are the failed parts that checks remove.
	Failures, Finds float64
	// Dormant is the share of time that the part is idle and failed.
	Dormant float64
}

// CheckOuts returns the long run under checks at an interval, which may be +Inf.
// With idle share p, the chance u of a dormant failure grows from 0 after each
// check by du/dt = IdleFailure·(p − u) − Start·u.
func (p Intermittent) CheckOuts(interval float64) Outcome {
	idle, pace := p.Stop/(p.Start+p.Stop), p.IdleFailure+p.Start
	settled := idle * p.IdleFailure / pace
	finds := -settled * math.Expm1(-pace*interval) / interval
	dormant := max(settled-finds/pace, 0)
	return Outcome{Failures: (1-idle)*p.BusyFailure + p.Start*dormant, Finds: finds, Dormant: dormant}
}
