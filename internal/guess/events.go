package guess

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/cell"
	"github.com/pitstop-reliability/pitstop/internal/plain"
)

// mostWords is the most codes that a column may have before it is taken for free text.
const mostWords = 60

func (s *source) describeEvents(ctx context.Context) error {
	s.bindAsset()
	if err := s.keepFinished(ctx); err != nil {
		return err
	}
	if asset := s.bound["asset"]; asset != nil && asset.key != "asset" && slices.Contains(asset.cells, "") {
		s.leaveOutRows(filter{asset, []string{""}}, "work that names no asset")
	}
	s.bindTime()
	if err := s.bindEvent(ctx); err != nil {
		return err
	}
	s.bind("work_order", s.find("work_order", (*column).hasValues))
	s.bind("mode", s.find("mode", (*column).hasValues))
	s.bind("found", s.find("found", isFound))
	if m := s.find("grade", isGrade); s.bind("grade", m) && (m.why != own || !m.counts()) {
		s.describeGrades(m.column)
	}
	s.bindAmounts()
	if s.ages != nil && !slices.ContainsFunc(s.columns, func(c *column) bool { return slices.ContainsFunc(c.cells, isInstall) }) {
		s.yaml.add("new_at", "0", "no row installs an asset").ask("Is %s the age of each asset since it was new? If not, delete new_at.", shown(s.ages.name))
	}
	return nil
}

func isFound(c *column) bool { return c.counts() || c.flags() }

func isGrade(c *column) bool { return c.hasValues() && (c.key != "state" || c.counts() && !c.flags()) }

func isInstall(text string) bool { return len(text) >= 7 && strings.EqualFold(text[:7], "install") }

func (s *source) bindTime() {
	if s.bindDate("time", fullest(s.candidates("date", (*column).dates), 0.98)) || s.bindAges("age") {
		return
	}
	c := s.first(func(c *column) bool { return c.dates() && !c.numbers() })
	if !s.bindDate("time", match{c, "it holds dates"}) {
		s.need("time", "says when it happened")
	} else if other := s.first(func(c *column) bool { return c.dates() && !c.numbers() }); other != nil {
		s.at("time").ask("Is %s when it happened? There are dates in %s too.", shown(c.name), shown(other.name))
	}
}

func (s *source) leaveOutRows(f filter, why string) {
	s.filters = append(s.filters, f)
	s.leaveOut(f.column, f.words)
	s.yaml.child("where_not").add(scalar(f.column.name), list(f.words...), why)
}

// keepFinished leaves out the orders that a status shows to be cancelled or still
// to do. It lists the other statuses too, so that one which only a later export
// has is refused, and not taken for done.
func (s *source) keepFinished(ctx context.Context) error {
	status := s.find("status", func(c *column) bool {
		return c.share(func(text string) bool { return progressOf(text) != unknown }) >= 0.2
	})
	if status.column == nil {
		return nil
	}
	words, err := s.count(ctx, status.column, nil)
	var by [cancelled + 1][]word
	var blank []word
	for _, w := range words {
		if none(w.text) {
			blank = append(blank, w)
		} else {
			by[progressOf(w.text)] = append(by[progressOf(w.text)], w)
		}
	}
	status.taken = true
	out, why := slices.Concat(by[cancelled], by[open]), "cancelled or not yet done"
	if len(out) > 0 {
		why += ": " + someWords(out)
	}
	s.leaveOutRows(filter{status.column, texts(out)}, why)
	s.yaml.child("where").add(scalar(status.name), list(texts(slices.Concat(by[done], by[unknown], blank))...),
		"done; a status in neither list refuses its row")
	if by[unknown] != nil {
		s.yaml.ask("Was the work done where %s is %s? These rows are kept; move to where_not any that should not be.", shown(status.name), someWords(by[unknown]))
	}
	return err
}

