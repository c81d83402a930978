package config

// LifeRule holds the settings of the life family's estimation.
type LifeRule struct {
	// Distribution names the law of a life; empty or auto tries those that the
	// data could support.
	Distribution string `yaml:"distribution"`
	// CovariateEffect is how a source's covariates act. Default accelerated_time.
	CovariateEffect string `yaml:"covariate_effect" check:"oneof=accelerated_time|proportional_hazards|none"`
	// Sampling declares the rule that stopped a test.
	Sampling Sampling `yaml:"sampling"`
}

// Sampling is how the end of observation was decided, before it began.
type Sampling struct {
	// Scheme is empty to let the log say, and none for no unbiased estimates.
	Scheme string `yaml:"scheme" check:"oneof=fixed_exposure|failure_stopped|hybrid|none"`
	// Failures and Exposure are the limits at which the test was to stop. Exposure is
	// the running time of all the units together.
	Failures int     `yaml:"failures" check:"positive"`
	Exposure float64 `yaml:"exposure" check:"positive"`
}
