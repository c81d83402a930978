package database

import (
	"context"
	"errors"
	"regexp"
)

// reading matches the first word of a statement that answers with rows, after
// any comments. It keeps out what a read-only transaction would let through,
// such as COPY to a file.
var reading = regexp.MustCompile(`(?is)^(\s|\(|--[^\n\r]*[\n\r]|/\*([^*]|\*+[^*/])*\*+/)*(select|with|values|table|explain|show|pragma)\b`)

var errNotReading = errors.New("a query can only read: give one SELECT statement")

// Query runs one statement that only reads, and passes its answer to use. Views
// need no schema's name. A statement that would change anything is refused,
// even in a store that was not opened read-only.
func (d *DB) Query(ctx context.Context, query string, use func(Rows) error) error {
	if !reading.MatchString(query) {
		return d.Fault("read", errNotReading)
	}
	return d.Visit(ctx, func(t Tx, passOn func(error) error) error {
		if err := d.engine.confine(t.conn, query); err != nil {
			return err
		}
		return t.Select(ctx, query, func(rows Rows) error { return passOn(use(d.blamed(rows))) })
	})
}

// blamed returns rows whose error names the store, for a caller who will pass it on.
func (d *DB) blamed(rows Rows) Rows {
	return Rows{rows.Columns, func(yield func([]any, error) bool) {
		rows.All(func(values []any, err error) bool { return yield(values, d.Fault("read", err)) })
	}}
}
