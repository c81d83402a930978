package ingest

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/pitstop-reliability/pitstop/internal/cell"
)

// gradeFailed is the code of a condition that means a failure.
const gradeFailed = maxGrades + 1

// gradeScale is a Grades that has been checked.
type gradeScale struct {
	// names is nil where grades are plain numbers.
	names   []string
	codes   map[string]int32 // by folded word
	bands   []float64
	falling bool // high values are good
}

func newGradeScale(g Grades) (gradeScale, error) {
	s := gradeScale{codes: map[string]int32{}, bands: g.Bands}
	ranged := g.Best != nil || g.Worst != nil
	words := g.Order
	switch {
	case g.Order != nil && (ranged || g.Bands != nil) || ranged && g.Bands != nil:
		return s, errors.New("give only one of order, best and worst, and bands")
	case g.HighIsGood && g.Bands == nil:
		return s, errors.New("high_is_good goes with bands; for whole numbers give best and worst")
	case ranged && (g.Best == nil || g.Worst == nil || *g.Best == *g.Worst):
		return s, errors.New("give both best and worst, and let them differ")
	case ranged:
		words = countFrom(*g.Best, *g.Worst)
	case g.Bands != nil && len(g.Bands) == 0:
		return s, errors.New("bands needs at least one cut")
	case g.Bands != nil:
		if err := s.cut(g.HighIsGood); err != nil {
			return s, err
		}
	}
	special := slices.Concat(g.Missing, g.Failed)
	for i, word := range special {
		if s.codes[cell.Fold(word)] = 0; i >= len(g.Missing) {
			s.codes[cell.Fold(word)] = gradeFailed
		}
	}
	for _, word := range words {
		if code, ok := s.codes[cell.Fold(word)]; !ok {
			s.names = append(s.names, word)
			s.codes[cell.Fold(word)] = int32(len(s.names))
		} else if code > 0 && code != gradeFailed {
			return s, fmt.Errorf("%q is listed twice", word)
		}
	}
	if max(len(words), len(s.names)) > maxGrades {
		return s, fmt.Errorf("there are more than %d; cut the scale into bands", maxGrades)
	}
	return s, nil
}

// countFrom lists whole numbers from first to last, stopping past the limit.
func countFrom(first, last int) []string {
	step := 1
	if last < first {
		step = -1
	}
	var words []string
	for n := first; n != last+step && len(words) <= maxGrades; n += step {
		words = append(words, strconv.Itoa(n))
	}
	return words
}

// cut checks the bands and names them.
func (s *gradeScale) cut(highIsGood bool) error {
	b := s.bands
	if slices.ContainsFunc(b, math.IsNaN) {
		return errors.New("bands must be numbers")
	}
	s.falling = highIsGood || len(b) > 1 && b[1] < b[0]
	rising := slices.Clone(b)
	if s.falling {
		slices.Reverse(rising)
	}
	s.names = []string{fmt.Sprintf("under %v", rising[0])}
	for i := 1; i < len(rising); i++ {
		if !(rising[i] > rising[i-1]) {
			return errors.New("bands must run from the best cut to the worst")
		}
		s.names = append(s.names, fmt.Sprintf("%v to under %v", rising[i-1], rising[i]))
	}
	if s.names = append(s.names, fmt.Sprintf("%v or more", rising[len(b)-1])); s.falling {
		slices.Reverse(s.names)
	}
	return nil
}

func (s *gradeScale) given() bool { return s.names != nil || len(s.codes) > 0 }

func (s *gradeScale) expected() string {
	switch {
	case s.bands != nil:
		return "the measurement is not a number"
	case s.names != nil:
		return "it is not one of the grades that the source lists"
	}
	return fmt.Sprintf("a grade is a whole number from 1 to %d; describe any other scale under grades", maxGrades)
}

// ofNumber returns the code of a condition that is a number.
func (s *gradeScale) ofNumber(x float64) int32 {
	if code, ok := s.codes[strconv.FormatFloat(x, 'f', -1, 64)]; ok {
		return code
	}
	if s.bands == nil {
		if s.names != nil || x < 1 || x > maxGrades || x != math.Trunc(x) {
			return codeBad
		}
		return int32(x)
	}
	grade := int32(1)
	for _, cut := range s.bands {
		if (x < cut) == s.falling {
			grade++
		}
	}
	return grade
}

// gradeColumn returns the decoder of a column of conditions.
func (sh *sheet) gradeColumn(f *field) *wordColumn {
	number := sh.newNumberColumn(f)
	w := sh.newWordColumn(f, sh.rules[colGrade], func(word string) int32 {
		if code, ok := sh.grades.codes[cell.Fold(word)]; ok {
			return code
		}
		switch x, ok := number.parse([]byte(word)); {
		case !ok || math.IsInf(x, 0):
			return codeBad
		case math.IsNaN(x):
			return 0
		default:
			return sh.grades.ofNumber(x)
		}
	})
	w.keepNone = true
	return w
}
