package ingest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/cell"
	"github.com/pitstop-reliability/pitstop/internal/strictyaml"
	"github.com/pitstop-reliability/pitstop/internal/tabular"
)

// sheet is one file or query of a source while it is read. Each column of a
// batch is decoded for all the rows at once; the first fault settles a row.
type sheet struct {
	*source
	ctx     context.Context
	info    tabular.Info
	base    place
	wanted  []int         // the table's columns that are scanned
	fields  [roles]*field // nil where the file has no such column
	filters []*wordColumn

	batch *tabular.Batch
	// out marks the rows of the batch that have been ignored or refused.
	out []bool
	// err ends the reading after this batch.
	err error
}

// field is a column with a meaning: one or more of the table's, or a constant.
type field struct {
	name     string
	headers  []string
	slots    []int // in the batch
	constant *tabular.Words
	joiner   string
	scratch  tabular.Column
}

func (s *source) readFile(ctx context.Context, spec tabular.Spec, name string) error {
	t, err := tabular.Open(ctx, spec)
	if err != nil {
		return err
	}
	defer t.Close()
	sh := &sheet{source: s, ctx: ctx, info: t.Info, base: s.addOrigin(name)}
	if len(t.Header) == 0 {
		sh.noteFile(issueEmptyFile, "", "the file is empty")
		return nil
	}
	if err := sh.bind(); err != nil {
		return err
	}
	readBatch, err := s.shape.open(sh)
	if err != nil {
		return err
	}
	recoded, skipped := false, 0
	err = t.Scan(ctx, sh.wanted, func(b *tabular.Batch) error {
		recoded, skipped = recoded || b.Recoded, skipped+b.Skipped
		if sh.begin(b); sh.err == nil && b.Len() > 0 {
			readBatch()
		}
		if max(len(s.fleet.classes.list), len(s.fleet.components.list))-1 > maxCohorts {
			sh.fail(tooManyCohorts())
		}
		return errors.Join(sh.err, s.rows.err)
	})
	if recoded {
		sh.noteFile(issueEncoding, "", "text that is not UTF-8 was read as Windows-1252; set encoding if names look wrong")
	}
	if skipped > 0 {
		sh.noteFile(issueSkippedRows, "", fmt.Sprintf("%d rows were taken for totals, comments or repeated headers, and ignored", skipped))
	}
	return err
}

// bind finds the columns that the source's shape and filters use.
func (sh *sheet) bind() (err error) {
	columns, set := sh.Columns.byRole(), sh.Set.byRole()
	for r := range roles {
		if !sh.shape.has(r) {
			continue
		}
		headers := columns[r]
		if headers == nil && set[r] == "" {
			headers = sh.usualHeader(r)
		}
		if r == colClass {
			headers = sh.withGroups(headers)
		}
		if len(headers) == 0 && set[r] == "" {
			if err := sh.checkAbsent(r); err != nil {
				return err
			}
			continue
		}
		if sh.fields[r], err = sh.newField(headers...); err != nil {
			return err
		}
		if r == colAsset {
			sh.fields[r].joiner = "/"
		}
		if set[r] != "" {
			sh.fields[r].constant, sh.fields[r].name = tabular.NewWords(set[r]), r.String()
		}
	}
	return sh.bindFilters()
}

// usualHeader returns the header that a column has without being told, unless
// the source has put that header to another use.
func (sh *sheet) usualHeader(r role) []string {
	columns := sh.Columns.byRole()
	for _, name := range append([]string{r.String()}, sh.shape.aliases[r]...) {
		taken := sameName(slices.Concat(columns[:]...), name)
		if sh.info.Find(name) != nil && (!taken || slices.Contains(sh.shape.required, r)) {
			return []string{name}
		}
	}
	return nil
}

// withGroups adds to the class's columns those of group_by that do not already
// make the cohort.
func (sh *sheet) withGroups(class []string) []string {
	used := slices.Concat(class, sh.Columns.Component, []string{colComponent.String()})
	return slices.Concat(class, slices.DeleteFunc(slices.Clone(sh.GroupBy), func(name string) bool { return sameName(used, name) }))
}

func sameName(list []string, name string) bool {
	return slices.ContainsFunc(list, func(other string) bool { return cell.Fold(other) == cell.Fold(name) })
}

func (sh *sheet) checkAbsent(r role) error {
	if slices.Contains(sh.shape.required, r) || sh.rules[r].given() {
		return sh.missing(r)
	}
	return nil
}

func (sh *sheet) missing(r role) error {
	return optionsErrorf("there is no %s column among %s; name it with columns: {%s: NAME}", r, sh.headerList(), r)
}

func (sh *sheet) headerList() string {
	var names []string
	for _, h := range sh.info.Header[:min(len(sh.info.Header), 40)] {
		names = append(names, fmt.Sprintf("%q", tabular.Shorten(h)))
	}
	if len(names) < len(sh.info.Header) {
		names = append(names, "and more")
	}
	return strings.Join(names, ", ")
}

