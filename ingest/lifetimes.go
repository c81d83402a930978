package ingest

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/pitstop-reliability/pitstop/internal/cell"
)

// life is a Lifetime without pointers, for the collector to skip.
type life struct {
	lower, upper, entry, count float64
	asset                      int32
	mode                       uint16
}

// lifeTable is the lifetimes of one cohort.
type lifeTable struct {
	blocks     [][]life
	covariates [][]float64 // of each life, if the log has any
	size       int
}

func (r *reader) lifeTable(id cohortID) *lifeTable {
	if r.lives[id] == nil {
		r.lives[id] = &lifeTable{blocks: [][]life{nil}}
	}
	return r.lives[id]
}

func (t *lifeTable) add(l life) {
	if len(t.blocks[len(t.blocks)-1]) == chunkRows {
		t.blocks = append(t.blocks, make([]life, 0, chunkRows))
	}
	last := &t.blocks[len(t.blocks)-1]
	*last = append(*last, l)
	t.size++
}

func (t *lifeTable) lifetimes(assets []string) []Lifetime {
	lives := make([]Lifetime, t.size)
	var copying sync.WaitGroup // the first touch of so much memory is slow, so the cores share it
	for b, block := range t.blocks {
		copying.Go(func() {
			for i, l := range block {
				out := &lives[b*chunkRows+i]
				out.Lower, out.Upper, out.Entry, out.Count, out.Mode = l.lower, l.upper, l.entry, l.count, l.mode
				if l.asset != 0 {
					out.Asset = assets[l.asset]
				}
			}
		})
	}
	copying.Wait()
	for i, values := range t.covariates {
		lives[len(lives)-len(t.covariates)+i].Covariates = values
	}
	return lives
}

// lifeResolution returns 0 unless a life is 0, which shows that the table was
// rounded. It is then the largest power of ten, up to 1, that divides each life.
func lifeResolution(lives []Lifetime) float64 {
	if !slices.ContainsFunc(lives, func(l Lifetime) bool { return l.Upper == 0 }) {
		return 0
	}
	places := 0
	for _, l := range lives {
		for x := l.Lower * math.Pow10(places); math.Abs(x-math.Round(x)) > 1e-9*x; x *= 10 {
			places++
		}
	}
	return math.Pow10(-places)
}

func failedCode(word string) int32 {
	switch cell.Fold(word) {
	case "failed", "failure", "fail":
		return 1
	case "censored", "suspended", "suspension", "s", "c", "running", "survived":
		return 0
	}
	return yesOrNo(word)
}

// outcomeColumn decodes whether each life ended in a failure: 1 or 0.
func (sh *sheet) outcomeColumn() (*wordColumn, error) {
	switch {
	case sh.fields[colFailed] != nil && sh.fields[colCensored] != nil:
		return nil, optionsErrorf("it has both a failed and a censored column; use one")
	case sh.fields[colFailed] != nil:
		return sh.words(colFailed, func(word string) int32 {
			if cell.Fold(word) == "f" {
				return sh.meaningOfF(sh.fields[colFailed])
			}
			return failedCode(word)
		}), nil
	case sh.fields[colCensored] != nil:
		return sh.words(colCensored, func(word string) int32 {
			if code := yesOrNo(word); code >= 0 {
				return 1 - code
			}
			return failedCode(word)
		}), nil
	}
	for _, name := range []string{"status", "event", "state", "failure", "fail", "cens", "censor", "suspended"} {
		if found := sh.info.Find(name); found != nil && !slices.Contains(sh.wanted, found[0]) {
			return nil, optionsErrorf("there is no failed column, though there is a column %q; "+
				"name it with columns: {failed: NAME}, or use set: {failed: true} if every unit failed", sh.info.Header[found[0]])
		}
	}
	sh.noteFile("all_failed", "", "there is no failed column, so every row is taken to end in a failure")
	return sh.words(colFailed, func(string) int32 { return 1 }), nil
}

// meaningOfF reads F as failed in a column that has S or C, and as false in one
// that has T.
func (sh *sheet) meaningOfF(f *field) int32 {
	code := int32(codeBad)
	sh.survey(f, func(word []byte) {
		switch string(word) {
		case "S", "s", "C", "c":
			code = 1
		case "T", "t":
			code = 0
		}
	}, func() bool { return code != codeBad })
	if code == codeBad {
		sh.fail(optionsErrorf("F in column %q may mean failed or false; set values: {failed: {true: F}} or {false: F}", f.name))
	}
	return code
}

const badOutcome = "it says neither failed nor still running; list it under values"

// lifeReader reads a sheet that has a row for each life.
type lifeReader struct {
	*sheet
	keys                       *keyColumns
	failed, mode               *wordColumn // failed is nil where lives have bounds
	lower, upper, entry, count *numberColumn
	covariates                 *covariateColumns
}

func openLifetimes(sh *sheet) (_ func(), err error) {
	l := &lifeReader{
		sheet: sh, keys: sh.keys(""), mode: sh.modes(),
		lower: sh.spans(colLower), upper: sh.spans(colUpper), entry: sh.spans(colEntry), count: sh.numbers(colCount),
	}
	switch {
	case l.lower.field != nil && l.upper.field != nil:
	case sh.fields[colTime] == nil && l.lower.field != nil:
		return nil, sh.missing(colUpper)
	case sh.fields[colTime] == nil:
		return nil, sh.missing(colTime)
	default:
		l.lower, l.upper.field = sh.spans(colTime), nil
		if l.failed, err = sh.outcomeColumn(); err != nil {
			return nil, err
		}
	}
	l.covariates, err = sh.covariateColumns()
	return l.read, err
}

