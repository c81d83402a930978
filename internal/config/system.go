package config

// System composes fitted cohorts or named assets.
type System struct {
	Name string `yaml:"name" check:"required"`
}

func validateSystems([]System) error { return nil }
