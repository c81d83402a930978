package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/store"
)

const everyIssue = "For every case, run: pitstop export data_issues"

// problem is the data issues of one kind, from one source or from the models.
type problem struct {
	kind, source string
	refused      bool
}

func problemOf(i *store.DataIssue) problem { return problem{i.Kind, i.Source, i.Refused} }

// dataProblems gives each kind of problem once, with an example. Those that lose
// rows come first.
func (s *site) dataProblems() section {
	part := section{ID: "data", Title: "Problems in the data", Short: "Data problems"}
	listed := where(s.issues, func(i *store.DataIssue) bool { return i.Kind != "more_issues" })
	unlisted := where(s.issues, func(i *store.DataIssue) bool { return i.Kind == "more_issues" })
	problems, issues := distinct(listed, problemOf), split(listed, problemOf)
	weight := func(p problem) int { return len(issues[p]) + plain.Either(p.refused, len(listed), 0) }
	slices.SortStableFunc(problems, func(a, b problem) int { return cmp.Compare(weight(b), weight(a)) })
	t := newTable(2, "Problem", "For example", "Times").folded("problems", shownRows)
	for _, p := range problems[:min(len(problems), listedRows)] {
		times, first := figureCell(store.Finite(float64(len(issues[p]))), whole), issues[p][0]
		if slices.ContainsFunc(unlisted, func(i store.DataIssue) bool { return i.Value == p.kind && i.Source == p.source }) {
			times.Text = "over " + times.Text
		}
		t.add(cell{Text: issueWords(p.kind), Under: plain.Either(p.refused, "These rows were left out", "")}, cell{Text: first.Message, Under: place(&first)}, times)
	}
	text := fmt.Sprintf("Of %s read, %s used", count(s.run.RowsRead, "row"), plain.Either(s.run.RowsUsed == s.run.RowsRead, "all", whole(float64(s.run.RowsUsed)))+plain.Either(s.run.RowsUsed == 1, " was", " were"))
	if n := s.run.RowsIgnored; n > 0 {
		text += ", " + whole(float64(n)) + " set aside on purpose"
	}
	if n := s.run.RowsRejected; n > 0 {
		text += ", and " + whole(float64(n)) + " left out because of a fault"
	}
	if text = plain.Sentence(text); !part.add(block{Text: text, Table: t, Note: everyIssue}) {
		part.say(text + " No problem was found.")
	}
	return part
}

// place says where an issue arose, and what was there.
func place(i *store.DataIssue) string {
	text := cmp.Or(i.Source, i.Cohort)
	if i.RowNumber > 0 {
		text += fmt.Sprintf(", row %d", i.RowNumber)
	}
	if i.ColumnName != "" {
		text += ", column " + i.ColumnName
	}
	if i.Value != "" && !strings.Contains(i.Message, i.Value) {
		text += ": “" + i.Value + "”"
	}
	return text
}
