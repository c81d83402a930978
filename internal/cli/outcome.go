package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/pipeline"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/internal/table"
	"github.com/pitstop-reliability/pitstop/store"
)

const shownCohorts, shownReasons, shownIssues = 20, 3, 5

// printOutcome prints the advice that matters most, and where the rest is.
func printOutcome(w io.Writer, out *pipeline.Outcome, g *globals) error {
	advice := slices.Clone(out.Results.Recommendations)
	slices.SortStableFunc(advice, func(a, b store.Recommendation) int {
		return cmp.Or(cmp.Compare(b.AnnualSaving.Value, a.AnnualSaving.Value), cmp.Compare(b.NFailures, a.NFailures))
	})
	if err := table.Write(w, []string{"cohort", "model", "action", "today", "advised", "saving a year", "evidence"}, adviceRows(advice)); err != nil {
		return err
	}
	if more := len(advice) - shownCohorts; more > 0 {
		fmt.Fprintf(w, "and %s\n", plain.Count(float64(more), "more cohort"))
	}
	fmt.Fprintln(w)
	for _, r := range advice[:min(len(advice), shownReasons)] {
		fmt.Fprintln(w, table.Clean(r.Reason))
	}
	// A cohort that could not be analysed says why, if it is in the table and has not just done so.
	unexplained := advice[min(len(advice), shownReasons):min(len(advice), shownCohorts)]
	for _, n := range out.Results.Notes {
		if n.Kind == "not_analysed" && slices.ContainsFunc(unexplained, func(r store.Recommendation) bool { return r.Cohort == n.Cohort }) {
			fmt.Fprintln(w, table.Clean(n.Message))
		}
	}
	run := out.Run
	fmt.Fprintf(w, "\nRead %s: %s used, %s ignored, %s refused.", plain.Count(float64(run.RowsRead), "row"),
		plain.Figure(float64(run.RowsUsed)), plain.Figure(float64(run.RowsIgnored)), plain.Figure(float64(run.RowsRejected)))
	if n := len(out.Results.DataIssues); n > 0 {
		fmt.Fprintf(w, " The data_issues view has %s.", plain.Count(float64(n), "note"))
	}
	_, err := fmt.Fprintf(w, "\nRun %d is published in %s. To read it:\n  pitstop query%s \"select cohort, reason from recommendations\"\n",
		run.ID, out.Store, g.again())
	return err
}

func adviceRows(advice []store.Recommendation) (rows [][]string) {
	for _, r := range advice[:min(len(advice), shownCohorts)] {
		interval := func(n store.Number, limit int64) string {
			switch {
			case !n.Valid:
				return "-"
			case limit > 0:
				return fmt.Sprintf("%s, grade %d", plain.Span(n.Value, r.TimeUnit), limit)
			}
			return plain.Span(n.Value, r.TimeUnit)
		}
		saving := ""
		if r.AnnualSaving.Valid {
			saving = plain.Figure(plain.Significant(r.AnnualSaving.Value, 3))
		}
		rows = append(rows, []string{r.Cohort, r.Model, r.Action,
			interval(r.CurrentInterval, r.CurrentControlLimit), interval(r.RecommendedInterval, r.ControlLimit), saving, r.Evidence})
	}
	return rows
}

// printRefusals shows the first rows that a failed run refused.
func printRefusals(w io.Writer, issues []store.DataIssue) {
	shown := 0
	for _, issue := range issues {
		if issue.Refused && issue.RowNumber > 0 && shown < shownIssues {
			fmt.Fprintln(w, table.Clean(fmt.Sprintf("%s, row %d: %s", issue.Source, issue.RowNumber, issue.Message)))
			shown++
		}
	}
}
