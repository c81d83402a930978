package ingest

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/cell"
	"github.com/pitstop-reliability/pitstop/internal/tabular"
)

// The codes of words that stand for no value.
const (
	codeBad     = -1
	codeIgnore  = -2
	codeEmpty   = -3
	codeUnknown = math.MinInt32 // not yet looked up
)

// wordRules are a source's values and patterns for one column.
type wordRules struct {
	values   map[string]string // by folded word
	patterns []*regexp.Regexp
	meanings []string // of the patterns
	// otherwise, if set, is the meaning of text that no pattern matches.
	otherwise string
}

func newWordRules(r role, values map[string][]string, patterns []Pattern) (wordRules, error) {
	rules := wordRules{values: map[string]string{}}
	meanings := slices.Sorted(maps.Keys(values))
	for _, meaning := range meanings {
		for _, word := range values[meaning] {
			if other, ok := rules.values[cell.Fold(word)]; ok && other != meaning {
				return rules, fmt.Errorf("values: %s: %q is listed under both %s and %s", r, word, other, meaning)
			}
			rules.values[cell.Fold(word)] = meaning
		}
	}
	for _, p := range patterns {
		re, err := regexp.Compile("(?i)" + p.Match)
		if err != nil {
			return rules, fmt.Errorf("patterns: %s: %w", r, err)
		}
		rules.patterns, rules.meanings = append(rules.patterns, re), append(rules.meanings, p.Value)
	}
	if patterns != nil && (r == colClass || r == colComponent || r == colMode) {
		rules.otherwise = "other"
	}
	for _, meaning := range append(meanings, rules.meanings...) {
		switch {
		case meaning == "ignore":
		case r == colEvent && eventCode(meaning) < 0:
			return rules, fmt.Errorf("%q is not an event; the events are %s, and ignore", meaning, eventWords)
		case (r == colFailed || r == colCensored) && failedCode(meaning) < 0:
			return rules, fmt.Errorf("the meanings of %s are true, false and ignore, not %q", r, meaning)
		}
	}
	return rules, nil
}

func (w wordRules) given() bool { return len(w.values)+len(w.patterns) > 0 }

// apply returns a word's meaning, and whether a rule gave it.
func (w wordRules) apply(word string) (string, bool) {
	if !w.given() {
		return word, false
	}
	if meaning, ok := w.values[cell.Fold(word)]; ok {
		return meaning, true
	}
	for i, re := range w.patterns {
		if re.MatchString(word) {
			return w.meanings[i], true
		}
	}
	if w.otherwise != "" && word != "" {
		return w.otherwise, true
	}
	return word, false
}

// wordColumn turns a column's words into codes, working out each word once.
type wordColumn struct {
	*field
	sheet *sheet
	rules wordRules
	code  func(word string) int32
	codes []int32
	// keepNone lets words such as "none" reach code: they may be a filter's
	// value, or the best of a scale of grades.
	keepNone bool

	known      *wordTable
	small      []int32 // the codes of small integers
	dictionary *tabular.Words
	translated []int32 // the codes of the dictionary's words
}

// maxRemembered bounds the bytes kept of a column of free text.
const maxRemembered = 256 << 20

func (sh *sheet) newWordColumn(f *field, rules wordRules, code func(string) int32) *wordColumn {
	return &wordColumn{field: f, sheet: sh, rules: rules, code: code, known: newWordTable()}
}

// words returns the decoder of a role. If the file lacks that column, every row
// has the code of an empty cell.
func (sh *sheet) words(r role, code func(string) int32) *wordColumn {
	return sh.newWordColumn(sh.fields[r], sh.rules[r], code)
}

// decode returns the code of each row of the batch, and ignores those that the
// rules say to.
func (w *wordColumn) decode() []int32 {
	n := w.sheet.batch.Len()
	if w.field == nil {
		for code := w.code(""); len(w.codes) < n; {
			w.codes = append(w.codes, code)
		}
		return w.codes[:n]
	}
	w.codes = slices.Grow(w.codes[:0], n)[:n]
	switch c := w.sheet.column(w.field); {
	case c.Dictionary != nil:
		w.translate(c)
	case c.Type == tabular.Integer:
		w.decodeIntegers(c)
	default:
		w.lookUpAll(w.codes, c.Bytes)
	}
	for i, code := range w.codes {
		if code == codeIgnore && !w.sheet.out[i] {
			w.sheet.unwanted++
			w.sheet.ignoreRow(i)
		}
	}
	return w.codes
}

