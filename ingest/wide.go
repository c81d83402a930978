package ingest

import (
	"fmt"
	"math"

	"github.com/pitstop-reliability/pitstop/internal/cell"
)

// survey is a column of a wide table: the grades seen at one time.
type survey struct {
	time  float64
	grade *wordColumn
}

// wideReader reads a sheet that has a row for each asset and a column for each
// year or date. Each graded cell counts as a row.
type wideReader struct {
	*sheet
	keys    *keyColumns
	surveys []survey
	seen    map[unitKey]int
}

func openWide(sh *sheet) (func(), error) {
	w := &wideReader{sheet: sh, keys: sh.keys(""), seen: map[unitKey]int{}}
	format, err := w.headerFormat()
	if err != nil {
		return nil, err
	}
	used := map[float64]string{}
	for _, header := range sh.info.Header {
		t, dated := w.headerTime(header, format)
		if math.IsNaN(t) {
			continue
		}
		if other, ok := used[t]; ok {
			return nil, optionsErrorf("columns %q and %q are for the same time", other, header)
		}
		used[t] = header
		f, err := sh.newField(header)
		if err == nil {
			err = sh.clock.decide(dated, "the header of "+sh.name)
		}
		if err != nil {
			return nil, err
		}
		w.surveys = append(w.surveys, survey{t, sh.gradeColumn(f)})
	}
	if w.surveys == nil {
		return nil, optionsErrorf("no column is headed by a year or a date, among %s", sh.headerList())
	}
	return w.read, nil
}

// headerFormat settles the order of the dates that head the columns.
func (w *wideReader) headerFormat() (cell.TimeFormat, error) {
	if w.format != nil {
		return *w.format, nil
	}
	var s cell.TimeSurvey
	for _, header := range w.info.Header {
		if needsOrder([]byte(header)) {
			s.Add([]byte(header))
		}
	}
	format, err := s.Format()
	if err != nil {
		return format, ambiguousDates("the header", s.Example)
	}
	return format, nil
}

// headerTime returns the time that heads a column, or NaN. A year is a number
// in an undated log that counts in years, and otherwise its 1 January.
func (w *wideReader) headerTime(header string, format cell.TimeFormat) (t float64, dated bool) {
	if stamp, ok := cell.Date([]byte(header), format.Order); ok {
		return w.clock.zone.instant(stamp), true
	}
	year, ok := cell.HeaderYear(header)
	if !ok {
		return math.NaN(), false
	}
	if !w.clock.dated && w.clock.unit == cell.Year && format.Scale != cell.Years {
		return float64(year), false
	}
	stamp, _ := cell.TimeFormat{Scale: cell.Years}.FromNumber(float64(year))
	return w.clock.zone.instant(stamp), true
}

func (w *wideReader) read() {
	w.keys.decode()
	w.keys.check(true)
	for _, s := range w.surveys {
		s.grade.decode()
	}
	tally := &w.tallies[w.index]
	for i, out := range w.out {
		if out {
			continue
		}
		key, cells := w.distinct(i), int64(0)
		for _, s := range w.surveys {
			r := row{Event: Event{Time: s.time, Kind: Inspection, Found: Unrecorded}, at: w.place(i), cost: math.NaN()}
			switch code := s.grade.codes[i]; {
			case code == 0:
				continue
			case s.time > w.clock.asOf:
				tally.Ignored++
			case code == codeBad:
				w.refuse(remark{at: r.at, kind: issueBadGrade, column: s.grade.name,
					value: string(w.appendCell(nil, s.grade.field, i)), message: w.grades.expected()})
			default:
				if r.Grade = uint8(code); code == gradeFailed {
					r.Kind, r.Grade = Failure, 0
				}
				r.unit = w.fleet.unitID(key, r.at)
				w.add(r, noExtra())
			}
			cells++
		}
		if tally.Read += max(cells-1, 0); cells == 0 {
			w.ignoreRow(i)
		}
	}
}

// distinct returns row i's unit. A name that an earlier row has is numbered,
// since each row is an asset of its own.
func (w *wideReader) distinct(i int) unitKey {
	key := w.keys.at(i)
	if w.seen[key]++; w.seen[key] > 1 {
		name := w.fleet.assetNames.list[key.asset]
		numbered := fmt.Sprintf("%.900s #%d", name, w.seen[key])
		w.note(remark{at: w.place(i), kind: issueDuplicateAsset, column: w.keys.asset.name, value: name,
			message: fmt.Sprintf("an earlier row has this name, so this one is read as another asset, %q", numbered)})
		key.asset = w.fleet.assetNames.id(numbered)
	}
	return key
}
