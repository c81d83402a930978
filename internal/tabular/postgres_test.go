package tabular

import (
	"errors"
	"net/url"
	"reflect"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/pgtest"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func TestPostgres(t *testing.T) {
	address := pgtest.URL(t)
	pgtest.Exec(t, address, `
		create type kind as enum ('failure');
		create table "Work Orders" (id uuid, n smallint, zoned timestamptz, local timestamp, day date,
			cost numeric(25, 2), kind kind, down interval, done bool, reading real);
		insert into "Work Orders" values ('a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', -3, '2021-04-03 14:15:00.25+02', '1999-04-03 14:15',
			'1965-04-03', 12345678901234567890.5, 'failure', '1 day 90 minutes', false, 0.1);
		insert into "Work Orders" default values;
		create table plain as select 1 as x`)

	t.Run("types", func(t *testing.T) {
		want := [][]string{{
			"a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11", "-3", "2021-04-03T12:15:00.25Z", "1999-04-03T14:15:00", "1965-04-03",
			"12345678901234567890.50", "failure", "25:30:00", "false", "0.1",
		}, make([]string, 10)}
		for _, spec := range []Spec{{Table: "public.Work Orders"}, {Query: `select * from "Work Orders";`}} {
			spec.Postgres = address
			if got := mustLoad(t, spec).rows; !reflect.DeepEqual(got, want) {
				t.Errorf("got %q", got)
			}
			if got := mustLoad(t, spec, "kind", "n").rows[0]; got[0] != "failure" || got[1] != "-3" {
				t.Errorf("two columns: got %q", got)
			}
		}
	})
	t.Run("many batches", func(t *testing.T) {
		if got := mustLoad(t, Spec{Postgres: address, Query: "select generate_series(1, 40000)"}); len(got.rows) != 40000 || got.lines[39999] != 40000 {
			t.Errorf("%d rows", len(got.rows))
		}
	})
	t.Run("an error in mid-stream is no short read", func(t *testing.T) {
		if _, err := load(t, Spec{Postgres: address, Query: "select 1 / (30000 - generate_series(1, 40000))"}); err == nil {
			t.Error("no error")
		}
	})
	t.Run("it only reads", func(t *testing.T) {
		for _, spec := range []Spec{{Query: "delete from plain returning x"}, {Query: "commit; delete from plain"}, {Table: "plain; delete from plain"}} {
			spec.Postgres = address
			if _, err := load(t, spec); !errors.Is(err, ErrSpec) {
				t.Errorf("%s: error %v", spec.Name(), err)
			}
		}
		if got := mustLoad(t, Spec{Postgres: address, Table: "PLAIN"}); len(got.rows) != 1 {
			t.Errorf("%d rows are left", len(got.rows))
		}
	})
	t.Run("passwords stay out of errors", func(t *testing.T) {
		u, err := url.Parse(address)
		testenv.Must(t, err)
		u.User = url.UserPassword("nobody", "hunter2")
		for _, address := range []string{u.String(), u.String() + "&sslmode=hunter2&connect_timeout=x"} {
			spec := Spec{Postgres: address, Table: "plain"}
			if _, err := load(t, spec); err == nil || strings.Contains(err.Error()+spec.Name(), "hunter2") {
				t.Errorf("error %v", err)
			}
		}
	})
}
