//go:build unix

package endtoend

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/pitstop-reliability/pitstop/internal/pgtest"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

// shape is how many runs the views show, then that run's configuration and the size of each view.
func shape() string {
	var ids, sizes []string
	for _, view := range []string{"recommendations", "fits", "parameters", "forecasts", "asset_forecasts", "sources"} {
		ids, sizes = append(ids, "select run_id from "+view), append(sizes, "(select count(*) from "+view+")")
	}
	return fmt.Sprintf(`select (select count(*) from (%s) ids),
		(select config_hash from runs where status = 'published' order by run_id desc limit 1), %s`,
		strings.Join(ids, " union "), strings.Join(sizes, ", "))
}

const statuses = "select status from runs order by run_id"

// watched is a site with two configurations, whose results differ in size, and a
// reader that polls until the test ends.
type watched struct {
	site
	whole []string // the shape of each one's results
	took  time.Duration
}

// watch publishes configuration 0 and then 1. With outages, the reader may be turned away.
func watch(s site, keys string, outages bool) *watched {
	w := &watched{site: s}
	for i, horizons := range []string{"[30, 60, 90, 180]", "[30, 90, 365]"} {
		s.configure(fmt.Sprint(i, ".yaml"), "horizons: "+horizons+"\n"+keys)
		start := time.Now()
		w.run(i).exits(0)
		w.took, w.whole = time.Since(start), append(w.whole, s.query(shape()))
	}
	if w.whole[0] == w.whole[1] || !strings.HasPrefix(w.whole[0], "1 ") {
		s.Fatalf("the shapes %q cannot show a mixture", w.whole)
	}
	polls := make(chan int)
	go func() { polls <- w.poll(outages) }()
	s.Cleanup(func() {
		if <-polls == 0 {
			s.Error("the reader never read")
		}
	})
	return w
}

func (w *watched) poll(outages bool) (polls int) {
	for w.Context().Err() == nil {
		start := time.Now()
		switch got, err := w.ask(shape()); {
		case err == nil && slices.Contains(w.whole, got):
			polls++
		case w.Context().Err() != nil:
		case err == nil:
			w.Errorf("the reader saw a mixture: %s, not one of %q", got, w.whole)
		case !outages:
			w.Errorf("the reader was turned away: %v", err)
		}
		time.Sleep(3 * time.Since(start)) // leaving most of a core to the runs
	}
	return polls
}

func (w *watched) run(configuration int) *process {
	return w.start("run", "--config", fmt.Sprint(configuration, ".yaml"))
}

// recovers checks that configuration 1's results still stand, and that 0's can then be published.
func (w *watched) recovers() {
	w.Helper()
	w.want(shape(), w.whole[1])
	w.run(0).exits(0)
	w.want(shape(), w.whole[0])
	w.want("select count(*) from runs where status = 'running' or status = 'failed' and error is null", "0")
}

func TestKilledAtFiftyMoments(t *testing.T) {
	bothStores(t, func(s site) {
		w := watch(s, "keep_runs: 2", false)
		random := rand.New(rand.NewPCG(1, 2))
		died := map[string]bool{}
		for kills, i := 0, 0; kills < 50; i++ {
			p, start := w.run(i%2), time.Now()
			select {
			case <-p.ended:
			case <-time.After(time.Duration(random.Float64() * 1.2 * float64(w.took))):
			}
			if p.signal(os.Kill).code() == -1 {
				kills++
				w.took += w.took / 50 // so that the moments reach a run's end, however busy the machine
			} else {
				p.exits(0)
				w.took = time.Since(start)
			}
			died[s.query("select max(run_id) from runs where status = 'running'")] = true
		}
		s.Logf("%d of the kills came between a run's start and its commit", len(died)-1)
		if len(died) < 5 {
			s.Error("too few kills came in mid-run")
		}
		w.run(1).exits(0)
		w.recovers()
		s.want("select count(*) from runs where status = 'failed' and error not like '%was killed%'", "0")
	})
}

