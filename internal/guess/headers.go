package guess

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// names is a list of headers, best first, and the reason for trusting them.
type names struct{ why, list string }

const (
	own    = "pitstop's own name"
	usual  = "a usual name"
	sap    = "SAP PM's name"
	maximo = "Maximo's name"
)

// headers lists the names that each sort of column goes by, best first. Most sorts
// are columns of a configuration; the rest are clues.
func headers(sort string) []names {
	return map[string][]names{
		"asset": {{own, "asset"}, {"SAP PM's equipment number", "EQUNR"}, {"Maximo's asset number", "ASSETNUM"},
			{usual, "equipment|equipment number|equipment no|equipment id|equip id|equip no|asset id|asset number|asset no|asset tag|asset code|" +
				"tag|tag number|tag no|machine|machine id|machine number|machine no|unit|unit id|unit number|unit no|serial number|serial no|serial|" +
				"vehicle|vehicle id|vehicle number|fleet number|device|device id|asset name|equipment name|system|system id|" +
				"pump|motor|engine|truck|elevator|lift|turbine|compressor|transformer|valve|pipe id"},
			{"SAP PM's functional location", "TPLNR|STRNO|functional location|functional loc|func loc|floc|technischer platz|techn platz"}},
		"site": {{maximo, "SITEID|site"}},
		"class": {{own, "class"}, {"SAP PM's object type", "EQART|object type|technical object type|techn obj type|objektart"},
			{maximo, "ASSETTYPE|CLASSSTRUCTUREID|CLASSIFICATIONID"},
			{usual, "asset class|equipment class|equipment type|machine type|vehicle type|unit type|asset category|asset group|classification|model"},
			{"SAP PM's equipment category", "EQTYP|equipment category"}},
		"make":      {{usual, "type|material|category|family|make|manufacturer"}},
		"component": {{own, "component"}, {usual, "comp|component name|subsystem"}},
		"date": {{own, "time"},
			{"SAP PM's start of the malfunction", "AUSVN|malfunction start|malfunct start|malfunction start date|malf start date|start of malfunction|störungsbeginn"},
			{"Maximo's date of failure", "FAILDATE"},
			{usual, "date|datetime|timestamp|event date|event time|failure date|failure time|date of failure|incident date|breakdown date|" +
				"inspection date|service date|work date|occurred|occurred at|out of service|outage start|down at|when|datum"},
			{"SAP PM's actual start", "GSTRI|actual start|actual start date|act start date"}, {"Maximo's actual start", "ACTSTART"},
			{"SAP PM's date of the notification", "QMDAT|notification date|notif date|meldungsdatum"},
			{"Maximo's date of the report", "REPORTDATE|reported date"}, {"Maximo's actual finish", "ACTFINISH"},
			{"SAP PM's actual finish", "GETRI|GLTRI|actual finish|actual finish date|actual end|ADDAT|reference date"},
			{usual, "date reported|reported|reported on|reported at|start date|start|started|start time|completed|completed on|completed at|" +
				"completion date|completed date|date completed|done|done on|done at|finish date|closed date|date closed"},
			{"SAP PM's planned start", "GSTRP|basic start date|bas start date|bsc start date|bsc start|basic start|eckstarttermin"},
			{"SAP PM's planned finish", "GLTRP|basic finish date|basic fin date"},
			{"the day that the record was made", "ERDAT|created on|created|created at|created date|date created|entered on"}},
		"restored": {{own, "restored"},
			{"SAP PM's end of the malfunction", "AUSBS|malfunction end|malfunct end|malfunction end date|end of malfunction|störungsende"},
			{usual, "restored at|back in service|returned to service|return to service|outage end|up at"}},
		"event": {{own, "event"}, {"SAP PM's order type", "AUART|order type|auftragsart"},
			{"SAP PM's notification type", "QMART|notification type|notifictn type|notif type|meldungsart"}, {"Maximo's work type", "WORKTYPE"},
			{usual, "event type|work order type|wo type|job type|maintenance type|maint type|pm type|type of work|activity type|activity|action|work"}},
		"maybe event": {{"its words are events", "type|kind|reason|category|what|status"}},
		"breakdown":   {{"SAP PM's breakdown mark", "MSAUS|breakdown|breakdown indicator|ausfall"}},
		"status":      {{sap, "STTXT|system status|sys status|systemstatus"}, {usual, "status|wo status|work order status|order status|job status|state"}},
		"text": {{sap, "KTEXT|QMTXT|short text|kurztext"},
			{usual, "description|original short text|work description|job description|summary|title|task|details|problem|text|comments|comment|notes|remarks"}},
		"work_order": {{own, "work_order"}, {"SAP PM's order number", "AUFNR|order|auftrag"}, {"Maximo's work order number", "WONUM"},
			{"SAP PM's notification number", "QMNUM|notification|meldung"},
			{usual, "work order number|work order no|work order id|order number|order no|wo|wo number|wo no|job number|job no|ticket"}},
		"cost": {{own, "cost"}, {"SAP PM's actual cost", "GKSTI|total actual costs|total act costs|totsum actual|actual costs|istkosten"},
			{"Maximo's actual cost", "ACTTOTALCOST|actual total cost"}, {usual, "total cost|total costs|actual cost|costs|repair cost|amount"}},
		"downtime": {{own, "downtime"}, {"SAP PM's length of the breakdown", "AUSZT|EAUSZT|breakdown duration|breakdown dur|ausfalldauer"},
			{usual, "outage|outage duration|down"}},
		"meter": {{own, "meter"}, {usual, "meter reading|hour meter|odometer|mileage|running hours|operating hours|engine hours|smu"}},
		"mode":  {{own, "mode"}, {"SAP PM's damage code", "FECOD|damage code"}, {"Maximo's problem code", "PROBLEMCODE"}, {usual, "failure mode"}},
		"found": {{own, "found"}, {usual, "defects found|defects|defect found|faults found|finds|findings"}},
		"grade": {{own, "grade"}, {usual, "condition|condition grade|condition rating|condition score|rating|state"}},
		"installed": {{own, "installed"}, {"SAP PM's start-up date", "INBDT|start-up date|in service from"}, {maximo, "INSTALLDATE"},
			{usual, "installation date|installed on|date installed|commissioned|commissioning date|commission date|in service date|built|build date"}},
		"retired":    {{own, "retired"}, {usual, "retired on|retirement date|date retired|decommissioned|decommission date|disposal date|scrapped|removed"}},
		"first_seen": {{own, "first_seen"}, {usual, "min date|first date"}},
		"last_seen":  {{own, "last_seen"}, {usual, "max date|last date"}},
		"failed_on":  {{own, "failed_on"}, {usual, "first fail|first failure|failure date|fail date|date failed"}},
		"age": {{own, "time"}, {usual, "life|lifetime|time to failure|ttf|hours|days|weeks|months|years|minutes|seconds|kilohours|cycles|km|miles|" +
			"running hours|operating hours|mileage|age|duration"}},
		"gap":       {{usual, "gap|interval|time between failures|tbf"}},
		"period":    {{usual, "period|end|week|month|year|day|test"}},
		"failed":    {{own, "failed"}, {usual, "failure|fail|event|status|state|outcome"}},
		"censored":  {{own, "censored"}, {usual, "suspended|suspension"}},
		"entry":     {{own, "entry"}, {usual, "entry age|entry time"}},
		"count":     {{own, "count"}, {usual, "quantity|qty|frequency|freq|n"}},
		"lower":     {{own, "lower"}, {usual, "left|last good"}},
		"upper":     {{own, "upper"}, {usual, "right|first bad"}},
		"failures":  {{own, "failures"}, {usual, "number of failures|failure count|faults|breakdowns|failed|fail"}},
		"inspected": {{own, "inspected"}, {usual, "tested|examined"}},
	}[sort]
}

