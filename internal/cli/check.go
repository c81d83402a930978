package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/advice"
	"github.com/pitstop-reliability/pitstop/internal/cell"
	"github.com/pitstop-reliability/pitstop/internal/pipeline"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/internal/table"
)

func init() { commands = append(commands, checkCommand) }

const (
	checkedCohorts, examplesOfIssue = 50, 3
	// smallLog is the most rows for which rival models are fitted to choose one.
	smallLog = 100_000
)

func checkCommand(g *globals) *cobra.Command {
	var log logFlags
	var all bool
	cmd := &cobra.Command{
		Use:   "check [FILE...]",
		Short: "Say what was understood of the log, and write nothing",
		Long: `Read the log as a run would, and show what became of its rows, each cohort with
the model that would be used, and the issues by kind. The store is not opened.

The exit code is not 0 if the log or the configuration would fail a run.`,
		Example: `  pitstop check
  pitstop check log.csv --as-of 2024-01-01`,
		RunE: func(cmd *cobra.Command, files []string) error {
			c, err := log.load(cmd, g, files)
			if err == nil {
				err = pipeline.Validate(c)
			}
			if err != nil {
				return err
			}
			spool, err := pipeline.Open(cmd.Context(), c.Options)
			if spool == nil {
				return err
			}
			defer spool.Close()
			w := cmd.OutOrStdout()
			printTally(w, &spool.Log)
			if err == nil {
				err = printCohorts(cmd.Context(), w, spool, pipeline.Settings(c), all)
			}
			printIssues(w, spool.Issues)
			return err
		},
	}
	log.add(cmd)
	cmd.Flags().BoolVar(&all, "all", false, fmt.Sprintf("show every cohort, not only the first %d", checkedCohorts))
	return cmd
}

func figure[T int | int64](n T) string { return plain.Figure(float64(n)) }

func printTally(w io.Writer, log *ingest.Log) {
	var rows [][]string
	for _, s := range log.Sources {
		rows = append(rows, []string{s.Source, figure(s.Read), figure(s.Used), figure(s.Ignored), figure(s.Rejected)})
	}
	_ = table.Write(w, []string{"source", "rows", "used", "ignored", "refused"}, rows)
	if !log.AsOf.IsZero() {
		fmt.Fprintf(w, "\nThe log is as of %s.\n", strings.TrimSuffix(log.AsOf.Format("2006-01-02 15:04"), " 00:00"))
	}
}

func printCohorts(ctx context.Context, w io.Writer, spool *ingest.Spool, settings *advice.Settings, all bool) error {
	var rows [][]string
	var reasons []string
	cohortsOf, total := map[string][]string{}, 0
	for part := range spool.Parts() {
		cohorts, err := spool.Part(ctx, part)
		if err != nil {
			return err
		}
		for i := range cohorts {
			if total++; total > checkedCohorts && !all {
				continue
			}
			if err := context.Cause(ctx); err != nil {
				return err
			}
			c := &cohorts[i]
			model, why := chosenModel(c, settings, spool.Used <= smallLog)
			assets, events := countRecords(c)
			rows = append(rows, []string{c.Name, plain.Figure(assets), events, watchedSpan(c, settings.TimeUnit), model})
			if why = model + ": " + why; cohortsOf[why] == nil {
				reasons = append(reasons, why)
			}
			cohortsOf[why] = append(cohortsOf[why], c.Name)
		}
	}
	if total == 0 {
		return errors.New("no row is of use, so a run would have nothing to advise on")
	}
	fmt.Fprintln(w)
	err := table.Write(w, []string{"cohort", "assets", "events", "span", "model"}, rows)
	if more := total - len(rows); more > 0 {
		fmt.Fprintf(w, "and %s; --all shows them\n", plain.Count(float64(more), "more cohort"))
	}
	fmt.Fprintln(w)
	for _, why := range reasons {
		names := cohortsOf[why][0]
		if more := len(cohortsOf[why]) - 1; more > 0 {
			names += " and " + plain.Count(float64(more), "other")
		}
		fmt.Fprintln(w, table.Clean(names+", "+why))
	}
	return err
}

// chosenModel names a cohort's model. Where only a fit can choose between
// several, it fits them if it may, and otherwise names them all.
func chosenModel(c *ingest.Cohort, settings *advice.Settings, mayFit bool) (model, why string) {
	names, why := advice.Families(c, settings)
	switch {
	case len(names) == 0:
		return "none", "no model with its policy suits what its log holds."
	case len(names) == 1:
		return names[0], why + "."
	case mayFit:
		rows, _ := advice.Fit(c, settings).Advise(&advice.Guide{})
		if r := rows.Recommendations; len(r) > 0 && r[0].ModelReason != "" {
			return r[0].Model, strings.TrimPrefix(r[0].ModelReason, "Chosen because ")
		}
	}
	return strings.Join(names, " or "), why + ". A run fits each and keeps the best."
}

