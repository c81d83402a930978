package umvue

import "math"

// Trials is a record of independent demands that each succeed with chance p.
type Trials struct {
	Successes, Failures int
	// Stop is the count whose limit ended the record. Of a record with several
	// limits, it is the one that was reached.
	Stop Stop
}

// Stop names a count that was limited in advance.
type Stop uint8

// The counts.
const (
	AtTrials Stop = iota
	AtSuccesses
	AtFailures
)

// Success returns the estimate of p.
func (t Trials) Success() float64 { return t.Probability(0, 1) }

// TrialsPerSuccess returns the estimate of 1/p, which exists only for a record that
// stopped at a success.
func (t Trials) TrialsPerSuccess() float64 {
	if t.Stop != AtSuccesses || t.Successes < 1 || t.Failures < 0 {
		return math.NaN()
	}
	return float64(t.Successes+t.Failures) / float64(t.Successes)
}

// Probability returns the chance of exactly so many failures in some further demands;
// with none, p^demands. It is the chance that the record itself began that way, given its
// totals, and so exists only if the record could not have ended within those demands.
func (t Trials) Probability(failures, demands int) float64 {
	good, bad := t.Successes, t.Failures
	reaches := demands <= good+bad
	switch t.Stop { // the last trial's outcome is known, and the others are in random order
	case AtSuccesses:
		good--
		reaches = demands-failures <= good
	case AtFailures:
		bad--
		reaches = failures <= bad
	}
	switch {
	case !reaches || good < 0 || bad < 0 || failures < 0 || failures > demands:
		return math.NaN()
	case failures > bad || demands-failures > good:
		return 0
	}
	return math.Exp(logChoose(float64(good), float64(demands-failures)) + logChoose(float64(bad), float64(failures)) -
		logChoose(float64(good+bad), float64(demands)))
}
