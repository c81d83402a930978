package ingest

import (
	"fmt"
	"maps"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/cell"
)

// checkFilters refuses a filter that would silently do nothing.
func (s *source) checkFilters() error {
	for _, filters := range []map[string][]string{s.Where, s.WhereNot} {
		for _, name := range slices.Sorted(maps.Keys(filters)) {
			if filters[name] == nil {
				return fmt.Errorf(`the filter on %q lists no value; an empty cell is ""`, name)
			}
		}
	}
	return nil
}

// bindFilters finds the columns of where and where_not. In a column that is under
// both, a value under neither is new to whoever wrote them, and has the code codeBad.
func (sh *sheet) bindFilters() error {
	listing := func(filters map[string][]string, name string) (listed map[string]bool, given bool) {
		listed = map[string]bool{}
		for other, words := range filters {
			if slices.Equal(sh.info.Find(other), sh.info.Find(name)) {
				given = true
				for _, word := range words {
					listed[filterWord(word)] = true
				}
			}
		}
		return listed, given
	}
	for _, name := range slices.Concat(slices.Sorted(maps.Keys(sh.Where)), slices.Sorted(maps.Keys(sh.WhereNot))) {
		f, err := sh.newField(name)
		if err != nil {
			return err
		}
		kept, keeps := listing(sh.Where, name)
		left, leaves := listing(sh.WhereNot, name)
		filter := sh.newWordColumn(f, wordRules{}, func(word string) int32 {
			switch word = filterWord(word); {
			case left[word]:
				return codeIgnore
			case kept[word] || !keeps:
				return 0
			case leaves:
				return codeBad
			}
			return codeIgnore
		})
		filter.keepNone, sh.filters = true, append(sh.filters, filter)
	}
	return nil
}

// filter leaves out the rows of the batch that the filters say to.
func (sh *sheet) filter() {
	for _, filter := range sh.filters {
		filter.decode()
	}
	for _, filter := range sh.filters {
		filter.refuseBad(issueUnlistedValue, "the value is under neither where nor where_not; list it under one")
	}
}

// filterWord folds a word so that an empty value matches an empty cell.
func filterWord(word string) string {
	if word = cell.Fold(word); word == "null" || word == "~" || word == "na" || word == "nan" {
		return ""
	}
	return word
}
