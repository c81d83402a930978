package database

import (
	"io/fs"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/migrations"
)

func TestBothDatabasesHaveEveryMigration(t *testing.T) {
	for _, folder := range []string{"postgres", "sqlite"} {
		files, err := fs.ReadDir(migrations.Files, folder)
		testenv.Must(t, err)
		testenv.Equal(t, "migrations in "+folder, len(files), Format)
	}
}
