package gradefamily

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/store"
)

// sighting is one inspection beside what the chain expected of it.
type sighting struct {
	// followed is the time from the start of the history, and gap from the last look.
	followed, gap float64
	// from and to are positions from 0; settled reports that the unit had been seen
	// in from twice running.
	from, to int
	settled  bool
	expected []float64
}

// cell is a count beside its expectation.
type cell struct{ observed, expected float64 }

// check sets the grades seen beside those that the chain expected, one inspection
// ahead, and tests the difference.
func (s *study) check(p family.Point) ([]store.FitCheck, store.Number) {
	f, n := s.filterAt(p), len(s.Grades)
	var sightings []sighting
	failures := make([]cell, n) // by the grade last seen
	for i := range s.records {
		for _, spell := range s.records[i].spells {
			from, settled := s.position(spell.Grade)-1, false
			f.follow(&spell.History, func(st *stretch) {
				failures[from].expected -= math.Log(max(st.survival, 1e-300))
				if st.Grade == 0 {
					return
				}
				to, expected := s.position(st.Grade)-1, make([]float64, n)
				for seen := range expected {
					for actual := max(seen-1, 0); actual < min(seen+2, n); actual++ {
						expected[seen] += st.after[actual] * f.chain.Reports(actual+1, seen+1)
					}
				}
				sightings = append(sightings, sighting{st.offset + st.Gap, st.Gap, from, to, settled, expected})
				from, settled = to, from == to
			})
			if spell.Failed {
				failures[from].observed++
			}
		}
	}
	return s.shares(sightings), s.pValue(sightings, failures)
}

// shares draws each grade's share of the inspections against the time for which
// the unit had been followed, in up to eight groups of like size.
func (s *study) shares(sightings []sighting) (points []store.FitCheck) {
	slices.SortFunc(sightings, func(a, b sighting) int { return cmp.Compare(a.followed, b.followed) })
	for size := max(len(sightings)/8+1, 10); len(sightings) > 0; {
		end := min(size, len(sightings))
		for end < len(sightings) && (sightings[end].followed == sightings[end-1].followed || len(sightings)-end < size/2) {
			end++
		}
		cells, followed, count := make([]cell, len(s.Grades)), 0.0, float64(end)
		for _, one := range sightings[:end] {
			followed += one.followed
			one.addTo(cells)
		}
		for i, c := range cells {
			point := s.cohort.ShareCheck("grade_shares", followed/count, c.observed, c.expected, count)
			point.Series = s.name(s.Grades[i])
			points = append(points, point)
		}
		sightings = sightings[end:]
	}
	return points
}

func (one *sighting) addTo(cells []cell) {
	cells[one.to].observed++
	for i, chance := range one.expected {
		cells[i].expected += chance
	}
}

// pValue is Pearson's test (after Aguirre-Hernández and Farewell, 2002). Grades
// are counted by the grade before, by whether that had been seen twice running,
// and by whether the gap was long; failures by the grade last seen. A chain with
// memory, or whose rates change with time, shows in those groups.
func (s *study) pValue(sightings []sighting, failures []cell) store.Number {
	n, gaps := len(s.Grades), make([]float64, len(sightings))
	for i, one := range sightings {
		gaps[i] = one.gap
	}
	mean, table := floats.Sum(gaps)/float64(len(gaps)), make([]cell, 4*n*n)
	for _, one := range sightings {
		group := 4 * one.from
		if one.settled {
			group += 2
		}
		if one.gap > mean*1.001 {
			group++
		}
		one.addTo(table[group*n:][:n])
	}
	statistic, freedom := pearson(failures)
	for group := range slices.Chunk(table, n) {
		sum, cells := pearson(group)
		statistic, freedom = statistic+sum, freedom+max(cells-1, 0)
	}
	// The failure rates are told apart by the timing of failures more than by these
	// counts, so together they use up only the total.
	for _, p := range s.fitted.Candidates[0].Parameters {
		if !p.Fixed && !p.OnBound && !strings.HasSuffix(p.Name, "_failed") {
			freedom--
		}
	}
	if s.failures {
		freedom--
	}
	if freedom < 1 {
		return store.Number{}
	}
	return store.Finite(numeric.ChiSquareTail(statistic, float64(freedom)))
}

// pearson returns Σ (observed − expected)²/expected and its number of terms, with
// neighbouring cells joined until each expects at least three.
func pearson(cells []cell) (sum float64, terms int) {
	var joined cell
	left := 0.0
	for _, c := range cells {
		left += c.expected
	}
	for i, c := range cells {
		joined.observed, joined.expected, left = joined.observed+c.observed, joined.expected+c.expected, left-c.expected
		if joined.expected >= 3 && (left >= 3 || i == len(cells)-1) {
			miss := joined.observed - joined.expected
			sum, terms, joined = sum+miss*miss/joined.expected, terms+1, cell{}
		}
	}
	return sum, terms
}
