package config

// LifeRule holds the settings of the life family's estimation.
type LifeRule struct{}
