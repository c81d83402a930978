package database

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"hash/fnv"
	"net"
	"net/url"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
)

// DefaultSchema holds a store in Postgres, unless another is named.
const DefaultSchema = "pitstop"

const (
	maxIdentifier  = 63 // bytes; Postgres would cut a longer name short
	connectTimeout = 30 * time.Second
	unlockTimeout  = 5 * time.Second
)

// sessionSettings make times read alike everywhere, and let the server notice
// in about two minutes that a machine which holds the run lock has gone.
const sessionSettings = `set timezone = 'UTC'; set client_encoding = 'UTF8'; set extra_float_digits = 3;
	set tcp_keepalives_idle = 60; set tcp_keepalives_interval = 10; set search_path = `

// postgres is a store in one schema of a Postgres database.
type postgres struct{ schema string }

func openPostgres(o Options) (*DB, error) {
	p := postgres{cmp.Or(o.Schema, DefaultSchema)}
	if len(p.schema) > maxIdentifier || !utf8.ValidString(p.schema) || strings.ContainsRune(p.schema, 0) {
		return nil, fmt.Errorf("the schema's name %q must be text of at most %d bytes", p.schema, maxIdentifier)
	}
	config, err := ParseURL(o.Location)
	if err != nil {
		return nil, err
	}
	config.ConnectTimeout = cmp.Or(config.ConnectTimeout, connectTimeout)
	config.RuntimeParams["application_name"] = cmp.Or(config.RuntimeParams["application_name"], "pitstop")
	// The simple protocol would let a query hold a second statement.
	config.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	db := stdlib.OpenDB(*config, stdlib.OptionAfterConnect(func(ctx context.Context, conn *pgx.Conn) error {
		_, err := conn.Exec(ctx, sessionSettings+p.quoted())
		return err
	}))
	name := fmt.Sprintf("postgres://%s/%s (schema %s)", net.JoinHostPort(config.Host, fmt.Sprint(config.Port)), cmp.Or(config.Database, config.User), p.schema)
	return &DB{pool: db, engine: p, name: name}, nil
}

// ParseURL reads a Postgres URL. Where an unescaped password may have been taken for some
// other part of it, the error quotes nothing.
func ParseURL(location string) (*pgx.ConnConfig, error) {
	u, err := url.Parse(location)
	if err != nil || strings.Contains(u.EscapedPath()+u.Fragment, "@") || u.Path == "" && u.Host != "" && strings.Contains(u.RawQuery, "@") {
		return nil, errors.New("the store's URL is not valid: write postgres://user@host:port/database, " +
			"and give the password in PGPASSWORD or ~/.pgpass, or percent-encode it")
	}
	config, err := pgx.ParseConfig(location)
	if err != nil {
		return nil, fmt.Errorf("the store's URL is not valid: %w", err)
	}
	return config, nil
}

func (p postgres) quoted() string { return pgx.Identifier{p.schema}.Sanitize() }

func (postgres) migrations() (goose.Dialect, string) { return goose.DialectPostgres, "postgres" }

func (postgres) ordinal() string { return "ordinal" }

func (p postgres) hasTable(ctx context.Context, db *sql.DB, name string) (found bool, err error) {
	err = db.QueryRowContext(ctx, "select to_regclass($1) is not null", pgx.Identifier{p.schema, name}.Sanitize()).Scan(&found)
	return found, err
}

func (p postgres) prepare(ctx context.Context, conn *sql.Conn) error {
	// IF NOT EXISTS would need the right to create schemas even where there is one.
	var found bool
	err := conn.QueryRowContext(ctx, "select exists (select from pg_namespace where nspname = $1)", p.schema).Scan(&found)
	if err == nil && !found {
		_, err = conn.ExecContext(ctx, "create schema "+p.quoted())
	}
	return err
}

func (p postgres) tryLock(ctx context.Context, conn *sql.Conn, name lockName) (func(), error) {
	hash := fnv.New64a()
	fmt.Fprintf(hash, "pitstop %s %s", name, p.schema)
	key := int64(hash.Sum64())
	var taken bool
	if err := conn.QueryRowContext(ctx, "select pg_try_advisory_lock($1)", key).Scan(&taken); err != nil {
		return nil, err
	}
	if !taken {
		return nil, ErrBusy
	}
	return func() {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), unlockTimeout)
		defer cancel()
		_, _ = conn.ExecContext(ctx, "select pg_advisory_unlock($1)", key) // closing the connection frees it too
	}, nil
}

func (p postgres) insert(ctx context.Context, t Tx, b Batch) error {
	statement := fmt.Sprintf("copy %s (%s, run_id, %s) from stdin binary", Table(b.View), p.ordinal(), List(b.Columns))
	return t.conn.Raw(func(conn any) error {
		_, err := conn.(*stdlib.Conn).Conn().PgConn().CopyFrom(ctx, newCopyData(b), statement)
		return err
	})
}

// confine has nothing to add to a read-only transaction of one statement.
func (postgres) confine(*sql.Conn, string) error { return nil }
