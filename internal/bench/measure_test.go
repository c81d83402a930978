package bench

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/store"
)

// fastest returns the least seconds that some work took, in so many tries.
func fastest(tries int, work func()) float64 {
	least := math.Inf(1)
	for range tries {
		runtime.GC()
		start := time.Now()
		work()
		least = min(least, time.Since(start).Seconds())
	}
	return least
}

func onOneCore(tries int, work func()) float64 {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	return fastest(tries, work)
}

// process is what a command printed and used. Its peak is 0 except on Linux.
type process struct {
	output                  string
	seconds, cpu, megabytes float64
}

func (p process) String() string {
	return fmt.Sprintf("%.3g s (%.3g s of CPU, %.0f MB)", p.seconds, p.cpu, p.megabytes)
}

// execute runs a command in a folder. It watches the peak of memory itself,
// because the one in a child's final account includes its parent's.
func execute(t *testing.T, dir, name string, arguments ...string) (p process) {
	t.Helper()
	var output, faults bytes.Buffer
	cmd := exec.CommandContext(t.Context(), name, arguments...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &output, &faults
	start, done := time.Now(), make(chan error)
	testenv.Must(t, cmd.Start())
	go func() { done <- cmd.Wait() }()
	for tick := time.Tick(20 * time.Millisecond); ; {
		select {
		case <-tick:
			p.megabytes = max(p.megabytes, peak(cmd.Process.Pid))
		case err := <-done:
			if err != nil {
				t.Fatalf("%s: %v\n%s%s", name, err, &output, &faults)
			}
			p.output, p.seconds = output.String(), time.Since(start).Seconds()
			p.cpu = (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()
			return p
		}
	}
}

// peak returns the most megabytes that a running process has held.
func peak(pid int) float64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var kibibytes float64
	_, _ = fmt.Sscan(rest, &kibibytes)
	return kibibytes * 1024 / 1e6
}

// runR runs a script of testdata, and returns the numbers that it printed.
func runR(t *testing.T, script string, arguments ...string) (p process, numbers []float64) {
	t.Helper()
	if _, err := exec.LookPath("Rscript"); err != nil {
		testenv.Missing(t, "Rscript")
	}
	p = execute(t, "testdata", "Rscript", append([]string{script}, arguments...)...)
	for word := range strings.FieldsSeq(p.output) {
		x, err := strconv.ParseFloat(word, 64)
		testenv.Must(t, err)
		numbers = append(numbers, x)
	}
	return p, numbers
}

// build returns the path of a fresh pitstop binary.
func build(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "pitstop")
	execute(t, "../..", "go", "build", "-o", path, "./cmd/pitstop")
	return path
}

// published returns some views of the last run in a folder's store.
func published(t *testing.T, dir string, views ...string) (store.Run, *store.Results) {
	s, err := store.Open(t.Context(), store.Options{Location: filepath.Join(dir, "pitstop.db")})
	testenv.Must(t, err)
	defer s.Close()
	run, results, err := s.Latest(t.Context(), views...)
	testenv.Must(t, err)
	return run, results
}

func atLeast(t *testing.T, what string, ratio, target float64) {
	t.Helper()
	t.Logf("%s: %.1f (target: at least %g)%s", what, ratio, target, verdict(ratio >= target))
}

func atMost(t *testing.T, what string, ratio, target float64) {
	t.Helper()
	t.Logf("%s: %.2f (target: at most %g)%s", what, ratio, target, verdict(ratio <= target))
}

func verdict(met bool) string {
	if met {
		return ""
	}
	return " MISSED"
}
