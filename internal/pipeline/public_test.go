package pipeline

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/store"
)

func runFile(t *testing.T, path string) *store.Results {
	t.Helper()
	c, err := config.Load(path)
	testenv.Must(t, err)
	c.Store = filepath.Join(t.TempDir(), "pitstop.db")
	out, err := Job{Config: c}.Run(t.Context())
	testenv.Must(t, err)
	for _, n := range out.Results.Notes {
		if n.Kind == "not_analysed" {
			t.Error(n.Message)
		}
	}
	return out.Results
}

func TestEveryPublicConfigurationRuns(t *testing.T) {
	testenv.Data(t)
	paths, _ := filepath.Glob("../../configs/public/*.yaml")
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".yaml"), func(t *testing.T) {
			t.Parallel()
			if r := runFile(t, path); len(r.Recommendations) == 0 || len(r.Fits) == 0 || len(r.Forecasts) == 0 {
				t.Errorf("%d recommendations, %d fits, %d forecasts", len(r.Recommendations), len(r.Fits), len(r.Forecasts))
			}
		})
	}
}

func TestFleetsOfKnownTruthReachTheirLikelihoods(t *testing.T) {
	paths, _ := filepath.Glob(testenv.Data(t, "known-truth", "*", "expected.json"))
	if len(paths) == 0 {
		t.Fatal("no fleets found")
	}
	for _, path := range paths {
		t.Run(filepath.Base(filepath.Dir(path)), func(t *testing.T) {
			var expected map[string]struct {
				LogLikelihood float64 `json:"log_likelihood"`
			}
			text, err := os.ReadFile(path)
			testenv.Must(t, err)
			testenv.Must(t, json.Unmarshal(text, &expected))
			results := runFile(t, filepath.Join(filepath.Dir(path), "pitstop.yaml"))
			for cohort, want := range expected {
				nearest := math.Inf(1)
				for _, f := range results.Fits {
					if f.Cohort == cohort && f.LogLikelihood.Valid {
						nearest = min(nearest, math.Abs(f.LogLikelihood.Value-want.LogLikelihood))
					}
				}
				testenv.Within(t, cohort+": distance to the log-likelihood", nearest, 0, 1e-3)
			}
		})
	}
}
