package export

import (
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/pitstop-reliability/pitstop/internal/database"
)

const (
	textFormat = 49 // Excel's "@", under which text stays text even when edited
	wideColumn = 22 // characters: room for a time, or a short name
)

// Workbook is an Excel file in the making. Text is written as text, and never
// as a formula.
type Workbook struct {
	file      *excelize.File
	header    int
	styles    map[database.Type]int
	sheets    int
	sheetRows int // the most that one sheet holds, its header included
}

// NewWorkbook returns a workbook with no sheets. The caller must close it.
func NewWorkbook() (*Workbook, error) {
	b := &Workbook{file: excelize.NewFile(), styles: map[database.Type]int{}, sheetRows: excelize.TotalRows}
	var errs [4]error
	b.header, errs[0] = b.file.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	b.styles[database.Text], errs[1] = b.file.NewStyle(&excelize.Style{NumFmt: textFormat})
	b.styles[database.Date], errs[2] = b.file.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd")})
	b.styles[database.Time], errs[3] = b.file.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm:ss")})
	return b, errors.Join(errs[:]...)
}

// Add writes rows to a new sheet. Rows beyond Excel's limit go on to further
// sheets, numbered from 2.
func (b *Workbook) Add(name string, rows database.Rows) error {
	sheet, err := b.startSheet(name, rows.Columns)
	if err != nil {
		return err
	}
	line, part := 1, 1
	cells := make([]any, len(rows.Columns))
	for values, err := range rows.All {
		if err != nil {
			return err
		}
		if line == b.sheetRows {
			if err := sheet.Flush(); err != nil {
				return err
			}
			line, part = 1, part+1
			if sheet, err = b.startSheet(fmt.Sprint(name, " ", part), rows.Columns); err != nil {
				return err
			}
		}
		for i, value := range values {
			cells[i] = b.cell(rows.Columns[i].Type, value)
		}
		line++
		if err := sheet.SetRow(fmt.Sprint("A", line), cells); err != nil {
			return err
		}
	}
	return sheet.Flush()
}

func (b *Workbook) cell(t database.Type, value any) any {
	if value == nil {
		return nil
	}
	if s, ok := value.(string); ok && t == database.Date {
		if date, err := time.Parse(time.DateOnly, s); err == nil {
			value = date
		}
	}
	return excelize.Cell{StyleID: b.styles[t], Value: value}
}

// startSheet adds a sheet and its header, which stays in view.
func (b *Workbook) startSheet(name string, columns []database.Column) (sheet *excelize.StreamWriter, err error) {
	if b.sheets++; b.sheets == 1 {
		err = b.file.SetSheetName(b.file.GetSheetName(0), name)
	} else {
		_, err = b.file.NewSheet(name)
	}
	if err != nil {
		return nil, err
	}
	if sheet, err = b.file.NewStreamWriter(name); err != nil {
		return nil, err
	}
	err = sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
	header := make([]any, len(columns))
	for i, c := range columns {
		header[i] = excelize.Cell{StyleID: b.header, Value: c.Name}
		width := max(len(c.Name)+2, 12)
		if c.Type == database.Text || c.Type == database.Time {
			width = max(width, wideColumn)
		}
		err = errors.Join(err, sheet.SetColWidth(i+1, i+1, float64(width)))
	}
	return sheet, errors.Join(err, sheet.SetRow("A1", header))
}

// Write writes the workbook as an .xlsx file.
func (b *Workbook) Write(w io.Writer) error { return b.file.Write(w) }

// Close removes the workbook's temporary files.
func (b *Workbook) Close() error { return b.file.Close() }
