package ingest

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"github.com/pitstop-reliability/pitstop/internal/tabular"
)

// place numbers the lines of all the files of a log, one file after another.
type place uint32

// origin is one file that was read.
type origin struct {
	source *source
	name   string
	// base is the place of the file's line 0, which stands for the whole file.
	base place
}

// origins are in order of base.
type origins []origin

func (o origins) of(p place) *origin {
	return &o[sort.Search(len(o), func(i int) bool { return o[i].base > p })-1]
}

// remark is an issue whose source and row are still a place.
type remark struct {
	at                     place
	kind                   IssueKind
	column, value, message string
	refused                bool
}

type topic struct {
	source int
	kind   IssueKind
}

// ledger accounts for rows, and keeps the first remarks of each topic.
type ledger struct {
	origins origins
	tallies []Tally // by source; Used is worked out at the end
	remarks []remark
	counts  map[topic]int
}

func newLedger(sources int, o origins) *ledger {
	return &ledger{origins: o, tallies: make([]Tally, sources), counts: map[topic]int{}}
}

func (l *ledger) tally(p place) *Tally { return &l.tallies[l.origins.of(p).source.index] }

// refuse counts a row as rejected, and says why.
func (l *ledger) refuse(r remark) {
	l.tally(r.at).Rejected++
	r.refused = true
	l.note(r)
}

func (l *ledger) note(r remark) {
	t := topic{l.origins.of(r.at).source.index, r.kind}
	if l.counts[t]++; l.counts[t] <= maxIssues {
		r.column, r.value = tabular.Shorten(r.column), tabular.Shorten(r.value)
		l.remarks = append(l.remarks, r)
	}
}

func (l *ledger) merge(other *ledger) {
	for i, t := range other.tallies {
		l.tallies[i].Ignored += t.Ignored
		l.tallies[i].Rejected += t.Rejected
	}
	for _, r := range other.remarks {
		l.note(r)
	}
	for t, n := range other.counts {
		l.counts[t] += max(n-maxIssues, 0)
	}
}

// close writes the account into a log.
func (l *ledger) close(sources []*source, log *Log) {
	slices.SortStableFunc(l.remarks, func(a, b remark) int { return cmp.Compare(a.at, b.at) })
	var summaries []Issue
	for _, r := range l.remarks {
		o := l.origins.of(r.at)
		log.Issues = append(log.Issues, Issue{
			Source: o.name, Row: int64(r.at - o.base), Column: r.column, Value: r.value,
			Kind: r.kind, Message: r.message, Refused: r.refused, Count: 1,
		})
		if t := (topic{o.source.index, r.kind}); l.counts[t] > maxIssues {
			more := l.counts[t] - maxIssues
			summaries = append(summaries, Issue{
				Source: o.source.name, Value: string(r.kind), Kind: IssueMore, Count: more,
				Message: fmt.Sprintf("%d more issues of the kind %s are counted but not listed", more, r.kind),
			})
			delete(l.counts, t)
		}
	}
	log.Issues = append(log.Issues, summaries...)
	for i, t := range l.tallies {
		t.Used = t.Read - t.Ignored - t.Rejected
		log.Sources = append(log.Sources, SourceTally{sources[i].name, t})
		log.Tally = Tally{log.Read + t.Read, log.Used + t.Used, log.Ignored + t.Ignored, log.Rejected + t.Rejected}
	}
}
