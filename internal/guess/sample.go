package guess

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/cell"
	"github.com/pitstop-reliability/pitstop/internal/tabular"
)

const (
	// A sample ends at the first of these that it reaches.
	sampleRows, sampleCells, sampleBytes = 50_000, 2_000_000, 64 << 20
	// mostCounted bounds the distinct words that are counted past the sample.
	mostCounted = 5000
	// mostly is the share of a column's cells that must agree to say what it holds.
	mostly = 0.8
)

// sample is the first rows of a source.
type sample struct {
	spec    tabular.Spec
	files   []tabular.Spec
	info    tabular.Info
	columns []*column
	// whole reports that the sample has every row.
	whole bool
}

// column is one column of a sample. A cell that holds nothing is empty.
type column struct {
	name, key string
	index     int
	cells     []string
	taken     bool
}

// readSample reads the start of a source, whose files must share their columns.
func readSample(ctx context.Context, spec tabular.Spec, files []tabular.Spec) (*sample, error) {
	s := &sample{spec: spec, files: files, whole: true}
	var names []string
	err := s.open(ctx, func(t *tabular.Table) error {
		s.info, names = t.Info, t.Header
		return tabular.Stop
	})
	if err != nil {
		return nil, err
	}
	for i, name := range names {
		// A column with no name of its own cannot be named in a configuration.
		if name != "" && len(s.info.Find(name)) == 1 {
			s.columns = append(s.columns, &column{name: name, key: headerKey(name), index: i})
		}
	}
	if err = s.fill(ctx); err != nil && ctx.Err() == nil && s.info.Format == "parquet" {
		// One column that cannot be decoded, such as a list, must not hide the rest.
		s.columns = slices.DeleteFunc(s.columns, func(c *column) bool {
			return s.scan(ctx, []*column{c}, func([]string) error { return tabular.Stop }) != nil
		})
		if len(s.columns) > 0 {
			err = s.fill(ctx)
		}
	}
	return s, err
}

func (s *sample) fill(ctx context.Context) error {
	for _, c := range s.columns {
		c.cells = nil
	}
	rows, size := 0, 0
	return s.scan(ctx, s.columns, func(row []string) error {
		if s.whole = rows < sampleRows && rows*len(row) < sampleCells && size < sampleBytes; !s.whole {
			return tabular.Stop
		}
		for i, c := range s.columns {
			c.cells, size = append(c.cells, row[i]), size+len(row[i])
		}
		rows++
		return nil
	})
}

// open calls use with each file that has a header, until it returns [tabular.Stop].
func (s *sample) open(ctx context.Context, use func(*tabular.Table) error) error {
	for _, file := range s.files {
		t, err := tabular.Open(ctx, file)
		if err == nil {
			if len(t.Header) > 0 {
				err = use(t)
			}
			_ = t.Close()
		}
		if err == tabular.Stop { //nolint:errorlint // a signal, never wrapped
			break
		} else if err != nil {
			return fmt.Errorf("%s: %w", file.Name(), err)
		}
	}
	return nil
}

// scan calls use with the cells of each row, until it returns [tabular.Stop].
func (s *sample) scan(ctx context.Context, columns []*column, use func(row []string) error) error {
	return s.open(ctx, func(t *tabular.Table) (stop error) {
		var wanted, places []int
		for i, c := range columns {
			if found := t.Find(c.name); found != nil {
				wanted, places = append(wanted, found[0]), append(places, i)
			}
		}
		row := make([]string, len(columns))
		err := t.Scan(ctx, wanted, func(b *tabular.Batch) error {
			for i := 0; i < b.Len() && stop == nil; i++ {
				for j, place := range places {
					if text := b.Columns[j].Bytes(i); row[place] != string(text) {
						row[place] = string(text)
					}
				}
				stop = use(row)
			}
			return stop
		})
		return cmp.Or(err, stop)
	})
}

func (s *sample) rows() int {
	if len(s.columns) == 0 {
		return 0
	}
	return len(s.columns[0].cells)
}

// leaveOut drops from the sample the rows that have one of some words in a column.
func (s *sample) leaveOut(by *column, words []string) {
	out := slices.Clone(by.cells)
	for _, c := range s.columns {
		kept := c.cells[:0]
		for i, text := range c.cells {
			if !slices.Contains(words, out[i]) {
				kept = append(kept, text)
			}
		}
		c.cells = kept
	}
}

// word is a cell's text and the number of rows that have it.
type word struct {
	text string
	rows int
}

func texts(words []word) (all []string) {
	for _, w := range words {
		all = append(all, w.text)
	}
	return all
}

// filter leaves out the rows that have one of some words in a column.
type filter struct {
	column *column
	words  []string
}

