package config

// Operations holds the settings of unattended and distributed running.
type Operations struct{}
