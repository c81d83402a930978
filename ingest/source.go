package ingest

import "errors"

// ErrOptions marks an error that a change to the [Options] would mend, such as
// a missing column or dates that need a date_format.
var ErrOptions = errors.New("ingest: wrong options")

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
	// AgeBy is what ages a dated log's assets. Default: the calendar where
	// TimeUnit is a unit of it, and otherwise the meter.
	AgeBy AgeBy `yaml:"age_by,omitempty" check:"oneof=calendar|meter"`
	// MaxRejected is the share of rows that may be refused. Default 0.05.
	MaxRejected *float64 `yaml:"max_rejected" check:"probability"`
	// Unregistered is what becomes of rows whose asset is in no register, where
	// there is one. By default rows that give their own class are kept, and the
	// others refused.
	Unregistered Unregistered `yaml:"unregistered,omitempty" check:"oneof=refuse|ignore|keep"`
	// FollowUpWithin is the longest time, in time units, from an inspection to
	// a follow-up order that counts as its find. Default: no limit.
	FollowUpWithin float64 `yaml:"follow_up_within,omitempty" check:"positive"`
	// RetireAfter is how long, in time units, an asset of a dated log may go
	// without a row before it is taken to have left at its last. Default: for ever.
	RetireAfter float64 `yaml:"retire_after,omitempty" check:"positive"`
	// MemoryLimit is a size such as 500MB. Past it, [Open] keeps events on
	// disk. Default 2GB.
	MemoryLimit string `yaml:"memory_limit,omitempty"`
	// Dir is the folder that relative paths start from.
	Dir string `yaml:"-"`
	// AllowEmpty lets a source have no rows. That is otherwise an error, since a
	// failed export beside a register looks like a fleet that never fails.
	AllowEmpty bool `yaml:"-"`
}

// AgeBy is a measure of age.
type AgeBy string

// The measures of age.
const (
	AgeByCalendar AgeBy = "calendar"
	AgeByMeter    AgeBy = "meter"
)

// Unregistered is a rule for the rows of assets that are in no register.
type Unregistered string

// The rules for unregistered assets.
const (
	UnregisteredRefuse Unregistered = "refuse"
	UnregisteredIgnore Unregistered = "ignore"
	UnregisteredKeep   Unregistered = "keep"
)

// Shape says what a row of a source is.
type Shape string

// The shapes.
const (
	ShapeEvents    Shape = "events"    // something that happened to an asset
	ShapeAssets    Shape = "assets"    // an asset in a register
	ShapeLifetimes Shape = "lifetimes" // a life, ended or not
	ShapeCounts    Shape = "counts"    // the failures in a period
	ShapeGaps      Shape = "gaps"      // the time since the last failure
	ShapeLooks     Shape = "looks"     // the units found failed at an age
	ShapeWide      Shape = "wide"      // an asset, with a grade under each year or date
)

// Decimal is the mark before a number's fraction.
type Decimal string

// The decimal marks.
const (
	DecimalPoint Decimal = "point"
	DecimalComma Decimal = "comma"
)

