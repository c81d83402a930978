package cli

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func runCatalogue(stdin string, args ...string) (code int, stdout, stderr string) {
	var out, errs strings.Builder
	code = Run(context.Background(), args, strings.NewReader(stdin), &out, &errs)
	return code, out.String(), errs.String()
}

func TestEvalReadsEverySource(t *testing.T) {
	const asJSON = `{"life": {"weibull": {"shape": 2, "scale": 1e0}}, "preventive_cost": 1, "failure_cost": 5}`
	const asYAML = "life:\n  weibull: {shape: 2, scale: 1}\npreventive_cost: 1\nfailure_cost: 5\n"
	file := filepath.Join(t.TempDir(), "in.yaml")
	if err := os.WriteFile(file, []byte("\uFEFF"+asYAML), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, rest := range [][]string{{}, {"-"}, {file}, {"--input", asYAML}} {
		code, stdout, stderr := runCatalogue(asJSON, append([]string{"eval", "age_replacement"}, rest...)...)
		var result struct {
			Best float64 `json:"best_interval"`
		}
		if err := json.Unmarshal([]byte(stdout), &result); code != exitOK || err != nil {
			t.Fatalf("%v: exit %d, %v: %s", rest, code, err, stderr)
		}
		testenv.Close(t, "best interval", result.Best, 0.5106552, 1e-6)
	}
}

func TestCatalogueCommands(t *testing.T) {
	const ageless = "{life: {exponential: {rate: 2}}, preventive_cost: 1, failure_cost: 5}"
	for _, c := range []struct {
		args []string
		code int
		want string
	}{
		{[]string{"models"}, exitOK, "  block_idle "},
		{[]string{"models", "block_idle"}, exitOK, "number, required, above 0"},
		{[]string{"models", "block_idle"}, exitOK, "{weibull: {shape: …, scale: …}}"},
		{[]string{"models", "block_idle"}, exitOK, "pitstop eval block_idle --input '{"},
		{[]string{"models", "blok_idle"}, exitUsage, `the nearest is "block_idle"`},
		{[]string{"eval", "age_replacement", "--input", ageless}, exitOK, `"best_interval": null`},
		{[]string{"eval", "renewal_function", "--example", "--format", "table"}, exitOK, "expected_failures   1.894039"},
		{[]string{"eval", "age_replacment", "--example"}, exitUsage, `the nearest is "age_replacement"`},
		{[]string{"eval", "age_replacement"}, exitUsage, `needs the key "life"`},
		{[]string{"eval", "age_replacement", "--input", "{lief: 1}"}, exitUsage, `the nearest is "life"`},
		{[]string{"eval", "age_replacement", "--input", "{life: ["}, exitUsage, "line 1"},
		{[]string{"eval", "age_replacement", "absent.yaml"}, exitUsage, "absent.yaml: "},
		{[]string{"eval", "age_replacement", "in.yaml", "--example"}, exitUsage, "only one of"},
		{[]string{"eval", "age_replacement", "--example", "--format", "xml"}, exitUsage, "json, table"},
	} {
		if code, stdout, stderr := runCatalogue("", c.args...); code != c.code || !strings.Contains(stdout+stderr, c.want) {
			t.Errorf("%v: exit %d with %s%s, want %d with %q", c.args, code, stdout, stderr, c.code, c.want)
		}
	}
}

func TestEvalStopsOnInterrupt(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	silent, writer := io.Pipe()
	defer writer.Close()
	var stderr strings.Builder
	if code := Run(ctx, []string{"eval", "age_replacement"}, silent, io.Discard, &stderr); code != exitFailed || !strings.Contains(stderr.String(), "interrupted") {
		t.Errorf("exit %d: %s", code, &stderr)
	}
}
