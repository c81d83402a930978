// Package pgtest gives tests a real Postgres: a throwaway server on loopback,
// started from the installed binaries.
//
// Most tests want [URL]. Its server is shared by the test binary, and stops and
// removes its files when that process ends, however it ends.
package pgtest

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

var (
	shared    = sync.OnceValues(newServer)
	databases atomic.Int64
)

// URL returns the address, as a superuser, of a new and empty database. It
// skips the test where Postgres is not installed.
func URL(t testing.TB) string {
	t.Helper()
	s, err := shared()
	check(t, err)
	name := fmt.Sprint("test_", databases.Add(1))
	Exec(t, s.URL(), "create database "+name)
	return s.url(name)
}

// Private starts a server that the test may stop and restart. It is removed
// when the test ends.
func Private(t testing.TB) *Server {
	t.Helper()
	s, err := newServer()
	check(t, err)
	t.Cleanup(s.remove)
	return s
}

// Exec runs statements on a database, and fails the test if they fail.
func Exec(t testing.TB, url, statements string) {
	t.Helper()
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, url)
	check(t, err)
	defer conn.Close(ctx)
	_, err = conn.Exec(ctx, statements)
	check(t, err)
}

func check(t testing.TB, err error) {
	t.Helper()
	if errors.Is(err, errNotInstalled) {
		testenv.Missing(t, "Postgres")
	}
	if err != nil {
		t.Fatal("pgtest:", err)
	}
}
