package config

// ConditionRule holds the settings of the degradation and hidden-failure families.
type ConditionRule struct{}
