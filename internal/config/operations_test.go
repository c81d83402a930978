package config

import (
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestJobsOverlayTheTopLevel(t *testing.T) {
	c, err := Parse([]byte(`
timeout: 2h
sources: [{path: all.csv}, {path: more.csv}]
defaults: {costs: {failure: 5000, preventive: 800}}
jobs:
  - {name: north, store: north.db, sources: [{path: north.csv}], defaults: {costs: {failure: 9000}}}
  - {name: south, store: south.db, timeout: 5m}
`), "site")
	if err != nil {
		t.Fatal(err)
	}
	north, _ := c.Job("north")
	south, _ := c.Job("south")
	if costs := north.Defaults.Costs; *costs.Failure != 9000 || *costs.Preventive != 800 || len(north.Sources) != 1 ||
		north.Store != filepath.Join("site", "north.db") || north.Timeout != Duration(2*time.Hour) {
		t.Errorf("north is %+v", north)
	}
	if *south.Defaults.Costs.Failure != 5000 || len(south.Sources) != 2 || south.Timeout != Duration(5*time.Minute) {
		t.Errorf("south is %+v", south)
	}
	for _, name := range []string{"", "east"} {
		if _, err := c.Job(name); err == nil || !strings.Contains(err.Error(), "north, south") {
			t.Errorf("job %q: %v", name, err)
		}
	}
}

func TestFaultyJobsAreRefused(t *testing.T) {
	for jobs, want := range map[string]string{
		`[{name: a}, {name: b, store: ./pitstop.db}]`:                                                          "each other's results",
		`[{name: a, store: "postgres://u@db/x"}, {name: b, store: "postgres://v@db:5432/x", schema: pitstop}]`: "each other's results",
		`[{name: a, report: r}, {name: b, store: b.db, report: r}]`:                                            "each other's pages",
		`[{name: a}, {name: a, store: b.db}]`:                                                                  "two jobs are named a",
		`[{store: a.db}]`:                                                                                      `"name"`,
		`[{name: a, stor: a.db}]`:                                                                              `line 1: unknown key "stor"`,
		`[{name: a, jobs: [{name: b}]}]`:                                                                       "jobs of its own",
		`[{name: a, timezone: Mars}]`:                                                                          "job a: timezone",
	} {
		if _, err := Parse([]byte("jobs: "+jobs), "."); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", jobs, err, want)
		}
	}
}
