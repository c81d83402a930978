package bench

import (
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/advice"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/pipeline"
	"github.com/pitstop-reliability/pitstop/internal/simulate"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/store"
)

// relay runs another package's benchmark, and reports its ratios in a unit.
func relay(t *testing.T, pkg, benchmark, unit string, target float64) {
	testenv.Long(t)
	output := execute(t, "../..", "go", "test", pkg, "-v", "-run", "^$", "-bench", benchmark, "-benchtime", "8x").output
	if !strings.Contains(output, unit) {
		t.Skipf("the benchmark did not run:\n%s", output)
	}
	for line := range strings.Lines(output) {
		words := strings.Fields(line)
		if i := slices.Index(words, unit); i > 0 {
			ratio, err := strconv.ParseFloat(words[i-1], 64)
			testenv.Must(t, err)
			t.Log(strings.Join(words, " "))
			atMost(t, "times as long", ratio, target)
		}
	}
}

func TestParquetToHistories(t *testing.T) { relay(t, "./ingest", "ParquetToHistories", "x-arrow", 2) }

func TestPublishingToPostgres(t *testing.T) { relay(t, "./store", "PublishPostgres", "x-pgx-copy", 2) }

func kinds() []string {
	return []string{"component", "degradation", "hidden", "life", "memoryless", "plant", "repairable"}
}

// runFleet simulates so many cohorts of each kind, at about 40 events an asset, and
// runs them. It returns the run, and the seconds of a bare decode of the log.
func runFleet(t *testing.T, binary string, cohorts, assets int) (p process, decode float64) {
	dir := t.TempDir()
	execute(t, dir, binary, "simulate", "--format=parquet", "--days=2520", "--kind="+strings.Join(kinds(), ","),
		fmt.Sprint("--cohorts=", cohorts), fmt.Sprint("--assets=", assets))
	var rows int64
	decode = fastest(3, func() {
		var err error
		rows, err = DecodeWithArrow(t.Context(), filepath.Join(dir, "log.parquet"))
		testenv.Must(t, err)
	})
	p = execute(t, dir, binary, "run")
	run, results := published(t, dir, "recommendations", "notes")
	if cohorts *= len(kinds()); run.RowsUsed != rows || len(results.Recommendations) != cohorts {
		t.Errorf("%d rows of %d were used, and %d cohorts of %d advised", run.RowsUsed, rows, len(results.Recommendations), cohorts)
	}
	checkAnalysed(t, results)
	t.Logf("%d events, %d assets, %d cohorts: %v; Arrow %.3g s", rows, cohorts*assets, cohorts, p, decode)
	return p, decode
}

func checkAnalysed(t *testing.T, results *store.Results) {
	for _, note := range results.Notes {
		if note.Kind == "not_analysed" {
			t.Error(note.Message)
		}
	}
}

func TestWholeFleet(t *testing.T) {
	testenv.Long(t)
	p, decode := runFleet(t, build(t), 715, 50)
	atMost(t, "times as long", p.seconds/decode, 100)
	atMost(t, "gigabytes", p.megabytes/1000, 1.5)
}

func tenTimes(t *testing.T, cohorts, assets int) {
	testenv.Long(t)
	binary := build(t)
	small, _ := runFleet(t, binary, 4, 50)
	large, _ := runFleet(t, binary, 4*cohorts, 50*assets)
	atMost(t, "times the time", large.seconds/small.seconds, 12)
	atMost(t, "times the memory", large.megabytes/small.megabytes, 12)
}

func TestTenTimesTheEvents(t *testing.T) { tenTimes(t, 1, 10) }

func TestTenTimesTheCohorts(t *testing.T) { tenTimes(t, 10, 1) }

// TestTenTimesAHistory advises on lone assets, in this process, since their
// records run past any calendar.
func TestTenTimesAHistory(t *testing.T) {
	testenv.Long(t)
	for _, kind := range kinds() {
		seconds, bytes := adviseLoneAssets(t, kind, 50_000)
		longSeconds, longBytes := adviseLoneAssets(t, kind, 500_000)
		atMost(t, kind+", times the time", longSeconds/seconds, 12)
		atMost(t, kind+", times the bytes allocated", longBytes/bytes, 12)
	}
}

func adviseLoneAssets(t *testing.T, kind string, days float64) (seconds, bytes float64) {
	settings := pipeline.Settings(config.Default())
	for sample := range (simulate.Fleet{Kinds: []string{kind}, Cohorts: 6, Assets: 1, Days: days, Seed: 1}).All() {
		records := sample.Records(days)
		settings.Defaults.Model = sample.Model
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		seconds += onOneCore(2, func() {
			results, _ := advice.Fit(&records, settings).Advise(&advice.Guide{})
			checkAnalysed(t, results)
		})
		runtime.ReadMemStats(&after)
		bytes += float64(after.TotalAlloc - before.TotalAlloc)
	}
	return seconds, bytes
}
