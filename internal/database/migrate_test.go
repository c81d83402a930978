package database

import (
	"io/fs"
	"testing"

	"github.com/pitstop-reliability/pitstop/migrations"
)

func TestBothDatabasesHaveEveryMigration(t *testing.T) {
	for _, folder := range []string{"postgres", "sqlite"} {
		files, err := fs.ReadDir(migrations.Files, folder)
		must(t, err)
		equal(t, "migrations in "+folder, len(files), Format)
	}
}
