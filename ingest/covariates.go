package ingest

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/cell"
	"github.com/pitstop-reliability/pitstop/internal/tabular"
)

// covariate is a column that describes assets. Until a cohort is built, a word
// is held as its number in words.
type covariate struct {
	name    string
	settled bool
	words   *names // nil for numbers
}

func (r *reader) covariateIndex(name string) int {
	return slices.IndexFunc(r.covariates, func(c covariate) bool { return cell.Fold(c.name) == cell.Fold(name) })
}

func (r *reader) declareCovariates(list []string) {
	for _, name := range list {
		if r.covariateIndex(name) < 0 {
			r.covariates = append(r.covariates, covariate{name: name})
		}
	}
}

// covariateColumns decodes a sheet's covariates. Its slices line up with the
// log's covariates, and have nil for those that the sheet lacks.
type covariateColumns struct {
	sheet   *sheet
	numbers []*numberColumn
	words   []*wordColumn
	values  []float64 // of the batch, a row after another
}

func (sh *sheet) covariateColumns() (*covariateColumns, error) {
	n := len(sh.covariates)
	c := &covariateColumns{sheet: sh, numbers: make([]*numberColumn, n), words: make([]*wordColumn, n)}
	for _, name := range sh.Covariates {
		f, err := sh.newField(name)
		if err != nil {
			return nil, err
		}
		j := sh.covariateIndex(name)
		c.numbers[j] = sh.newNumberColumn(f)
		c.words[j] = sh.newWordColumn(f, wordRules{}, func(word string) int32 { return sh.covariates[j].words.id(word) })
		c.words[j].keepNone = true
	}
	return c, nil
}

func (c *covariateColumns) decode() {
	sh, width := c.sheet, len(c.numbers)
	c.values = slices.Repeat([]float64{math.NaN()}, width*sh.batch.Len())
	for j, number := range c.numbers {
		if number == nil {
			continue
		}
		v := &sh.covariates[j]
		if !v.settled {
			var s cell.NumberSurvey
			sh.survey(number.field, s.Add, func() bool { return s.Numbers+s.Others > 0 })
			if v.settled = s.Numbers+s.Others > 0; s.Others > s.Numbers {
				v.words = new(newNames(true))
			}
		}
		if v.words == nil {
			for i, x := range number.decode() {
				c.values[i*width+j] = x
			}
			continue
		}
		for i, id := range c.words[j].decode() {
			if id > 0 && !isMissingLevel(v.words.list[id]) {
				c.values[i*width+j] = float64(id)
			}
		}
	}
}

// isMissingLevel is cell.None but for "none", which is a level: no lining, say.
func isMissingLevel(word string) bool {
	return cell.None([]byte(word)) && !strings.EqualFold(word, "none")
}

func (c *covariateColumns) at(i int) []float64 {
	width := len(c.numbers)
	if width == 0 {
		return nil
	}
	return c.values[i*width : (i+1)*width : (i+1)*width]
}

// term is one column of a cohort's covariates: a number, or the indicator of a word.
type term struct {
	covariate int
	word      float64 // 0 for a number
}

// encodeCovariates replaces each record's covariates with the cohort's own
// terms, and returns their names. Covariates that no record has are left out.
func (r *reader) encodeCovariates(records []*[]float64) ([]string, error) {
	var terms []term
	var labels []string
	for j, v := range r.covariates {
		var levels []float64
		for _, record := range records {
			if *record != nil && !math.IsNaN((*record)[j]) && !slices.Contains(levels, (*record)[j]) {
				if levels = append(levels, (*record)[j]); v.words == nil || len(levels) > maxLevels {
					break
				}
			}
		}
		switch {
		case levels == nil:
		case v.words == nil:
			terms, labels = append(terms, term{j, 0}), append(labels, v.name)
		case len(levels) > maxLevels:
			return nil, optionsErrorf("the covariate %q has more than %d different words, such as %q",
				v.name, maxLevels, tabular.Shorten(v.words.list[int(levels[0])]))
		default:
			slices.SortFunc(levels, func(a, b float64) int {
				return strings.Compare(strings.ToLower(v.words.list[int(a)]), strings.ToLower(v.words.list[int(b)]))
			})
			for _, level := range levels[1:] {
				terms, labels = append(terms, term{j, level}), append(labels, fmt.Sprintf("%s=%s", v.name, v.words.list[int(level)]))
			}
		}
	}
	for _, record := range records {
		*record = encode(*record, terms)
	}
	return labels, nil
}

func encode(raw []float64, terms []term) []float64 {
	if terms == nil {
		return nil
	}
	values := make([]float64, len(terms))
	for k, t := range terms {
		switch {
		case raw == nil || math.IsNaN(raw[t.covariate]):
			values[k] = math.NaN()
		case t.word == 0:
			values[k] = raw[t.covariate]
		case t.word == raw[t.covariate]:
			values[k] = 1
		}
	}
	return values
}
