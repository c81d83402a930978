package database

import (
	"context"
	"time"
)

// Cell is a value in its stored form. Its column's type says which field holds it.
type Cell struct {
	Valid   bool // false for NULL
	Text    string
	Real    float64
	Integer int64 // also a boolean, as 0 or 1, and a time, in Unix seconds
}

// Argument returns the cell as a statement's argument, for either database.
func (c Cell) Argument(t Type) any {
	switch {
	case !c.Valid:
		return nil
	case t == Integer:
		return c.Integer
	case t == Real:
		return c.Real
	case t == Boolean:
		return c.Integer == 1
	case t == Time:
		return time.Unix(c.Integer, 0).UTC().Format(time.RFC3339)
	}
	return c.Text
}

// Batch is rows on their way into one view's table.
type Batch struct {
	View    string
	Run     Cell     // the run's ID
	Columns []Column // all but run_id
	Len     int
	// Fill sets a cell for each column from the row at an index.
	Fill func(row int, cells []Cell)
}

// Insert adds a batch's rows, and keeps their order in [DB.Ordinal].
func (t Tx) Insert(ctx context.Context, b Batch) error { return t.engine.insert(ctx, t, b) }
