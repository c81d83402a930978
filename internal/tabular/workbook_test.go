package tabular

import (
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func writeWorkbook(t *testing.T, from1904 bool) string {
	t.Helper()
	f := excelize.NewFile()
	_, err := f.NewSheet("Orders")
	testenv.Must(t, err, f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}), f.SetCellValue("Sheet1", "A1", "Read me"))
	day := 44289.0
	if from1904 {
		day -= 1462
	}
	testenv.Must(t,
		f.SetCellValue("Orders", "A1", "Work orders"),
		f.SetSheetRow("Orders", "A3", &[]string{"asset", "time", "month", "cost", "downtime", "meter"}),
		f.SetSheetRow("Orders", "A4", &[]float64{7, day + 0.59375, day, 1234.5678901234, 1.25, 12345678901234}),
		f.SetSheetRow("Orders", "A6", &[]string{"P-1", "25/04/2021"}),
		f.SetSheetRow("Orders", "A7", &[]string{"Total", "", "", "1234.57"}),
	)
	for i, style := range []excelize.Style{
		{CustomNumFmt: new("000")}, {NumFmt: 14}, {CustomNumFmt: new("[$-407]mmm yy")}, {CustomNumFmt: new(`#,##0 "days"`)},
		{NumFmt: 46}, {Font: &excelize.Font{Bold: true}},
	} {
		id, err := f.NewStyle(&style)
		at := fmt.Sprintf("%c4", 'A'+i)
		testenv.Must(t, err, f.SetCellStyle("Orders", at, at, id))
	}
	path := filepath.Join(t.TempDir(), "log.xlsx")
	testenv.Must(t, f.SaveAs(path))
	return path
}

func TestWorkbookCellsAreReadAsStored(t *testing.T) {
	want := [][]string{
		{"007", "2021-04-03 14:15:00", "2021-04-03 00:00:00", "1234.5678901234", "30:00:00", "12345678901234"},
		{"P-1", "25/04/2021", "", "", "", ""},
	}
	for _, from1904 := range []bool{false, true} {
		got := mustLoad(t, Spec{Path: writeWorkbook(t, from1904), Expect: []string{"asset", "time"}})
		if got.Sheet != "Orders" || !reflect.DeepEqual(got.rows, want) || !slices.Equal(got.lines, []int64{4, 6}) || got.skipped != 1 {
			t.Errorf("1904 %v: got %+v", from1904, got)
		}
	}
}

func TestUnknownSheetIsASpecError(t *testing.T) {
	if _, err := load(t, Spec{Path: writeWorkbook(t, false), Sheet: "Order"}); !errors.Is(err, ErrSpec) {
		t.Errorf("error %v", err)
	}
}

func TestStrayCellsFarToTheRightAreRefused(t *testing.T) {
	f, path := excelize.NewFile(), filepath.Join(t.TempDir(), "wide.xlsx")
	sheet, err := f.NewStreamWriter("Sheet1")
	testenv.Must(t, err, sheet.SetRow("A1", []any{"asset", "time"}), sheet.SetRow("A2", []any{"P-1", "2021-04-03"}))
	for row := 3; row < 2000; row++ {
		testenv.Must(t, sheet.SetRow(fmt.Sprint("XFD", row), []any{"x"}))
	}
	testenv.Must(t, sheet.Flush(), f.SaveAs(path))
	if _, err := load(t, Spec{Path: path, Expect: []string{"asset", "time"}}, "asset"); err == nil || !strings.Contains(err.Error(), "more cells") {
		t.Errorf("error %v", err)
	}
}