// expectedHeaders helps to tell a header from the titles above it.
func expectedHeaders() (all []string) {
	for _, sort := range []string{"asset", "class", "date", "event", "work_order", "installed", "age", "failed"} {
		for _, n := range headers(sort) {
			all = append(all, strings.Split(n.list, "|")...)
		}
	}
	return all
}

// headerKey is a header's letters and digits, in lower case.
func headerKey(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

var (
	// qualifier is a unit or currency after a name, or a table's name before it.
	qualifier = regexp.MustCompile(`(?i)^[a-z]+\.(?:\b)|\s*[(\[].*[)\]]$|[ _](?:in[ _])?(?:h|hrs?|hours|mins?|minutes|days|years|km|cycles|usd|eur|gbp|aud)$`)
	timeUnit  = regexp.MustCompile(`(?i)(?:^|[^a-z])(kilohour|second|minute|min|hour|hr|h|day|week|month|year|cycle|km|mile)s?(?:$|[^a-z])`)
)

// unitIn returns the unit that a header names, if any.
func unitIn(header string) string {
	m := timeUnit.FindStringSubmatch(header)
	if m == nil {
		return ""
	}
	switch unit := strings.ToLower(m[1]); unit {
	case "h", "hr":
		return "hour"
	case "min":
		return "minute"
	default:
		return unit
	}
}

// match is a column that has been recognised, and why.
type match struct {
	*column
	why string
}

// candidates returns, best first, the free columns that go by a sort's names and
// hold what it should.
func (s *sample) candidates(sort string, holds func(*column) bool) (found []match) {
	byKey := map[string][]*column{}
	for _, c := range s.columns {
		if bare := headerKey(qualifier.ReplaceAllString(c.name, "")); !c.taken {
			if byKey[c.key] = append([]*column{c}, byKey[c.key]...); bare != c.key {
				byKey[bare] = append(byKey[bare], c)
			}
		}
	}
	for _, n := range headers(sort) {
		for name := range strings.SplitSeq(n.list, "|") {
			for _, c := range byKey[headerKey(name)] {
				if !slices.ContainsFunc(found, func(m match) bool { return m.column == c }) && holds(c) {
					found = append(found, match{c, n.why})
				}
			}
		}
	}
	return found
}

// find returns the best candidate, whose column is nil if there is none.
func (s *sample) find(sort string, holds func(*column) bool) match {
	return fullest(s.candidates(sort, holds), 0)
}

// fullest returns the first match that has at least a share of the values of the
// one that has most.
func fullest(matches []match, share float64) match {
	most := 0
	for _, m := range matches {
		most = max(most, len(m.filled()))
	}
	for _, m := range matches {
		if float64(len(m.filled())) >= share*float64(most) {
			return m
		}
	}
	return match{}
}

// first returns the first free column that passes a test, or nil.
func (s *sample) first(test func(*column) bool) *column {
	for _, c := range s.columns {
		if !c.taken && test(c) {
			return c
		}
	}
	return nil
}

// timeOfDay returns the column that has the times of day of a column of dates.
func (s *sample) timeOfDay(date *column) *column {
	if date.share(func(text string) bool { return strings.Contains(text, ":") && !strings.Contains(text, "00:00") }) > 0 {
		return nil
	}
	paired := map[string]string{"ausvn": "auztv", "ausbs": "auztb", "qmdat": "mzeit", "gstrp": "gsuzp", "gltrp": "gluzp",
		"gstri": "gsuzi", "getri": "geuzi", "addat": "aduhr", "erdat": "erzeit"}[date.key]
	stem := strings.Replace(date.key, "date", "", 1)
	if c := s.first(func(c *column) bool { return c != date && (c.key == paired || c.key == stem+"time") && c.clocks() }); c != nil {
		return c
	}
	return s.first(func(c *column) bool {
		return c.index == date.index+1 && c.has("time", "zeit") && !c.has("down", "lead", "run", "repair", "labo", "hours") && c.clocks() &&
			c.share(func(text string) bool { return strings.Contains(text, ":") || len(text) == len("141500") }) >= mostly
	})
}