func (s *source) bindEvent(ctx context.Context) error {
	known := newLexicon()
	m := s.find("event", (*column).hasValues)
	if m.column == nil || m.share(known.knows) == 0 {
		m = cmp.Or(s.find("maybe event", func(c *column) bool { return c.share(known.knows) >= 0.3 }), m)
	}
	if m.column == nil {
		m = match{s.first(func(c *column) bool { return c.share(known.knows) >= mostly }), "its words are events"}
	}
	if m.column == nil && s.ages != nil {
		m = match{s.find("maybe event", (*column).few).column, "it has a few codes"}
	}
	text, mark := s.find("text", (*column).hasValues), s.find("breakdown", (*column).flags)
	switch {
	case s.bind("event", m):
		words, err := s.count(ctx, m.column, s.filters)
		if len(words) > mostWords {
			s.describeText(m.column)
		} else {
			s.describeWords(words, known, text.column)
		}
		if mark.column != nil {
			s.yaml.note("%s marks the breakdowns. To count only those as failures, make event [%s, %s] and list the pairs under values.", shown(mark.name), m.name, mark.name)
		}
		return err
	case s.bind("event", mark):
		for _, w := range mark.words() {
			kind := ignore
			if yes, _ := cell.Bool(w.text); yes {
				kind = failure
			}
			s.mean(w, meaning{kind: kind})
		}
	case s.find("grade", isGrade).column != nil || s.find("found", isFound).column != nil:
		s.yaml.child("set").add("event", inspection, "every row says what was seen")
	case s.bind("event", match{text.column, "no column has a type of work, so it is read from the description"}):
		s.describeText(text.column)
	default:
		s.describeOneKind()
	}
	return nil
}

// mean lists a word under its meaning.
func (s *source) mean(w word, m meaning) {
	comment := plain.Count(float64(w.rows), "row")
	if m.why != "" {
		comment += ": " + m.why
	}
	s.yaml.child("values").child("event").child(m.kind).add("", scalar(w.text), comment)
}

func (s *source) describeWords(words []word, known lexicon, text *column) {
	var doubtful []word
	failures, kept := false, false
	for _, w := range words {
		m, ok := known[cell.Fold(w.text)]
		if !ok {
			m = meaning{cmp.Or(kindOfText(w.text), ignore), unsure, "not a word that pitstop knows"}
		}
		if text != nil && !ownWord(w.text) {
			m = weigh(m, s.descriptions(w.text, text))
		}
		if m.trust >= local {
			doubtful, m.why = append(doubtful, w), "UNSURE; "+m.why
		}
		failures, kept = failures || m.kind == failure, kept || m.kind != ignore
		s.mean(w, m)
	}
	s.incomplete = s.incomplete || !kept && doubtful != nil
	if doubtful != nil {
		s.yaml.child("values").child("event").ask("What is meant by %s? Put each under one of %s or ignore.", someWords(doubtful), strings.Join(eventKinds(), ", "))
	} else if !failures {
		s.yaml.note("No word here means a failure.")
	}
}

// descriptions returns the first descriptions of the rows that have an event word.
func (s *source) descriptions(event string, text *column) (found []string) {
	for i, w := range s.bound["event"].cells {
		if len(found) < 200 && strings.EqualFold(w, event) && !none(text.cells[i]) {
			found = append(found, text.cells[i])
		}
	}
	return found
}

// weigh holds a word's usual meaning against the descriptions of its rows.
func weigh(m meaning, descriptions []string) meaning {
	votes, kind := map[string]int{}, ""
	for _, text := range descriptions {
		votes[kindOfText(text)]++
	}
	for _, p := range textPatterns {
		if 3*votes[p.kind] >= 2*max(len(descriptions), 1) {
			kind = p.kind
		}
	}
	if kind == "" {
		if m.trust >= local && len(descriptions) > 0 {
			m.why += "; one is " + shown(descriptions[0])
		}
		return m
	}
	example := descriptions[slices.IndexFunc(descriptions, func(text string) bool { return kindOfText(text) == kind })]
	why := strings.TrimPrefix(fmt.Sprintf("%s; most read like %s", m.why, shown(example)), "; ")
	switch {
	case m.trust == sure && m.kind == failure && (kind == inspection || kind == service):
		return meaning{kind, unsure, why}
	case m.trust == sure:
		return m
	case m.trust == unsure || kind == failure:
		return meaning{kind, unsure, why}
	case kind == replacement && !wholeAsset.MatchString(example):
		return meaning{kind, unsure, why + ", but if only a part is renewed it is a service"}
	}
	return meaning{kind, sure, why}
}

