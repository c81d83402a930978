package gradefamily

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/estimate/gradefit"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/maths/grademath"
)

// filter follows the chance of each grade along a history.
type filter struct {
	*layout
	values        []float64
	chain         grademath.Chain
	alone         *grademath.Wear
	before, after []float64
}

// filterAt returns the filter at a point, which is kept for the next call.
func (s *study) filterAt(p family.Point) *filter {
	if s.filter == nil || !slices.Equal(s.filter.values, p.Values) {
		chain, n := grademath.Chain(s.Chain(p.Values)), len(s.Grades)+1
		s.filter = &filter{&s.layout, slices.Clone(p.Values), chain, chain.Wear(), make([]float64, n), make([]float64, n)}
	}
	return s.filter
}

// stretch is the time from one thing known of a unit to the next. Its grade is 0
// where that is the end of the history.
type stretch struct {
	gradefit.Look
	// offset is the time from the history's start to the stretch's.
	offset float64
	// before holds the chance of each grade at its start, and after that at its end
	// given that the unit lasted, of which survival is the chance.
	before, after []float64
	survival      float64
}

// follow visits each stretch of a history, and returns the chance of each grade
// at its end. The result lasts until the next call.
func (f *filter) follow(h *gradefit.History, visit func(*stretch)) []float64 {
	n := len(f.Grades)
	clear(f.before)
	if f.before[0] = 1; !h.New {
		floats.AddConst(1, f.before[1:n])
		f.observe(f.before[:n], h.Grade)
	}
	st := stretch{before: f.before[:n], after: f.after[:n]}
	for i := 0; i <= len(h.Looks); i++ {
		st.offset += st.Gap
		if st.Look = (gradefit.Look{Gap: h.Tail}); i < len(h.Looks) {
			st.Look = h.Looks[i]
		}
		copy(f.after, f.before)
		f.alone.Advance(f.after, st.Gap)
		st.survival = normalise(st.after)
		if visit != nil {
			visit(&st)
		}
		if copy(st.before, st.after); st.Grade > 0 {
			f.observe(st.before, st.Grade)
		}
	}
	return st.before
}

// observe revises the chances by a grade that was reported. If they held it to be
// impossible, the report is believed.
func (f *filter) observe(chances []float64, grade int) {
	seen := f.position(grade)
	for i := range chances {
		chances[i] *= f.chain.Reports(i+1, seen)
	}
	if normalise(chances) == 0 {
		clear(chances)
		chances[seen-1] = 1
	}
}

// normalise scales chances to sum to 1, and returns their sum before. If that is
// 0, all goes to the worst grade.
func normalise(chances []float64) float64 {
	total := floats.Sum(chances)
	if total < 1e-300 {
		clear(chances)
		chances[len(chances)-1] = 1
		return 0
	}
	floats.Scale(1/total, chances)
	return total
}

// chances returns the state of a unit now, over the working grades and then the
// failed one. A unit that was never graded is like the fleet.
func (s *study) chances(p family.Point, unit int) []float64 {
	n := s.working()
	grades, chances := s.mix, make([]float64, n+1)
	if present := s.recordOf(unit).present; present.Grade > 0 {
		if !s.Misgrading && len(present.Looks) > 0 { // the last look says it all
			present = gradefit.History{Grade: present.Looks[len(present.Looks)-1].Grade, Tail: present.Tail}
		}
		grades = s.filterAt(p).follow(&present, nil)
	}
	copy(chances, grades[:n])
	chances[n] = floats.Sum(grades[n:])
	normalise(chances)
	return chances
}

func (s *study) recordOf(unit int) *record { return &s.records[s.fitted.Units[unit].History] }

// Expected integrates the failure rate given the grades seen so far. While the
// grade is unknown, the rate is the fleet's.
func (s *study) Expected(p family.Point, history int, since float64) float64 {
	if !s.failures {
		return math.NaN()
	}
	f, h := s.filterAt(p), &s.cohort.Histories[history]
	since = max(since, h.Start)
	sum, unknown := 0.0, max(h.End-since, 0)
	for _, spell := range s.records[history].spells {
		if spell.end <= since {
			continue
		}
		f.follow(&spell.History, func(st *stretch) {
			skipped := max(since-spell.start-st.offset, 0)
			if skipped >= st.Gap {
				return
			}
			unknown -= st.Gap - skipped
			if sum -= math.Log(max(st.survival, 1e-300)); skipped > 0 {
				then := append(slices.Clone(st.before), 0)
				f.alone.Advance(then, skipped)
				sum += math.Log(max(floats.Sum(then[:len(st.before)]), 1e-300))
			}
		})
	}
	return max(sum, 0) + max(unknown, 0)*s.fitted.Failures/s.fitted.Exposure
}
