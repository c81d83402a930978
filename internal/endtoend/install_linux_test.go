package endtoend

import (
	"debug/elf"
	"flag"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

const (
	module  = "github.com/pitstop-reliability/pitstop"
	version = "v0.99.0"
)

var targets = flag.String("targets", "", "the OS/ARCH pairs to release, with spaces between (default: all)")

// shell runs a script in a folder, with $CHECKOUT, $MODULE and $VERSION set.
func shell(t *testing.T, dir, script string, parts ...string) string {
	t.Helper()
	root, err := filepath.Abs(checkout)
	testenv.Must(t, err)
	return launch(t, dir, "env", "CHECKOUT="+root, "MODULE="+module, "VERSION="+version, "bash", "-euc", script).exits(0, parts...)
}

// doesTheMainJob runs an installed binary in an empty folder.
func doesTheMainJob(t *testing.T, installed string) {
	t.Helper()
	dir := t.TempDir()
	launch(t, dir, installed, "--version").exits(0, version)
	launch(t, dir, installed, "simulate").exits(0)
	launch(t, dir, installed, "run", "--report", "report").exits(0)
	site{t, dir, filepath.Join(dir, "pitstop.db")}.want("select distinct version, status from recommendations join runs using (run_id)", version+" published")
}

func TestInstallFromAnArchive(t *testing.T) {
	testenv.Long(t)
	dir, name := t.TempDir(), "pitstop_"+version+"_linux_"+runtime.GOARCH
	built := shell(t, dir, `DIST=. "$CHECKOUT/.ci/release" $VERSION `+*targets)
	checked := shell(t, dir, "sha256sum -c pitstop_${VERSION}_checksums.txt")
	if t.Log(checked); strings.Count(checked, ": OK") != strings.Count(built, "pitstop_"+version) {
		t.Errorf("not every archive has a checksum:\n%s", built)
	}
	shell(t, dir, "tar xvf "+name+".tar.gz", "/LICENSE", "completions/pitstop.zsh", "docs/operations.md", "deploy/pitstop.service", "licenses/gonum.org")
	installed := filepath.Join(dir, name, "pitstop")
	program, err := elf.Open(installed)
	testenv.Must(t, err)
	defer program.Close()
	if program.Section(".interp") != nil {
		t.Error("the program is not static")
	}
	doesTheMainJob(t, installed)
}

// published tags the last commit in a repository of its own, and has Go fetch the
// module from there, into a cache that is thrown away. Its dependencies come from the
// usual cache, so no network is needed.
const published = `
git init -q --bare origin.git
git -C origin.git fetch -q --update-shallow "$CHECKOUT" HEAD:refs/heads/main
git -C origin.git symbolic-ref HEAD refs/heads/main
git -C origin.git tag $VERSION main
export GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0="url.file://$PWD/origin.git.insteadOf" GIT_CONFIG_VALUE_0="https://$MODULE"
export GOPROXY="file://$(go env GOMODCACHE)/cache/download"
export GOMODCACHE=$PWD/modules GOBIN=$PWD/bin GONOPROXY=$MODULE GOSUMDB=off GOFLAGS="-modcacherw -trimpath" CGO_ENABLED=0
`

const importer = `package main

import (
	"fmt"

	"` + module + `/estimate"
	"` + module + `/estimate/lifefit"
	"` + module + `/models/life"
)

func main() {
	sample, err := lifefit.NewSample(lifefit.Data{Lives: []estimate.Life{estimate.Failure(20), estimate.Failure(70), estimate.Survivor(90)}})
	if err != nil {
		panic(err)
	}
	fit := sample.Fit(lifefit.Exponential, estimate.Options{})
	var fitted life.Distribution = fit.Life()
	fmt.Printf("median life %.2f\n", fitted.Quantile(0.5))
}
`

func TestGoInstallAndImportThroughGit(t *testing.T) {
	testenv.Long(t)
	dir := t.TempDir()
	testenv.Must(t, os.Mkdir(filepath.Join(dir, "importer"), 0o700))
	testenv.Must(t, os.WriteFile(filepath.Join(dir, "importer", "main.go"), []byte(importer), 0o600))
	shell(t, dir, published+`
go install $MODULE/cmd/pitstop@$VERSION
cd importer
go mod init example.com/importer
go mod edit -require $MODULE@$VERSION
go run -mod=mod .`, "median life 62.38") // ln 2 × 180 days at risk / 2 failures
	doesTheMainJob(t, filepath.Join(dir, "bin", "pitstop"))
}
