// Package endtoend holds tests that run the pitstop binary as its users do, against
// SQLite and a real Postgres, and do to it what machines do: kill it, restart its
// database and fill its disk. With -long they also build and install the releases.
package endtoend
