package config

// ConditionRule holds the settings of the degradation and hidden-failure families.
type ConditionRule struct {
	// FailedGrade is the name or number of the best grade that counts as a failure.
	FailedGrade string `yaml:"failed_grade"`
	// Recovery lets a unit get one grade better by itself, and Skips lets it jump
	// to any worse grade.
	Recovery *bool `yaml:"recovery"`
	Skips    *bool `yaml:"skips"`
	// Transitions, if set, are the only jumps, written "1 to 2" or "3 to failed".
	Transitions []string `yaml:"transitions"`
	// Misgrading allows for inspections that report a neighbouring grade.
	Misgrading *bool `yaml:"misgrading"`

	// IdleTime and UseTime are the mean spells of a part that is used now and then.
	IdleTime float64 `yaml:"idle_time" check:"positive"`
	UseTime  float64 `yaml:"use_time" check:"positive"`
}
