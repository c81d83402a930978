package store

import "github.com/pitstop-reliability/pitstop/internal/database"

// The plain rows of a query are those of package database.
type (
	Rows   = database.Rows
	Column = database.Column
)

// The types of column.
const (
	Text    = database.Text
	Integer = database.Integer
	Real    = database.Real
	Time    = database.Time
)
