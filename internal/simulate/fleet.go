package simulate

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/database"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Kinds returns every kind of cohort, by name.
func Kinds() map[string]Kind {
	return map[string]Kind{
		"life": Life, "memoryless": Memoryless, "sparse": Sparse, "unlisted": Unlisted, "repairable": Repairable,
		"degradation": Degradation, "hidden": Hidden, "plant": Plant, "component": Component,
		"weibull_plant": WeibullPlant, "weibull_component": WeibullComponent,
	}
}

// Fleet describes a simulated log. Each cohort's draws follow from the seed and
// its name alone.
type Fleet struct {
	// Kinds are keys of [Kinds], and Cohorts is how many there are of each.
	Kinds   []string
	Cohorts int
	// Assets, if positive, replaces each kind's own number.
	Assets int
	// Days is the length of the record. Default [Days].
	Days float64
	Seed uint64
}

// Sample is one cohort of a fleet.
type Sample struct {
	Cohort
	Name string
	// Events holds each asset's.
	Events [][]ingest.Event
}

func (f Fleet) days() float64 { return cmp.Or(f.Days, Days) }

// All yields the cohorts, one at a time.
func (f Fleet) All() iter.Seq[Sample] { return f.all(true) }

func (f Fleet) all(withEvents bool) iter.Seq[Sample] {
	return func(yield func(Sample) bool) {
		kinds := Kinds()
		for _, kind := range f.Kinds {
			for i := range f.Cohorts {
				s := Sample{Name: fmt.Sprintf("%s-%0*d", kind, len(strconv.Itoa(f.Cohorts)), i+1)}
				rng := numeric.Seeded(fmt.Sprint(f.Seed, "/", kind, "/", i))
				s.Cohort = kinds[kind](rng)
				s.Assets = cmp.Or(f.Assets, s.Assets)
				for a := 0; a < s.Assets && withEvents; a++ {
					s.Events = append(s.Events, s.Asset(rng, f.days()))
				}
				if !yield(s) {
					return
				}
			}
		}
	}
}

func (s *Sample) assetName(i int) string {
	return fmt.Sprintf("%s/%0*d", s.Name, len(strconv.Itoa(s.Assets)), i+1)
}

// Records returns the cohort as a reader of its log would, up to a day.
func (s *Sample) Records(until float64) ingest.Cohort {
	c := ingest.Cohort{Name: s.Name, Class: s.Name}
	for i, events := range s.Events {
		if events = inOrder(slices.Clone(events), until); len(events) > 0 {
			c.Histories = append(c.Histories, ingest.History{Asset: s.assetName(i), Events: events,
				Start: events[0].Time, End: until, EndDate: date(until), UnitsPerDay: 1})
		}
	}
	return c
}

// date returns the time of a day of the record, to the second.
func date(day float64) time.Time {
	first := time.Date(2021, time.January, 1, 0, 0, 0, 0, time.UTC)
	return time.Unix(first.Unix()+int64(math.Round(day*86400)), 0).UTC()
}

// Log returns the fleet's events, in the columns of a log.
func (f Fleet) Log() database.Rows {
	columns := []database.Column{{Name: "asset", Type: database.Text}, {Name: "class", Type: database.Text}, {Name: "time", Type: database.Time},
		{Name: "event", Type: database.Text}, {Name: "found", Type: database.Integer}, {Name: "grade", Type: database.Integer}}
	return database.Rows{Columns: columns, All: func(yield func([]any, error) bool) {
		row := make([]any, len(columns))
		for s := range f.All() {
			for i, events := range s.Events {
				row[0], row[1] = s.assetName(i), s.Name
				for _, e := range events {
					row[2], row[3], row[4], row[5] = date(e.Time), e.Kind.String(), nil, nil
					if e.Found != ingest.Unrecorded {
						row[4] = int64(e.Found)
					}
					if e.Grade > 0 {
						row[5] = int64(e.Grade)
					}
					if !yield(row, nil) {
						return
					}
				}
			}
		}
	}}
}

// Truth returns the true parameters, a row each.
func (f Fleet) Truth() database.Rows {
	columns := []database.Column{{Name: "cohort", Type: database.Text}, {Name: "model", Type: database.Text},
		{Name: "name", Type: database.Text}, {Name: "value", Type: database.Real}}
	return database.Rows{Columns: columns, All: func(yield func([]any, error) bool) {
		for s := range f.all(false) {
			for _, name := range slices.Sorted(maps.Keys(s.Truth)) {
				if !yield([]any{s.Name, s.Model, name, s.Truth[name]}, nil) {
					return
				}
			}
		}
	}}
}

// Config returns a configuration that reads the log at a path. Unless pinned is
// set, it leaves each cohort's family to be chosen.
func (f Fleet) Config(log string, pinned bool) string {
	var b strings.Builder
	fmt.Fprintf(&b, "# A simulated fleet, made by pitstop simulate. No real equipment is behind it.\n"+
		"time_unit: day\nas_of: %s\nsources:\n  - path: %s\ncohorts:\n", date(f.days()).Format(time.DateOnly), log)
	for s := range f.all(false) {
		fmt.Fprintf(&b, "  - match: {class: %s}\n    costs: {failure: %g, preventive: %g, inspection: %g",
			s.Name, s.Costs.Failure, s.Costs.Preventive, s.Costs.Inspection)
		if s.Costs.Downtime > 0 {
			fmt.Fprintf(&b, ", downtime: %g", s.Costs.Downtime)
		}
		b.WriteString("}\n")
		if pinned {
			fmt.Fprintf(&b, "    model: %s\n", s.Model)
		}
		for _, line := range s.Settings {
			fmt.Fprintf(&b, "    %s\n", line)
		}
	}
	return b.String()
}
