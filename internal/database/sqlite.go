package database

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/gofrs/flock"
	"github.com/pressly/goose/v3"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// rowsPerInsert spreads the cost of running a statement over many rows.
const rowsPerInsert = 64

// sqliteFile is a store in one SQLite file.
type sqliteFile struct{ path string }

func openSQLite(o Options) (*DB, error) {
	d := &DB{name: o.Location}
	path, err := locate(o)
	if err != nil {
		return nil, d.Fault("open", err)
	}
	// With _dqs off, a misspelt "column" is an error, as in Postgres, and not text.
	settings := url.Values{"_busy_timeout": {"60000"}, "_dqs": {"0"}, "_error_rc": {"1"}, "mode": {"ro"}}
	if !o.ReadOnly {
		settings.Set("mode", "rwc")
		settings.Set("_txlock", "immediate")
		settings.Set("_synchronous", "full")
		settings.Set("_pragma", "journal_size_limit(16777216)")
	}
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: settings.Encode()}
	d.engine = sqliteFile{path}
	d.pool, err = sql.Open("sqlite", uri.String())
	return d, d.Fault("open", err)
}

// locate returns the one path that every name of the file leads to, so that all
// processes use the same lock. For writing, it makes the file's folder.
func locate(o Options) (string, error) {
	path, err := filepath.Abs(o.Location)
	if err != nil {
		return "", err
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist) && o.ReadOnly:
		return "", fmt.Errorf("there is no such file, so %w: use 'pitstop run' first, or name the store with --store", ErrNoRun)
	case errors.Is(err, fs.ErrNotExist):
		return path, os.MkdirAll(filepath.Dir(path), 0o777)
	case err != nil:
		return "", err
	case !info.Mode().IsRegular():
		return "", errors.New("it is not a file")
	}
	return filepath.EvalSymlinks(path)
}

func (sqliteFile) migrations() (goose.Dialect, string) { return goose.DialectSQLite3, "sqlite" }

func (sqliteFile) ordinal() string { return "rowid" }

func (sqliteFile) hasTable(ctx context.Context, db *sql.DB, name string) (found bool, err error) {
	err = db.QueryRowContext(ctx, "select exists (select 1 from sqlite_schema where name = $1)", name).Scan(&found)
	if cause, ok := errors.AsType[*sqlite.Error](err); ok && cause.Code() == sqlite3.SQLITE_READONLY_DIRECTORY {
		err = fmt.Errorf("SQLite must be able to write to the file's folder, even to read it: %w", err)
	}
	return found, err
}

// prepare turns on the write-ahead log, with which readers never wait. A store
// that was restored from a backup may have it off.
func (sqliteFile) prepare(ctx context.Context, conn *sql.Conn) error {
	_, err := conn.ExecContext(ctx, "pragma journal_mode = wal")
	return err
}

// tryLock locks a file beside the store. The file is never removed, since one
// process could then lock the old file and another a new one.
func (f sqliteFile) tryLock(_ context.Context, _ *sql.Conn, name lockName) (func(), error) {
	path := f.path + ".lock"
	if name != runLock {
		path = f.path + "." + string(name) + ".lock"
	}
	lock := flock.New(path, flock.SetPermissions(0o666))
	taken, err := lock.TryLock()
	if err == nil && !taken {
		err = ErrBusy
	}
	return func() { _ = lock.Unlock() }, err
}

func (sqliteFile) insert(ctx context.Context, t Tx, b Batch) error {
	whole := b.Len - b.Len%rowsPerInsert
	if err := insertRange(ctx, t, b, 0, whole, rowsPerInsert); err != nil {
		return err
	}
	return insertRange(ctx, t, b, whole, b.Len, 1)
}

// insertRange inserts the rows from one index up to another, step at a time.
func insertRange(ctx context.Context, t Tx, b Batch, from, to, step int) error {
	if from == to {
		return nil
	}
	row := ",(?" + strings.Repeat(",?", len(b.Columns)) + ")"
	// OR FAIL spares each statement a journal of its own: any error ends the transaction.
	statement, err := t.PrepareContext(ctx, fmt.Sprintf("insert or fail into %s (run_id, %s) values %s",
		Table(b.View), List(b.Columns), strings.Repeat(row, step)[1:]))
	if err != nil {
		return err
	}
	defer statement.Close()
	var values []any
	cells := make([]Cell, len(b.Columns))
	for ; from < to && err == nil; from += step {
		values = values[:0]
		for i := range step {
			b.Fill(from+i, cells)
			values = append(values, b.Run.Argument(Integer))
			for j, c := range b.Columns {
				values = append(values, cells[j].Argument(c.Type))
			}
		}
		_, err = statement.ExecContext(ctx, values...)
	}
	return err
}

var (
	quotedOrComment = regexp.MustCompile(`(?s)'[^']*'|"[^"]*"|\[[^]]*]|\x60[^\x60]*\x60|--[^\n]*|/\*.*?\*/`)
	secondStatement = regexp.MustCompile(`;\s*[^\s;]`)
)

func (sqliteFile) confine(conn *sql.Conn, query string) error {
	// The driver would run each statement, and drop every answer but the last.
	if secondStatement.MatchString(quotedOrComment.ReplaceAllString(query, " ")) {
		return errNotReading
	}
	return conn.Raw(func(c any) error { return c.(sqlite.AuthorizerRegisterer).RegisterAuthorizer(onlyReading) })
}

func onlyReading(action sqlite.AuthorizerActionCode, subject, _, _, _ string) sqlite.AuthorizerReturnCode {
	switch action {
	case sqlite.AuthSelect, sqlite.AuthRead, sqlite.AuthFunction, sqlite.AuthRecursive:
		return sqlite.AuthorizerOK
	case sqlite.AuthPragma:
		describing := []string{"table_info", "table_list", "index_info", "index_list", "integrity_check", "quick_check"}
		if slices.Contains(describing, strings.ToLower(subject)) {
			return sqlite.AuthorizerOK
		}
	}
	return sqlite.AuthorizerDeny
}
