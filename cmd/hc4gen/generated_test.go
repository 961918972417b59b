package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestCommittedCodeIsCurrent(t *testing.T) {
	needExec(t)
	examples, _ := filepath.Glob("../../examples/*/main.go")
	directive, checked := regexp.MustCompile(`(?m)^//go:generate go run \S+ (.*)$`), 0
	for _, path := range append(examples, "../../specs/specs.go") {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range directive.FindAllStringSubmatch(string(text), -1) {
			check := exec.Command("hc4gen", append(strings.Fields(match[1]), "-check")...)
			check.Dir = filepath.Dir(path)
			if output, err := check.CombinedOutput(); err != nil {
				t.Errorf("%s: %v\n%s", path, err, output)
			}
			checked++
		}
	}
	specs, _ := filepath.Glob("../../specs/*.mbx")
	if want := len(specs) + len(examples); checked != want {
		t.Errorf("%d go:generate lines for %d specs", checked, want)
	}
}
