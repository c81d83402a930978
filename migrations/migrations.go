// Package migrations holds the SQL that builds a store and brings it up to
// date, a folder a database, in goose's format. A version number means the same
// views in both folders.
//
// Opening a store applies them, so a program needs this package only to show the
// SQL to whoever must approve it.
package migrations

import "embed"

// Files holds the folders postgres and sqlite.
//
//go:embed postgres/*.sql sqlite/*.sql
var Files embed.FS
