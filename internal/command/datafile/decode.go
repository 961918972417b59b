package datafile

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

var errBinary = errors.New("not a text file; unpack it, or open it in a spreadsheet and save it as CSV")

// decode returns data as UTF-8 with "\n" between lines.
func decode(data []byte) (string, error) {
	if len(data) > maxBytes {
		return "", fmt.Errorf("larger than the limit of %d MiB; use fewer rows", maxBytes>>20)
	}
	var text string
	var zeros [2]int // in UTF-16, the high byte of a digit is 0
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe")):
		text = fromUTF16(data, 1)
	case bytes.HasPrefix(data, []byte("\xfe\xff")) || zeros[0] > max(zeros[1], len(data)/8):
		text = fromUTF16(data, 0)
	case zeros[1] > len(data)/8:
		text = fromUTF16(data, 1)
	case utf8.Valid(data):
		text = string(data)
	default:
		text = fromWindows1252(bytes.TrimPrefix(data, []byte("\ufeff")))
	}
	text = strings.TrimRight(strings.TrimLeft(text, "\ufeff"), "\x1a\r\n")
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || strings.HasPrefix(text, "%PDF") || strings.ContainsFunc(text, func(r rune) bool { return r < '\t' }) {
		return "", errBinary
	}
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n"), nil
}

// fromUTF16 takes the offset of the high byte in each pair.
func fromUTF16(data []byte, high int) string {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = uint16(data[2*i+high])<<8 | uint16(data[2*i+1-high])
	}
	if len(data)%2 == 1 && data[len(data)-1] != '\x1a' {
		units = append(units, utf8.RuneError) // a cut number must not pass for a whole one
	}
	return string(utf16.Decode(units))
}

func fromWindows1252(data []byte) string {
	from0x80 := []rune("€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ")
	text := make([]byte, 0, len(data))
	for _, b := range data {
		r := rune(b)
		if 0x80 <= b && b < 0xa0 {
			r = from0x80[b-0x80]
		}
		text = utf8.AppendRune(text, r)
	}
	return string(text)
}
