package lifefit

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// axis is the scale on which a law measures age.
type axis uint8

const (
	logAge axis = iota
	plainAge
)

func (a axis) place(age float64) float64 {
	if a == logAge {
		return math.Log(age)
	}
	return age
}

func (a axis) age(place float64) float64 {
	if a == logAge {
		return math.Exp(place)
	}
	return place
}

// point is a weighted place on an axis. Row indexes the lives, and has a meaning
// only where there are covariates.
type point struct {
	at, weight float64
	row        int
}

// span is a failure between two places. From is −Inf if it may have come at once.
type span struct {
	from, to, weight float64
	row              int
}

// terms are what a likelihood sums. A late entry is a survivor of negative weight.
type terms struct {
	failed, survived []point
	spans            []span
}

// condenseFrom is the number of lives from which condensing pays for itself.
const condenseFrom = 250

// fineness is the number of bin widths on offer, each a third of the last.
const fineness = 3

// terms returns the terms for a law that is smooth over the given width.
func (s *Sample) terms(a axis, width float64) *terms {
	level, step := fineness, 0.0
	if len(s.data.Lives) >= condenseFrom && s.design == nil && width > 0 {
		if s.widestBin[a] == 0 {
			s.widestBin[a] = s.binWidth(a)
		}
		for level, step = 0, s.widestBin[a]; level < fineness && step > width; level++ {
			step /= 3
		}
	}
	if level == fineness {
		step = 0
	}
	if s.made[a][level] == nil {
		s.made[a][level] = s.collect(a, step)
	}
	return s.made[a][level]
}

// binWidth returns about half the spread of the failures, judged from a few.
func (s *Sample) binWidth(a axis) float64 {
	lives := s.data.Lives
	places := make([]float64, 0, 128)
	for i, stride := 0, int(numeric.Clamp(s.failures/s.units*float64(len(lives))/100, 1, 1e9)); i < len(lives); i += stride {
		if l := lives[i]; !l.Running() {
			places = append(places, a.place(l.Middle()))
		}
	}
	slices.Sort(places)
	width := 0.0
	if n := len(places); n > 0 {
		width = (places[3*n/4] - places[n/4]) / 3
	}
	if a == logAge {
		return numeric.Clamp(width, 0.02, 0.5)
	}
	return max(width, s.oldest/200)
}

func (s *Sample) collect(a axis, step float64) *terms {
	lives := s.data.Lives
	low, high := a.place(min(s.youngest, s.oldest)), a.place(s.oldest)
	failed, survived, entered := newHeap(low, high, step), newHeap(low, high, step), newHeap(low, high, step)
	if step == 0 {
		share := min(int(s.failures), len(lives))
		failed.loose, survived.loose = make([]point, 0, max(share, 0)), make([]point, 0, len(lives))
	}
	t := &terms{}
	var tied map[span]int
	for i, l := range lives {
		row := 0
		if s.design != nil {
			row = i
		}
		switch {
		case l.Count == 0 || l.Lower == l.Entry && l.Running():
			continue
		case l.Exact():
			failed.add(point{a.place(l.Lower), l.Count, row})
		case l.Running():
			survived.add(point{a.place(l.Lower), l.Count, row})
		default:
			key := span{from: math.Inf(-1), to: a.place(l.Upper), row: row}
			if l.Lower > 0 {
				key.from = a.place(l.Lower)
			}
			if tied == nil {
				tied = map[span]int{}
			}
			if _, seen := tied[key]; !seen {
				tied[key], t.spans = len(t.spans), append(t.spans, key)
			}
			t.spans[tied[key]].weight += l.Count
		}
		if l.Entry > 0 {
			entered.add(point{a.place(l.Entry), l.Count, row})
		}
	}
	t.failed, t.survived = failed.points(), survived.points()
	for _, p := range entered.points() {
		t.survived = append(t.survived, point{p.at, -p.weight, p.row})
	}
	return t
}
