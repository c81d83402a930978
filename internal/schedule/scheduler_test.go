package schedule

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/pipeline"
	"github.com/pitstop-reliability/pitstop/store"
)

const (
	nightly = "schedule: 0 2 * * *\n"
	day     = 24 * time.Hour
)

// site is a configuration and its real store, under a fake clock. Only the analysis is stood in for.
type site struct {
	*testing.T
	path    string
	work    func(ctx context.Context, attempt int) error
	changes []store.Change

	mu     sync.Mutex
	starts []string
	log    strings.Builder
}

// at runs a test whose fake clock starts at a time in UTC.
func at(t *testing.T, start, keys string, test func(*site)) {
	synctest.Test(t, func(t *testing.T) {
		time.Sleep(time.Until(instant(t, start)))
		s := &site{T: t, path: filepath.Join(t.TempDir(), "pitstop.yaml")}
		s.edit(keys)
		test(s)
	})
}

func (s *site) edit(keys string) {
	if err := os.WriteFile(s.path, []byte("sources: [{path: log.csv}]\n"+keys), 0o600); err != nil {
		s.Fatal(err)
	}
}

func (s *site) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.log.Write(p)
}

func (s *site) execute(ctx context.Context, c *config.Config, _ *slog.Logger) (*pipeline.Outcome, error) {
	db, err := store.Open(ctx, store.Options{Location: c.Store})
	if err != nil {
		return nil, err
	}
	defer db.Close()
	out := &pipeline.Outcome{Results: &store.Results{Changes: s.changes}, Run: store.Run{StartedAt: time.Now(), RowsRead: 7, RowsRejected: 7}}
	draft, err := db.Begin(ctx, out.Run)
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	s.starts = append(s.starts, time.Now().UTC().Format("02 15:04"))
	attempt := len(s.starts)
	s.mu.Unlock()
	if s.work != nil {
		err = s.work(ctx, attempt)
	}
	if out.Run.ID, out.Run.FinishedAt, out.Run.Status = draft.ID(), time.Now(), store.StatusPublished; err != nil {
		out.Run.Status, out.Run.Error = store.StatusFailed, err.Error()
		return out, errors.Join(err, draft.Fail(ctx, out.Run, nil))
	}
	return out, draft.Publish(ctx, out.Run, out.Results)
}

func (s *site) scheduler() *Scheduler {
	return &Scheduler{Path: s.path, Log: slog.New(slog.NewTextHandler(s, nil)), Execute: s.execute}
}

// keep runs the job for a time. It does not watch the file, which over days would take long.
func (s *site) keep(d time.Duration) *Scheduler {
	scheduler := s.scheduler()
	text, _ := os.ReadFile(s.path)
	jobs, err := scheduler.parse(text)
	if err != nil {
		s.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(s.Context(), d)
	defer cancel()
	scheduler.board.show(jobs)
	jobs[0].keep(ctx, ctx)
	return scheduler
}

func (s *site) wantStarts(want ...string) {
	s.Helper()
	if !slices.Equal(s.starts, want) {
		s.Errorf("runs started at %q, want %q\n%s", s.starts, want, &s.log)
	}
}

func (s *site) wantText(text string, parts ...string) {
	s.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			s.Errorf("%q is not in:\n%s", part, text)
		}
	}
}

func taking(d time.Duration) func(context.Context, int) error {
	return func(ctx context.Context, _ int) error {
		sleepUntil(ctx, time.Now().Add(d))
		return context.Cause(ctx)
	}
}

func failing(err error) func(context.Context, int) error {
	return func(context.Context, int) error { return err }
}

// hook returns the key of a webhook that refuses its first few messages, and those that it took.
func hook(t *testing.T, refusals int) (key string, took chan message) {
	took = make(chan message, 10)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var m message
		if refusals--; refusals >= 0 || json.NewDecoder(r.Body).Decode(&m) != nil {
			w.WriteHeader(http.StatusBadGateway)
			return
		}
		took <- m
	}))
	t.Cleanup(server.Close)
	return "webhook: " + server.URL + "/s3cret\n", took
}

