package export

import (
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	other "github.com/parquet-go/parquet-go"
	"github.com/xuri/excelize/v2"

	"github.com/pitstop-reliability/pitstop/internal/database"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/store"
)

var noon = time.Date(2024, 3, 1, 12, 0, 0, 0, time.UTC)

func rowsOf(columns []database.Column, values ...[]any) database.Rows {
	return database.Rows{Columns: columns, All: func(yield func([]any, error) bool) {
		for _, row := range values {
			if !yield(row, nil) {
				return
			}
		}
	}}
}

// sample has a column of each type, and its three rows some number of times.
func sample(times int) database.Rows {
	return rowsOf([]database.Column{
		{Name: "asset", Type: database.Text}, {Name: "n", Type: database.Integer}, {Name: "x", Type: database.Real},
		{Name: "ok", Type: database.Boolean}, {Name: "at", Type: database.Time}, {Name: "on", Type: database.Date},
	}, slices.Repeat([][]any{
		{"=1+1", int64(-3), -1.0 / 3, true, noon, "2024-03-01"},
		{nil, nil, nil, nil, nil, nil},
		{"007", int64(0), 12345678.5, false, nil, nil},
	}, times)...)
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("\n got %+v\nwant %+v", got, want)
	}
}

func safeCSV(w io.Writer, rows database.Rows) error { return CSV(w, rows, false) }
func rawCSV(w io.Writer, rows database.Rows) error  { return CSV(w, rows, true) }

func workbook(w io.Writer, rows database.Rows) error {
	b, err := NewWorkbook()
	if err != nil {
		return err
	}
	defer b.Close()
	b.sheetRows = 4
	return errors.Join(b.Add("view", rows), b.Write(w))
}

func written(t *testing.T, write func(io.Writer, database.Rows) error, rows database.Rows) string {
	t.Helper()
	var out strings.Builder
	testenv.Must(t, write(&out, rows))
	return out.String()
}

func TestTextFormats(t *testing.T) {
	equal(t, written(t, Table, sample(1)), `asset   n          x  ok     at                    on
-----  --  ---------  -----  --------------------  ----------
=1+1   -3  -0.333333  true   2024-03-01T12:00:00Z  2024-03-01

007     0   12345679  false
`)
	equal(t, written(t, safeCSV, sample(1)), `asset,n,x,ok,at,on
'=1+1,-3,-0.3333333333333333,true,2024-03-01T12:00:00Z,2024-03-01
,,,,,
007,0,12345678.5,false,,
`)
	equal(t, written(t, JSON, sample(1)), `[
{"asset":"=1+1","n":-3,"x":-0.3333333333333333,"ok":true,"at":"2024-03-01T12:00:00Z","on":"2024-03-01"},
{"asset":null,"n":null,"x":null,"ok":null,"at":null,"on":null},
{"asset":"007","n":0,"x":12345678.5,"ok":false,"at":null,"on":null}
]
`)
	equal(t, written(t, JSON, sample(0)), "[\n]\n")
	equal(t, written(t, JSON, rowsOf([]database.Column{{Name: "a"}, {Name: "a"}}, []any{math.Inf(1), 1e-9})), "[\n{\"a\":null,\"a_2\":1e-9}\n]\n")
	equal(t, strings.Count(written(t, Table, sample(measuredRows/2)), "\n"), 2+3*measuredRows/2)
}

func TestCSVKeepsFormulasAsText(t *testing.T) {
	rows := rowsOf([]database.Column{{Name: "a"}}, []any{"+A1"}, []any{"@SUM(1)"}, []any{"-1+2"}, []any{"\t=1"}, []any{"-12.5"}, []any{"-"}, []any{nil})
	equal(t, written(t, safeCSV, rows), "a\n'+A1\n'@SUM(1)\n'-1+2\n'\t=1\n-12.5\n-\n\"\"\n")
	equal(t, written(t, rawCSV, rows), "a\n+A1\n@SUM(1)\n-1+2\n\"\t=1\"\n-12.5\n-\n\"\"\n")
}

func TestWorkbookKeepsTypesAndOverflowsToMoreSheets(t *testing.T) {
	f, err := excelize.OpenReader(strings.NewReader(written(t, workbook, sample(2))))
	testenv.Must(t, err)
	defer f.Close()
	equal(t, f.GetSheetList(), []string{"view", "view 2"})
	for _, sheet := range f.GetSheetList() {
		rows, err := f.GetRows(sheet, excelize.Options{RawCellValue: true})
		testenv.Must(t, err)
		equal(t, rows, [][]string{
			{"asset", "n", "x", "ok", "at", "on"}, {"=1+1", "-3", "-0.333333333333333", "1", "45352.5", "45352"}, nil, {"007", "0", "12345678.5", "0"},
		})
	}
	formula, err := f.GetCellFormula("view", "A2")
	testenv.Must(t, err)
	equal(t, formula, "")
	date, err := f.GetCellValue("view", "F2")
	testenv.Must(t, err)
	equal(t, date, "2024-03-01")
}

