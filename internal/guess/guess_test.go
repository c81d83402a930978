package guess

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/pgtest"
	"github.com/pitstop-reliability/pitstop/internal/tabular"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

// expect checks that a proposal says each text, and that it can be run just when
// it has no question. A text that starts with ? is part of a question.
func expect(t *testing.T, input tabular.Spec, texts ...string) *Proposal {
	t.Helper()
	p, err := Propose(t.Context(), Request{Inputs: []tabular.Spec{input}})
	if err != nil {
		t.Fatal(err)
	}
	asks := false
	for _, text := range texts {
		lines := append(p.Summary(), p.findings...)
		if question, ok := strings.CutPrefix(text, "?"); ok {
			asks, text, lines = true, question, p.Questions()
		}
		if !strings.Contains(strings.Join(lines, "\n"), text) {
			t.Errorf("%q is not in\n%s", text, p.YAML())
		}
	}
	if _, err := config.Parse([]byte(p.YAML()), ""); asks != (err != nil) || asks && !strings.Contains(err.Error(), "settle each") {
		t.Errorf("parsing gave %v:\n%s", err, p.YAML())
	}
	return p
}

func file(t *testing.T, text string) tabular.Spec {
	t.Helper()
	path := filepath.Join(t.TempDir(), "log.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return tabular.Spec{Path: path}
}

// The exports in testdata are simulated.
func TestExports(t *testing.T) {
	expect(t, tabular.Spec{Path: "testdata/sap.csv"}, "asset: EQUNR, time: [AUSVN, AUZTV], event: AUART", "STTXT: [CLSD DLFL, REL NMAT]",
		"failure: [PM01], replacement: [PM02], inspection: [PM03]", "used 40 of 42", "'PUMP' (4 assets)", "failure 4,220")
	expect(t, tabular.Spec{Path: "testdata/maximo.csv"}, "asset: ASSETNUM, time: REPORTDATE", "STATUS: [CAN, WAPPR]",
		"failure: [CM, EM], service: [PM], inspection: [CAL, INSP]", "used 39 of 42 rows, ignored 3 and refused 0")
	expect(t, file(t, "Notifictn type,Equipment,Malfunct. start,Start of Malfunctn (Time)\nM2,7,25.03.2021,14:00:00\nM1,7,26.04.2021,09:30:00\n"),
		`time: [Malfunct. start, "Start of Malfunctn (Time)"]`, "failure: [M2]", "?'M1' (1 row)")
}

func TestDoubtsAreAsked(t *testing.T) {
	expect(t, file(t, "Machine,Date,Action\na,01/02/2021,repair\na,03/04/2021,repair\n"), "?date_format")
	expect(t, file(t, "EQUNR,AUSVN,AUART\na,20210102,PM01\na,20210304,PM02\n"), "?'PM02'")
	expect(t, file(t, "EQUNR,EQART,AUSVN,AUART\na,PUMP.,20210102,PM01\na,PUMP,20210304,PM01\n"), "class: EQART", "?more than one 'EQART'")
	expect(t, file(t, "a,b\nx,y\n"), "?names the asset", "?when it happened")
}

func TestALaterStatusIsNotCountedUnseen(t *testing.T) {
	for _, seen := range []string{"COMP", "CAN"} {
		first := "Machine,Date,Action,Status\na,2021-01-01,repair,CLOSE\na,2021-01-02,repair,\na,2021-02-01,repair," + seen + "\n"
		options, err := expect(t, file(t, first), "refused 0").Options()
		if err != nil {
			t.Fatal(err)
		}
		options.Sources[0].Path = file(t, first+"a,2021-03-01,repair,VOID\n").Path
		log, err := ingest.Read(t.Context(), options)
		if err != nil {
			t.Fatal(err)
		}
		if log.Rejected != 1 || log.Issues[0].Value != "VOID" {
			t.Errorf("after %s: tally %+v, issues %+v", seen, log.Tally, log.Issues)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	words := []string{"${HOME}", "$${X}", "a\nstore: x", "null", "*a", "x: y # z", "[", "007", "a\u2028b: c", "UNSURE 1"}
	log := "Machine,Date,Action,\"x\u0085y: z\"\na,2021-01-01,repair,1\n"
	for _, w := range words {
		log += "a,2021-02-01,\"" + w + "\",1\n"
	}
	options, err := expect(t, file(t, log), "?What is meant").Options()
	if err != nil {
		t.Fatal(err)
	}
	if got := options.Sources[0].Values.Event[ignore]; !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(words))) {
		t.Errorf("the words came back as %q", got)
	}
}

func TestReadable(t *testing.T) {
	own := "Asset,Time,Event\n" + strings.Repeat("a,2021-01-01,Failure\n", 3)
	for text, want := range map[string]bool{own: true, own + "a,2021-01-02,zap\n": true, own + "a,2021-01-02,repair\n": false,
		"asset,date,time,event\na,2021-01-01,14:00,failure\n": false, "tag,time,event\na,1,failure\n": false} {
		if Readable(t.Context(), file(t, text).Path) != want {
			t.Errorf("%q: want %v", text, want)
		}
	}
}

func TestPostgresWithoutItsPassword(t *testing.T) {
	for from, want := range map[string]string{"postgres://me:p@s/s@db/a": "postgres://me@db/a",
		"postgres://db/a?password=s&sslmode=disable": "postgres://db/a?sslmode=disable", "password='a b' host=db": "host=db"} {
		if got := withoutPassword(from); got != want {
			t.Errorf("%q became %q", from, got)
		}
	}
	url := pgtest.URL(t)
	pgtest.Exec(t, url, `create table workorder as select n % 3 as assetnum, 'CM' as worktype, date '2021-01-01' + n as reportdate from generate_series(1, 9) n`)
	expect(t, tabular.Spec{Postgres: url, Table: "workorder"}, "asset: assetnum, time: reportdate", "used 9 of 9")
}

func TestPublicDataSets(t *testing.T) {
	const unit = "?count? Give hour"
	for path, texts := range map[string][]string{
		"azure-pdm-simulated":                          {"component: failure", "event: failure", "observed_from: 2020-01", "?No column says what happened"},
		"backblaze-2013/2013.csv":                      {"shape: assets", "class: model", "failed_on: first_fail", "?new on its 'min_date'"},
		"excavator-work-orders/excavators.csv":         {"time: BscStartDate", "failure: [PM01", "?'PM02'", "?leave service", "?merge_failures"},
		"excavator-work-orders/excavators-cleaned.csv": {"event: PMType", "?'PM02'"},
		"kitchener-water-mains":                        {"asset: WATMAINID, class: MATERIAL", "time: INCIDENT_DATE", "observed_from: 1997", "?complete"},
		"meeker-escobar/bearingcage.csv":               {"time_unit: hour", "failed: event", "1,703 assets"},
		"meeker-escobar/grampus.csv":                   {"failure: [Repair], reading: [End]", "new_at: 0", "?since it was new"},
		"msm-cav/cav.csv":                              {"asset: PTNUM, time: years, grade: state", "?best grade"},
		"mta-lift-outages":                             {"asset: mta_id", "time: out_of_service, event: reason", "?Under Investigation"},
		"off-road-engines/OREngines.csv":               {"asset: System, time: Time, event: Type", unit, "?'-1' (208 rows)"},
		"ontario-bridges/bridge_data.csv":              {"shape: wide", "asset: ID", "?cuts between grades"},
		"relife-simulated/insulator_string.csv":        {"failed: event, entry: entry", unit},
		"relife-simulated/power_transformer.csv":       {"failed: event, entry: entry", unit},
		"software-failures/sys1.csv":                   {"shape: gaps", unit},
		"software-failures/sys1g.csv":                  {"shape: counts", unit},
		"software-failures/tohma.csv":                  {"shape: counts", unit},
		"survival-reliability/capacitor.csv":           {"failed: status", unit},
		"survival-reliability/cracks.csv":              {"shape: looks", "?How many units"},
		"survival-reliability/genfan.csv":              {"time: hours, failed: status", "?mean that the unit failed"},
		"survival-reliability/ifluid.csv":              {"class: voltage", "?Did every unit fail"},
		"survival-reliability/imotor.csv":              {"failed: status, class: temp", unit},
		"survival-reliability/turbine.csv":             {"shape: looks", "432 assets"},
		"survival-reliability/valveSeat.csv":           {"asset: id, time: time, event: status", "?'1' (48 rows)"},
	} {
		t.Run(path, func(t *testing.T) { expect(t, tabular.Spec{Path: testenv.Data(t, path)}, texts...) })
	}
}
