//go:build unix

package endtoend

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/pgtest"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/store"
)

// daily is next due in half a day, so a test sees only the run that catches up.
func daily() string {
	return fmt.Sprintf("schedule: 0 %d * * *\n", (time.Now().UTC().Hour()+12)%24)
}

func get(t *testing.T, address string) string {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, address, nil)
	testenv.Must(t, err)
	response, err := http.DefaultClient.Do(request)
	testenv.Must(t, err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	testenv.Must(t, err)
	return response.Status + "\n" + string(body)
}

func TestTwoSchedulersShareAStore(t *testing.T) {
	bothStores(t, func(s site) {
		s.configure("pitstop.yaml", daily()+"report: pages")
		pair := []*process{s.start("schedule", "--listen", "0"), s.start("schedule", "--listen", ":0")}
		for _, p := range pair {
			p.says("msg=waiting")
			address := regexp.MustCompile(`address=(127\.0\.0\.1:\d+)`).FindStringSubmatch(p.String())
			if address == nil {
				s.Fatalf("it is not on loopback:\n%s", p)
			}
			wantText(s.T, get(s.T, "http://"+address[1]+"/healthz"), "200 OK")
			wantText(s.T, get(s.T, "http://"+address[1]+"/metrics"),
				`pitstop_last_run_rows_read{name="default"} `+s.query("select rows_read from runs"))
			p.signal(syscall.SIGTERM).exits(0, "msg=stopped")
		}
		s.want(statuses, "published")
		wantText(s.T, s.read("pages/index.html"), "memoryless")
	})
}

func TestJobsFailApartAndKeepTheirSecrets(t *testing.T) {
	t.Parallel()
	told := make(chan string, 4)
	hook := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		told <- string(body)
	}))
	defer hook.Close()
	s := newSite(t, pgtest.URL(t))
	u, err := url.Parse(s.store)
	testenv.Must(t, err)
	u.User = url.UserPassword(u.User.Username(), "hunter2")
	s.configure("pitstop.yaml", daily()+fmt.Sprintf(`store: %[1]s
webhook: %[2]s/hunter2
retries: 1
retry_wait: 10ms
jobs:
  - {name: north, schema: north, sources: [{path: log.csv}]}
  - {name: south, schema: south, sources: [{postgres: "%[1]s", table: absent}]}
`, u, hook.URL))
	p := launch(t, s.dir, binary, "schedule", "--log-format", "json")
	p.says(`"msg":"waiting","job":"north"`)
	p.says(`"msg":"waiting","job":"south"`)
	log := p.signal(syscall.SIGTERM).exits(0, `"msg":"run published","job":"north"`, `"msg":"run failed","job":"south"`)
	for line := range strings.Lines(log) {
		if !json.Valid([]byte(line)) {
			t.Errorf("not JSON: %s", line)
		}
	}
	message := <-told
	wantText(t, message, `"event":"run_failed","job":"south"`, "absent")
	stored := launch(t, s.dir, binary, "query", "--job", "south", "select status, error from runs").exits(0, "failed")
	if all := log + message + stored; strings.Contains(all, "hunter2") {
		t.Errorf("a secret is in:\n%s", all)
	}
}

func (s site) latest() *store.Results {
	db, err := store.Open(s.Context(), store.Options{Location: s.store, ReadOnly: true})
	testenv.Must(s.T, err)
	defer db.Close()
	_, results, err := db.Latest(s.Context())
	testenv.Must(s.T, err)
	return results
}

func TestThreeWorkersOneKilledEqualOneProcess(t *testing.T) {
	t.Parallel()
	many := newSite(t, pgtest.URL(t), "--cohorts", "6", "--assets", "6", "--days", "900")
	one := site{t, many.dir, pgtest.URL(t)}
	// Pooling, a binding cap on hours and a cost of 0 all have to cross between batches.
	many.write("pitstop.yaml", strings.Replace(many.read("pitstop.yaml"), "\ncohorts:\n",
		"\nmax_inspection_hours: 700\ndefaults: {inspection_hours: 1}\ncohorts:\n", 1))
	hire := func() *process { return launch(t, t.TempDir(), binary, "worker", "--store", many.store) }

	run := many.start("run", "--distributed")
	run.says("no worker is running")
	victim := hire()
	victim.says("batch started")
	victim.signal(os.Kill)
	others := []*process{hire(), hire()}
	one.start("run").exits(0)
	run.exits(0, "its batches will be redone")
	sameRows(t, one.latest(), many.latest())
	wantText(t, others[0].String()+others[1].String(), "round=demands batch=1")
	if many.query("select count(*) from parameters where estimator = 'pooled'") == "0" ||
		many.query("select count(*) from recommendations where binding_limit like '%max_inspection_hours%'") == "0" {
		t.Error("nothing was pooled, or the cap did not bind")
	}

	// A second night holds to the first one's advice.
	run = many.start("run", "--distributed", "--as-of", many.query("select (as_of - interval '60 days')::date::text from runs"))
	one.start("run", "--as-of", one.query("select (as_of - interval '60 days')::date::text from runs")).exits(0)
	run.exits(0)
	sameRows(t, one.latest(), many.latest())
	for _, p := range others {
		p.signal(syscall.SIGTERM).exits(0, "msg=stopped")
	}
	many.want("select (select count(*) from pitstop_queue.batches), (select count(*) from pitstop_queue.river_job)", "0 0")
}

func TestDistributedRunOutlivesAStoppedWorkerAndARestart(t *testing.T) {
	t.Parallel()
	server := pgtest.Private(t)
	s := newSite(t, server.URL(), "--kind", "life", "--cohorts", "20", "--assets", "6")
	run, first := s.start("run", "--distributed"), s.start("worker")
	first.says("batch started")
	first.signal(syscall.SIGTERM).exits(0, "msg=stopped")
	s.want("select count(*) from pitstop_queue.river_job where state = 'running'", "0")
	second := s.start("worker")
	second.says("batch started")
	server.Restart(t)
	run.exits(0)
	s.want("select count(*) from recommendations", "20")
}

func TestMissingExportIsTriedAgain(t *testing.T) {
	t.Parallel()
	s := newSite(t, filepath.Join(t.TempDir(), "pitstop.db"))
	s.configure("pitstop.yaml", daily()+"retry_wait: 100ms\nretries: 20\nsources: [{path: late.csv}]")
	p := s.start("schedule")
	p.says("run failed")
	wantText(t, p.String(), "will be tried again")
	testenv.Must(t, os.Rename(filepath.Join(s.dir, "log.csv"), filepath.Join(s.dir, "late.csv")))
	p.says("run published")
}

func sameRows(t *testing.T, want, got *store.Results) {
	t.Helper()
	for _, view := range reflect.VisibleFields(reflect.TypeFor[store.Results]()) {
		a, b := reflect.ValueOf(*want).FieldByIndex(view.Index), reflect.ValueOf(*got).FieldByIndex(view.Index)
		if a.Len() != b.Len() {
			t.Fatalf("%s has %d rows, want %d", view.Name, b.Len(), a.Len())
		}
		for i := range a.Len() {
			if !reflect.DeepEqual(a.Index(i).Interface(), b.Index(i).Interface()) {
				t.Fatalf("%s has\n%+v, want\n%+v", view.Name, b.Index(i), a.Index(i))
			}
		}
	}
}
