package config

// GrowthRule holds the settings of the growth family.
type GrowthRule struct {
	// GrowthCurve names the one variant to fit, or is all. By default the usual few.
	GrowthCurve string `yaml:"growth_curve" check:"oneof=auto|all|no_growth|goel_okumoto|delayed_s|inflection_s|logarithmic_poisson|two_class|testing_domain|testing_effort|introduced_exponential|introduced_delayed_s|jelinski_moranda|moranda"`
	// Warranty is the time after release in which failures are paid for. By default
	// it is ten times the testing so far.
	Warranty float64 `yaml:"warranty" check:"positive"`
	// FixesAfterRelease says whether faults go on being removed. Default true.
	FixesAfterRelease *bool `yaml:"fixes_after_release"`
}
