package ingest

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/cell"
	"github.com/pitstop-reliability/pitstop/internal/tabular"
)

// The limits of a log.
const (
	maxCohorts   = 100_000
	maxHistories = 50_000_000
	maxGrades    = 100
	maxModes     = math.MaxUint16
	maxLevels    = 50   // words in one cohort's covariate
	maxName      = 1000 // bytes in the name of an asset, class, component or mode
	maxCount     = 1e9  // defects or failures in one row
	maxMagnitude = 1e100
	maxIssues    = 1000 // listed for one kind and source
)

// atFirstRow is the time that stands for new_at: first_row.
const atFirstRow = -math.MaxFloat64

// optionsError is an error that matches ErrOptions.
type optionsError struct{ error }

func (optionsError) Is(target error) bool { return target == ErrOptions }

func (e optionsError) Unwrap() error { return e.error }

func optionsErrorf(format string, args ...any) error {
	return optionsError{fmt.Errorf(format, args...)}
}

// check does for a Go program what the check tags do for a configuration file.
func (o *Options) check() error {
	switch {
	case len(o.Sources) == 0:
		return optionsErrorf("there are no sources to read")
	case !slices.Contains([]AgeBy{"", AgeByCalendar, AgeByMeter}, o.AgeBy):
		return optionsErrorf("age_by must be calendar or meter, not %q", o.AgeBy)
	case !slices.Contains([]Unregistered{"", UnregisteredRefuse, UnregisteredIgnore, UnregisteredKeep}, o.Unregistered):
		return optionsErrorf("unregistered must be refuse, ignore or keep, not %q", o.Unregistered)
	case o.MaxRejected != nil && !(*o.MaxRejected >= 0 && *o.MaxRejected <= 1):
		return optionsErrorf("max_rejected must be from 0 to 1, not %v", *o.MaxRejected)
	case !(o.FollowUpWithin >= 0 && o.RetireAfter >= 0):
		return optionsErrorf("follow_up_within and retire_after must be above 0")
	}
	return nil
}

// source is a Source that has been checked, and what has been read from it.
type source struct {
	Source
	*reader
	index   int
	name    string
	shape   shape
	spec    tabular.Spec
	files   []tabular.Spec
	format  *cell.TimeFormat
	decimal cell.Decimal
	newAt   float64 // or NaN
	grades  gradeScale
	rules   [roles]wordRules

	filtered  int64 // rows left out by where, where_not, or as totals and headers
	unwanted  int64 // rows left out by where, where_not, or the meaning ignore
	malformed int64
	unmapped  map[string]int // event words, with their frequency
	periods   []periodRow
	looks     []look
	elapsed   map[int32]float64 // the sum of each unit's gaps
}

func (r *reader) newSource(index int) (*source, error) {
	o := r.options.Sources[index]
	s := &source{Source: o, reader: r, index: index, newAt: math.NaN(), unmapped: map[string]int{}, elapsed: map[int32]float64{}}
	s.spec = tabular.Spec{
		Path: o.Path, Postgres: o.Postgres, Table: o.Table, Query: o.Query,
		Sheet: o.Sheet, Separator: o.Separator, Encoding: o.Encoding, HeaderRow: o.HeaderRow,
	}
	s.name = s.spec.Name()
	if o.Path != "" && !filepath.IsAbs(o.Path) {
		s.spec.Path = filepath.Join(r.options.Dir, o.Path)
	}
	for _, check := range []func() error{s.checkPlace, s.checkShape, s.checkConventions, s.checkColumns, s.checkFilters} {
		if err := check(); err != nil {
			return nil, optionsErrorf("source %d (%s): %w", index+1, s.name, err)
		}
	}
	return s, nil
}

func (s *source) checkPlace() error {
	switch {
	case (s.Path == "") == (s.Postgres == ""):
		return errors.New("give one of path and postgres")
	case s.Postgres != "" && (s.Table == "") == (s.Query == ""):
		return errors.New("postgres needs one of table and query")
	case s.Path != "" && s.Table+s.Query != "":
		return errors.New("table and query go with postgres, not with path")
	case strings.Contains(s.Path, "://"):
		return errors.New("path is a local file, folder or glob; give a database as postgres")
	}
	return nil
}

