package store

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/pgtest"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func TestSecondRunIsRefusedUntilTheFirstEnds(t *testing.T) {
	onBoth(t, func(t *testing.T, o Options) {
		first := open(t, o)
		begin(t, first)
		second := open(t, o)
		if _, err := second.Begin(t.Context(), Run{}); !errors.Is(err, ErrBusy) {
			t.Errorf("a second run gave %v", err)
		}
		wantRows(t, second, "select status from runs", "running")
		testenv.Must(t, first.Close())
		publish(t, second, nil, 0)
		wantRows(t, second, "select status, error from runs order by run_id", "failed|"+diedMessage, "published|<nil>")
	})
}

const (
	publisherVariable = "PITSTOP_TEST_PUBLISH_TO"
	publisherRows     = 40
)

// TestMain lets the test binary serve as a process that publishes until it is killed.
func TestMain(m *testing.M) {
	if location := os.Getenv(publisherVariable); location != "" {
		fmt.Fprintln(os.Stderr, publishForEver(location))
		os.Exit(1)
	}
	m.Run()
}

func publishForEver(location string) error {
	ctx := context.Background()
	s, err := Open(ctx, Options{Location: location, KeepRuns: 1})
	for err == nil {
		var d *Draft
		if d, err = s.Begin(ctx, Run{}); err == nil {
			fmt.Println("begun") // ends the process if the test has gone
			err = d.Publish(ctx, Run{}, filled(publisherRows, int(d.ID())))
		}
	}
	return err
}

func TestReaderSeesWholeRunsWhilePublishersAreKilled(t *testing.T) {
	onBoth(t, func(t *testing.T, o Options) {
		s := open(t, o)
		publish(t, s, filled(publisherRows, 1), 1)
		checkWhole := func() int64 {
			run, got, err := s.Latest(t.Context())
			testenv.Must(t, err)
			testenv.Equal(t, "results", got, filled(publisherRows, int(run.ID)))
			return run.ID
		}
		random := rand.New(rand.NewPCG(1, 2))
		for round := range 4 {
			cmd := exec.Command(os.Args[0])
			cmd.Env, cmd.Stderr = append(os.Environ(), publisherVariable+"="+o.Location), os.Stderr
			out, err := cmd.StdoutPipe()
			testenv.Must(t, err)
			testenv.Must(t, cmd.Start())
			t.Cleanup(func() { _ = cmd.Process.Kill() })
			_, err = bufio.NewReader(out).ReadString('\n')
			testenv.Must(t, err)
			for round == 0 && checkWhole() < 3 { // read across a few commits
				time.Sleep(time.Millisecond)
			}
			time.Sleep(time.Duration(random.IntN(30)) * time.Millisecond)
			testenv.Must(t, cmd.Process.Kill())
			_ = cmd.Wait()
			checkWhole()
		}
		begin(t, s)
		wantRows(t, s, "select count(*) from runs where status = 'running'", "1")
	})
}

func TestFullDiskLeavesTheLastRun(t *testing.T) {
	t.Parallel()
	s := open(t, sqliteStore(t))
	publish(t, s, filled(2, 0), 1)
	d := begin(t, s)
	testenv.Must(t, d.lock.Write(t.Context(), executing(t, "pragma max_page_count = 1"))) // no more than it has
	testenv.WantError(t, d.Publish(t.Context(), Run{}, filled(200, 1)), "disk is full")
	_, got, err := s.Latest(t.Context())
	testenv.Must(t, err)
	testenv.Equal(t, "results", got, filled(2, 0))
	wantRows(t, s, "select status from runs order by run_id", "published", "failed")
}

func TestRunsOutliveARestartOfPostgres(t *testing.T) {
	t.Parallel()
	server := pgtest.Private(t)
	s := open(t, Options{Location: server.URL()})

	d := begin(t, s)
	server.Restart(t)
	testenv.Must(t, d.Publish(t.Context(), Run{}, filled(2, 0)))

	d = begin(t, s)
	server.Restart(t)
	testenv.Must(t, d.Fail(t.Context(), Run{Error: "lost the source"}, nil))

	d = begin(t, s)
	server.Restart(t)
	publish(t, s, filled(2, 1), 0)
	testenv.WantError(t, d.Publish(t.Context(), Run{}, filled(2, 2)), "a later run has taken over")

	d = begin(t, s)
	server.Stop(t)
	testenv.WantError(t, d.Publish(t.Context(), Run{}, filled(2, 3)), "cannot publish")
	server.Start(t)
	begin(t, s)

	wantRows(t, s, "select status, (select count(*) from fits_history f where f.run_id = r.run_id) from runs r order by run_id",
		"published|2", "failed|0", "failed|0", "published|2", "failed|0", "running|0")
}
