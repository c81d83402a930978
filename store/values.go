package store

import (
	"crypto/sha256"
	"fmt"
	"reflect"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/pitstop-reliability/pitstop/internal/database"
	"github.com/pitstop-reliability/pitstop/internal/redact"
)

// maxCohortBytes keeps a cohort's name within what Postgres can index.
const maxCohortBytes = 2000

// encode sets a cell from each field of an addressable row.
func (v *view) encode(row reflect.Value, cells []database.Cell) {
	for i := range v.fields {
		v.fields[i].store(row.Field(i), &cells[i])
	}
}

// store puts the field's value in a cell, in its stored form. It sets only the part
// of the cell that the field's type uses, since copying whole cells takes twice as long.
func (f *field) store(value reflect.Value, c *database.Cell) {
	switch f.Type {
	case database.Integer:
		c.Valid, c.Integer = value.Int() != 0 || !f.nullZero, value.Int()
	case database.Real:
		n, _ := reflect.TypeAssert[*Number](value.Addr())
		c.Valid, c.Real = n.Valid && Finite(n.Value).Valid, n.Value+0 // -0 becomes 0, as SQLite would make it
	case database.Boolean:
		if c.Valid, c.Integer = true, 0; value.Bool() {
			c.Integer = 1
		}
	case database.Time:
		t, _ := reflect.TypeAssert[*time.Time](value.Addr())
		*c = timeCell(*t)
	default:
		c.Valid, c.Text = value.Len() > 0, f.tidy(value.String())
	}
}

// timeCell keeps the times whose years have four digits, since only they sort as text.
func timeCell(t time.Time) database.Cell {
	const firstSecond, lastSecond = -62135596800, 253402300799 // of the years 1 and 9999
	return database.Cell{Valid: t.Unix() > firstSecond && t.Unix() <= lastSecond, Integer: t.Unix()}
}

// tidier returns what makes a column's text fit to store.
func tidier(column string) func(string) string {
	switch column {
	case "source", "error", "message":
		return withoutPasswords
	case "cohort":
		return indexable
	}
	return validText
}

func validText(s string) string {
	if utf8.ValidString(s) && strings.IndexByte(s, 0) < 0 {
		return s
	}
	return strings.ReplaceAll(strings.ToValidUTF8(s, "\uFFFD"), "\x00", "\uFFFD")
}

func withoutPasswords(s string) string {
	if strings.ContainsAny(s, "@=") { // the patterns are slow, and need one of these
		s = redact.Text(s)
	}
	return validText(s)
}

// indexable shortens a very long name, and keeps it distinct from any other.
func indexable(s string) string {
	if s = validText(s); len(s) <= maxCohortBytes {
		return s
	}
	sum := sha256.Sum256([]byte(s))
	return fmt.Sprintf("%s…%x", strings.ToValidUTF8(s[:maxCohortBytes-20], ""), sum[:8])
}

// decode sets the fields of a row, which must be zero, from stored values.
func (v view) decode(row reflect.Value, values []any) error {
	for i, value := range values {
		if value == nil {
			continue
		}
		ok := false
		switch p := row.Field(i).Addr().Interface().(type) {
		case *string:
			*p, ok = value.(string)
		case *Status:
			*(*string)(p), ok = value.(string)
		case *int64:
			*p, ok = value.(int64)
		case *Number:
			p.Value, ok = value.(float64)
			p.Valid = ok
		case *bool:
			*p, ok = value.(bool)
		case *time.Time:
			*p, ok = value.(time.Time)
		}
		if !ok {
			return fmt.Errorf("%s.%s holds %v, which is not of type %s", v.name, v.fields[i].Name, value, v.fields[i].Type)
		}
	}
	return nil
}
