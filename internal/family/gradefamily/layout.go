package gradefamily

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pitstop-reliability/pitstop/estimate/gradefit"
	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/models/degradation"
)

// layout is the chain that a cohort's log and settings call for.
type layout struct {
	gradefit.Structure
	names []string
	// failures reports that the log has some. failedGrade is 0 if none is set; to
	// the fit it is the last grade, and to the policies it is the failed state.
	failures    bool
	failedGrade int
	// hidden reports that a failure is priced as waiting for the next inspection.
	hidden bool
}

func on(option *bool) bool { return option != nil && *option }

func newLayout(c *family.Cohort) (layout, error) {
	l := layout{names: c.Grades, failures: family.Count(c.Cohort).Failures > 0}
	l.Misgrading = on(c.Rule.Misgrading)
	var err error
	if l.failedGrade, err = l.parseGrade(c.Rule.FailedGrade); err != nil {
		return l, err
	}
	l.hidden = l.failedGrade > 0 && !l.failures && c.Rule.Costs.Downtime != nil && *c.Rule.Costs.Downtime > 0
	if l.Grades = gradesSeen(c.Cohort, l.failedGrade); len(l.Grades) == 0 {
		return l, nil
	}
	if len(c.Rule.Transitions) > 0 {
		return l, l.listMoves(c.Rule.Transitions)
	}
	// Time in the worst grade seen bounds the rate of the step to the next. With
	// failures, that grade would need a failure rate on which nothing is known.
	declared := len(l.names)
	if l.failedGrade > 0 {
		declared = l.failedGrade
	}
	if worst := l.Grades[len(l.Grades)-1]; worst < declared && !l.failures {
		l.Grades = append(l.Grades, worst+1)
	}
	l.defaultMoves(on(c.Rule.Skips), on(c.Rule.Recovery), gradesSeen(c.Cohort, l.failedGrade))
	return l, nil
}

// gradesSeen lists the grades in a log, with those past a failed grade merged
// into it.
func gradesSeen(c *ingest.Cohort, failedGrade int) (grades []int) {
	var seen [256]bool
	for i := range c.Histories {
		for _, e := range c.Histories[i].Events {
			if e.Kind == ingest.Inspection && e.Time >= c.Histories[i].Start {
				seen[capped(int(e.Grade), failedGrade)] = true
			}
		}
	}
	for grade := 1; grade < len(seen); grade++ {
		if seen[grade] {
			grades = append(grades, grade)
		}
	}
	return grades
}

func capped(grade, failedGrade int) int {
	if failedGrade > 0 {
		return min(grade, failedGrade)
	}
	return grade
}

// parseGrade reads a grade by its name in the log, or else by its number.
func (l *layout) parseGrade(word string) (int, error) {
	if word == "" {
		return 0, nil
	}
	grade := 1 + slices.IndexFunc(l.names, func(name string) bool { return strings.EqualFold(name, word) })
	if number, err := strconv.Atoi(word); grade == 0 && err == nil && number <= 255 && (len(l.names) == 0 || number <= len(l.names)) {
		grade = number
	}
	switch {
	case grade > 1:
		return grade, nil
	case len(l.names) > 1:
		return 0, fmt.Errorf("failed_grade is %q, but must be one of %s", word, strings.Join(l.names[1:], ", "))
	}
	return 0, fmt.Errorf("failed_grade is %q, but must be a whole number from 2 to 255", word)
}

func (l *layout) name(grade int) string {
	if grade <= len(l.names) {
		return l.names[grade-1]
	}
	return strconv.Itoa(grade)
}

func (l *layout) defaultMoves(skips, recovery bool, seen []int) {
	for i, from := range seen {
		for j, to := range l.Grades {
			if from != l.failedGrade && (j == i+1 || skips && j > i || recovery && j == i-1) {
				l.Moves = append(l.Moves, gradefit.Move{From: from, To: to})
			}
		}
		if l.failures {
			l.Moves = append(l.Moves, gradefit.Move{From: from, To: gradefit.Failed})
		}
	}
}

func (l *layout) listMoves(transitions []string) (err error) {
	if l.Moves, err = parseMoves(transitions); err != nil {
		return err
	}
	canFail := false
	for i := range l.Moves {
		move := &l.Moves[i]
		if move.To == gradefit.Failed && !l.failures {
			if move.To = l.failedGrade; l.failedGrade == 0 {
				return fmt.Errorf("transitions has %q, but the log has no failures and failed_grade is not set", transitions[i])
			}
		}
		if l.failedGrade > 0 && (max(move.From, move.To) > l.failedGrade || move.From == l.failedGrade && move.To != gradefit.Failed) {
			return fmt.Errorf("transitions has %q, but the chain ends at failed_grade", transitions[i])
		}
		canFail = canFail || move.To == gradefit.Failed
		l.Grades = append(l.Grades, move.From)
		if move.To != gradefit.Failed {
			l.Grades = append(l.Grades, move.To)
		}
	}
	if l.failures && !canFail {
		return fmt.Errorf("the log has failures, so transitions needs an entry such as \"%d to failed\"", slices.Max(l.Grades))
	}
	slices.Sort(l.Grades)
	l.Grades = slices.Compact(l.Grades)
	return nil
}

func parseMoves(transitions []string) ([]gradefit.Move, error) {
	var moves []gradefit.Move
	for _, text := range transitions {
		first, second, _ := strings.Cut(text, " to ")
		first, second = strings.TrimSpace(first), strings.TrimSpace(second)
		from, errFrom := strconv.ParseUint(first, 10, 8)
		to, errTo := strconv.ParseUint(second, 10, 8)
		if errFrom != nil || from == 0 || from == to || second != "failed" && (errTo != nil || to == 0) {
			return nil, fmt.Errorf("transitions has %q: write two different grade numbers, as \"1 to 2\", or \"3 to failed\"", text)
		}
		move := gradefit.Move{From: int(from), To: int(to)}
		if slices.Contains(moves, move) {
			return nil, fmt.Errorf("transitions has %q twice", text)
		}
		moves = append(moves, move)
	}
	return moves, nil
}

// position returns the number in the chain of the first grade that is no better
// than one in the log.
func (l *layout) position(grade int) int {
	i, _ := slices.BinarySearch(l.Grades, grade)
	return i + 1
}

// working returns the number of grades that do not count as failed.
func (l *layout) working() int {
	if l.failedGrade == 0 {
		return len(l.Grades)
	}
	return l.position(l.failedGrade) - 1
}

// wear returns the chain that policies act on, in which to reach the failed grade
// is to fail.
func (l *layout) wear(p family.Point) degradation.Chain {
	c, n := l.Chain(p.Values), l.working()
	for i, row := range c.Moves[:n] {
		for _, rate := range row[n:] {
			c.Failure[i] += rate
		}
		c.Moves[i] = row[:n]
	}
	c.Moves, c.Failure = c.Moves[:n], c.Failure[:n]
	return c
}
