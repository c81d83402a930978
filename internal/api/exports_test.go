package api

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/pitstop-reliability/pitstop/"

// publicPackages walks the tree itself, so that go test sees its files change and
// does not reuse an old result.
func publicPackages(t *testing.T) (paths []string) {
	err := fs.WalkDir(os.DirFS("../.."), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if name := entry.Name(); entry.IsDir() && path != "." && (name[0] == '.' || name == "internal" || name == "testdata") {
			return fs.SkipDir
		}
		if strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go") {
			paths = append(paths, module+filepath.ToSlash(filepath.Dir(path)))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return slices.Compact(slices.Sorted(slices.Values(paths)))
}

// compiled returns an importer that reads what the compiler wrote for some packages.
func compiled(t *testing.T, paths []string) types.Importer {
	list := exec.CommandContext(t.Context(), "go", append([]string{"list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}"}, paths...)...)
	list.Stderr = os.Stderr
	out, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for line := range strings.Lines(string(out)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		files[path] = file
	}
	return importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(files[path]) })
}

func TestExportedNames(t *testing.T) {
	paths := publicPackages(t)
	from, s := compiled(t, paths), surface{seen: map[*types.TypeName]bool{}}
	for _, path := range paths {
		p, err := from.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range p.Scope().Names() {
			if o := p.Scope().Lookup(name); o.Exported() && p.Name() != "main" {
				s.object(o)
			}
		}
	}
	compare(t, "exports.txt", s.lines)
}

// surface lists exported names, and those of every internal type that they lead to.
type surface struct {
	lines []string
	seen  map[*types.TypeName]bool
}

func (s *surface) add(o types.Object, format string, args ...any) {
	s.lines = append(s.lines, strings.TrimPrefix(o.Pkg().Path(), module)+": "+o.Name()+fmt.Sprintf(format, args...))
}

func (s *surface) object(o types.Object) {
	switch o := o.(type) {
	case *types.Const:
		s.add(o, " const %s = %s", s.spell(o.Type()), o.Val())
	case *types.Var:
		s.add(o, " var %s", s.spell(o.Type()))
	case *types.Func:
		s.add(o, " %s", s.spell(o.Type()))
	case *types.TypeName:
		if s.seen[o] {
			return
		}
		if s.seen[o] = true; o.IsAlias() {
			s.add(o, " = %s", s.spell(types.Unalias(o.Type())))
		} else {
			s.named(o)
		}
	}
}

func (s *surface) named(o *types.TypeName) {
	t := o.Type()
	switch under := t.Underlying().(type) {
	case *types.Struct:
		s.add(o, " struct")
		for f := range under.Fields() {
			if f.Exported() {
				s.add(o, ".%s %s", f.Name(), s.spell(f.Type()))
			} else if f.Embedded() { // its own fields are promoted
				s.add(o, " embeds %s", s.spell(f.Type()))
			}
		}
	case *types.Interface:
		s.add(o, " interface of %d methods", under.NumMethods())
	default:
		s.add(o, " %s", s.spell(under))
	}
	byValue, all := types.NewMethodSet(t), types.NewMethodSet(types.NewPointer(t))
	if types.IsInterface(t) {
		all = byValue
	}
	for m := range all.Methods() {
		receiver := ""
		if byValue.Lookup(m.Obj().Pkg(), m.Obj().Name()) == nil {
			receiver = ", on a pointer"
		}
		if m.Obj().Exported() {
			s.add(o, ".%s %s%s", m.Obj().Name(), s.spell(m.Type()), receiver)
		}
	}
}

// spell writes a type, and lists the module's types within it.
func (s *surface) spell(t types.Type) string {
	s.follow(t)
	return types.TypeString(t, (*types.Package).Name)
}

func (s *surface) follow(t types.Type) {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if o := t.Origin().Obj(); o.Pkg() != nil && strings.HasPrefix(o.Pkg().Path(), module) {
			s.object(o)
		}
		for argument := range t.TypeArgs().Types() {
			s.follow(argument)
		}
	case *types.Signature:
		for _, list := range []*types.Tuple{t.Params(), t.Results()} {
			for v := range list.Variables() {
				s.follow(v.Type())
			}
		}
	case interface{ Elem() types.Type }:
		s.follow(t.Elem())
	}
}