func (l *lifeReader) read() {
	l.keys.decode()
	modes := l.mode.decode()
	var failed []int32
	if l.failed != nil {
		failed = l.failed.decode()
		l.failed.refuseBad("bad_outcome", badOutcome)
	}
	l.keys.check(false)
	l.mode.refuseBad("long_name", fmt.Sprintf("the name is longer than the limit of %d bytes", maxName))
	lower, upper, entry := l.lower.nonNegative("negative_life"), l.upper.nonNegative("negative_life"), l.entry.nonNegative("negative_life")
	count := l.count.nonNegative("bad_count")
	l.count.require("bad_count")
	l.covariates.decode()
	var table *lifeTable
	var id cohortID
	for i := range l.out {
		key := l.keys.at(i)
		x := life{lower: lower[i], upper: upper[i], entry: or(entry[i], 0), count: or(count[i], 1), asset: key.asset}
		if failed != nil && failed[i] == 1 {
			x.upper = x.lower
		}
		if !l.check(i, &x) {
			continue
		}
		if !math.IsInf(x.upper, 1) {
			x.mode = uint16(modes[i])
		}
		if table == nil || id != key.cohortID {
			id, table = key.cohortID, l.lifeTable(key.cohortID)
		}
		if table.add(x); len(l.sheet.covariates) > 0 {
			table.covariates = append(table.covariates, l.covariates.at(i))
		}
	}
}

func or(x, otherwise float64) float64 {
	if math.IsNaN(x) {
		return otherwise
	}
	return x
}

// check fills in a life's open ends, and reports whether it is to be used.
func (l *lifeReader) check(i int, x *life) bool {
	if math.IsNaN(x.lower) && math.IsNaN(x.upper) {
		l.refuseRow(i, l.lower.field, "missing_time", "the row has no time")
	}
	x.lower, x.upper = or(x.lower, 0), or(x.upper, math.Inf(1))
	if x.lower == 0 && x.upper > x.entry && !math.IsInf(x.upper, 1) {
		x.lower = x.entry // it was working when first seen
	}
	switch {
	case x.upper < x.lower:
		l.refuseRow(i, l.upper.field, "negative_life", "upper is below lower")
	case x.entry > x.lower:
		l.refuseRow(i, l.entry.field, "negative_life", "the life ends before its entry")
	case x.count == 0:
		l.ignoreRow(i)
	}
	return !l.out[i]
}

// look is a count of the units of a cohort found newly failed at one age.
type look struct {
	cohort         cohortID
	time, failures float64
	at             place
}

// openLooks reads counts of failed units. With an inspected column each row is
// a group of its own, looked at once; without, one group is looked at again and
// again.
func openLooks(sh *sheet) (func(), error) {
	keys, time, failures, inspected := sh.keys(""), sh.spans(colTime), sh.numbers(colFailures), sh.numbers(colInspected)
	if (inspected.field == nil) == (sh.Units == 0) {
		return nil, optionsErrorf("looks need either units (how many there were at the start) or an inspected column")
	}
	return func() {
		keys.decode()
		keys.check(false)
		times := time.nonNegative("negative_life")
		time.require("missing_time")
		failed, seen := failures.counts(), inspected.counts()
		for i := range sh.out {
			if failed[i] > seen[i] {
				sh.refuseRow(i, failures.field, "bad_count", "more units failed than were inspected")
			}
			switch id := keys.at(i).cohortID; {
			case sh.out[i]:
			case sh.Units > 0:
				sh.looks = append(sh.looks, look{id, times[i], failed[i], sh.place(i)})
			default:
				sh.addLives(id, 0, times[i], failed[i])
				sh.addLives(id, times[i], math.Inf(1), seen[i]-failed[i])
			}
		}
	}, nil
}

func (s *source) addLives(id cohortID, lower, upper, count float64) {
	if count == 0 {
		return
	}
	table := s.lifeTable(id)
	if table.add(life{lower: lower, upper: upper, count: count}); len(s.covariates) > 0 {
		table.covariates = append(table.covariates, nil)
	}
}

func finishLooks(s *source) {
	slices.SortStableFunc(s.looks, func(a, b look) int { return cmp.Compare(a.time, b.time) })
	type group struct{ before, last, failed float64 }
	groups := map[cohortID]group{}
	for _, l := range s.looks {
		g := groups[l.cohort]
		if g.failed+l.failures > float64(s.Units) {
			s.refuse(remark{at: l.at, kind: "bad_count", message: fmt.Sprintf("with this row, more than the %d units have failed", s.Units)})
			continue
		}
		if l.time > g.last {
			g.before, g.last = g.last, l.time
		}
		s.addLives(l.cohort, g.before, l.time, l.failures)
		g.failed += l.failures
		groups[l.cohort] = g
	}
	for id, g := range groups {
		s.addLives(id, g.last, math.Inf(1), float64(s.Units)-g.failed)
	}
}
