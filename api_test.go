package hc4gen

import (
	"flag"
	"fmt"
	"go/doc"
	"go/types"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/tools/go/packages"
)

var update = flag.Bool("update", false, "rewrite api.txt")

func publicPackages(t *testing.T) []*packages.Package {
	config := &packages.Config{Mode: packages.LoadSyntax}
	loaded, err := packages.Load(config, ".", "./gen/...", "./interval/...", "./runtime/...")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatalf("cannot load the packages: %v", err)
	}
	return slices.DeleteFunc(loaded, func(p *packages.Package) bool { return strings.Contains(p.PkgPath, "/internal/") })
}

// Each line of api.txt is a promise. A release may add lines, and never remove or change one.
func TestAPIListing(t *testing.T) {
	var lines []string
	for _, pkg := range publicPackages(t) {
		short := func(p *types.Package) string { return p.Name() }
		for _, name := range pkg.Types.Scope().Names() {
			if object := pkg.Types.Scope().Lookup(name); object.Exported() {
				lines = append(lines, describe(object, short)...)
			}
		}
	}
	slices.Sort(lines)
	got := strings.Join(lines, "\n") + "\n"
	if *update {
		if err := os.WriteFile("api.txt", []byte(got), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	want, _ := os.ReadFile("api.txt")
	if diff := cmp.Diff(string(want), got); diff != "" {
		t.Errorf("the API differs from api.txt; if names were only added, run go test . -update:\n%s", diff)
	}
}

func describe(object types.Object, short types.Qualifier) []string {
	line := types.ObjectString(object, short)
	if constant, ok := object.(*types.Const); ok {
		line += " = " + constant.Val().String()
	}
	named, ok := object.Type().(*types.Named)
	if _, isType := object.(*types.TypeName); !isType || !ok {
		return []string{line}
	}
	lines := []string{line}
	if fields, ok := named.Underlying().(*types.Struct); ok {
		name := types.TypeString(named, short)
		lines[0] = "type " + name + " struct"
		for field := range fields.Fields() {
			if field.Exported() {
				lines = append(lines, fmt.Sprintf("field %s.%s %s", name, field.Name(), types.TypeString(field.Type(), short)))
			}
		}
	}
	for method := range named.Methods() {
		if method.Exported() {
			lines = append(lines, types.ObjectString(method, short))
		}
	}
	return lines
}

func TestExportedNamesAreDocumented(t *testing.T) {
	for _, pkg := range publicPackages(t) {
		docs, err := doc.NewFromFiles(pkg.Fset, pkg.Syntax, pkg.PkgPath)
		if err != nil {
			t.Fatal(err)
		}
		comments := map[string]string{"the package": docs.Doc}
		funcs, values := docs.Funcs, slices.Concat(docs.Consts, docs.Vars)
		for _, typ := range docs.Types {
			comments[typ.Name] = typ.Doc
			funcs, values = slices.Concat(funcs, typ.Funcs, typ.Methods), slices.Concat(values, typ.Consts, typ.Vars)
		}
		for _, f := range funcs {
			comments[f.Recv+" "+f.Name] = f.Doc
		}
		for _, v := range values {
			comments[v.Names[0]] = v.Doc
		}
		for name, comment := range comments {
			if comment == "" {
				t.Errorf("%s: %s has no doc comment", pkg.PkgPath, name)
			}
		}
	}
}
