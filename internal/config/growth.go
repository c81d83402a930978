package config

// GrowthRule holds the settings of the growth family.
type GrowthRule struct{}
