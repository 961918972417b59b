package hc4gen

import (
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

const (
	modulePath         = "github.com/hc4gen/hc4gen"
	maxInternalFolders = 5
)

// floors is the picture in docs/architecture.md, top floor first. A name that ends
// in "/..." covers all below it too, and the longest name that covers a package places it.
var floors = [][]string{
	{"examples/...", "generated/...", "specs", "internal/randspec", "runtime/internal/conformance", "runtime/internal/systemtest"},
	{"cmd/hc4gen/...", "."},
	{"gen/..."},
	{"runtime/cli", "runtime/datafile", "internal/command/..."},
	{"runtime"},
	{"runtime/internal/search/...", "runtime/internal/optimize"},
	{"runtime/internal/..."},
	{"runtime/kernel", "internal/handover/...", "internal/ampl"},
	{"interval"},
	{"internal/numeric/..."},
}

// depth returns how many floors lie above a package.
func depth(dir string) (above int, placed bool) {
	longest := 0
	for i, floor := range floors {
		for _, name := range floor {
			name, tree := strings.CutSuffix(name, "/...")
			if len(name) > longest && (dir == name || tree && strings.HasPrefix(dir, name+"/")) {
				above, longest = i, len(name)
			}
		}
	}
	return above, longest > 0
}

// moduleImports returns what each package imports, tests aside. It reads the files
// itself, since the go command would leave out those of other platforms.
func moduleImports(t *testing.T, module fs.FS) map[string][]string {
	imports := map[string][]string{}
	err := fs.WalkDir(module, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		if base := entry.Name(); entry.IsDir() {
			if _, err := fs.Stat(module, name+"/go.mod"); err == nil || base == "testdata" || base[0] == '.' || base[0] == '_' {
				return fs.SkipDir
			}
		}
		if entry.IsDir() || path.Ext(name) != ".go" {
			return nil
		}
		text, err := fs.ReadFile(module, name)
		if err != nil {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly)
		if err != nil {
			return err
		}
		list := imports[path.Dir(name)]
		if !strings.HasSuffix(name, "_test.go") {
			for _, spec := range file.Imports {
				list = append(list, strings.Trim(spec.Path.Value, "\"`"))
			}
		}
		imports[path.Dir(name)] = list
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return imports
}

func layoutFaults(t *testing.T, module fs.FS) (faults []string) {
	compiler, _ := depth("gen")
	internal := map[string]bool{}
	for dir, imports := range moduleImports(t, module) {
		if folders := strings.Split(dir, "/"); len(folders) > 1 && folders[0] == "internal" {
			internal[folders[1]] = true
		}
		from, placed := depth(dir)
		if !placed {
			faults = append(faults, dir+" has no floor")
			continue
		}
		for _, imported := range imports {
			host, _, _ := strings.Cut(imported, "/")
			if rest, own := strings.CutPrefix(imported+"/", modulePath+"/"); own {
				if to, placed := depth(path.Clean(rest)); placed && to < from {
					faults = append(faults, fmt.Sprintf("%s imports %s from a higher floor", dir, path.Clean(rest)))
				}
			} else if from > compiler && strings.Contains(host, ".") {
				faults = append(faults, fmt.Sprintf("%s imports %s from another module", dir, imported))
			}
		}
	}
	if len(internal) > maxInternalFolders {
		faults = append(faults, fmt.Sprintf("internal has %d folders", len(internal)))
	}
	slices.Sort(faults)
	return slices.Compact(faults)
}

func TestImportsPointDown(t *testing.T) {
	for _, fault := range layoutFaults(t, os.DirFS(".")) {
		t.Error(fault)
	}
}

func TestLayoutFaultsAreFound(t *testing.T) {
	module := fstest.MapFS{}
	for name, imported := range map[string]string{
		"gen/down.go":                       modulePath + "/runtime",
		"gen/library.go":                    "example.test/library",
		"gen/root.go":                       modulePath,
		"interval/up_test.go":               modulePath + "/gen",
		"interval/testdata/up.go":           modulePath + "/gen",
		"interval/library.go":               "example.test/library",
		"runtime/up_windows.go":             modulePath + "/gen/internal/expr",
		"runtime/support.go":                modulePath + "/runtime/internal/systemtest",
		"runtime/internal/newton/beside.go": modulePath + "/runtime/internal/linear",
		"runtime/internal/newton/up.go":     modulePath + "/runtime/internal/search",
		"runtime/extra/new.go":              "math",
		"internal/command/a.go":             "math",
		"internal/numeric/round/a.go":       "math",
		"internal/randspec/a.go":            "math",
		"internal/a/a.go":                   "math",
		"internal/b/a.go":                   "math",
		"internal/numerics/a.go":            "math",
	} {
		module[name] = &fstest.MapFile{Data: fmt.Appendf(nil, "package p\nimport %q", imported)}
	}
	want := []string{
		"gen imports . from a higher floor",
		"internal has 6 folders",
		"internal/a has no floor",
		"internal/b has no floor",
		"internal/numerics has no floor",
		"interval imports example.test/library from another module",
		"runtime imports gen/internal/expr from a higher floor",
		"runtime imports runtime/internal/systemtest from a higher floor",
		"runtime/extra has no floor",
		"runtime/internal/newton imports runtime/internal/search from a higher floor",
	}
	if got := layoutFaults(t, module); !slices.Equal(got, want) {
		t.Errorf("found:\n%s\nwant:\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}
