package guess

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/cell"
	"github.com/pitstop-reliability/pitstop/internal/plain"
)

// describeTable describes the shapes that hold lives or counts, and no events.
func (s *source) describeTable() {
	if m := s.find("asset", (*column).hasValues); s.shape != ingest.ShapeLooks {
		s.bind("asset", m)
	}
	switch s.shape {
	case ingest.ShapeLifetimes:
		s.describeLives()
	case ingest.ShapeGaps:
		s.bindAges("gap")
		s.bindOutcome()
	case ingest.ShapeCounts:
		if !s.bindDate("time", s.find("date", (*column).dates)) && !s.bindDate("time", s.find("period", (*column).dates)) && !s.bindAges("period") {
			s.need("time", "has the end of each period, as a date or a number")
		} else if s.ages == nil && s.bound["time"].key != "end" {
			s.at("time").ask("Is %s the end of each period? If it is the start, change time to start.", shown(s.bound["time"].name))
		}
		s.bind("failures", s.find("failures", (*column).counts))
	case ingest.ShapeLooks:
		s.bindAges("age")
		s.bind("failures", s.find("failures", (*column).counts))
		if !s.bind("inspected", s.find("inspected", (*column).counts)) {
			s.incomplete = true
			s.yaml.ask("How many units were there at the start? Add units: N. If each failed unit was repaired and ran on, make the shape counts instead.")
		}
	}
}

func (s *source) describeLives() {
	if lower, upper := s.find("lower", (*column).numbers), s.find("upper", (*column).numbers); lower.column != nil && upper.column != nil {
		s.bind("lower", lower)
		s.bind("upper", upper)
		s.ages = lower.column
	} else if s.bindAges("age"); !s.bindOutcome() {
		s.yaml.child("set").add("failed", "true", "no column says how a life ended").
			ask("Did every unit fail? Leaving out those that still run makes lives look short.")
	}
	s.bind("entry", s.find("entry", (*column).numbers))
	s.bind("count", s.find("count", (*column).counts))
	s.bind("mode", s.find("mode", (*column).hasValues))
	if s.bind("class", s.find("class", s.sorts)) {
		return
	}
	if c := s.first((*column).few); c != nil {
		s.bind("class", match{c, "it has " + plain.Count(float64(len(c.ids())), "value")})
		s.at("class").ask("Are units that differ in %s to be fitted apart? If not, delete class, or list the column under covariates.", shown(c.name))
	}
}

// saysOutcome reports whether a word says in English how a life ended.
func saysOutcome(text string) bool {
	_, ok := cell.Outcome(text)
	return ok || cell.Fold(text) == "f"
}

// outcome returns the column that says whether a life ended in a failure.
func (s *source) outcome() match {
	holds := func(c *column) bool { return c.flags() || c.share(saysOutcome) >= mostly }
	return fullest(append(s.candidates("censored", holds), s.candidates("failed", holds)...), 0.5)
}

func (s *source) bindOutcome() bool {
	m, role := s.outcome(), "failed"
	if m.column == nil {
		return false
	}
	if m.has("cens", "susp") {
		role = "censored"
	}
	m.why += ": " + someWords(m.words())
	if s.bind(role, m); m.flags() && !m.has("fail", "cens", "susp", "event") {
		s.at(role).ask("Does 1 or yes in %s mean that the unit failed? If it means still running, change failed to censored.", shown(m.name))
	}
	return true
}

func (s *source) describeWide() {
	s.bindAsset()
	all := &column{name: "the columns of years"}
	for _, c := range s.columns {
		if c.headedByTime() {
			all.cells = append(all.cells, c.cells...)
		}
	}
	s.describeGrades(all)
}

// describeGrades proposes a scale. No column says which end of it is good.
func (s *source) describeGrades(c *column) {
	var values []float64
	for _, text := range c.filled() {
		if x, ok := number(text); ok {
			values = append(values, x)
		}
	}
	slices.Sort(values)
	switch n := len(values); {
	case !c.numbers():
		s.describeGradeWords(c)
	case c.counts() && values[n-1]-values[0] <= 10:
		s.yaml.add("grades", fmt.Sprintf("{best: %.0f, worst: %.0f}", values[0], max(values[n-1], values[0]+1)), "").
			ask("Is %.0f the best grade? If not, swap best and worst. If a grade means failed, add it as failed: N.", values[0])
	default:
		var cuts []string
		for _, share := range []float64{0.75, 0.25, 0.05} {
			cuts = append(cuts, fmt.Sprint(plain.Significant(values[int(share*float64(n))], 2)))
		}
		s.yaml.add("grades", "{bands: ["+strings.Join(slices.Compact(cuts), ", ")+"]}", "").
			ask("The condition runs from %s to %s. Where are the cuts between grades, from best to worst? These take high to be good. "+
				"If a value means not measured, add it as missing: N.", plain.Figure(values[0]), plain.Figure(values[n-1]))
	}
}

func (s *source) describeGradeWords(c *column) {
	scale := []string{"new", "excellent", "verygood", "good", "satisfactory", "fair", "worn", "poor", "verypoor", "bad", "critical"}
	rank := func(text string) int { return slices.Index(scale, cell.Fold(text)) }
	var order []string
	for _, w := range c.words() {
		if !none(w.text) && len(order) < mostWords {
			order = append(order, w.text)
		}
	}
	slices.Sort(order)
	slices.SortStableFunc(order, func(a, b string) int { return rank(a) - rank(b) })
	line := s.yaml.add("grades", "{order: "+list(order...)+"}", "from best to worst")
	if len(order) == 0 || rank(order[0]) < 0 {
		line.ask("Are these grades in order, from best to worst?")
	}
}
