package config

// ReplacementRule holds the settings of the replacement policies.
type ReplacementRule struct {
	// DiscountRate is the yearly rate at which later costs are discounted.
	DiscountRate float64 `yaml:"discount_rate" check:"fraction"`
	// ReplacementPeriod is the time between the chances to do any work, for the
	// discrete policies.
	ReplacementPeriod float64 `yaml:"replacement_period" check:"positive"`
	// RepairUntil is the age up to which failures are patched. Default: the best.
	RepairUntil *float64 `yaml:"repair_until" check:"nonnegative"`
	// LeadTime is the time that a spare takes to come, and ExpeditedLeadTime the
	// same when it is ordered after a failure. Default LeadTime.
	LeadTime          float64  `yaml:"lead_time" check:"positive"`
	ExpeditedLeadTime *float64 `yaml:"expedited_lead_time" check:"nonnegative"`
}
