package specs

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/hc4gen/hc4gen/gen"
)

func TestGeneratedCodeIsCurrent(t *testing.T) {
	paths, _ := filepath.Glob("*.mbx")
	if len(paths) == 0 {
		t.Fatal("no specs")
	}
	for _, path := range paths {
		spec, err := gen.Load(path, gen.LoadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		files, err := spec.Generate(gen.Options{})
		if err != nil {
			t.Fatal(err)
		}
		dir := filepath.Join("../generated", strings.NewReplacer("-", "", ".mbx", "").Replace(path))
		if entries, _ := os.ReadDir(dir); len(entries) != len(files) {
			t.Errorf("%s has %d files, want %d; run make generate", dir, len(entries), len(files))
		}
		for _, file := range files {
			committed, _ := os.ReadFile(filepath.Join(dir, file.Name))
			if diff := cmp.Diff(string(committed), string(file.Content)); diff != "" {
				t.Errorf("%s is stale; run make generate:\n%.2000s", file.Name, diff)
			}
		}
	}
}
