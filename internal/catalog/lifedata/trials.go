package lifedata

import "math"

// trials is a record of independent demands that each succeed with chance p.
type trials struct {
	successes, failures int
	// stop is the count whose limit ended the record. Of a record with several
	// limits, it is the one that was reached.
	stop string
}

// The counts that can stop a record, besides "trials".
const (
	atSuccesses = "successes"
	atFailures  = "failures"
)

// success returns the estimate of p.
func (t trials) success() float64 { return t.probability(0, 1) }

// trialsPerSuccess returns the estimate of 1/p, which exists only for a record that
// stopped at a success.
func (t trials) trialsPerSuccess() float64 {
	if t.stop != atSuccesses || t.successes < 1 || t.failures < 0 {
		return math.NaN()
	}
	return float64(t.successes+t.failures) / float64(t.successes)
}

// probability returns the chance of exactly so many failures in some further demands;
// with none, p^demands. It is the chance that the record itself began that way, given its
// totals, and so exists only if the record could not have ended within those demands.
func (t trials) probability(failures, demands int) float64 {
	good, bad := t.successes, t.failures
	reaches := demands <= good+bad
	switch t.stop { // the last trial's outcome is known, and the others are in random order
	case atSuccesses:
		good--
		reaches = demands-failures <= good
	case atFailures:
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
