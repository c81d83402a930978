package delayfit

// The helpers that the tests of both packages use.
var (
	LookAt    = look
	FailureAt = failure
	RenewalAt = renewal
	Watched   = watched
)
