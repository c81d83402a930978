package tabular

import (
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// workbook is an open xlsx file.
type workbook struct {
	*excelize.File
	file     *os.File
	rows     []*excelize.Rows
	from1904 bool
	// cellsLeft counts the empty cells before a row's last too, since each costs time
	// to read though it takes no room in the file.
	cellsLeft int64
}

func (w *workbook) Close() (err error) {
	for _, rows := range w.rows {
		err = errors.Join(err, rows.Close())
	}
	return errors.Join(err, w.File.Close(), w.file.Close())
}

func openWorkbook(f *os.File, spec Spec) (decoder, Info, error) {
	stat, err := f.Stat()
	if err != nil {
		return nil, Info{}, err
	}
	limit := min(maxUnpacked, 8<<20+maxRatio/5*stat.Size())
	book, err := excelize.OpenReader(f, excelize.Options{UnzipSizeLimit: limit, UnzipXMLSizeLimit: min(limit, 256<<20)})
	if err != nil {
		return nil, Info{}, fmt.Errorf("it is a zip file, but not an xlsx workbook that unpacks to at most %d MiB: %w", limit>>20, err)
	}
	props, err := book.GetWorkbookProps()
	w := &workbook{File: book, file: f, from1904: err == nil && props.Date1904 != nil && *props.Date1904}
	w.cellsLeft = 20_000_000 + 20*stat.Size()
	w.plainFormats()
	g, info, err := w.choose(spec)
	if err != nil {
		return nil, info, errors.Join(err, book.Close())
	}
	return g, info, nil
}

// choose opens the sheet that is named, or the only visible one that has the
// most of the expected columns.
func (w *workbook) choose(spec Spec) (best *grid, info Info, err error) {
	sheets := w.GetSheetList()
	if len(sheets) == 0 {
		return nil, info, errors.New("it is a zip file, but not an xlsx workbook: unpack it")
	}
	most, tied := -1, false
	for _, name := range sheets {
		if visible, _ := w.GetSheetVisible(name); spec.Sheet == "" && !visible || spec.Sheet != "" && !strings.EqualFold(spec.Sheet, name) {
			continue
		}
		candidate := Info{Format: "xlsx", Sheet: name, Sheets: sheets}
		g, err := w.open(spec, &candidate)
		if err != nil {
			return nil, info, err
		}
		score := min(len(candidate.Header), 1)
		for _, expected := range spec.Expect {
			score += min(len(candidate.Find(expected)), 1)
		}
		if tied = tied || score == most; score > most {
			best, info, most, tied = g, candidate, score, false
		}
	}
	if best == nil || tied && most > 1 {
		return nil, info, specErrorf("set sheet to one of %q", sheets)
	}
	return best, info, nil
}

func (w *workbook) open(spec Spec, info *Info) (*grid, error) {
	rows, err := w.Rows(info.Sheet)
	if err != nil {
		return nil, err
	}
	w.rows = append(w.rows, rows)
	var line int64
	g := &grid{Closer: w, cells: true, next: func(r *record) error {
		if !rows.Next() {
			if err := rows.Error(); err != nil {
				return err
			}
			return io.EOF
		}
		if line++; line > excelize.TotalRows {
			return fmt.Errorf("sheet %q has more rows than a sheet can hold", info.Sheet)
		}
		cells, err := rows.Columns()
		if w.cellsLeft -= int64(len(cells)); w.cellsLeft < 0 || len(cells) > maxColumns {
			return fmt.Errorf("by row %d, sheet %q has more cells than a workbook of its size may: delete any stray ones far to the right", line, info.Sheet)
		}
		r.line, r.fields = line, r.fields[:0]
		for _, text := range cells {
			r.fields = append(r.fields, w.plainCell(text))
		}
		return err
	}}
	return g, g.findHeader(spec, info)
}

// textFormat is the built-in format that shows a number as it is stored.
const textFormat = 49

var formatLiterals = regexp.MustCompile(`"[^"]*"|\\.|[_*].|\[[^\]hms][^\]]*\]|\[magenta\]|general|am/pm`)

// plainFormats changes how the cells are shown, in memory only, so that dates
// come out in ISO 8601 whatever the locale and numbers are not rounded. A format
// of zeros stays, since it is how an id keeps its leading ones.
func (w *workbook) plainFormats() {
	styles := w.Styles
	if styles == nil || styles.CellXfs == nil {
		return
	}
	ours := func(code string) int {
		style, _ := w.NewStyle(&excelize.Style{CustomNumFmt: &code})
		if number := styles.CellXfs.Xf[style].NumFmtID; number != nil {
			return *number
		}
		return textFormat
	}
	date, clock := ours(`yyyy\-mm\-dd\ hh:mm:ss`), ours(`"`+clockMark+`"[hh]:mm:ss`)
	codes := map[int]string{}
	for _, f := range styles.NumFmts.NumFmt {
		codes[f.NumFmtID] = formatLiterals.ReplaceAllString(strings.ToLower(f.FormatCode), "")
	}
	for i, style := range styles.CellXfs.Xf {
		if style.NumFmtID == nil {
			styles.CellXfs.Xf[i].NumFmtID = new(textFormat)
			continue
		}
		id := *style.NumFmtID
		switch code, custom := codes[id]; {
		case custom && (strings.ContainsAny(code, "yd") || strings.Contains(code, "mmm")), !custom && builtInDate(id):
			id = date
		case custom && strings.ContainsAny(code, "hs"), !custom && slices.Contains([]int{18, 19, 20, 21, 32, 33, 45, 46, 47}, id):
			id = clock
		case len(code) < 2 || strings.Trim(code, "0") != "":
			id = textFormat
		}
		styles.CellXfs.Xf[i].NumFmtID = &id
	}
}

func builtInDate(id int) bool {
	return id >= 14 && id <= 17 || id == 22 || id >= 27 && id <= 31 || id >= 34 && id <= 36 || id >= 50 && id <= 58
}

// clockMark starts the text of a cell that holds a time of day or a duration.
const clockMark = "\ue000"

// plainCell removes the mark, and the four years that excelize adds to a
// duration in a workbook whose dates count from 1904.
func (w *workbook) plainCell(text string) []byte {
	text, marked := strings.CutPrefix(text, clockMark)
	if hours, rest, _ := strings.Cut(text, ":"); marked && w.from1904 {
		if n, err := strconv.Atoi(hours); err == nil && n >= 1462*24 {
			return fmt.Appendf(nil, "%02d:%s", n-1462*24, rest)
		}
	}
	return []byte(text)
}
