package pgtest

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
)

var errNotInstalled = errors.New("no Postgres server is installed")

// watchdog waits for its input to close, which happens at the latest when the
// test process dies, then stops the server and removes its files.
const watchdog = `trap '' INT TERM HUP; read _; "$1/pg_ctl" stop -D "$2/data" -m immediate; rm -rf "$2"`

// The superuser needs no password, and every other role needs one.
const access = "host all postgres 127.0.0.1/32 trust\nhost all all 127.0.0.1/32 scram-sha-256\n"

// Server is a throwaway Postgres server.
type Server struct {
	bin, dir string
	port     int
	account  *syscall.SysProcAttr
	watchdog *exec.Cmd
	lifeline io.Closer
	exited   chan struct{} // closed when the server's process has ended
}

// URL returns the address, as a superuser, of the server's first database.
func (s *Server) URL() string { return s.url("postgres") }

// Stop ends the server at once, as a crash would.
func (s *Server) Stop(t testing.TB) {
	t.Helper()
	check(t, s.run("pg_ctl", "stop", "-D", "data", "-m", "immediate", "--no-wait"))
	<-s.exited
}

// Start brings a stopped server back, at the same address.
func (s *Server) Start(t testing.TB) {
	t.Helper()
	check(t, s.start())
}

// Restart is Stop, then Start.
func (s *Server) Restart(t testing.TB) {
	t.Helper()
	s.Stop(t)
	s.Start(t)
}

// Tool returns the path of one of the server's programs, such as pg_dump.
func (s *Server) Tool(name string) string { return filepath.Join(s.bin, name) }

func (s *Server) url(database string) string {
	return fmt.Sprintf("postgres://postgres@127.0.0.1:%d/%s?sslmode=disable", s.port, database)
}

func newServer() (s *Server, err error) {
	s = &Server{}
	if s.bin, err = binaries(); err != nil {
		return nil, err
	}
	if s.dir, err = os.MkdirTemp("", "pgtest"); err != nil {
		return nil, err
	}
	if err := s.watch(); err != nil {
		return nil, errors.Join(err, os.RemoveAll(s.dir))
	}
	if err := s.initialise(); err != nil {
		s.remove()
		return nil, err
	}
	return s, nil
}

// binaries returns the folder that holds the server's programs.
func binaries() (string, error) {
	found, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb")
	if path, err := exec.LookPath("initdb"); err == nil {
		found = append(found, path)
	}
	if _, err := exec.LookPath("sh"); err != nil || len(found) == 0 {
		return "", errNotInstalled
	}
	path, err := filepath.EvalSymlinks(found[len(found)-1])
	return filepath.Dir(path), err
}

func (s *Server) watch() (err error) {
	if s.account, err = account(s.dir); err != nil {
		return err
	}
	s.watchdog = exec.Command("sh", "-c", watchdog, "sh", s.bin, s.dir)
	s.watchdog.Dir, s.watchdog.SysProcAttr = s.dir, s.account
	if s.lifeline, err = s.watchdog.StdinPipe(); err != nil {
		return err
	}
	return s.watchdog.Start()
}

func (s *Server) remove() {
	_ = s.lifeline.Close()
	_ = s.watchdog.Wait()
}

func (s *Server) initialise() error {
	err := s.run("initdb", "-D", "data", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
	if err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(s.dir, "data", "pg_hba.conf"), []byte(access), 0o600); err != nil {
		return err
	}
	for range 3 { // another process may take the port before the server does
		if s.port, err = freePort(); err == nil {
			err = s.start()
		}
		if err == nil {
			break
		}
	}
	return err
}

func freePort() (int, error) {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return 0, err
	}
	defer l.Close()
	return l.Addr().(*net.TCPAddr).Port, nil
}

func (s *Server) start() error {
	log, err := os.Create(filepath.Join(s.dir, "log"))
	if err != nil {
		return err
	}
	defer log.Close()
	args := []string{"-D", "data", "-h", "127.0.0.1", "-p", strconv.Itoa(s.port), "-k", ""}
	for _, setting := range strings.Fields("fsync=off full_page_writes=off autovacuum=off jit=off shared_buffers=32MB") {
		args = append(args, "-c", setting)
	}
	cmd := s.command("postgres", args...)
	cmd.Stderr = log
	if err := cmd.Start(); err != nil {
		return err
	}
	exited := make(chan struct{})
	s.exited = exited
	go func() {
		_ = cmd.Wait()
		close(exited)
	}()
	if err := s.await(); err != nil {
		text, _ := os.ReadFile(log.Name())
		return fmt.Errorf("the server did not start: %w\n%s", err, text)
	}
	return nil
}

// await returns once the server says that it is ready, and takes a connection.
func (s *Server) await() error {
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	defer cancel()
	for {
		select {
		case <-s.exited:
			return errors.New("its process ended")
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(10 * time.Millisecond):
		}
		status, _ := os.ReadFile(filepath.Join(s.dir, "data", "postmaster.pid"))
		if !strings.Contains(string(status), "\nready") {
			continue
		}
		if conn, err := pgx.Connect(ctx, s.URL()); err == nil {
			return conn.Close(ctx)
		}
	}
}

func (s *Server) command(name string, args ...string) *exec.Cmd {
	cmd := exec.Command(s.Tool(name), args...)
	cmd.Dir, cmd.SysProcAttr = s.dir, s.account
	return cmd
}

func (s *Server) run(name string, args ...string) error {
	if out, err := s.command(name, args...).CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", name, err, out)
	}
	return nil
}
