package tabular

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/pitstop-reliability/pitstop/internal/cell"
	"github.com/pitstop-reliability/pitstop/internal/redact"
)

const (
	connectTimeout = 30 * time.Second
	postgresEpoch  = 946684800 // 2000-01-01
)

// postgres streams a table or query from a read-only snapshot.
type postgres struct {
	ctx    context.Context
	conn   *pgconn.PgConn
	table  string // quoted; empty for a query
	sql    string
	fields []pgconn.FieldDescription

	rows *pgconn.ResultReader
	// places says where in a row each wanted column is.
	places []int
	line   int64
}

// hiddenError shows an error without its passwords, and keeps its cause.
type hiddenError struct{ error }

func (e hiddenError) Error() string { return redact.Text(e.error.Error()) }

func (e hiddenError) Unwrap() error { return e.error }

func postgresError(err error) error {
	const syntaxOrName, noPrivilege, readOnly = "42", "42501", "25006"
	if pgErr, ok := errors.AsType[*pgconn.PgError](err); ok &&
		(strings.HasPrefix(pgErr.Code, syntaxOrName) && pgErr.Code != noPrivilege || pgErr.Code == readOnly) {
		return specErrorf("%w", hiddenError{err})
	}
	return hiddenError{err}
}

func openPostgres(ctx context.Context, spec Spec) (decoder, Info, error) {
	info := Info{Format: "postgres"}
	config, err := pgx.ParseConfig(spec.Postgres)
	if err != nil { // its message may quote the password
		return nil, info, specErrorf("postgres is not a valid connection string, such as postgres://user@host/database")
	}
	config.ConnectTimeout = cmp.Or(config.ConnectTimeout, connectTimeout)
	config.RuntimeParams["client_encoding"] = "UTF8"
	p := &postgres{ctx: ctx, sql: spec.Query}
	if p.conn, err = pgconn.ConnectConfig(ctx, &config.Config); err != nil {
		return nil, info, postgresError(err)
	}
	if err := p.describe(spec.Table); err != nil {
		_ = p.Close()
		return nil, info, postgresError(err)
	}
	for _, f := range p.fields {
		info.Header = append(info.Header, f.Name)
	}
	return p, info, nil
}

func (p *postgres) describe(table string) error {
	const begin = "begin isolation level repeatable read read only; set local datestyle = iso; set local synchronize_seqscans = off"
	if err := p.conn.Exec(p.ctx, begin).Close(); err != nil {
		return err
	}
	if table != "" {
		// A name is tried as it is spelled, and then as SQL would fold it.
		p.table = pgx.Identifier(strings.Split(strings.ReplaceAll(table, `"`, ""), ".")).Sanitize()
		known := p.conn.ExecParams(p.ctx, "select to_regclass($1)", [][]byte{[]byte(p.table)}, nil, nil, nil).Read()
		if known.Err != nil {
			return known.Err
		}
		if known.Rows[0][0] == nil {
			p.table = strings.ToLower(p.table)
		}
		p.sql = "select * from " + p.table
	}
	statement, err := p.conn.Prepare(p.ctx, "", p.sql, nil)
	if err == nil {
		p.fields = statement.Fields
	}
	return err
}

// start runs the query. Of a table it asks only for the wanted columns.
func (p *postgres) start(columns []int) {
	sql, fields := p.sql, p.fields
	if p.places = columns; p.table != "" {
		var names []string
		fields, p.places = nil, nil
		for i, c := range columns {
			fields, p.places = append(fields, p.fields[c]), append(p.places, i)
			names = append(names, pgx.Identifier{p.fields[c].Name}.Sanitize())
		}
		sql = "select " + strings.Join(names, ", ") + " from " + p.table
	}
	formats := make([]int16, len(fields))
	for i, f := range fields {
		if binaryReader(f.DataTypeOID) != nil {
			formats[i] = pgtype.BinaryFormatCode
		}
	}
	p.rows = p.conn.ExecParams(p.ctx, sql, nil, nil, nil, formats)
}

func (p *postgres) fill(b *Batch, columns []int) error {
	if p.rows == nil {
		p.start(columns)
	}
	readers := make([]func(*Column, []byte), len(columns))
	for i, c := range columns {
		readers[i] = binaryReader(p.fields[c].DataTypeOID)
	}
	for size := 0; b.Len() < batchRows && size < batchBytes; {
		if !p.rows.NextRow() {
			if _, err := p.rows.Close(); err != nil {
				return postgresError(err)
			}
			return io.EOF
		}
		p.line++
		b.Lines = append(b.Lines, p.line)
		values := p.rows.Values()
		for i, place := range p.places {
			if size += len(values[place]); readers[i] == nil {
				b.Columns[i].Words.Add(values[place])
			} else {
				readers[i](&b.Columns[i], values[place])
			}
		}
	}
	return nil
}

// binaryReader returns what appends a value in a type's binary format, or nil
// for the types that are read as text.
func binaryReader(oid uint32) func(*Column, []byte) {
	be := binary.BigEndian
	float := func(t Type, value func([]byte) float64) func(*Column, []byte) {
		return func(c *Column, b []byte) {
			x := math.NaN()
			if b != nil {
				x = value(b)
			}
			c.Type, c.Floats = t, append(c.Floats, x)
		}
	}
	timestamp := func(b []byte) float64 { return ratio(signed(b), 1e6) + postgresEpoch }
	switch oid {
	case pgtype.Int2OID, pgtype.Int4OID, pgtype.Int8OID:
		return func(c *Column, b []byte) { c.addInteger(signed(b), b == nil) }
	case pgtype.BoolOID:
		return func(c *Column, b []byte) { c.addBool(signed(b) != 0, b == nil) }
	case pgtype.Float4OID:
		return float(Number, func(b []byte) float64 { return widen(math.Float32frombits(be.Uint32(b))) })
	case pgtype.Float8OID:
		return float(Number, func(b []byte) float64 { return math.Float64frombits(be.Uint64(b)) })
	case pgtype.DateOID:
		return float(WallTime, func(b []byte) float64 { return float64(signed(b))*cell.Day + postgresEpoch })
	case pgtype.TimestampOID:
		return float(WallTime, timestamp)
	case pgtype.TimestamptzOID:
		return float(Instant, timestamp)
	case pgtype.IntervalOID:
		return float(Duration, func(b []byte) float64 {
			return intervalSeconds(int32(signed(b[12:])), int32(signed(b[8:12])), signed(b[:8]))
		})
	}
	return nil
}

// signed reads a big-endian integer of up to eight bytes.
func signed(b []byte) (x int64) {
	if len(b) > 0 && b[0] >= 0x80 {
		x = -1
	}
	for _, c := range b {
		x = x<<8 | int64(c)
	}
	return x
}

// Close drops the connection, and with it the transaction.
func (p *postgres) Close() error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(p.ctx), time.Second)
	defer cancel()
	return p.conn.Close(ctx)
}
