// Package familytest holds what the tests of the families share.
package familytest

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/advice"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/pipeline"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/store"
)

// Advise advises on a cohort under a rule, written as YAML on one line.
func Advise(t testing.TB, c *ingest.Cohort, rule string) (*store.Results, *family.Advised) {
	t.Helper()
	cfg, err := config.Parse([]byte("defaults: {"+rule+"}"), ".")
	if err != nil {
		t.Fatal(err)
	}
	return advice.Fit(c, pipeline.Settings(cfg)).Advise(&advice.Guide{})
}

// Run runs a configuration file of public data into a store of its own.
func Run(t *testing.T, path string) *store.Results {
	t.Helper()
	testenv.Data(t)
	cfg, err := config.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	cfg.Store = filepath.Join(t.TempDir(), "pitstop.db")
	out, err := pipeline.Job{Config: cfg}.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return out.Results
}

// Find returns the first row that matches, and stops the test if none does.
func Find[Row any](t testing.TB, rows []Row, matches func(Row) bool) Row {
	t.Helper()
	i := slices.IndexFunc(rows, matches)
	if i < 0 {
		t.Fatalf("no such row among %+v", rows)
	}
	return rows[i]
}

// CheckFit holds a variant's log-likelihood, and its estimates in order, to known values.
func CheckFit(t *testing.T, r *store.Results, variant string, logLikelihood float64, estimates ...float64) {
	t.Helper()
	fit := Find(t, r.Fits, func(f store.Fit) bool { return f.Variant == variant })
	testenv.Within(t, variant+" log-likelihood", fit.LogLikelihood.Value, logLikelihood, 1e-4)
	rows := slices.DeleteFunc(slices.Clone(r.Parameters), func(p store.Parameter) bool { return p.Variant != variant || p.Estimator != "mle" })
	if len(rows) != len(estimates) {
		t.Fatalf("%s has %d estimates, want %d", variant, len(rows), len(estimates))
	}
	for i, p := range rows {
		testenv.Close(t, variant+" "+p.Name, p.Estimate.Value, estimates[i], 1e-5)
	}
}
