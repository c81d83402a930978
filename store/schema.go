package store

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/database"
)

// view is a row type's place in the database, as its tags give it.
type view struct {
	name   string
	field  int     // in Results, for a view that is there
	fields []field // of the row type, in order
}

// field is one column of a view.
type field struct {
	database.Column
	nullZero bool
	tidy     func(string) string // for text
}

// layout is every view of the store.
type layout struct {
	results         []view
	runs, backtests view
}

var schema = sync.OnceValue(func() layout {
	l := layout{runs: newView("runs", reflect.TypeFor[Run]()), backtests: newView("backtests", reflect.TypeFor[Backtest]())}
	for i, f := range reflect.VisibleFields(reflect.TypeFor[Results]()) {
		v := newView(f.Tag.Get("view"), f.Type.Elem())
		v.field = i
		l.results = append(l.results, v)
	}
	return l
})

func newView(name string, row reflect.Type) view {
	types := map[reflect.Type]database.Type{
		reflect.TypeFor[Status]():    database.Text,
		reflect.TypeFor[string]():    database.Text,
		reflect.TypeFor[int64]():     database.Integer,
		reflect.TypeFor[Number]():    database.Real,
		reflect.TypeFor[bool]():      database.Boolean,
		reflect.TypeFor[time.Time](): database.Time,
	}
	v := view{name: name}
	for _, f := range reflect.VisibleFields(row) {
		column, option, _ := strings.Cut(f.Tag.Get("db"), ",")
		v.fields = append(v.fields, field{database.Column{Name: column, Type: types[f.Type]}, option == "nullzero", tidier(column)})
	}
	return v
}

func (l layout) all() []view { return slices.Concat(l.results, []view{l.runs, l.backtests}) }

// named returns the views of a run's results that have these names, or all of
// them if there are no names.
func (l layout) named(names []string) ([]view, error) {
	if len(names) == 0 {
		return l.results, nil
	}
	views := make([]view, len(names))
	for i, name := range names {
		at := slices.IndexFunc(l.results, func(v view) bool { return v.name == name })
		if at < 0 {
			return nil, fmt.Errorf("%q is not a view of a run's results", name)
		}
		views[i] = l.results[at]
	}
	return views, nil
}

// in returns the view's slice of rows among a run's results.
func (v view) in(r *Results) reflect.Value { return reflect.ValueOf(r).Elem().Field(v.field) }

// columns returns the row type's columns.
func (v view) columns() []database.Column {
	columns := make([]database.Column, len(v.fields))
	for i, f := range v.fields {
		columns[i] = f.Column
	}
	return columns
}

// batch readies a slice of the view's row type to be inserted.
func (v view) batch(run database.Cell, rows reflect.Value) database.Batch {
	return database.Batch{View: v.name, Run: run, Columns: v.columns(), Len: rows.Len(),
		Fill: func(row int, cells []database.Cell) { v.encode(rows.Index(row), cells) }}
}