func (sh *sheet) newField(headers ...string) (*field, error) {
	f := &field{joiner: " "}
	for _, name := range headers {
		found := sh.info.Find(name)
		if found == nil {
			return nil, optionsErrorf("there is no column %q; the nearest is %q, among %s",
				name, tabular.Shorten(strictyaml.Nearest(name, sh.info.Header)), sh.headerList())
		} else if len(found) > 1 {
			return nil, optionsErrorf("columns %d and %d are both called %q; rename one", found[0]+1, found[1]+1, name)
		}
		if !slices.Contains(sh.wanted, found[0]) {
			sh.wanted = append(sh.wanted, found[0])
		}
		f.headers, f.slots = append(f.headers, sh.info.Header[found[0]]), append(f.slots, slices.Index(sh.wanted, found[0]))
	}
	f.name = strings.Join(f.headers, " + ")
	return f, nil
}

// begin accounts for a new batch, and applies the filters.
func (sh *sheet) begin(b *tabular.Batch) {
	var last int64
	if b.Len() > 0 {
		last = b.Lines[b.Len()-1]
	}
	if n := len(b.Faults); n > 0 {
		last = max(last, b.Faults[n-1].Line)
	}
	if int64(sh.base)+last >= math.MaxUint32-1 {
		sh.err = errors.New("the log has more than 4 billion rows, which is the limit")
		return
	}
	sh.next = max(sh.next, sh.base+place(last)+1)
	sh.batch, sh.out = b, append(sh.out[:0], make([]bool, b.Len())...)
	tally := &sh.tallies[sh.index]
	tally.Read += int64(b.Len() + len(b.Faults) + b.Skipped)
	ignored := tally.Ignored
	tally.Ignored += int64(b.Skipped)
	sh.malformed += int64(len(b.Faults))
	for _, f := range b.Faults {
		sh.refuse(remark{at: sh.base + place(f.Line), kind: issueMalformedRow, value: f.Text, message: f.Cause})
	}
	sh.filter()
	sh.filtered += tally.Ignored - ignored
}

// column returns a field's cells in the batch, its parts joined.
func (sh *sheet) column(f *field) *tabular.Column {
	switch {
	case len(f.slots) == 1 && f.constant == nil:
		return &sh.batch.Columns[f.slots[0]]
	case len(f.slots) == 0:
		f.scratch.Repeat(f.constant, sh.batch.Len())
		return &f.scratch
	}
	f.scratch.Reset(tabular.Text)
	var text []byte
	for i := range sh.batch.Len() {
		text = sh.appendCell(text[:0], f, i)
		f.scratch.Words.Add(text)
	}
	return &f.scratch
}

func (sh *sheet) appendCell(text []byte, f *field, i int) []byte {
	if f.constant != nil {
		text = append(text, f.constant.At(0)...)
	}
	for _, slot := range f.slots {
		part := sh.batch.Columns[slot].Bytes(i)
		if len(text) > 0 && len(part) > 0 {
			text = append(text, f.joiner...)
		}
		text = append(text, part...)
	}
	return text
}

func (sh *sheet) place(i int) place { return sh.base + place(sh.batch.Lines[i]) }

func (sh *sheet) ignoreRow(i int) {
	if !sh.out[i] {
		sh.out[i] = true
		sh.tallies[sh.index].Ignored++
	}
}

func (sh *sheet) refuseRow(i int, f *field, kind IssueKind, message string) {
	if !sh.out[i] {
		sh.out[i] = true
		sh.refuse(sh.remarkOn(i, f, kind, message))
	}
}

// remarkOn returns a remark about one cell of the batch.
func (sh *sheet) remarkOn(i int, f *field, kind IssueKind, message string) remark {
	return remark{at: sh.place(i), kind: kind, column: f.name, value: string(sh.appendCell(nil, f, i)), message: message}
}

func (sh *sheet) noteFile(kind IssueKind, column, message string) {
	sh.note(remark{at: sh.base, kind: kind, column: column, message: message})
}

func (sh *sheet) fail(err error) {
	if sh.err == nil {
		sh.err = err
	}
}

// survey shows a column's cells to add until sure is satisfied: first those of
// the batch, then those of every file of the source.
func (sh *sheet) survey(f *field, add func([]byte), sure func() bool) {
	show := func(c *tabular.Column, rows int) error {
		for i := range rows {
			add(c.Bytes(i))
		}
		if sure() {
			return tabular.Stop
		}
		return nil
	}
	if len(f.slots) == 0 {
		add(f.constant.At(0))
		return
	}
	if show(&sh.batch.Columns[f.slots[0]], sh.batch.Len()) != nil {
		return
	}
	for _, spec := range sh.files {
		t, err := tabular.Open(sh.ctx, spec)
		if err != nil {
			sh.fail(describe(sh.fileName(spec), err))
			return
		}
		if found := t.Find(f.headers[0]); found != nil {
			sh.fail(t.Scan(sh.ctx, found[:1], func(b *tabular.Batch) error { return show(&b.Columns[0], b.Len()) }))
		}
		if _ = t.Close(); sure() {
			return
		}
	}
}
