// Package delaytime holds Christer's (2002) delay-time models of inspection.
//
// A defect appears, can be seen for a while (its delay), and then causes a
// failure unless an inspection has found it. A [Plant] may carry many defects at
// once; a [Component] has one at most, and is renewed when it fails or the defect
// is found. All times are operating times in one unit.
package delaytime

// Rates are long-run numbers of events for each time unit.
type Rates struct {
	// Finds are the defects found and put right at inspections, and Replacements
	// the parts renewed on reaching an age.
	Failures, Finds, Replacements, Inspections float64
}

// Prices are what each event takes, in money or in downtime. Preventive is for a
// find or a replacement.
type Prices struct{ Failure, Preventive, Inspection float64 }

// Total returns the money or downtime for each unit of operating time.
func (r Rates) Total(p Prices) float64 {
	return p.Failure*r.Failures + p.Preventive*(r.Finds+r.Replacements) + p.Inspection*r.Inspections
}

// WithStops turns rates in operating time into rates on the calendar, where each
// event stops the asset for so long. Christer counts only the inspection's stop for
// a plant (4.2 and 4.3), and every stop for a component (4.5).
func (r Rates) WithStops(downtime Prices) Rates {
	running := 1 / (1 + r.Total(downtime))
	return Rates{running * r.Failures, running * r.Finds, running * r.Replacements, running * r.Inspections}
}

// Outlook is what one asset can expect from now to a horizon.
type Outlook struct {
	// Failures and Variance are the mean and variance of the number of failures,
	// and FailureProbability the chance of at least one.
	Failures, Variance, FailureProbability float64
	Finds, Replacements, Inspections       float64
}

// negligible is the share of a sum below which its remaining terms are dropped.
const negligible = 1e-11

// maxInspections bounds every walk through a schedule.
const maxInspections = 100_000
