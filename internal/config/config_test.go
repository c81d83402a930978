package config

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"
)

func TestFaultsNameTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"store: a.db\nhorizon: [30]":                         `line 2: unknown key "horizon"; the nearest is "horizons"`,
		"cohorts:\n  - match: {}\n    costs: {failur: 1}":    `line 3: unknown key "failur"; the nearest is "failure"`,
		"defaults: {costs: {failure: -1}}":                   "line 1: failure must be 0 or more, not -1",
		"defaults: {costs: {failure: .nan}}":                 "must be a number",
		"horizons: 30":                                       "horizons must be a list",
		"horizons: [30, 0]":                                  "horizons must be above 0",
		"keep_runs: 1.5":                                     "whole number",
		"confidence: 90":                                     "at most 0.999",
		"defaults: {objective: money}":                       "one of cost, downtime",
		"defaults: {priors: {shape: {low: 1}}}":              `needs the key "high"`,
		"defaults: {min_interval: 9, max_interval: 3}":       "min_interval is above max_interval",
		"store: a\nstore: b":                                 "line 2",
		"store: ${PITSTOP_NOT_SET}":                          "line 1: the environment variable ${PITSTOP_NOT_SET} is not set",
		"timezone: Mars/Olympus":                             "not a known zone",
		"keep_runs: postgres://me:hunter2@localhost/results": "me:xxxxx@",
		"store: [": "line 1",
	} {
		_, err := Parse([]byte(text), "")
		if usage := (*Error)(nil); !errors.As(err, &usage) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", text, err, want)
		}
	}
}

func TestVariablesAreValuesAndPathsFollowTheFile(t *testing.T) {
	t.Setenv("NAME", "a: {b}.db")
	t.Setenv("RUNS", "12")
	c, err := Parse([]byte("store: ${NAME}\nkeep_runs: ${RUNS}"), "site")
	if err != nil || c.Store != filepath.Join("site", "a: {b}.db") || c.KeepRuns != 12 {
		t.Errorf("%+v, %v", c, err)
	}
}

func TestAUnitOfTheCalendarHasOneSpelling(t *testing.T) {
	for given, want := range map[string]string{"Days": "day", "hours": "hour", "''": "day", "Cycles": "Cycles"} {
		if c, err := Parse([]byte("time_unit: "+given), ""); err != nil || c.TimeUnit != want {
			t.Errorf("%s: %+v, %v", given, c, err)
		}
	}
}

func TestLaterRulesWinKeyByKey(t *testing.T) {
	c, err := Parse([]byte(`
defaults: {costs: {failure: 5, inspection: 2}, fixed: {shape: 2}}
cohorts:
  - {match: {class: "p*p"}, costs: {inspection: 0}, fixed: {scale: 9}, max_interval: 50}
  - {match: {class: pump, component: "seal?/*"}, max_interval: 20}`), "")
	if err != nil {
		t.Fatal(err)
	}
	if r := c.RuleFor("pump", "seal1/a"); *r.Costs.Failure != 5 || *r.Costs.Inspection != 0 || len(r.Fixed) != 2 || r.MaxInterval != 20 {
		t.Errorf("pump: %+v", r)
	}
	if r := c.RuleFor("pumps", ""); *r.Costs.Inspection != 2 || len(r.Fixed) != 1 || r.MaxInterval != 0 {
		t.Errorf("pumps: %+v", r)
	}
}

func TestRulesMatchInAnyCase(t *testing.T) {
	if !(Match{Class: "pump", Component: "Seal*"}).Matches("PUMP", "seal 1") || (Match{Class: "pump"}).Matches("PUMPS", "") {
		t.Error("a rule must match a class however an export spells it, and no other")
	}
}

func TestHashLeavesOutPasswords(t *testing.T) {
	hash := func(source string) string {
		c, err := Parse([]byte("sources: [{table: log, postgres: '"+source+"'}]"), "")
		if err != nil {
			t.Fatal(err)
		}
		return c.Hash()
	}
	if hash("postgres://me:one@db/a") != hash("postgres://me:t@w/o@db/a") || hash("postgres://me:one@db/a") == hash("postgres://me:one@db/b") {
		t.Error("the hash must follow the database, and not the password")
	}
}

func FuzzParse(f *testing.F) {
	f.Add("sources: [{path: a.csv, columns: {time: [a, b]}, where: {x: y}, values: {event: {failure: [a]}}}]")
	f.Add("defaults: &d {costs: {failure: 1}, priors: {shape: {low: 1, high: 2}}}\ncohorts: [{<<: *d, match: {class: 'a*'}}]")
	f.Add("systems: &s [{name: a, series: *s}]")
	f.Fuzz(func(t *testing.T, text string) {
		c, err := Parse([]byte(text), "")
		if usage := (*Error)(nil); err != nil && !errors.As(err, &usage) {
			t.Errorf("%v is not marked as the configuration's fault", err)
		}
		if err == nil && (c.Hash() == "" || c.RuleFor("a", "b").Hash() == "") {
			t.Error("a configuration that parses must have a hash")
		}
	})
}
