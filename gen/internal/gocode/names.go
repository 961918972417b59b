package gocode

import (
	"go/token"
	"strings"
	"unicode"
)

// ExportedName turns any text into an exported Go name, by joining its words in
// camel case. prefix goes before a text that does not start with a letter that
// has a capital.
func ExportedName(text, prefix string) string {
	var name strings.Builder
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		letters := []rune(word)
		letters[0] = unicode.ToUpper(letters[0])
		name.WriteString(string(letters))
	}
	if !token.IsExported(name.String()) {
		return prefix + name.String()
	}
	return name.String()
}