// Source is one file, folder, glob, table or query. Conventions that are left
// empty are detected.
type Source struct {
	// Path is a file, folder or glob of CSV, xlsx or Parquet files.
	Path string `yaml:"path,omitempty"`
	// Postgres is a connection string, with one of Table and Query.
	Postgres string `yaml:"postgres,omitempty"`
	Table    string `yaml:"table,omitempty"`
	Query    string `yaml:"query,omitempty"`
	// Sheet names one of a workbook's sheets.
	Sheet string `yaml:"sheet,omitempty"`
	// Shape says what a row is. Default events.
	Shape Shape `yaml:"shape,omitempty" check:"oneof=events|assets|lifetimes|counts|gaps|looks|wide"`

	// Columns gives the source's own name for a column. Several names are a
	// date and a time of day, or the parts of a text.
	Columns PerColumn[[]string] `yaml:"columns,omitempty"`
	// Set gives a column one value in every row.
	Set PerColumn[string] `yaml:"set,omitempty"`
	// Values lists, under each meaning, the source's words for it. The meaning
	// "ignore" leaves a row out.
	Values PerColumn[map[string][]string] `yaml:"values,omitempty"`
	// Patterns give a meaning to free text that Values does not list. The first
	// that matches wins.
	Patterns PerColumn[[]Pattern] `yaml:"patterns,omitempty"`
	// Where keeps only rows that have one of the values in each of these
	// columns of the source, and WhereNot leaves out rows that have any. In a
	// column that is under both, a value under neither refuses its row.
	Where    map[string][]string `yaml:"where,omitempty"`
	WhereNot map[string][]string `yaml:"where_not,omitempty"`
	// GroupBy names columns whose values are added to the class.
	GroupBy []string `yaml:"group_by,omitempty"`
	// Covariates names columns of a register or lifetime table. A column of
	// words becomes an indicator for each word but the first.
	Covariates []string `yaml:"covariates,omitempty"`
	// Grades says how to read the grade column.
	Grades Grades `yaml:"grades,omitempty"`

	// NewAt is the time at which each asset that has no install was new, or
	// first_row.
	NewAt string `yaml:"new_at,omitempty"`
	// Units is the number of units at the start of a table of looks.
	Units int `yaml:"units,omitempty" check:"positive"`
	// DatesOnly drops the time of day.
	DatesOnly bool `yaml:"dates_only,omitempty"`
	// EndOfDay counts the whole of the day on which a register says that an
	// asset failed, retired or was last seen.
	EndOfDay bool `yaml:"end_of_day,omitempty"`
	// MergeFailures counts an asset's failures at one instant as one.
	MergeFailures bool `yaml:"merge_failures,omitempty"`
	// FirstFailureOnly ends an asset's record at its first failure after
	// observed_from, and leaves out the failures before that.
	FirstFailureOnly bool `yaml:"first_failure_only,omitempty"`
	// DowntimeUnit is the unit of the downtime column, from second to year.
	// Default: the time unit, or hour where assets age by meter.
	DowntimeUnit string `yaml:"downtime_unit,omitempty" check:"oneof=second|minute|hour|day|week|month|year"`

	// DateFormat is dmy, mdy, ymd or a picture such as DD/MM/YYYY; or, for bare
	// numbers, excel, excel1904, unix, unix_ms, year or number.
	DateFormat string `yaml:"date_format,omitempty"`
	// Decimal is the mark in numbers that are written as text.
	Decimal Decimal `yaml:"decimal,omitempty" check:"oneof=point|comma"`
	// Separator is one character, or tab.
	Separator string `yaml:"separator,omitempty"`
	// Encoding is a name such as windows-1250.
	Encoding string `yaml:"encoding,omitempty"`
	// HeaderRow is the header's line, from 1.
	HeaderRow int `yaml:"header_row,omitempty" check:"positive"`
}

// PerColumn holds a setting for each column that a source may have.
type PerColumn[T any] struct {
	Asset     T `yaml:"asset,omitempty"`
	Class     T `yaml:"class,omitempty"`
	Component T `yaml:"component,omitempty"`
	Time      T `yaml:"time,omitempty"`

	// Of events.
	Event     T `yaml:"event,omitempty"`
	Found     T `yaml:"found,omitempty"`
	Grade     T `yaml:"grade,omitempty"`
	Mode      T `yaml:"mode,omitempty"`
	Cost      T `yaml:"cost,omitempty"`
	Downtime  T `yaml:"downtime,omitempty"`
	Restored  T `yaml:"restored,omitempty"`
	Meter     T `yaml:"meter,omitempty"`
	WorkOrder T `yaml:"work_order,omitempty"`

	// Of a register.
	Installed T `yaml:"installed,omitempty"`
	Retired   T `yaml:"retired,omitempty"`
	FirstSeen T `yaml:"first_seen,omitempty"`
	LastSeen  T `yaml:"last_seen,omitempty"`
	FailedOn  T `yaml:"failed_on,omitempty"`

	// Of lifetimes.
	Failed   T `yaml:"failed,omitempty"`
	Censored T `yaml:"censored,omitempty"`
	Entry    T `yaml:"entry,omitempty"`
	Count    T `yaml:"count,omitempty"`
	Lower    T `yaml:"lower,omitempty"`
	Upper    T `yaml:"upper,omitempty"`

	// Of counts and looks.
	Start     T `yaml:"start,omitempty"`
	Failures  T `yaml:"failures,omitempty"`
	Inspected T `yaml:"inspected,omitempty"`
}

// Pattern gives a meaning to the texts that it matches.
type Pattern struct {
	// Match is a regular expression, sought anywhere and in any letter case.
	Match string `yaml:"match" check:"required"`
	Value string `yaml:"value" check:"required"`
}

// Grades turns a column of conditions into grades, of which 1 is the best. At
// most one of Order, Best and Worst, and Bands may be given.
type Grades struct {
	// Order lists words from best to worst.
	Order []string `yaml:"order,omitempty"`
	// Best and Worst are the ends of a scale of whole numbers.
	Best  *int `yaml:"best,omitempty"`
	Worst *int `yaml:"worst,omitempty"`
	// Bands are the cuts of a measurement, from best to worst. A value on a cut
	// goes with the values above it.
	Bands []float64 `yaml:"bands,omitempty"`
	// HighIsGood gives the direction where there is only one cut.
	HighIsGood bool `yaml:"high_is_good,omitempty"`
	// Failed are the values that make their row a failure.
	Failed []string `yaml:"failed,omitempty"`
	// Missing are the values that mean no grade.
	Missing []string `yaml:"missing,omitempty"`
}
