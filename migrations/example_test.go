package migrations_test

import (
	"fmt"
	"io/fs"
	"log"

	"github.com/pitstop-reliability/pitstop/migrations"
)

// The first migration of each database.
func Example() {
	names, err := fs.Glob(migrations.Files, "*/00001_*.sql")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(names)
	// Output: [postgres/00001_views.sql sqlite/00001_views.sql]
}