func (w *wordColumn) translate(c *tabular.Column) {
	if w.dictionary != c.Dictionary {
		w.dictionary = c.Dictionary
		w.translated = slices.Grow(w.translated[:0], c.Dictionary.Len())[:c.Dictionary.Len()]
		w.lookUpAll(w.translated, func(i int) []byte { return cell.Trim(c.Dictionary.At(i)) })
	}
	for i, entry := range c.Codes {
		w.codes[i] = w.translated[entry]
	}
}

func (w *wordColumn) decodeIntegers(c *tabular.Column) {
	if w.small == nil {
		w.small = slices.Repeat([]int32{codeUnknown}, 1<<10)
	}
	null := int32(codeUnknown)
	for i, x := range c.Ints {
		code := &null
		if !c.Nulls[i] && uint64(x) < uint64(len(w.small)) {
			code = &w.small[x]
		} else if !c.Nulls[i] {
			var digits [20]byte
			word := strconv.AppendInt(digits[:0], x, 10)
			w.codes[i] = w.lookUp(word, w.known.hash(word))
			continue
		}
		if *code == codeUnknown {
			*code = w.resolve(string(c.Bytes(i)))
		}
		w.codes[i] = *code
	}
}

// lookUpAll fills codes with those of the words.
func (w *wordColumn) lookUpAll(codes []int32, word func(i int) []byte) {
	var words [128][]byte
	var hashes [len(words)]uint32
	for start := 0; start < len(codes); start += len(words) {
		n := min(len(words), len(codes)-start)
		for i := range n {
			words[i] = word(start + i)
			hashes[i] = w.known.hash(words[i])
		}
		w.known.warm(hashes[:n])
		for i := range n {
			codes[start+i] = w.lookUp(words[i], hashes[i])
		}
	}
}

func (w *wordColumn) lookUp(word []byte, hash uint32) int32 {
	code, ok := w.known.get(word, hash)
	if !ok {
		if code = w.resolve(string(word)); w.known.size() < maxRemembered {
			w.known.put(word, hash, code)
		}
	}
	return code
}

func (w *wordColumn) resolve(word string) int32 {
	meaning, ruled := w.rules.apply(word)
	switch {
	case ruled && meaning == "ignore":
		return codeIgnore
	case !ruled && w.field != nil && w.constant == nil && !w.keepNone && cell.None([]byte(word)):
		meaning = ""
	}
	return w.code(meaning)
}

// refuseBad refuses the rows whose word has no meaning.
func (w *wordColumn) refuseBad(kind IssueKind, message string) {
	if w.field == nil {
		return
	}
	for i, code := range w.codes {
		if code == codeBad {
			w.sheet.refuseRow(i, w.field, kind, message)
		}
	}
}

// refuseLongNames is refuseBad for a column of names, where only length can be at fault.
func (w *wordColumn) refuseLongNames() {
	w.refuseBad(issueLongName, fmt.Sprintf("the name is longer than the limit of %d bytes", maxName))
}

// names numbers the distinct names of one sort. Number 0 is the empty name.
type names struct {
	list []string
	ids  map[string]int32
	// anyCase makes names that differ in case or spacing one, spelled as first seen.
	anyCase bool
}

func newNames(anyCase bool) names {
	return names{list: []string{""}, ids: map[string]int32{"": 0}, anyCase: anyCase}
}

func (n *names) id(word string) int32 {
	if len(word) > maxName {
		return codeBad
	}
	name := strings.ReplaceAll(strings.ToValidUTF8(cell.ID([]byte(word)), "\ufffd"), "\x00", "")
	key := name
	if n.anyCase {
		name = strings.Join(strings.Fields(name), " ")
		key = strings.ToLower(name)
	}
	id, ok := n.ids[key]
	if !ok {
		id = int32(len(n.list))
		n.ids[key], n.list = id, append(n.list, name)
	}
	return id
}
