// Package migrations holds the SQL that builds a store and brings it up to
// date, a folder a database, in goose's format. A version number means the same
// views in both folders.
package migrations

import "embed"

// Files holds the folders postgres and sqlite.
//
//go:embed postgres/*.sql sqlite/*.sql
var Files embed.FS