func TestClocksGoForward(t *testing.T) {
	at(t, "2026-03-27 12:00", nightly+"timezone: Europe/Berlin", func(s *site) {
		s.keep(3 * day) // on the 29th, 02:00 becomes 03:00 at 01:00 UTC
		s.wantStarts("27 12:00", "28 01:00", "29 01:00", "30 00:00")
	})
}

func TestClocksGoBack(t *testing.T) {
	at(t, "2026-10-23 12:00", "schedule: 30 2 * * *\ntimezone: Europe/Berlin", func(s *site) {
		s.keep(day + 13*time.Hour) // on the 25th, 02:30 is both 00:30 and 01:30 UTC
		s.keep(day + time.Hour)    // a restart between the two
		s.wantStarts("23 12:00", "24 00:30", "25 00:30", "26 01:30")
	})
}

func TestDowntimeIsCaughtUpOnce(t *testing.T) {
	at(t, "2026-06-01 02:00", nightly, func(s *site) {
		s.keep(time.Hour)
		s.keep(time.Hour)
		time.Sleep(5 * day)
		s.keep(day)
		s.wantStarts("01 02:00", "06 04:00", "07 02:00")
	})
}

func TestLongRunIsNotOverlapped(t *testing.T) {
	at(t, "2026-06-01 02:00", "schedule: 0 * * * *", func(s *site) {
		s.work = taking(150 * time.Minute)
		s.keep(6 * time.Hour)
		s.wantStarts("01 02:00", "01 04:30", "01 07:00")
	})
}

func TestTwoSchedulersRunEachNightOnce(t *testing.T) {
	at(t, "2026-06-01 02:00", nightly, func(s *site) {
		s.work = taking(5 * time.Second)
		var both sync.WaitGroup
		for range 2 {
			both.Go(func() {
				s.wantText(s.keep(2*day+time.Hour).board.metrics(),
					fmt.Sprintf("last_success_timestamp_seconds{name=\"default\"} %d\n", instant(s.T, "2026-06-03 02:00").Unix()+5))
			})
		}
		both.Wait()
		s.wantStarts("01 02:00", "02 02:00", "03 02:00")
	})
}

func TestPassingFaultsAreRetriedWithBackoff(t *testing.T) {
	key, took := hook(t, 0)
	at(t, "2026-06-01 02:00", nightly+key, func(s *site) {
		s.work = func(_ context.Context, attempt int) error {
			if attempt == 6 {
				return nil
			}
			return errors.New("cannot reach postgres://u:hunter2@db/x")
		}
		s.wantText(s.keep(time.Hour).board.metrics(), `last_run_failed{name="default"} 1`, `failures_total{name="default"} 4`)
		s.keep(day) // a restart does not renew the night's attempts
		s.wantStarts("01 02:00", "01 02:01", "01 02:03", "01 02:07", "02 02:00", "02 02:01")
	})
	if len(took) != 1 {
		t.Fatalf("the webhook was told %d times", len(took))
	}
	if m := <-took; m.Event != "run_failed" || m.RunID != 4 || m.Error != "cannot reach postgres://u:xxxxx@db/x" {
		t.Errorf("the webhook was told %+v", m)
	}
}

func TestLastingFaultsAreNotRetried(t *testing.T) {
	for _, fault := range []error{config.Errorf("no such column"), fmt.Errorf("%w: log.csv", pipeline.ErrShrunk)} {
		at(t, "2026-06-01 02:00", nightly, func(s *site) {
			s.work = failing(fault)
			s.keep(day + time.Hour)
			s.wantStarts("01 02:00", "02 02:00")
		})
	}
}

func TestTimeoutEndsAnAttempt(t *testing.T) {
	at(t, "2026-06-01 02:00", nightly+"timeout: 10m\nretries: 1\nretry_wait: 5m", func(s *site) {
		s.work = taking(day)
		s.keep(time.Hour)
		s.wantStarts("01 02:00", "01 02:15")
		s.wantText(s.log.String(), "longer than its timeout of 10m")
	})
}

