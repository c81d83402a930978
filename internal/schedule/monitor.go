package schedule

import (
	"cmp"
	"fmt"
	"maps"
	"net"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/store"
)

// status is what is known of one job.
type status struct {
	last, success                 store.Run
	next                          time.Time
	running, failed, reportFailed bool
	failures                      int
}

// learn takes in runs, oldest first, whichever process did them.
func (s *status) learn(runs ...store.Run) {
	for _, r := range runs {
		if r.Status == store.StatusPublished {
			s.success = r
		}
		if r.Status != store.StatusRunning {
			s.last, s.failed = r, r.Status == store.StatusFailed
		}
	}
}

// board holds the status of every job, for any goroutine.
type board struct {
	mu      sync.Mutex
	jobs    map[string]status
	refused bool // the file as it stands is not the one in use
}

func (b *board) show(jobs []*job) {
	b.mu.Lock()
	defer b.mu.Unlock()
	kept := make(map[string]status, len(jobs))
	for _, j := range jobs {
		kept[j.name] = b.jobs[j.name]
	}
	b.jobs, b.refused = kept, false
}

func (b *board) refuse() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.refused = true
}

func (b *board) update(job string, change func(*status)) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if s, ok := b.jobs[job]; ok {
		change(&s)
		b.jobs[job] = s
	}
}

// metrics returns the board in Prometheus's text format.
func (b *board) metrics() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	var text strings.Builder
	describe := func(name, kind, help string) {
		fmt.Fprintf(&text, "# HELP pitstop_%[1]s %[3]s\n# TYPE pitstop_%[1]s %[2]s\n", name, kind, help)
	}
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`)
	each := func(name, kind, help string, value func(status) float64) {
		describe(name, kind, help)
		for _, job := range slices.Sorted(maps.Keys(b.jobs)) {
			// Prometheus keeps the label "job" for itself.
			fmt.Fprintf(&text, "pitstop_%s{name=\"%s\"} %s\n", name, escape.Replace(job), strconv.FormatFloat(value(b.jobs[job]), 'f', -1, 64))
		}
	}
	each("last_success_timestamp_seconds", "gauge", "When the last published run ended; 0 if there is none.",
		func(s status) float64 { return epoch(s.success.FinishedAt) })
	each("last_run_duration_seconds", "gauge", "How long the last run took.",
		func(s status) float64 { return max(0, s.last.FinishedAt.Sub(s.last.StartedAt).Seconds()) })
	each("last_run_rows_read", "gauge", "Rows that the last run read.", func(s status) float64 { return float64(s.last.RowsRead) })
	each("last_run_rows_refused", "gauge", "Rows that the last run refused.", func(s status) float64 { return float64(s.last.RowsRejected) })
	each("last_run_failed", "gauge", "1 if the last attempt failed.", func(s status) float64 { return bit(s.failed) })
	each("last_report_failed", "gauge", "1 if the last report was not written.", func(s status) float64 { return bit(s.reportFailed) })
	each("running", "gauge", "1 while this scheduler runs the job.", func(s status) float64 { return bit(s.running) })
	each("next_run_timestamp_seconds", "gauge", "When the job is next due.", func(s status) float64 { return epoch(s.next) })
	each("failures_total", "counter", "Attempts by this scheduler that failed.", func(s status) float64 { return float64(s.failures) })
	describe("config_refused", "gauge", "1 if the configuration file has an edit that was refused.")
	fmt.Fprintln(&text, "pitstop_config_refused", bit(b.refused))
	return text.String()
}

func epoch(t time.Time) float64 { return float64(max(0, t.Unix())) }

func bit(set bool) float64 {
	if set {
		return 1
	}
	return 0
}

// Handler serves /metrics, and /healthz, which says only that the scheduler is
// alive: restarting it would not mend a failed run.
func (s *Scheduler) Handler() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprintln(w, "ok") })
	mux.HandleFunc("GET /metrics", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
		fmt.Fprint(w, s.board.metrics())
	})
	return mux
}

// Serve serves [Scheduler.Handler] until stop is called. An address that names no
// host is on loopback.
func (s *Scheduler) Serve(address string) (stop func(), err error) {
	if !strings.Contains(address, ":") {
		address = ":" + address
	}
	host, port, err := net.SplitHostPort(address)
	if _, notPort := strconv.ParseUint(port, 10, 16); err != nil || notPort != nil {
		return nil, config.Errorf("the address to listen on must be a port, or host:port")
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(cmp.Or(host, "127.0.0.1"), port))
	if err != nil {
		return nil, fmt.Errorf("cannot serve /healthz and /metrics: %w", err)
	}
	server := &http.Server{Handler: s.Handler(), ReadHeaderTimeout: 10 * time.Second, IdleTimeout: 5 * time.Minute}
	go func() { _ = server.Serve(listener) }()
	s.Log.Info("serving /healthz and /metrics", "address", listener.Addr().String())
	return func() { _ = server.Close() }, nil
}