// count returns a column's words in all the source's rows that pass the filters.
func (s *sample) count(ctx context.Context, c *column, filters []filter) ([]word, error) {
	if s.whole {
		return c.words(), nil
	}
	columns, counts := []*column{c}, map[string]int{}
	for _, f := range filters {
		columns = append(columns, f.column)
	}
	err := s.scan(ctx, columns, func(row []string) error {
		for i, f := range filters {
			if slices.Contains(f.words, row[i+1]) {
				return nil
			}
		}
		if counts[row[0]] > 0 || len(counts) < mostCounted && len(row[0]) < 1000 {
			counts[row[0]]++
		}
		return nil
	})
	return commonestFirst(counts), err
}

// commonestFirst merges the spellings of each word, and puts the words in order.
func commonestFirst(counts map[string]int) (words []word) {
	at := map[string]int{}
	for _, text := range slices.Sorted(maps.Keys(counts)) {
		i, ok := at[cell.Fold(text)]
		if !ok {
			i, words = len(words), append(words, word{text: text})
			at[cell.Fold(text)] = i
		}
		if words[i].rows += counts[text]; counts[text] > counts[words[i].text] {
			words[i].text = text
		}
	}
	slices.SortStableFunc(words, func(a, b word) int { return cmp.Compare(b.rows, a.rows) })
	return words
}

func (c *column) words() []word {
	counts := map[string]int{}
	for _, text := range c.cells {
		counts[text]++
	}
	return commonestFirst(counts)
}

func none(text string) bool {
	if cell.None([]byte(text)) || len(text) >= 8 && cell.ZeroDate([]byte(text)) {
		return true
	}
	stamp, ok := cell.Date([]byte(text), cell.DayFirst)
	return ok && cell.NoDate(stamp.Wall)
}

// filled returns the cells that hold something.
func (c *column) filled() []string { return slices.DeleteFunc(slices.Clone(c.cells), none) }

// ids returns the distinct cells, as identifiers.
func (c *column) ids() map[string]bool {
	ids := map[string]bool{}
	for _, text := range c.filled() {
		ids[cell.ID([]byte(text))] = true
	}
	return ids
}

// share returns the share of the filled cells that pass a test; 0 if none is filled.
func (c *column) share(test func(string) bool) float64 {
	filled, passed := c.filled(), 0
	for _, text := range filled {
		if test(text) {
			passed++
		}
	}
	return float64(passed) / float64(max(len(filled), 1))
}

func number(text string) (float64, bool) {
	if x, ok := cell.Number([]byte(text), cell.Point); ok {
		return x, true
	}
	return cell.Number([]byte(text), cell.Comma)
}

func (c *column) hasValues() bool {
	return slices.ContainsFunc(c.cells, func(text string) bool { return !none(text) })
}

func (c *column) numbers() bool {
	return c.share(func(text string) bool { _, ok := number(text); return ok }) >= mostly
}

func (c *column) counts() bool {
	return c.share(func(text string) bool { x, ok := number(text); return ok && x >= 0 && x == math.Trunc(x) }) >= mostly
}

func (c *column) flags() bool {
	return c.share(func(text string) bool { _, ok := cell.Bool(text); return ok }) == 1
}

func (c *column) clocks() bool {
	return c.share(func(text string) bool { _, ok := cell.Clock([]byte(text), 0); return ok }) >= mostly
}

// unique reports whether nearly every row has a value of its own.
func (c *column) unique() bool {
	return c.hasValues() && float64(len(c.ids())) >= 0.95*float64(len(c.cells))
}

// few reports whether the column sorts the rows into a handful of groups.
func (c *column) few() bool {
	n := len(c.ids())
	return n > 1 && n <= 12 && 3*n <= len(c.cells)
}

// dates reports whether the column holds dates, in writing or as numbers.
func (c *column) dates() bool {
	var survey cell.TimeSurvey
	filled := c.filled()
	for _, text := range filled {
		survey.Add([]byte(text))
	}
	if !survey.Numeric() {
		return survey.Dates > 0 && float64(survey.Dates) >= mostly*float64(len(filled))
	}
	format, err := survey.Format()
	return err == nil && format.Scale > cell.Meter && format.Scale != cell.Years && unitIn(c.name) == ""
}

// has reports whether the header holds any of some fragments.
func (c *column) has(fragments ...string) bool {
	return slices.ContainsFunc(fragments, func(f string) bool { return strings.Contains(c.key, f) })
}

// within returns the share of one set of identifiers that is in another.
func within(ids, others map[string]bool) float64 {
	n := 0
	for id := range ids {
		if others[id] {
			n++
		}
	}
	return float64(n) / float64(max(len(ids), 1))
}
