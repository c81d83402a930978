package tabular

import (
	"os"
	"path/filepath"
	"testing"
)

// contents is a whole table as text.
type contents struct {
	Info
	rows    [][]string
	lines   []int64
	faults  []Fault
	skipped int
}

// load reads the named columns, or all of them.
func load(t *testing.T, spec Spec, names ...string) (contents, error) {
	t.Helper()
	table, err := Open(t.Context(), spec)
	if err != nil {
		return contents{}, err
	}
	defer table.Close()
	var columns []int
	for _, name := range names {
		columns = append(columns, table.Find(name)[0])
	}
	for i := 0; names == nil && i < len(table.Header); i++ {
		columns = append(columns, i)
	}
	all := contents{Info: table.Info}
	err = table.Scan(t.Context(), columns, func(b *Batch) error {
		for i := range b.Len() {
			row := make([]string, len(columns))
			for j := range row {
				row[j] = string(b.Columns[j].Bytes(i))
			}
			all.rows = append(all.rows, row)
		}
		all.lines, all.faults, all.skipped = append(all.lines, b.Lines...), append(all.faults, b.Faults...), all.skipped+b.Skipped
		return nil
	})
	return all, err
}

func mustLoad(t *testing.T, spec Spec, names ...string) contents {
	t.Helper()
	all, err := load(t, spec, names...)
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func save(t *testing.T, name, text string) Spec {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Spec{Path: path}
}

func (c contents) column(j int) (values []string) {
	for _, row := range c.rows {
		values = append(values, row[j])
	}
	return values
}