func TestParquetIsReadByAnotherLibrary(t *testing.T) {
	type row struct {
		Asset *string  `parquet:"asset"`
		N     *int64   `parquet:"n"`
		X     *float64 `parquet:"x"`
		OK    *bool    `parquet:"ok"`
		At    *int64   `parquet:"at"`
		On    *int32   `parquet:"on"`
	}
	want := []row{
		{new("=1+1"), new(int64(-3)), new(-1.0 / 3), new(true), new(noon.UnixMicro()), new(int32(19783))},
		{},
		{Asset: new("007"), N: new(int64(0)), X: new(12345678.5), OK: new(false)},
	}
	for _, times := range []int{0, rowsPerGroup/3 + 1} {
		file := strings.NewReader(written(t, Parquet, sample(times)))
		got, err := other.Read[row](file, file.Size())
		testenv.Must(t, err)
		if !slices.EqualFunc(got, slices.Repeat(want, times), func(a, b row) bool { return reflect.DeepEqual(a, b) }) {
			t.Errorf("%d rows came back as %d, or changed", 3*times, len(got))
		}
	}
	file := strings.NewReader(written(t, Parquet, rowsOf(sample(0).Columns, make([]any, 6))))
	got, err := other.Read[row](file, file.Size())
	testenv.Must(t, err)
	equal(t, got, []row{{}})
	if Parquet(io.Discard, rowsOf([]database.Column{{Name: "n", Type: database.Integer}}, []any{"x"})) == nil {
		t.Error("text was taken for an integer")
	}
}

var errBroken = errors.New("broken")

type brokenWriter struct{}

func (brokenWriter) Write([]byte) (int, error) { return 0, errBroken }

func TestEveryFormatReportsFailures(t *testing.T) {
	cutShort := database.Rows{Columns: sample(0).Columns, All: func(yield func([]any, error) bool) { yield(nil, errBroken) }}
	for name, write := range map[string]func(io.Writer, database.Rows) error{"table": Table, "csv": safeCSV, "json": JSON, "xlsx": workbook, "parquet": Parquet} {
		if err := write(brokenWriter{}, sample(1)); !errors.Is(err, errBroken) {
			t.Errorf("%s: a failed write gave %v", name, err)
		}
		if err := write(io.Discard, cutShort); !errors.Is(err, errBroken) {
			t.Errorf("%s: a failed read gave %v", name, err)
		}
	}
}

func TestFailedExportLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "due.csv")
	write := func(text string, result error) error {
		return ToFile(path, func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return errors.Join(err, result)
		})
	}
	testenv.Must(t, write("old", nil))
	equal(t, errors.Is(write("half", errBroken), errBroken), true)
	text, err := os.ReadFile(path)
	testenv.Must(t, err)
	equal(t, string(text), "old")
	files, err := os.ReadDir(filepath.Dir(path))
	testenv.Must(t, err)
	equal(t, len(files), 1)
}

func TestDueListHasOneRowAnAssetByLocalDate(t *testing.T) {
	n := store.Finite
	results := &store.Results{
		Recommendations: []store.Recommendation{
			{Cohort: "pump/seal", Class: "pump", Component: "seal", Policy: "inspection", RecommendedInterval: n(28), TimeUnit: "day"},
			{Cohort: "fan", Policy: "age_replacement"},
		},
		AssetForecasts: []store.AssetForecast{
			{Cohort: "pump/seal", Asset: "P1", Horizon: n(365), FailureProbability: n(0.9), NextDue: noon, DueIn: n(5)},
			{Cohort: "pump/seal", Asset: "P1", Horizon: n(30), FailureProbability: n(0.1), NextDue: noon, DueIn: n(5)},
			{Cohort: "pump/seal", Asset: "P2", Horizon: n(30), FailureProbability: n(0.2), NextDue: noon, DueIn: n(5)},
			{Cohort: "fan", Asset: "F1", Horizon: n(30), NextDue: noon.AddDate(0, 0, -9), DueIn: n(-4), Overdue: true},
			{Cohort: "belt", Asset: "B1", Horizon: n(30)},
		},
	}
	equal(t, written(t, safeCSV, DueList(store.Run{ID: 7}, results, time.FixedZone("", 13*3600))),
		`asset,class,component,task,due_date,due_in,overdue,recommended_interval,time_unit,failure_probability,horizon,evidence,policy,cohort,run_id
F1,,,replace,2024-02-22,-4,true,,,,30,,age_replacement,fan,7
P2,pump,seal,inspect,2024-03-02,5,false,28,day,0.2,30,,inspection,pump/seal,7
P1,pump,seal,inspect,2024-03-02,5,false,28,day,0.1,30,,inspection,pump/seal,7
`)
}

func TestDueListNamesTheWorkOfEveryKindOfPolicy(t *testing.T) {
	for policy, want := range map[string]string{
		"inspection_sequence": "test", "check_out": "test", "random_checks": "inspect", "block_idle_discrete": "replace",
		"repair_then_replace": "replace", "spare_ordering": "order_spare", "shock": "service", "overhaul": "overhaul",
	} {
		results := &store.Results{
			Recommendations: []store.Recommendation{{Policy: policy}},
			AssetForecasts:  []store.AssetForecast{{Asset: "A", DueIn: store.Finite(1)}},
		}
		if got := written(t, safeCSV, DueList(store.Run{}, results, time.UTC)); !strings.Contains(got, "\nA,,,"+want+",") {
			t.Errorf("the task of %s is not %s:\n%s", policy, want, got)
		}
	}
}