// countRecords returns a cohort's number of assets, and its events in words.
func countRecords(c *ingest.Cohort) (assets float64, events string) {
	var kinds [ingest.Retire + 1]float64
	var finds float64
	for i := range c.Histories {
		h := &c.Histories[i]
		if i == 0 || h.Asset != c.Histories[i-1].Asset {
			assets++
		}
		for _, e := range h.Events {
			if e.Time >= h.Start || e.Kind == ingest.Install {
				kinds[e.Kind]++
				finds += float64(max(e.Found, 0))
			}
		}
		for _, p := range h.Periods {
			kinds[ingest.Failure] += float64(p.Failures)
		}
	}
	for _, life := range c.Lifetimes {
		if assets += life.Count; !math.IsInf(life.Upper, 1) {
			kinds[ingest.Failure] += life.Count
		}
	}
	words := []string{plain.Count(kinds[ingest.Failure], "failure")}
	add := func(n float64, noun string) {
		if n > 0 {
			words = append(words, plain.Count(n, noun))
		}
	}
	add(kinds[ingest.Inspection], "inspection")
	add(finds, "find")
	add(kinds[ingest.Service], "service")
	add(kinds[ingest.Replacement], "replacement")
	add(kinds[ingest.Install], "install")
	add(kinds[ingest.Retire], "retirement")
	return assets, strings.Join(words, ", ")
}

// watchedSpan gives the dates between which a cohort was watched or, where it has
// none, its longest record.
func watchedSpan(c *ingest.Cohort, unit string) string {
	var first, last time.Time
	var longest float64
	dated, seconds := len(c.Histories) > 0, cell.UnitSeconds(unit)
	for i := range c.Histories {
		h := &c.Histories[i]
		longest = max(longest, h.End-h.Start)
		// An asset that ages by a meter has no start date.
		if dated = dated && !h.EndDate.IsZero() && h.UnitsPerDay == cell.Day/seconds; !dated {
			continue
		}
		start := time.Unix(h.EndDate.Unix()-int64(math.Round((h.End-h.Start)*seconds)), 0).In(h.EndDate.Location())
		if i == 0 || start.Before(first) {
			first = start
		}
		if i == 0 || h.EndDate.After(last) {
			last = h.EndDate
		}
	}
	if dated {
		return first.Format(time.DateOnly) + " to " + last.Format(time.DateOnly)
	}
	for _, life := range c.Lifetimes {
		if longest = max(longest, life.Lower); !math.IsInf(life.Upper, 1) {
			longest = max(longest, life.Upper)
		}
	}
	return "up to " + plain.Span(longest, unit)
}

// issueGroup is the issues of one kind.
type issueGroup struct {
	kind     ingest.IssueKind
	count    int
	refused  bool
	examples []string
}

// printIssues lists the kinds of issue, refusals first and then by number.
func printIssues(w io.Writer, issues []ingest.Issue) {
	var groups []issueGroup
	for _, issue := range issues {
		kind := issue.Kind
		if kind == ingest.IssueMore {
			kind = ingest.IssueKind(issue.Value)
		}
		i := slices.IndexFunc(groups, func(g issueGroup) bool { return g.kind == kind })
		if i < 0 {
			i, groups = len(groups), append(groups, issueGroup{kind: kind})
		}
		g := &groups[i]
		if g.count, g.refused = g.count+issue.Count, g.refused || issue.Refused; len(g.examples) < examplesOfIssue && kind == issue.Kind {
			g.examples = append(g.examples, describeIssue(issue))
		}
	}
	slices.SortStableFunc(groups, func(a, b issueGroup) int { return cmp.Compare(b.count, a.count) })
	if len(groups) == 0 {
		fmt.Fprintln(w, "\nThere are no issues.")
	}
	for _, refused := range []bool{true, false} {
		for _, g := range groups {
			if g.refused != refused {
				continue
			}
			count := plain.Count(float64(g.count), "note")
			if refused {
				count = plain.Count(float64(g.count), "row") + " refused"
			}
			fmt.Fprintf(w, "\n%s: %s\n  %s\n", g.kind, count, strings.Join(g.examples, "\n  "))
		}
	}
}

func describeIssue(issue ingest.Issue) string {
	place := issue.Source
	if issue.Row > 0 {
		place += fmt.Sprintf(", row %d", issue.Row)
	}
	if issue.Column != "" {
		place += ", " + issue.Column
	}
	if issue.Value != "" {
		place += fmt.Sprintf(" %q", issue.Value)
	}
	return table.Clean(place + ": " + issue.Message)
}
