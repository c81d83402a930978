package report

import (
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

const (
	groupFolder  = "groups"
	systemFolder = "systems"
	// marker is the file by which a folder is known to be a report.
	marker     = ".pitstop-report"
	markerText = "pitstop replaces this whole folder each time it writes the report.\n"
)

var (
	unsafeLetters = regexp.MustCompile(`[^a-z0-9]+`)
	pageFile      = regexp.MustCompile(`^[a-z0-9-]*[0-9a-f]{16}\.html$`)
)

// pagePath returns the place of a name's page. It depends on the name alone, so that
// bookmarks last, and is safe and distinct on any file system.
func pagePath(folder, name string) string {
	slug := unsafeLetters.ReplaceAllString(strings.ToLower(name), "-")
	slug = strings.Trim(slug[:min(len(slug), 40)], "-")
	sum := sha256.Sum256([]byte(name))
	return folder + "/" + strings.TrimPrefix(fmt.Sprintf("%s-%x.html", slug, sum[:8]), "-")
}

// replace has fill write a draft beside a folder, and then puts it in the folder's place.
func replace(dir string, fill func(draft string) error) error {
	dir, err := locate(dir)
	if err != nil {
		return err
	}
	if err := checkOurs(dir); err != nil {
		return err
	}
	prefix := "." + filepath.Base(dir) + ".pitstop-"
	sweep(filepath.Dir(dir), prefix)
	draft := filepath.Join(filepath.Dir(dir), prefix+rand.Text()[:10])
	if err := os.MkdirAll(draft, 0o777); err != nil {
		return err
	}
	defer discard(draft)
	if old, err := os.Stat(dir); err == nil {
		if err := os.Chmod(draft, old.Mode()); err != nil {
			return err
		}
	}
	if err := os.WriteFile(filepath.Join(draft, marker), []byte(markerText), 0o666); err != nil {
		return err
	}
	if err := fill(draft); err != nil {
		return err
	}
	if err := checkOurs(dir); err != nil { // something may have been put there meanwhile
		return err
	}
	if err := swap(draft, dir); err != nil {
		return fmt.Errorf("%w (if the folder is a mount point, name a folder inside it)", err)
	}
	return nil
}

// locate returns a folder's whole path. A link is followed, so that it stays a link.
func locate(dir string) (string, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	if target, err := filepath.EvalSymlinks(dir); err == nil {
		dir = target
	} else if _, err := os.Readlink(dir); err == nil {
		return "", errors.New("it is a link to nothing")
	}
	here, _ := os.Stat(".")
	if there, err := os.Stat(dir); err == nil && os.SameFile(here, there) {
		return "", errors.New("it is the working folder, and a report replaces its folder whole: name another")
	}
	return dir, nil
}

// checkOurs passes a folder that is missing, empty, or a report and nothing else.
func checkOurs(dir string) error {
	_, unmarked := os.Stat(filepath.Join(dir, marker))
	return filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return nil
		case err != nil:
			return err
		case path == dir && !entry.IsDir():
			return errors.New("it is a file, not a folder")
		case path == dir, slices.Contains([]string{".DS_Store", "Thumbs.db", "desktop.ini"}, entry.Name()):
			return nil
		}
		name, _ := filepath.Rel(dir, path)
		if unmarked != nil || !ours(name, entry.IsDir()) {
			return fmt.Errorf("it holds %s, which is no part of a pitstop report and would be lost: move that, or name another folder", name)
		}
		return nil
	})
}

func ours(name string, isFolder bool) bool {
	if isFolder {
		return name == groupFolder || name == systemFolder
	}
	return name == FrontPage || name == marker || filepath.Dir(name) != "." && pageFile.MatchString(filepath.Base(name))
}

// swap puts a draft in a folder's place, and leaves what was there in the draft's.
func swap(draft, dir string) error {
	if exchange(draft, dir) == nil {
		return nil
	}
	return swapInSteps(draft, dir)
}

// swapInSteps leaves the folder missing for an instant, but never half written.
func swapInSteps(draft, dir string) error {
	aside := draft + "-old"
	if err := os.Rename(dir, aside); errors.Is(err, fs.ErrNotExist) {
		return os.Rename(draft, dir)
	} else if err != nil {
		return err
	}
	if err := os.Rename(draft, dir); err != nil {
		return errors.Join(err, os.Rename(aside, dir))
	}
	discard(aside)
	return nil
}

// discard removes a draft or an old report. What it cannot remove is left for sweep.
func discard(dir string) {
	if checkOurs(dir) == nil {
		_ = os.RemoveAll(dir)
	}
}

// sweep discards the drafts of writers that were killed.
func sweep(parent, prefix string) {
	entries, _ := os.ReadDir(parent)
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), prefix) {
			continue
		}
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > time.Hour {
			discard(filepath.Join(parent, entry.Name()))
		}
	}
}
