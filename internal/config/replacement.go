package config

// ReplacementRule holds the settings of the repairable family and of replacement policies.
type ReplacementRule struct{}
