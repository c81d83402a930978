package ingest

// Options says where a log is and how to read it. The YAML keys are those of
// the configuration file.
type Options struct {
	Sources []Source `yaml:"sources"`
	// TimeUnit is hour, day, week, year, or any label for a meter. Default day.
	TimeUnit string `yaml:"time_unit"`
	// AsOf is a date, a timestamp or a number; later rows are left out.
	// Default: the log's last time.
	AsOf string `yaml:"as_of"`
	// ObservedFrom is when the record of failures becomes complete.
	ObservedFrom string `yaml:"observed_from"`
	// Timezone is the zone of times that give none. Default UTC.
	Timezone string `yaml:"timezone"`
	// MaxRejected is the share of rows that may be refused. Default 0.05.
	MaxRejected *float64 `yaml:"max_rejected" check:"probability"`
	// Dir is the folder that relative paths start from.
	Dir string `yaml:"-"`
}

// Source is one file, folder, glob, table or query.
type Source struct {
	Path string `yaml:"path"`
}
