// Package gradefamily adapts the degradation family: condition grades that follow
// a Markov chain, and inspections that replace a unit at a control limit.
package gradefamily

import (
	"fmt"
	"slices"

	"github.com/pitstop-reliability/pitstop/estimate/gradefit"
	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/store"
)

// Families returns the adapters of this package.
func Families() []family.Family { return []family.Family{adapter{}} }

type adapter struct{}

func (adapter) Info() family.Info {
	return family.Info{
		Name:       "degradation",
		Policies:   []string{marginalTesting, randomChecks, byGrade},
		Parameters: []string{"rate_*_*", "misgrading"},
		Assumed:    func(*config.Rule) family.Costs { return family.Costs{Failure: 100, Preventive: 20, Inspection: 1} },
		Validate: func(r config.Rule) error {
			_, err := parseMoves(r.Transitions)
			return err
		},
	}
}

// Suits claims a log whose inspections are graded, unless a stray few are: the
// failures then say more than the grades could.
func (adapter) Suits(c *family.Cohort) family.Claim {
	n := family.Count(c.Cohort)
	if n.Graded == 0 || 2*n.Graded < n.Recorded || 4*n.Graded < n.Failures {
		return family.Claim{}
	}
	if n.Failures > 0 && len(gradesSeen(c.Cohort, 0)) < 2 {
		return family.Claim{}
	}
	return family.Claim{Rank: family.Grades, Why: "its inspections record a condition grade"}
}

// mostGrades is the most that a chain may have: beyond it, the grades are a
// measurement that should be cut into bands.
const mostGrades = 15

type study struct {
	cohort *family.Cohort
	layout
	records []record
	fitted  family.Fitted
	// mix is the share of each grade among all that were seen.
	mix []float64
	// shapes holds the best interval for each grade, by control limit.
	shapes map[int][]float64
	filter *filter
}

func (adapter) Study(c *family.Cohort) (family.Study, error) {
	l, err := newLayout(c)
	if err != nil {
		return nil, err
	}
	s := &study{cohort: c, layout: l, shapes: map[int][]float64{}}
	s.fitted.Units = family.InService(c.Cohort, ingest.Install, ingest.Failure, ingest.Replacement)
	switch n := len(l.Grades); {
	case n == 0:
		s.refuse("no inspection records a grade", "Record the condition seen at each inspection in the grade column.")
	case n > mostGrades:
		s.refuse(fmt.Sprintf("the log has %d different grades, and a chain can have %d", n, mostGrades),
			"Cut the grades into a few bands in the source's settings.")
	default:
		s.fit()
	}
	return s, nil
}

func (s *study) refuse(why, missing string) {
	s.fitted.Candidates = []family.Candidate{{Fit: mle.Refuse(mle.Problem{Variant: "markov"}, mle.TooFewEvents, why)}}
	s.fitted.Missing = missing
}

func (s *study) fit() {
	var histories []gradefit.History
	s.mix, s.records = make([]float64, len(s.Grades)), make([]record, len(s.cohort.Histories))
	r := newReader(s)
	for i := range s.records {
		s.records[i] = r.read(&s.cohort.Histories[i])
		for _, spell := range s.records[i].spells {
			histories = append(histories, spell.History)
			s.count(&spell.History)
		}
	}
	s.fitted.Candidates = []family.Candidate{{Fit: gradefit.Fit(histories, s.Structure, s.cohort.FitOptions())}}
	s.fitted.Missing = s.missing()
	s.noteAssumptions()
}

func (s *study) count(h *gradefit.History) {
	f, grade := &s.fitted, h.Grade
	for _, look := range h.Looks {
		if f.Exposure += look.Gap; look.Grade != grade {
			f.Events++
			if look.Grade == s.failedGrade && !s.failures {
				f.Failures++
			}
		}
		grade = look.Grade
	}
	if s.failures {
		f.Exposure += h.Tail
	}
	if h.Failed {
		f.Failures++
		f.Events++
	}
}

// missing says why no policy can be priced, or is empty if one can.
func (s *study) missing() string {
	switch {
	case s.failedGrade > 0 && s.working() == 0:
		return "Every inspection saw the failed grade or worse: check failed_grade."
	case s.failures:
		return ""
	case s.failedGrade == 0:
		return "The log has no failures: set failed_grade to the grade that counts as one, to get an interval and a control limit."
	case s.fitted.Failures == 0:
		return fmt.Sprintf("No asset has yet been seen to reach grade %s, so no life can be stated: go on recording grades.", s.name(s.failedGrade))
	}
	return ""
}

func (s *study) noteAssumptions() {
	note := func(kind, format string, grade int) {
		s.fitted.Notes = append(s.fitted.Notes, store.Note{Level: family.Assumption, Kind: kind, Message: fmt.Sprintf(format, s.name(grade))})
	}
	if s.Grades[0] > 1 {
		note("best_grade", "No inspection saw a better grade than %s, so a new unit is taken to start there.", s.Grades[0])
	}
	for grade := s.Grades[0]; grade < s.Grades[len(s.Grades)-1]; grade++ {
		if !slices.Contains(s.Grades, grade) {
			note("grade_not_seen", "No inspection saw grade %s, so it is left out of the chain.", grade)
		}
	}
	if s.failedGrade > 0 && !s.hidden && s.fitted.Missing == "" {
		note("failed_grade", "A unit that reaches grade %s is priced as a failure that is replaced at once. "+
			"Set costs.downtime to price its wait for the next inspection instead.", s.failedGrade)
	}
}

func (s *study) Fitted() *family.Fitted { return &s.fitted }