// describeText proposes patterns for a column of free text.
func (s *source) describeText(c *column) {
	patterns, rest := s.yaml.child("patterns").child("event"), slices.Clone(c.cells)
	for _, p := range textPatterns {
		before := len(rest)
		rest = slices.DeleteFunc(rest, p.MatchString)
		patterns.add("", fmt.Sprintf("{value: %s, match: '%s'}", p.kind, strings.TrimPrefix(p.String(), "(?i)")), plain.Percent(float64(before-len(rest))/float64(len(c.cells))))
	}
	patterns.add("", "{value: ignore, match: '^'}", plain.Percent(float64(len(rest))/float64(len(c.cells))))
	s.yaml.child("patterns").ask("Do these patterns suit the wording of %s? The first that matches wins.", shown(c.name))
	if len(rest) > 0 {
		s.yaml.child("patterns").note("The commonest texts that they ignore: %s.", someWords((&column{cells: rest}).words()))
	}
}

// describeOneKind describes a log that does not say what its rows are.
func (s *source) describeOneKind() {
	name := filepath.Base(s.spec.Path + s.spec.Table + s.spec.Sheet)
	kind := kindOfText(strings.NewReplacer("break", "broke", "Break", "broke", "maint", "service").Replace(name))
	why := "from the name " + shown(name)
	if kind == "" {
		kind, why = "reading", "this only shows that the asset was running"
	}
	s.yaml.child("set").add("event", kind, why).ask("No column says what happened. Is every row the event %s? The choices are %s. To keep only some rows, add where: {COLUMN: VALUE}.",
		kind, strings.Join(eventKinds(), ", "))
}

// bindAmounts binds the cost, the downtime and the meter.
func (s *source) bindAmounts() {
	amounts := func(c *column) bool {
		return c.numbers() && !c.flags() || c.share(func(text string) bool { _, ok := cell.Duration([]byte(text)); return ok }) >= mostly
	}
	if !s.bind("cost", s.find("cost", (*column).numbers)) {
		if c := s.first(func(c *column) bool { return c.has("cost") && c.numbers() }); c != nil {
			s.yaml.note("%s is not used, as it may be an estimate or only part of the cost. If it is the whole, name it as cost under columns.", shown(c.name))
		}
	}
	restored := s.bindDate("restored", s.find("restored", (*column).dates))
	if m := s.find("downtime", amounts); m.column != nil && (!restored || m.why == own) {
		s.bind("downtime", m)
		if unit := unitIn(m.name); slices.Contains([]string{"second", "minute", "hour", "day", "week"}, unit) {
			s.yaml.add("downtime_unit", unit, "from the header")
		} else if s.ages == nil && m.numbers() {
			s.yaml.add("downtime_unit", "hour", "").ask("Is %s in hours?", shown(m.name))
		}
	}
	// A column with one of pitstop's own names is read unless it is set to nothing.
	for _, role := range []string{"cost", "downtime", "restored"} {
		if c := s.first(func(c *column) bool { return cell.Fold(c.name) == role && c.hasValues() }); c != nil && s.bound[role] == nil {
			s.yaml.child("set").add(role, "none", fmt.Sprintf("%s is not used: it holds values such as %s", shown(c.name), shown(c.filled()[0])))
		}
	}
	if m := s.find("meter", (*column).numbers); m.column != nil && s.ages == nil {
		s.yaml.note("Assets age by the calendar. To age them by %s, name it as meter under columns, and set age_by: meter and its time_unit at the top.", shown(m.name))
	}
}
