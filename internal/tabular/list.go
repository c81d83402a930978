package tabular

import (
	"errors"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// List returns a spec for each table of a source, in order of path. A folder
// gives every data file below it but those whose name starts with ".", "_" or
// "~$".
func List(spec Spec) ([]Spec, error) {
	if spec.Postgres != "" {
		return []Spec{spec}, nil
	}
	roots := []string{spec.Path}
	_, err := os.Stat(spec.Path)
	pattern := err != nil && strings.ContainsAny(spec.Path, "*?[")
	if pattern {
		if roots, err = filepath.Glob(spec.Path); err != nil {
			return nil, specErrorf("the path is not a valid pattern")
		}
	}
	var specs []Spec
	for _, root := range roots {
		err := filepath.WalkDir(followed(root), func(path string, d fs.DirEntry, err error) error {
			named := filepath.Clean(path) == filepath.Clean(root)
			switch {
			case err != nil:
				return err
			case (!named || pattern) && hidden(d.Name()) && d.IsDir():
				return fs.SkipDir
			case (!named || pattern) && hidden(d.Name()), d.IsDir(), !named && !isData(path):
				return nil
			}
			file := spec
			file.Path, file.Partitions = path, partitions(path)
			specs = append(specs, file)
			return nil
		})
		if errors.Is(err, fs.ErrNotExist) {
			return nil, errors.New("there is no such file or folder")
		} else if err != nil {
			return nil, err
		}
	}
	if specs == nil {
		return nil, errors.New("no data file is there")
	}
	return specs, nil
}

// followed makes a walk enter a root that is a link to a folder.
func followed(root string) string {
	if info, err := os.Stat(root); err == nil && info.IsDir() {
		return root + string(filepath.Separator)
	}
	return root
}

func hidden(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") ||
		strings.HasPrefix(name, "_") && !strings.Contains(name, "=")
}

func isData(path string) bool {
	return hasExtension(strings.TrimSuffix(strings.ToLower(path), ".gz"), ".csv", ".tsv", ".tab", ".parquet", ".pq", ".parq", ".xlsx", ".xlsm")
}

func hasExtension(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

// partitions reads the key=value folders of a path, as Hive writes them.
func partitions(path string) []Partition {
	var found []Partition
	for folder := range strings.SplitSeq(filepath.ToSlash(filepath.Dir(path)), "/") {
		name, value, ok := strings.Cut(folder, "=")
		if !ok || name == "" {
			continue
		}
		if plain, err := url.PathUnescape(value); err == nil {
			value = plain
		}
		if value == "__HIVE_DEFAULT_PARTITION__" {
			value = ""
		}
		found = append(found, Partition{name, value})
	}
	return found
}
