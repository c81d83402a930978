package manual

import (
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/advice"
	"github.com/pitstop-reliability/pitstop/internal/cli"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/strictyaml"
)

const root = "../.."

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// pages returns the text of each page, by path.
func pages(t *testing.T) map[string]string {
	paths, _ := filepath.Glob(root + "/docs/*.md")
	texts := map[string]string{}
	for _, path := range append(paths, root+"/README.md") {
		texts[path] = read(t, path)
	}
	return texts
}

func blocks(text, language string) (found []string) {
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return found
}

func TestConfigurationsInTheManualAreValid(t *testing.T) {
	for path, text := range pages(t) {
		for _, block := range blocks(text, "yaml") {
			for _, name := range regexp.MustCompile(`\$\{(\w+)\}`).FindAllStringSubmatch(block, -1) {
				t.Setenv(name[1], "postgres://localhost/example")
			}
			c, err := config.Parse([]byte(block), "")
			if err == nil {
				err = advice.Validate(&c.Analysis)
			}
			if err != nil {
				t.Errorf("%s: %v in\n%s", path, err, block)
			}
		}
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	all := pages(t)
	for path, text := range all {
		for _, link := range regexp.MustCompile(`\]\(([^):#]*)(?:#([\w-]+))?\)`).FindAllStringSubmatch(text, -1) {
			target := path
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(path), link[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", path, err)
			} else if heading := "(?im)^#+ `?" + strings.ReplaceAll(link[2], "-", `\W+`); link[2] != "" && !regexp.MustCompile(heading).MatchString(read(t, target)) {
				t.Errorf("%s: %s has no heading %s", path, target, link[2])
			}
		}
		if name := filepath.Base(path); name != "README.md" && !strings.Contains(all[root+"/README.md"], "docs/"+name) {
			t.Errorf("the README does not list %s", name)
		}
	}
}

func TestEveryKeyIsInTheManual(t *testing.T) {
	var manual strings.Builder
	for _, text := range pages(t) {
		manual.WriteString(text)
	}
	seen := map[reflect.Type]bool{}
	var visit func(reflect.Type)
	visit = func(kind reflect.Type) {
		for kind.Kind() == reflect.Pointer || kind.Kind() == reflect.Slice || kind.Kind() == reflect.Map {
			kind = kind.Elem()
		}
		if kind.Kind() != reflect.Struct || seen[kind] {
			return
		}
		seen[kind] = true
		for _, f := range strictyaml.Fields(kind) {
			if !regexp.MustCompile(`\b` + f.Key + "[`:]").MatchString(manual.String()) {
				t.Errorf("the key %s of %s is not in the manual", f.Key, kind)
			}
			visit(f.Type)
		}
	}
	visit(reflect.TypeFor[config.Config]())
}

// TestTheReadmeRuns follows the README's commands in a copy of the example, and
// holds the output that it shows against the real one.
func TestTheReadmeRuns(t *testing.T) {
	readme, dir := read(t, root+"/README.md"), t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "configs/example"), os.DirFS(root+"/configs/example")); err != nil {
		t.Fatal(err)
	}
	stale, _ := filepath.Glob(filepath.Join(dir, "configs/example/pitstop.db*"))
	for _, path := range stale {
		if err := os.Remove(path); err != nil {
			t.Fatal(err)
		}
	}
	t.Chdir(dir)
	var output strings.Builder
	for _, line := range regexp.MustCompile(`(?m)^go run \./cmd/pitstop ([^#\n]*)`).FindAllStringSubmatch(readme, -1) {
		args := regexp.MustCompile(`"[^"]*"|\S+`).FindAllString(line[1], -1)
		for i := range args {
			args[i] = strings.Trim(args[i], `"`)
		}
		if code := cli.Run(t.Context(), args, nil, &output, &output); code != 0 {
			t.Fatalf("%s gave %d:\n%s", line[0], code, &output)
		}
	}
	for line := range strings.Lines(blocks(readme, "text")[0]) {
		if !strings.Contains(strings.Join(strings.Fields(output.String()), " "), strings.Join(strings.Fields(line), " ")) {
			t.Errorf("the README shows %q, but the output is\n%s", line, &output)
		}
	}
}
