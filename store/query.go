package store

import (
	"context"
	"database/sql"
	"encoding/hex"
	"errors"
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// Type is the kind of value that a column holds. It is empty where the database
// does not say, as for an expression in SQLite.
type Type string

// The types of column, and what [Rows] holds for each when it is not NULL.
const (
	Text    Type = "text"    // string
	Integer Type = "integer" // int64
	Real    Type = "real"    // float64
	Boolean Type = "boolean" // bool
	Time    Type = "time"    // time.Time, in UTC
	Date    Type = "date"    // string, as 2006-01-02
)

// Column describes one column of a query's answer.
type Column struct {
	Name string
	Type Type
}

// Rows is a query's answer, read as it arrives. It is valid only inside the
// function that it is passed to.
type Rows struct {
	Columns []Column
	// All yields each row once, in a slice that it reuses, and then any error.
	// A value is nil for NULL, or of a Go type that [Type] lists.
	All iter.Seq2[[]any, error]
}

// reading matches the first word of a statement that answers with rows, after
// any comments. It keeps out what a read-only transaction would let through,
// such as COPY to a file.
var reading = regexp.MustCompile(`(?is)^(\s|\(|--[^\n\r]*[\n\r]|/\*([^*]|\*+[^*/])*\*+/)*(select|with|values|table|explain|show|pragma)\b`)

var errNotReading = errors.New("a query can only read: give one SELECT statement")

// Query runs one statement that only reads, and passes its answer to use. Views
// need no schema's name. A statement that would change anything is refused,
// even in a store that was not opened read-only.
func (s *Store) Query(ctx context.Context, query string, use func(Rows) error) error {
	if !reading.MatchString(query) {
		return s.fault("read", errNotReading)
	}
	return s.visit(ctx, func(t transaction, passOn func(error) error) error {
		if err := s.engine.confine(t.conn, query); err != nil {
			return err
		}
		return s.stream(ctx, t, query, func(rows Rows) error { return passOn(use(rows)) })
	})
}

// Export passes each named view or _history twin to use, whole, in the order in
// which its rows were published. All come from one snapshot. It returns
// [ErrNoRun] for a view of the latest published run if there is none.
func (s *Store) Export(ctx context.Context, views []string, use func(view string, rows Rows) error) error {
	return s.visit(ctx, func(t transaction, passOn func(error) error) error {
		var latest sql.NullInt64
		if err := t.QueryRowContext(ctx, latestRunQuery).Scan(&latest); err != nil {
			return err
		}
		for _, name := range views {
			query, err := s.inOrder(name, latest)
			if err != nil {
				return err
			}
			if err := s.stream(ctx, t, query, func(rows Rows) error { return passOn(use(name, rows)) }); err != nil {
				return err
			}
		}
		return nil
	})
}

// inOrder returns the query that gives a view's rows in their published order.
func (s *Store) inOrder(name string, latest sql.NullInt64) (string, error) {
	base, history := strings.CutSuffix(name, historySuffix)
	at := slices.Index(Views(), base)
	if at < 0 {
		return "", fmt.Errorf("it has no view %q", name)
	}
	v, clause := schema().all()[at], "order by run_id, "+s.engine.ordinal()
	switch {
	case base == schema().runs.name:
		return "select * from runs order by run_id", nil
	case base == schema().backtests.name:
		clause = "order by cutoff, " + s.engine.ordinal()
	case !history && !latest.Valid:
		return "", ErrNoRun
	case !history:
		clause = fmt.Sprintf("where run_id = %d %s", latest.Int64, clause)
	}
	return fmt.Sprintf("select run_id, %s from %s %s", strings.Join(v.columns(), ", "), v.table(), clause), nil
}

func (s *Store) stream(ctx context.Context, t transaction, query string, use func(Rows) error) error {
	rows, err := t.QueryContext(ctx, query)
	if err != nil {
		return err
	}
	defer rows.Close()
	declared, err := rows.ColumnTypes()
	if err != nil {
		return err
	}
	columns := make([]Column, len(declared))
	for i, d := range declared {
		columns[i] = Column{d.Name(), typeNamed(d.DatabaseTypeName())}
	}
	return use(Rows{columns, func(yield func([]any, error) bool) {
		for values, err := range scan(rows, len(columns)) {
			for i := range values {
				values[i] = columns[i].Type.normal(values[i])
			}
			if !yield(values, s.fault("read", err)) {
				return
			}
		}
	}})
}

// typeNamed returns the type that either database calls by a name.
func typeNamed(name string) Type {
	switch name {
	case "":
		return ""
	case "INTEGER", "INT2", "INT4", "INT8":
		return Integer
	case "REAL", "FLOAT4", "FLOAT8", "NUMERIC":
		return Real
	case "BOOLEAN", "BOOL":
		return Boolean
	case "TIMESTAMP", "TIMESTAMPTZ":
		return Time
	case "DATE":
		return Date
	}
	return Text
}

// normal returns a driver's value in the form that both databases share.
func (t Type) normal(value any) any {
	switch v := value.(type) {
	case int64:
		if t == Boolean && (v == 0 || v == 1) {
			return v == 1
		}
	case string:
		if t != Real {
			break
		}
		if x, err := strconv.ParseFloat(v, 64); err == nil {
			return x
		}
	case time.Time:
		if t == Date {
			return v.Format(time.DateOnly)
		}
		return v.UTC()
	case []byte:
		if utf8.Valid(v) {
			return string(v)
		}
		return `\x` + hex.EncodeToString(v)
	}
	return value
}
