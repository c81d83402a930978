package config

// RepairRule holds the settings of the repairable family.
type RepairRule struct {
	// Process names the one variant to fit. By default, all that the log supports.
	Process string `yaml:"process" check:"oneof=auto|homogeneous|power_law|log_linear|kijima_1|kijima_2|service_age|service_hazard|shock"`
	// ServiceEffects are the shares of age that the first, second and later services
	// after an overhaul remove, where they are known.
	ServiceEffects []float64 `yaml:"service_effects" check:"probability"`
	// ServiceFactors are what those services multiply the failure rate by.
	ServiceFactors []float64 `yaml:"service_factors" check:"positive"`
	// MaxServices is the most services between two overhauls. By default it is the
	// length of those lists, or else 12.
	MaxServices int `yaml:"max_services" check:"min=1,max=100"`
}
