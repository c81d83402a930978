package store

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"
)

// historySuffix names the twin of a view that holds every kept run.
const historySuffix = "_history"

// view is a row type's place in the database, as its tags give it.
type view struct {
	name   string
	field  int     // in Results, for a view that is there
	fields []field // of the row type, in order
}

// field is one column of a view.
type field struct {
	Column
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
	types := map[reflect.Type]Type{
		reflect.TypeFor[string]():    Text,
		reflect.TypeFor[int64]():     Integer,
		reflect.TypeFor[Number]():    Real,
		reflect.TypeFor[bool]():      Boolean,
		reflect.TypeFor[time.Time](): Time,
	}
	v := view{name: name}
	for _, f := range reflect.VisibleFields(row) {
		column, option, _ := strings.Cut(f.Tag.Get("db"), ",")
		v.fields = append(v.fields, field{Column{column, types[f.Type]}, option == "nullzero", tidier(column)})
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

// Views returns the name of every view. Each has a twin, named with the suffix
// _history, that holds every kept run.
func Views() []string {
	var names []string
	for _, v := range schema().all() {
		names = append(names, v.name)
	}
	return names
}

// table is the name of the table that lies behind the view and its twin.
func (v view) table() string { return "stored_" + v.name }

// columns returns the names of the row type's columns.
func (v view) columns() []string {
	names := make([]string, len(v.fields))
	for i, f := range v.fields {
		names[i] = f.Name
	}
	return names
}

// in returns the view's slice of rows among a run's results.
func (v view) in(r *Results) reflect.Value { return reflect.ValueOf(r).Elem().Field(v.field) }

// batch is rows on their way into one view's table.
type batch struct {
	view
	run  cell          // the run's ID
	rows reflect.Value // a slice of the view's row type
}