func TestTwoRunsAtOnce(t *testing.T) {
	bothStores(t, func(s site) {
		w := watch(s, "", false)
		first := w.caught(func() *process { return w.run(1) })
		w.run(0).exits(1, "another run is in progress")
		first.signal(syscall.SIGCONT).exits(0)
		w.recovers()
	})
}

func TestTerminatedRunIsRecorded(t *testing.T) {
	bothStores(t, func(s site) {
		w := watch(s, "", false)
		// A run caught just as it commits goes through.
		for w.caught(func() *process { return w.run(1) }).signal(syscall.SIGTERM).signal(syscall.SIGCONT).code() == 0 {
			s.Log("the signal came too late")
		}
		s.want("select count(*) from runs where error like 'the run was stopped%'", "1")
		w.recovers()
	})
}

func TestTerminatedSchedulerLeavesItsRunForTheNextStart(t *testing.T) {
	t.Parallel()
	s := newSite(t, filepath.Join(t.TempDir(), "pitstop.db"))
	s.configure("pitstop.yaml", daily()+"retries: 0")
	s.start("migrate").exits(0)
	p := s.start("schedule")
	eventually(t, "the run to begin", func() bool { return s.query("select count(*) from runs") == "1" })
	p.signal(syscall.SIGTERM).exits(0)
	t.Log(s.query("select status, error from runs"))
	s.start("schedule").says("msg=waiting")
	s.want("select count(*) from runs where status = 'published'", "1")
}

// caught returns a process that is suspended in mid-run.
func (s site) caught(start func() *process) *process {
	running := func() bool { return s.query("select count(*) from runs where status = 'running'") == "1" }
	for {
		p := start()
		eventually(s.T, "the run to begin", func() bool {
			select {
			case <-p.ended:
				p.exits(0)
				return true
			default:
				return running()
			}
		})
		if p.signal(syscall.SIGSTOP); running() {
			return p
		}
		p.signal(syscall.SIGCONT).exits(0)
	}
}

func TestPostgresRestartsInMidReadAndMidWrite(t *testing.T) {
	t.Parallel()
	server := pgtest.Private(t)
	s := newSite(t, server.URL())
	var rows []string
	for i := range 3000 {
		rows = append(rows, fmt.Sprintf("(%d, 'P%d', %d, %v)", i, i%50, i+1, []string{"'install'", "'failure'"}[min(i/50, 1)]))
	}
	pgtest.Exec(t, s.store, "create table log (n, asset, time, event) as values "+strings.Join(rows, ","))
	// The last rows cannot be read while the test holds a lock.
	w := watch(s, fmt.Sprintf(`sources:
  - postgres: %s
    query: select asset, time, event from log where case when n = 2900 then pg_advisory_xact_lock_shared(7) is not null else true end`, s.store), true)
	for _, moment := range []struct{ obstacle, want string }{
		{"select pg_advisory_xact_lock(7)", "postgres"},
		{"lock pitstop.stored_asset_forecasts in exclusive mode", "cannot publish to the store"},
	} {
		conn, err := pgx.Connect(t.Context(), s.store)
		testenv.Must(t, err)
		_, err = conn.Exec(t.Context(), "begin; "+moment.obstacle)
		testenv.Must(t, err)
		p := w.run(0)
		eventually(t, "the run to be held up", func() bool { return s.query("select count(*) from pg_locks where not granted") != "0" })
		server.Restart(t)
		t.Log(p.exits(1, moment.want))
		_ = conn.Close(t.Context())
		w.recovers()
		w.run(1).exits(0)
	}
	s.want(statuses, strings.TrimSpace(strings.Repeat("published\npublished\nfailed\n", 2))+"\npublished\npublished")
}

// A limit on the size of files refuses writes as a full disk does, and needs no privilege.
func TestSQLiteFileCannotGrow(t *testing.T) {
	t.Parallel()
	w := watch(newSite(t, filepath.Join(t.TempDir(), "pitstop.db")), "", false)
	t.Log(launch(t, w.dir, "sh", "-c", `ulimit -f 400; exec "$@"`, "sh", binary, "run", "--config", "0.yaml", "--store", w.store).exits(1, "the store", "disk"))
	w.recovers()
}