func TestStoppedRunIsDoneAtTheNextStart(t *testing.T) {
	at(t, "2026-06-01 02:00", nightly, func(s *site) {
		s.work = taking(10 * time.Minute)
		s.keep(time.Minute)
		s.wantText(s.keep(time.Hour).board.metrics(), `last_run_duration_seconds{name="default"} 600`, `last_run_rows_refused{name="default"} 7`)
		s.wantStarts("01 02:00", "01 02:01")
	})
}

func TestRunThatAlwaysDiesIsGivenUp(t *testing.T) {
	at(t, "2026-06-01 02:00", nightly+"retries: 1", func(s *site) {
		s.work = func(context.Context, int) error { panic("out of room") }
		s.keep(time.Hour)
		s.keep(time.Hour)
		s.wantStarts("01 02:00", "01 02:01")
		s.wantText(s.log.String(), "out of room", errDied.Error())
	})
}

func TestWebhookHearsOfChangedAdviceOnly(t *testing.T) {
	key, took := hook(t, 1)
	at(t, "2026-06-01 02:00", nightly+key, func(s *site) {
		s.keep(time.Hour)
		s.changes = []store.Change{{Cohort: "pump", NewInterval: store.Finite(28), Cause: "costs"}}
		s.keep(day)
	})
	if len(took) != 1 {
		t.Fatalf("the webhook was told %d times", len(took))
	}
	if m := <-took; m.Event != "advice_changed" || !slices.Equal(m.Changes, []change{{Cohort: "pump", NewInterval: 28, Cause: "costs"}}) {
		t.Errorf("the webhook was told %+v", m)
	}
}

func TestWebhookAddressStaysOutOfTheLog(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }))
	defer server.Close()
	at(t, "2026-06-01 02:00", nightly+"retries: 0\nwebhook: "+server.URL+"/s3cret", func(s *site) {
		s.work = failing(errors.New("no"))
		s.keep(time.Hour)
		if log := s.log.String(); !strings.Contains(log, "the webhook was not told") || strings.Contains(log, "s3cret") {
			s.Error(log)
		}
	})
}

func TestBadEditLeavesTheOldConfiguration(t *testing.T) {
	at(t, "2026-06-01 02:00", "schedule: '*/10 * * * *'", func(s *site) {
		s.work = taking(time.Minute)
		scheduler := s.scheduler()
		ctx, stop := context.WithCancel(s.Context())
		ended := make(chan error)
		go func() { ended <- scheduler.Run(ctx) }()
		time.Sleep(5 * time.Minute)
		s.edit("shedule: '*/3 * * * *'")
		time.Sleep(5*time.Minute + 10*time.Second)
		s.wantText(scheduler.board.metrics(), "pitstop_config_refused 1")
		s.edit("schedule: '*/4 * * * *'") // in mid-run, which it must not disturb
		time.Sleep(8 * time.Minute)
		s.wantText(scheduler.board.metrics(), "pitstop_config_refused 0", `failures_total{name="default"} 0`)
		stop()
		if err := <-ended; err != nil {
			s.Error(err)
		}
		s.wantStarts("01 02:00", "01 02:10", "01 02:12", "01 02:16")
		if log := s.log.String(); strings.Count(log, "shedule") != 1 {
			s.Error(log)
		}
	})
}

func TestFaultyFileIsRefusedAtTheStart(t *testing.T) {
	for keys, want := range map[string]string{
		"":                            "nothing is scheduled",
		nightly + "distributed: true": "needs a postgres:// store",
		nightly + "timeout: 60":       "such as 30s",
		nightly + "webhook: s3cret":   "must be an http",
	} {
		at(t, "2026-06-01 02:00", keys, func(s *site) {
			if err := s.scheduler().Run(s.Context()); !lasting(err) || !strings.Contains(err.Error(), want) {
				s.Errorf("%q: %v, want %q", keys, err, want)
			}
		})
	}
}
