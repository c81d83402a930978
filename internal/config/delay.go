package config

// DelayRule holds the settings of the delay-time families.
type DelayRule struct{}
