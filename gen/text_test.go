package gen

import (
	"go/format"
	"go/parser"
	"go/token"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "// Moré\nvariables\n  x in [-1, 1e5];\nconstraints\n  2*x - 1e-3 >= x; // é\n  x <= 1;\nend\n"
	variants := map[string]string{
		"byte-order mark": "\ufeff" + clean,
		"CRLF":            strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":              strings.ReplaceAll(clean, "\n", "\r"),
		"tabs":            strings.ReplaceAll(clean, " ", "\t"),
		"no-break spaces": strings.ReplaceAll(clean, " ", "\u00a0"),
		"pasted symbols":  strings.NewReplacer("-", "−", "*", "×", ">=", "≥", "<=", "≤").Replace(clean),
		"capitals":        strings.ToUpper(clean),
		"no last newline": strings.TrimSpace(clean),
	}
	variants["capitals"] = strings.ReplaceAll(variants["capitals"], "X", "x")
	for name, e := range map[string]encoding.Encoding{
		"Latin-1":        charmap.ISO8859_1,
		"UTF-16LE":       unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":       unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16, no BOM": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-32":         utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
	} {
		variants[name], _ = e.NewEncoder().String(clean)
	}
	want := mustParse(t, "t.mbx", clean)
	for name, text := range variants {
		got := mustParse(t, "t.mbx", text)
		if scalarForm(got) != scalarForm(want) || got.model.Variables[0] != want.model.Variables[0] || got.model.Constraints[1].Line != 6 {
			t.Errorf("%s: %s", name, scalarForm(got))
		}
	}
}

// checkGenerated fails unless a spec's Go files parse, are formatted, and hold
// no directive but their own.
func checkGenerated(t *testing.T, spec *Spec) {
	files, err := spec.Generate(Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		if strings.ContainsAny(file.Name, "/\n *") {
			t.Errorf("file name %q", file.Name)
		}
		if !strings.HasSuffix(file.Name, ".go") {
			continue
		}
		tree, err := parser.ParseFile(token.NewFileSet(), file.Name, file.Content, parser.ParseComments)
		if err != nil {
			t.Fatal(err)
		}
		for _, group := range tree.Comments {
			for _, comment := range group.List {
				if !strings.HasPrefix(comment.Text, "// ") && !strings.HasPrefix(comment.Text, "//\t") && comment.Text != "//" && !ownDirective(comment.Text) {
					t.Errorf("comment %q", comment.Text)
				}
			}
		}
		if formatted, _ := format.Source(file.Content); string(formatted) != string(file.Content) {
			t.Errorf("%s is not formatted", file.Name)
		}
	}
}

func ownDirective(comment string) bool {
	return comment == "//go:noescape" || strings.HasPrefix(comment, "//go:build ") && strings.Contains(comment, "purego")
}

func TestSpecTextStaysText(t *testing.T) {
	const text = "// */ //go:generate evil\nconstants *type = 1; *Type = 2; variables func; f; row; x; X; x_; _; θ; 变; constraints func*f + row = x + X + x_ + _ + θ + 变*type; end"
	for _, name := range []string{"a\n//go:generate evil\n.mbx", "*/ x.mbx", "func.mbx", "main.mbx", "3d_test.mbx", "x_windows.mbx", ".mbx", "\xff\ufeff.mbx"} {
		checkGenerated(t, mustParse(t, name, text))
	}
}
