package ingest

import (
	"math"
	"slices"
	"sync"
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
		l.failed.refuseBad(issueBadOutcome, badOutcome)
	}
	l.keys.check(false)
	l.mode.refuseLongNames()
	lower, upper, entry := l.lower.nonNegative(issueNegativeLife), l.upper.nonNegative(issueNegativeLife), l.entry.nonNegative(issueNegativeLife)
	count := l.count.nonNegative(issueBadCount)
	l.count.require(issueBadCount)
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

// check fills in a life's open ends, and reports whether it is to be used.
func (l *lifeReader) check(i int, x *life) bool {
	if math.IsNaN(x.lower) && math.IsNaN(x.upper) {
		l.refuseRow(i, l.lower.field, issueMissingTime, "the row has no time")
	}
	x.lower, x.upper = or(x.lower, 0), or(x.upper, math.Inf(1))
	if x.lower == 0 && x.upper > x.entry && !math.IsInf(x.upper, 1) {
		x.lower = x.entry // it was working when first seen
	}
	switch {
	case x.upper < x.lower:
		l.refuseRow(i, l.upper.field, issueNegativeLife, "upper is below lower")
	case x.entry > x.lower:
		l.refuseRow(i, l.entry.field, issueNegativeLife, "the life ends before its entry")
	case x.count == 0:
		l.ignoreRow(i)
	}
	return !l.out[i]
}
