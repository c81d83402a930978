package store

import (
	"crypto/sha256"
	"fmt"
	"reflect"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/pitstop-reliability/pitstop/internal/redact"
)

// maxCohortBytes keeps a cohort's name within what Postgres can index.
const maxCohortBytes = 2000

// cell is a value in its stored form. Its column's type says which field holds it.
type cell struct {
	valid   bool // false for NULL
	text    string
	real    float64
	integer int64 // also a boolean, as 0 or 1, and a time, in Unix seconds
}

// cell returns the stored form of field i of an addressable row.
func (v *view) cell(row reflect.Value, i int) cell {
	f, value := &v.fields[i], row.Field(i)
	switch f.Type {
	case Integer:
		return cell{valid: value.Int() != 0 || !f.nullZero, integer: value.Int()}
	case Real:
		n, _ := reflect.TypeAssert[*Number](value.Addr())
		return cell{valid: n.Valid && Finite(n.Value).Valid, real: n.Value + 0} // -0 becomes 0, as SQLite would make it
	case Boolean:
		if value.Bool() {
			return cell{valid: true, integer: 1}
		}
		return cell{valid: true}
	case Time:
		t, _ := reflect.TypeAssert[*time.Time](value.Addr())
		return timeCell(*t)
	}
	return cell{valid: value.Len() > 0, text: f.tidy(value.String())}
}

// timeCell keeps the times whose years have four digits, since only they sort as text.
func timeCell(t time.Time) cell {
	const firstSecond, lastSecond = -62135596800, 253402300799 // of the years 1 and 9999
	return cell{valid: t.Unix() > firstSecond && t.Unix() <= lastSecond, integer: t.Unix()}
}

// argument returns the cell as a statement's argument, for either database.
func (c cell) argument(t Type) any {
	switch {
	case !c.valid:
		return nil
	case t == Integer:
		return c.integer
	case t == Real:
		return c.real
	case t == Boolean:
		return c.integer == 1
	case t == Time:
		return time.Unix(c.integer, 0).UTC().Format(time.RFC3339)
	}
	return c.text
}

// appendArguments appends each field of an addressable row.
func (v *view) appendArguments(arguments []any, row reflect.Value) []any {
	for i := range v.fields {
		arguments = append(arguments, v.cell(row, i).argument(v.fields[i].Type))
	}
	return arguments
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
		switch value := v.fields[i].Type.normal(value); p := row.Field(i).Addr().Interface().(type) {
		case *string:
			*p, ok = value.(string)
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
