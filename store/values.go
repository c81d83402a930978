package store

import (
	"crypto/sha256"
	"fmt"
	"reflect"
	"strings"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/redact"
)

// maxCohortBytes keeps a cohort's name within what Postgres can index.
const maxCohortBytes = 2000

// encode appends the stored form of each field of an addressable row.
func (v view) encode(values []any, row reflect.Value) []any {
	for i := range v.fields {
		values = append(values, v.fields[i].encode(row.Field(i).Addr().Interface()))
	}
	return values
}

// encode returns the stored form of what a pointer points to, nil being NULL.
func (f *field) encode(pointer any) any {
	switch p := pointer.(type) {
	case *string:
		if *p != "" {
			return f.tidy(*p)
		}
	case *int64:
		if *p != 0 || !f.nullZero {
			return *p
		}
	case *Number:
		if p.Valid && Finite(p.Value).Valid {
			return p.Value + 0 // -0 becomes 0, as SQLite would make it
		}
	case *bool:
		return *p
	case *time.Time:
		if t, ok := storedTime(*p); ok {
			return t
		}
	}
	return nil
}

// storedTime returns a time as it is stored, and false if that is NULL. Only
// years of four digits sort as text.
func storedTime(t time.Time) (time.Time, bool) {
	t = t.UTC().Truncate(time.Second)
	return t, t.After(time.Time{}) && t.Year() <= 9999
}

// timesAsText replaces each time with the text that SQLite stores, which
// Postgres reads as the same instant.
func timesAsText(values []any) []any {
	for i, value := range values {
		if t, ok := value.(time.Time); ok {
			values[i] = t.Format(time.RFC3339)
		}
	}
	return values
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