func (s *source) checkShape() (err error) {
	var ok bool
	if s.shape, ok = shapeNamed(s.Shape); !ok {
		return fmt.Errorf("there is no shape %q", s.Shape)
	}
	if s.grades, err = newGradeScale(s.Grades); err != nil {
		return fmt.Errorf("grades: %w", err)
	}
	keys := []struct {
		name   string
		given  bool
		shapes []Shape
	}{
		{"covariates", s.Covariates != nil, []Shape{ShapeAssets, ShapeLifetimes}},
		{"grades", s.grades.names != nil || s.Grades.Failed != nil || s.Grades.Missing != nil, []Shape{ShapeEvents, ShapeWide}},
		{"units", s.Units != 0, []Shape{ShapeLooks}},
		{"end_of_day", s.EndOfDay, []Shape{ShapeAssets}},
		{"merge_failures", s.MergeFailures, []Shape{ShapeEvents, ShapeGaps}},
		{"first_failure_only", s.FirstFailureOnly, []Shape{ShapeEvents, ShapeWide}},
		{"new_at", s.NewAt != "", []Shape{ShapeEvents, ShapeAssets, ShapeCounts, ShapeWide}},
	}
	for _, key := range keys {
		if key.given && !slices.Contains(key.shapes, s.shape.name) {
			return fmt.Errorf("%s does not apply to the shape %s, only to %s", key.name, s.shape.name, key.shapes)
		}
	}
	return nil
}

func (s *source) checkConventions() (err error) {
	if s.Units < 0 || s.HeaderRow < 0 {
		return errors.New("units and header_row must be above 0")
	}
	if s.DateFormat != "" {
		format, ok := cell.ParseTimeFormat(s.DateFormat)
		if !ok {
			return fmt.Errorf("date_format must be dmy, mdy, ymd, excel, excel1904, unix, unix_ms, year or number, not %q", s.DateFormat)
		}
		s.format = &format
	}
	switch s.Decimal {
	case "":
	case DecimalPoint:
		s.decimal = cell.Point
	case DecimalComma:
		s.decimal = cell.Comma
	default:
		return fmt.Errorf("decimal must be point or comma, not %q", s.Decimal)
	}
	if s.DowntimeUnit != "" && cell.UnitSeconds(s.DowntimeUnit) == 0 {
		return fmt.Errorf("downtime_unit must be a unit such as hour, not %q", s.DowntimeUnit)
	}
	if s.NewAt == "first_row" {
		s.newAt = atFirstRow
		return nil
	}
	s.newAt, err = s.clock.parse("new_at", s.NewAt, math.NaN())
	return err
}

func (s *source) checkColumns() (err error) {
	columns, set, values, patterns := s.Columns.byRole(), s.Set.byRole(), s.Values.byRole(), s.Patterns.byRole()
	for r := range roles {
		mapped := values[r] != nil || patterns[r] != nil
		switch {
		case !s.shape.has(r) && (columns[r] != nil || set[r] != "" || mapped):
			return fmt.Errorf("the shape %s has no column %s; set the right shape", s.shape.name, r)
		case columns[r] != nil && set[r] != "":
			return fmt.Errorf("%s is under both columns and set", r)
		case len(columns[r]) > r.mostParts():
			return fmt.Errorf("columns: %s takes at most %d of the source's columns", r, r.mostParts())
		case r == colEvent && set[r] != "" && !mapped && eventCode(set[r]) < 0:
			return fmt.Errorf("set: %q is not an event; the events are %s", set[r], eventWords)
		case mapped && !r.holdsWords():
			return fmt.Errorf("values and patterns do not apply to %s", r)
		}
		if s.rules[r], err = newWordRules(r, values[r], patterns[r]); err != nil {
			return err
		}
		if s.shape.has(r) {
			s.spec.Expect = slices.Concat(s.spec.Expect, columns[r], []string{r.String()}, s.shape.aliases[r])
		}
	}
	s.spec.Expect = slices.Concat(s.spec.Expect, s.GroupBy, s.Covariates, slices.Collect(maps.Keys(s.Where)))
	return nil
}

var sizePattern = regexp.MustCompile(`(?i)^(\d+(?:\.\d+)?) ?([kmgt])(i?b)?$`)

// memoryLimit returns the limit in bytes.
func memoryLimit(text string) (float64, error) {
	if text == "" {
		return 2 << 30, nil
	}
	m := sizePattern.FindStringSubmatch(text)
	if m == nil {
		return 0, optionsErrorf("memory_limit must be a size such as 500MB or 4GB, not %q", text)
	}
	size, err := strconv.ParseFloat(m[1], 64)
	return size * math.Pow(1024, float64(strings.Index(" kmgt", strings.ToLower(m[2])))), err
}
