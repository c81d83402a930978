package guess

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/pitstop-reliability/pitstop/internal/cell"
)

// The meanings of an event word.
const (
	failure     = "failure"
	inspection  = "inspection"
	replacement = "replacement"
	service     = "service"
	ignore      = "ignore"
)

func eventKinds() []string {
	return []string{failure, inspection, replacement, service, "install", "retire", "follow_up", "reading"}
}

func ownWord(text string) bool {
	return slices.ContainsFunc(eventKinds(), func(kind string) bool { return cell.Fold(kind) == cell.Fold(text) })
}

// trust says what it takes to believe a meaning.
type trust int

const (
	// sure needs nothing more.
	sure trust = iota
	// planned work is a service, unless its descriptions say what it is.
	planned
	// local codes differ from site to site, and need their descriptions.
	local
	// unsure needs an answer.
	unsure
)

// meaning is what a word is taken to mean, and why.
type meaning struct {
	kind  string
	trust trust
	why   string
}

type entry struct {
	meaning
	words string
}

func vocabulary() []entry {
	return []entry{
		{meaning{failure, sure, "SAP PM's corrective order"}, "PM01"},
		{meaning{service, local, "in SAP PM, often planned work"}, "PM02|PM03"},
		{meaning{ignore, unsure, "in SAP PM, often the refurbishment of a spare"}, "PM04"},
		{meaning{ignore, unsure, "in SAP PM, often a calibration"}, "PM05"},
		{meaning{ignore, unsure, "in SAP PM, often a capital project"}, "PM06"},
		{meaning{ignore, unsure, "SAP PM's request for work, which may be a failure or the follow_up of an inspection"}, "M1"},
		{meaning{failure, sure, "SAP PM's malfunction report"}, "M2"},
		{meaning{service, local, "SAP PM's activity report"}, "M3"},
		{meaning{failure, sure, "corrective or emergency maintenance"}, "CM|EM|BD|BM|RM|EMER|EMERG|CORR"},
		{meaning{service, planned, "preventive maintenance"}, "PM|PPM|PREV|preventive|preventative|planned|scheduled|routine|" +
			"preventive maintenance|preventative maintenance|planned maintenance|scheduled maintenance|routine maintenance"},
		{meaning{inspection, sure, "an inspection or calibration"}, "INSP|INS|CAL|PDM|CBM|calibration|predictive|condition monitoring"},
		{meaning{ignore, sure, "a project, not maintenance"}, "CP|CAP|capital|project|capital project|admin|training"},
		{meaning{failure, sure, ""}, "failures|fail|failed|fault|breakdown|broke down|broken|break|malfunction|repair|repaired|corrective|" +
			"corrective maintenance|emergency|emergency repair|emergency maintenance|unplanned|unscheduled|reactive|trip|tripped|leak|burst"},
		{meaning{inspection, sure, ""}, "inspect|inspected|inspections|check|checked|test|tested|proof test|survey|examination|round|patrol"},
		{meaning{replacement, sure, ""}, "replace|replaced|renewal|renew|renewed|overhaul|overhauled|rebuild|rebuilt|change out|swap|" +
			"planned replacement|preventive replacement|scheduled replacement"},
		{meaning{service, sure, ""}, "serviced|servicing|lubrication|lube|oil change|greasing|cleaning|adjustment|tune up"},
		{meaning{service, local, "it may be planned work or a repair"}, "maintenance|maint"},
		{meaning{"install", sure, ""}, "installed|installation|commissioned|commissioning"},
		{meaning{"retire", sure, ""}, "retired|retirement|decommissioned|decommission|scrapped|disposed|sold"},
		{meaning{"reading", sure, ""}, "meter reading|end|end of observation|censored|still running"},
	}
}

// lexicon holds the meanings of words, by their folded spelling.
type lexicon map[string]meaning

func newLexicon() lexicon {
	known := lexicon{}
	for _, kind := range eventKinds() {
		known[cell.Fold(kind)] = meaning{kind: kind}
	}
	for _, e := range vocabulary() {
		for text := range strings.SplitSeq(e.words, "|") {
			known[cell.Fold(text)] = e.meaning
		}
	}
	return known
}

func (l lexicon) knows(text string) bool {
	_, ok := l[cell.Fold(text)]
	return ok
}

// textPatterns tell an event from its description. The first that matches wins.
var textPatterns = []struct {
	kind string
	*regexp.Regexp
}{
	{failure, regexp.MustCompile(`(?i)fail|fault|broke|break ?down|leak|seiz|trip|crack|burst|damage|repair|not working`)},
	{replacement, regexp.MustCompile(`(?i)overhaul|replac|renew|rebuil|change ?out`)},
	{inspection, regexp.MustCompile(`(?i)inspect|check|\btest|survey|calibrat`)},
	{service, regexp.MustCompile(`(?i)servic|lubric|greas|clean|adjust|\bpm\b|preventi`)},
}

// consumable marks work that changes something small, and so renews no asset.
var consumable = regexp.MustCompile(`(?i)(replac|renew|change).*\b(oil|filter|belt|grease|fluid)|\b(oil|filter|belt)s? (replac|renew|change)`)

// wholeAsset marks work that renews the asset, and not just a part of it.
var wholeAsset = regexp.MustCompile(`(?i)overhaul|rebuil`)

// kindOfText returns the event that a description suggests, or "".
func kindOfText(text string) string {
	for _, p := range textPatterns {
		if !p.MatchString(text) {
			continue
		}
		if p.kind == replacement && consumable.MatchString(text) {
			return service
		}
		return p.kind
	}
	return ""
}

// progress is how far a work order has come.
type progress int

const (
	unknown progress = iota
	open
	done
	cancelled
)

// progressOf reads a status. SAP PM lists several in a cell, of which the furthest counts.
func progressOf(status string) (furthest progress) {
	words := strings.FieldsFunc(strings.ToLower(status), func(r rune) bool { return !unicode.IsLetter(r) })
	if slices.Contains(words, "not") {
		return unknown
	}
	for _, w := range words {
		switch w {
		case "dlfl", "dlt", "ncmp", "lövm", "can", "cancel", "cancelled", "canceled", "rejected", "void", "deleted", "duplicate":
			furthest = cancelled
		case "teco", "clsd", "cnf", "noco", "tabg", "abgs", "mmab", "comp", "close", "closed", "histedit", "complete", "completed", "done", "finished", "resolved":
			furthest = max(furthest, done)
		case "crtd", "rel", "osno", "nopr", "eröf", "frei", "wappr", "appr", "wsch", "wmatl", "wpcond", "inprg",
			"open", "planned", "scheduled", "pending", "waiting", "approved", "progress", "hold", "draft":
			furthest = max(furthest, open)
		}
	}
	return furthest
}
