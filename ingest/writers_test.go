package ingest_test

import (
	"path/filepath"
	"testing"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func TestParquetFromOtherToolsEqualsItsCSV(t *testing.T) {
	read := func(path string) *ingest.Log {
		return mustRead(t, ingest.Options{Sources: []ingest.Source{{Path: path}}})
	}
	want := read("testdata/writers/log.csv")
	paths, err := filepath.Glob("testdata/writers/*.parquet")
	if err != nil || len(paths) != 6 || want.Used != 7 {
		t.Fatal(paths, want.Tally, err)
	}
	for _, path := range append(paths, "testdata/writers/duckdb_folder") {
		got := read(path)
		testenv.Equal(t, path, sketch(got), sketch(want))
		for i, c := range got.Cohorts {
			testenv.Equal(t, path, c.Histories[0].Events, want.Cohorts[i].Histories[0].Events)
			testenv.Equal(t, path, c.Cost, want.Cohorts[i].Cost)
		}
	}
}
