package database

import (
	"context"
	"database/sql"
	"encoding/hex"
	"iter"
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

// Names returns the names of columns.
func Names(columns []Column) []string {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = c.Name
	}
	return names
}

// List returns the names of columns as a statement lists them.
func List(columns []Column) string { return strings.Join(Names(columns), ", ") }

// Select runs a query, and passes its answer to use.
func (t Tx) Select(ctx context.Context, query string, use func(Rows) error, args ...any) error {
	rows, err := t.QueryContext(ctx, query, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	declared, err := rows.ColumnTypes()
	if err != nil {
		return err
	}
	columns := make([]Column, len(declared))
	for i, c := range declared {
		columns[i] = Column{c.Name(), typeNamed(c.DatabaseTypeName())}
	}
	return use(Rows{columns, scan(rows, columns)})
}

func scan(rows *sql.Rows, columns []Column) iter.Seq2[[]any, error] {
	return func(yield func([]any, error) bool) {
		values, pointers := make([]any, len(columns)), make([]any, len(columns))
		for i := range values {
			pointers[i] = &values[i]
		}
		for rows.Next() {
			if err := rows.Scan(pointers...); err != nil {
				yield(nil, err)
				return
			}
			for i := range values {
				values[i] = columns[i].Type.normal(values[i])
			}
			if !yield(values, nil) {
				return
			}
		}
		if err := rows.Err(); err != nil {
			yield(nil, err)
		}
	}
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
