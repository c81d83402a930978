package ingest

import "fmt"

const defaultMaxRejected = 0.05

// refusals is how many of some rows were refused.
type refusals struct {
	rows           string
	rejected, read int64
}

// over lets a single refused row pass, so that a small table can have a slip.
func (r refusals) over(share float64, used int64) bool {
	return float64(r.rejected) > share*float64(r.read) && (r.rejected > 1 || used == 0 || share == 0)
}

// checkRefusals fails a log of which too much was refused, or one source mostly. Each
// is judged on all its rows, and again on those that its rules select, which may be
// too few to show among the rest. Whether a malformed row is selected cannot be told.
func checkRefusals(log *Log, sources []*source, limit float64) error {
	check := func(name string, t Tally, unwanted, malformed int64, share float64) error {
		for _, r := range []refusals{{"rows", t.Rejected, t.Read}, {"selected rows", t.Rejected - malformed, t.Read - unwanted - malformed}} {
			if r.over(share, t.Used) {
				return fmt.Errorf("%d of the %d %s of %s were refused (%.1f%%), and max_rejected allows %.4g%%; %s",
					r.rejected, r.read, r.rows, name, 100*float64(r.rejected)/float64(r.read), 100*limit, commonestRefusal(log.Issues))
			}
		}
		return nil
	}
	var unwanted, malformed int64
	for _, s := range sources {
		unwanted, malformed = unwanted+s.unwanted, malformed+s.malformed
	}
	err := check("the log", log.Tally, unwanted, malformed, limit)
	for i, s := range sources {
		if err == nil {
			err = check(s.name, log.Sources[i].Tally, s.unwanted, s.malformed, max(limit, 0.5))
		}
	}
	return err
}

func commonestRefusal(issues []Issue) string {
	counts, first := map[IssueKind]int{}, map[IssueKind]Issue{}
	var worst Issue
	for _, issue := range issues {
		if !issue.Refused {
			continue
		}
		if counts[issue.Kind]++; counts[issue.Kind] == 1 {
			first[issue.Kind] = issue
		}
		if counts[issue.Kind] > counts[worst.Kind] {
			worst = first[issue.Kind]
		}
	}
	where := fmt.Sprintf("%s row %d", worst.Source, worst.Row)
	if worst.Column != "" {
		where += fmt.Sprintf(", column %s, value %q", worst.Column, worst.Value)
	}
	return fmt.Sprintf("the commonest cause is %s, as in %s: %s", worst.Kind, where, worst.Message)
}
