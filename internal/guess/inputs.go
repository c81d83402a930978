package guess

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/cell"
	"github.com/pitstop-reliability/pitstop/internal/redact"
	"github.com/pitstop-reliability/pitstop/internal/tabular"
)

// readSamples returns a sample for each source that the inputs make. Files with
// the same columns make one source where one path or glob names just them.
func readSamples(ctx context.Context, inputs []tabular.Spec) (samples []*sample, err error) {
	var groups [][]tabular.Spec
	groupOf := map[string]int{}
	for _, input := range inputs {
		input.Expect = expectedHeaders()
		files, err := tabular.List(input)
		if err == nil && isPipe(input.Path) {
			err = fmt.Errorf("a pipe can be read only once, so save it to a file first: %w", tabular.ErrSpec)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", input.Name(), err)
		}
		for _, file := range files {
			tables, err := tablesOf(ctx, file)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", file.Name(), err)
			}
			for _, t := range tables {
				if _, ok := groupOf[t.columns]; !ok {
					groupOf[t.columns], groups = len(groups), append(groups, nil)
				}
				groups[groupOf[t.columns]] = append(groups[groupOf[t.columns]], t.spec)
			}
		}
	}
	for _, files := range groups {
		spec, size := files[0], 1
		if path := pathOfAll(files, inputs); path != "" {
			spec.Path, size = path, len(files)
		}
		for part := range slices.Chunk(files, size) {
			if size < len(files) {
				spec = part[0]
			}
			s, err := readSample(ctx, spec, part)
			if err != nil {
				return nil, err
			}
			samples = append(samples, s)
		}
	}
	return samples, nil
}

// header is a table and what marks it as like another.
type header struct {
	spec    tabular.Spec
	columns string
}

// tablesOf returns a file's table, or each sheet of a workbook that has a known
// column. An empty file has none.
func tablesOf(ctx context.Context, file tabular.Spec) (tables []header, err error) {
	probe := file
	probe.Expect = nil
	info, err := infoOf(ctx, probe)
	if err != nil {
		return nil, err
	}
	sheets := []string{file.Sheet}
	if len(info.Sheets) > 1 && file.Sheet == "" {
		sheets = info.Sheets
	}
	for _, file.Sheet = range sheets {
		if info, err = infoOf(ctx, file); err != nil {
			return nil, err
		}
		known := slices.ContainsFunc(file.Expect, func(name string) bool { return info.Find(name) != nil })
		if len(info.Header) > 0 && (known || len(sheets) == 1) {
			var keys []string
			for _, name := range info.Header {
				keys = append(keys, cell.Fold(name))
			}
			slices.Sort(keys)
			tables = append(tables, header{file, file.Sheet + "\n" + strings.Join(keys, "\n")})
		}
	}
	if tables == nil && len(sheets) > 1 {
		return nil, fmt.Errorf("no sheet has a column that pitstop knows; give 'pitstop init --sheet' one of %q: %w", sheets, tabular.ErrSpec)
	}
	return tables, nil
}

func infoOf(ctx context.Context, file tabular.Spec) (tabular.Info, error) {
	t, err := tabular.Open(ctx, file)
	if err != nil {
		return tabular.Info{}, err
	}
	defer t.Close()
	return t.Info, nil
}

// pathOfAll returns an input or a glob that names these files and no other, or "".
func pathOfAll(files, inputs []tabular.Spec) string {
	paths := func(specs []tabular.Spec) (all []string) {
		for _, s := range specs {
			all = append(all, filepath.Clean(s.Path))
		}
		return slices.Sorted(slices.Values(all))
	}
	want := paths(files)
	if len(files) > 1 {
		// Files of a series differ only in their digits. Others may differ in meaning.
		glob := regexp.MustCompile(`\d+([-_.]\d+)*`).ReplaceAllString(filepath.Base(want[0]), "*")
		inputs = append(slices.Clone(inputs), tabular.Spec{Path: filepath.Join(filepath.Dir(want[0]), glob)})
	}
	for _, input := range inputs {
		if found, err := tabular.List(input); err == nil && input.Postgres == "" && slices.Equal(paths(found), want) {
			return input.Path
		}
	}
	return ""
}

// Lacks reports whether the first file at a path is without any of some columns.
func Lacks(ctx context.Context, path string, columns []string) bool {
	files, err := tabular.List(tabular.Spec{Path: path, Expect: columns})
	if err != nil || isPipe(path) {
		return false
	}
	info, err := infoOf(ctx, files[0])
	return err == nil && slices.ContainsFunc(columns, func(name string) bool { return info.Find(name) == nil })
}

// isPipe reports whether a path can be read only once.
func isPipe(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir() && !info.Mode().IsRegular()
}

// Readable reports whether a path is to be read as it stands: it has pitstop's
// own columns and, for the most part, its own event words. It looks only at the
// first rows. What cannot be looked at is left for the reading to report.
func Readable(ctx context.Context, path string) bool {
	spec := tabular.Spec{Path: path, Expect: []string{"asset", "time", "event"}}
	files, err := tabular.List(spec)
	if err != nil || isPipe(path) {
		return true
	}
	s := &sample{files: files, columns: []*column{{name: "time"}, {name: "event"}}}
	named := true
	err = s.open(ctx, func(t *tabular.Table) error {
		named = !slices.ContainsFunc(spec.Expect, func(name string) bool { return t.Find(name) == nil })
		return tabular.Stop
	})
	if err != nil || !named || s.fill(ctx) != nil {
		return named
	}
	if s.columns[0].share(func(text string) bool { _, ok := cell.Clock([]byte(text), 0); return ok && strings.Contains(text, ":") }) >= mostly {
		return false // the date is in another column
	}
	known, own, usual := newLexicon(), 0, 0
	for _, w := range s.columns[1].words() {
		if ownWord(w.text) {
			own += w.rows
		} else if m, ok := known[cell.Fold(w.text)]; ok && m.trust <= planned {
			usual += w.rows
		}
	}
	// Stray words are refused row by row. Many words in plain English are worth a proposal.
	return 2*own >= s.rows() && 20*usual <= s.rows()
}

var maskedPassword = regexp.MustCompile(`(?i)\b\w*password\s*=\s*xxxxx[& ]?`)

// withoutPassword returns a connection string that may be written to a file.
func withoutPassword(connection string) string {
	masked := strings.ReplaceAll(redact.Text(connection), ":xxxxx@", "@")
	return strings.TrimRight(maskedPassword.ReplaceAllString(masked, ""), "?& ")
}

// relativeTo returns a path as a configuration in a folder would give it.
func relativeTo(dir, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	from, _ := filepath.Abs(dir)
	to, _ := filepath.Abs(path)
	if relative, err := filepath.Rel(from, to); err == nil {
		return filepath.ToSlash(relative)
	}
	return to
}
