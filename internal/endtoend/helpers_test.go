//go:build unix

package endtoend

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/database"
	"github.com/pitstop-reliability/pitstop/internal/pgtest"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

const (
	checkout = "../.."
	// patience bounds every wait. No test passes or fails by being quick.
	patience = 3 * time.Minute
)

// binary is built once, by TestMain.
var binary string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "pitstop-endtoend")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir)
	binary = filepath.Join(dir, "pitstop")
	if out, err := exec.CommandContext(context.Background(), "go", "build", "-o", binary, checkout+"/cmd/pitstop").CombinedOutput(); err != nil {
		panic(fmt.Sprint(err, string(out)))
	}
	m.Run()
}

func eventually(t *testing.T, what string, done func() bool) {
	t.Helper()
	for start := time.Now(); !done(); time.Sleep(5 * time.Millisecond) {
		if time.Since(start) > patience {
			t.Fatalf("still waiting for %s", what)
		}
	}
}

// process is a program that a test started, and all that it has written.
type process struct {
	t     *testing.T
	cmd   *exec.Cmd
	ended chan struct{}

	mu     sync.Mutex
	output strings.Builder
}

func launch(t *testing.T, dir, program string, args ...string) *process {
	t.Helper()
	p := &process{t: t, cmd: exec.CommandContext(t.Context(), program, args...), ended: make(chan struct{})}
	p.cmd.Dir, p.cmd.Stdout, p.cmd.Stderr = dir, p, p
	testenv.Must(t, p.cmd.Start())
	go func() {
		_ = p.cmd.Wait() // the exit code says more
		close(p.ended)
	}()
	t.Cleanup(func() { <-p.ended })
	return p
}

func (p *process) Write(text []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.Write(text)
}

func (p *process) String() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.String()
}

func (p *process) code() int {
	<-p.ended
	return p.cmd.ProcessState.ExitCode()
}

// exits checks the exit code and the output, which it returns.
func (p *process) exits(code int, parts ...string) string {
	p.t.Helper()
	if got := p.code(); got != code {
		p.t.Fatalf("%v exited with %d, want %d:\n%s", p.cmd.Args, got, code, p)
	}
	wantText(p.t, p.String(), parts...)
	return p.String()
}

func (p *process) says(part string) {
	p.t.Helper()
	eventually(p.t, part, func() bool {
		select {
		case <-p.ended:
			wantText(p.t, p.String(), part)
			return true
		default:
			return strings.Contains(p.String(), part)
		}
	})
}

func (p *process) signal(s os.Signal) *process {
	_ = p.cmd.Process.Signal(s) // it may have ended
	return p
}

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Fatalf("%q is not in:\n%s", part, text)
		}
	}
}

// site is a folder with a simulated fleet, and a store.
type site struct {
	*testing.T
	dir, store string
}

// newSite simulates a fleet. By default it is quick to fit and has many rows to publish.
func newSite(t *testing.T, location string, fleet ...string) site {
	s := site{t, t.TempDir(), location}
	if fleet == nil {
		fleet = []string{"--kind", "memoryless", "--cohorts", "3", "--assets", "600", "--days", "200"}
	}
	s.start(append([]string{"simulate"}, fleet...)...).exits(0)
	return s
}

func bothStores(t *testing.T, test func(site)) {
	t.Parallel()
	t.Run("sqlite", func(t *testing.T) {
		t.Parallel()
		test(newSite(t, filepath.Join(t.TempDir(), "pitstop.db")))
	})
	t.Run("postgres", func(t *testing.T) {
		t.Parallel()
		test(newSite(t, pgtest.URL(t)))
	})
}

func (s site) start(args ...string) *process {
	s.Helper()
	return launch(s.T, s.dir, binary, append(args, "--store", s.store)...)
}

func (s site) write(name, text string) {
	testenv.Must(s.T, os.WriteFile(filepath.Join(s.dir, name), []byte(text), 0o600))
}

func (s site) read(name string) string {
	text, err := os.ReadFile(filepath.Join(s.dir, name))
	testenv.Must(s.T, err)
	return string(text)
}

// configure writes a quick configuration of the fleet.
func (s site) configure(name, keys string) {
	if !strings.Contains(keys, "sources:") {
		keys += "\nsources: [{path: log.csv}]"
	}
	s.write(name, "defaults: {model: life, distribution: exponential, costs: {failure: 900, preventive: 100}}\n"+keys)
}

// ask returns a query's rows, one a line.
func (s site) ask(query string) (string, error) {
	db, err := database.Open(s.Context(), database.Options{Location: s.store, ReadOnly: true})
	if err != nil {
		return "", err
	}
	defer db.Close()
	var text strings.Builder
	err = db.Query(s.Context(), query, func(rows database.Rows) error {
		for row, err := range rows.All {
			if err != nil {
				return err
			}
			fmt.Fprintln(&text, row...)
		}
		return nil
	})
	return strings.TrimSpace(text.String()), err
}

func (s site) query(query string) string {
	s.Helper()
	text, err := s.ask(query)
	testenv.Must(s.T, err)
	return text
}

func (s site) want(query, want string) {
	s.Helper()
	if got := s.query(query); got != want {
		s.Errorf("%s:\n%s\nwant:\n%s", query, got, want)
	}
}
