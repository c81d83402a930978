package bench

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/estimate/lifefit"
	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/family/gradefamily"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/store"
)

const million = 1_000_000

// writeLives simulates Weibull lives, each watched for a random time so that about
// half are censored, and writes them to lives.csv in a new folder.
func writeLives(t *testing.T, n int) (lives []estimate.Life, path string) {
	rng, text := numeric.Seeded("lives"), []byte("time,failed\n")
	for range n {
		age, watched := 1000*math.Pow(rng.ExpFloat64(), 1/1.8), 1800*rng.Float64()
		life, failed := estimate.Failure(age), 1
		if watched < age {
			life, failed = estimate.Survivor(watched), 0
		}
		lives, text = append(lives, life), fmt.Appendf(text, "%v,%d\n", life.Lower, failed)
	}
	path = filepath.Join(t.TempDir(), "lives.csv")
	testenv.Must(t, os.WriteFile(path, text, 0o600))
	return lives, path
}

// raceSurvreg fits samples of a size, with standard errors, here and in R.
func raceSurvreg(t *testing.T, samples, size int, target float64) {
	testenv.Long(t)
	lives, path := writeLives(t, samples*size)
	_, r := runR(t, "weibull.R", path, strconv.Itoa(size), "2")
	fits := make([]lifefit.Fit, samples)
	seconds := onOneCore(5, func() {
		for i := range fits {
			sample, err := lifefit.NewSample(lifefit.Data{Lives: lives[i*size : (i+1)*size]})
			testenv.Must(t, err)
			fits[i] = sample.Fit(lifefit.Weibull, estimate.Options{Wald: true})
		}
	})
	for i, fit := range fits {
		want := r[1+4*i:]
		testenv.Close(t, "shape", fit.Parameters[0].Estimate, want[0], 1e-6)
		testenv.Close(t, "scale", fit.Parameters[1].Estimate, want[1], 1e-6)
		testenv.Close(t, "log-likelihood", fit.LogLikelihood, want[2], 1e-9)
		testenv.Close(t, "standard error of the shape", fit.Parameters[0].StdError, want[3], 1e-4)
	}
	t.Logf("pitstop %.3g s, survreg %.3g s", seconds, r[0])
	atLeast(t, "times as fast", r[0]/seconds, target)
}

func TestWeibullOfAMillionRows(t *testing.T) { raceSurvreg(t, 1, million, 40) }

func TestAThousandSmallWeibulls(t *testing.T) { raceSurvreg(t, 1000, 200, 30) }

func TestMarkovFit(t *testing.T) {
	testenv.Long(t)
	_, r := runR(t, "markov.R", testenv.Data(t, "msm-cav", "cav.csv"))
	c, err := config.Load("../../configs/public/msm-cav.yaml")
	testenv.Must(t, err)
	log, err := ingest.Read(t.Context(), c.Options)
	testenv.Must(t, err)
	var study family.Study
	seconds := onOneCore(5, func() {
		study, err = gradefamily.Families()[0].Study(&family.Cohort{Cohort: &log.Cohorts[0], Rule: c.Defaults, Confidence: c.Confidence})
		testenv.Must(t, err)
	})
	fit := study.Fitted().Candidates[0]
	testenv.Within(t, "log-likelihood", fit.LogLikelihood, r[1], 1e-3)
	for i, want := range r[2:] { // msm stops a little short of the peak
		p := fit.Parameters[i]
		testenv.Within(t, p.Name, p.Estimate, want, p.StdError/20)
	}
	t.Logf("pitstop %.3g s, msm %.3g s", seconds, r[0])
	atLeast(t, "times as fast", r[0]/seconds, 30)
}

const pinnedWeibull = `sources:
  - {path: lives.csv, shape: lifetimes}
defaults:
  model: life
  distribution: weibull
  costs: {failure: 5000, preventive: 800}
`

func TestWholeRunOfAMillionRows(t *testing.T) {
	testenv.Long(t)
	_, path := writeLives(t, million)
	dir, binary := filepath.Dir(path), build(t)
	testenv.Must(t, os.WriteFile(filepath.Join(dir, "pitstop.yaml"), []byte(pinnedWeibull), 0o600))
	ours, theirs := process{seconds: math.Inf(1)}, process{seconds: math.Inf(1)}
	var want []float64
	for range 3 {
		var r process
		if r, want = runR(t, "weibull.R", path, strconv.Itoa(million), "1"); r.seconds < theirs.seconds {
			theirs = r
		}
		if p := execute(t, dir, binary, "run"); p.seconds < ours.seconds {
			ours = p
		}
	}
	_, results := published(t, dir, "parameters")
	for i, name := range []string{"shape", "scale"} {
		at := slices.IndexFunc(results.Parameters, func(p store.Parameter) bool { return p.Selected && p.Name == name && p.Estimator == "mle" })
		if at < 0 {
			t.Fatalf("no %s was published", name)
		}
		testenv.Close(t, name, results.Parameters[at].Estimate.Value, want[1+i], 1e-6)
	}
	t.Logf("pitstop %v, R %v", ours, theirs)
	atLeast(t, "times as fast", theirs.seconds/ours.seconds, 5)
}
