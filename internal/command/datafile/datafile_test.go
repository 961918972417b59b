package datafile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/hc4gen/hc4gen/interval"
)

func inUTF16(order binary.AppendByteOrder, s string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(s)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

var readable = []struct {
	name    string
	columns int
	data    string
	want    string
}{
	{"bare", 2, "0.1,2\n3,4\n", "0.1 2 3 4"},
	{"three columns", 3, "x,y,z\n1,-2,3e300\n", "1 -2 3e300"},
	{"whole numbers", 2, "1,5\n2,7", "1 5 2 7"},
	{"header of numbers", 2, "0,1\n1.5,2\n", "0 1 1.5 2"},
	{"titles", 2, "Run 3\n2024-05-01\nSamples,200\n\ntime,level\n1,2\n", "1 2"},
	{"title alone", 2, "Run 3\n1.5,2\n", "1.5 2"},
	{"title with a comma", 2, "Readings, 2024\n1.5,2\n", "1.5 2"},
	{"title with another separator", 2, "Readings, 2024\n1,5;2\n", "1.5 2"},
	{"title over spaces", 2, "Run 3\nt y\n1 2\n", "1 2"},
	{"title over one column", 1, "Run 3\n1.5\n", "1.5"},
	{"title and quoted gap", 1, "Report\n\"\"\nlevel\n1.5\n", "1.5"},
	{"numbered names", 2, "sensor 1 sensor 2\n1 2\n", "1 2"},
	{"units", 3, "n,1/T,rate\n-,[1/K],%\n1,2,3\n", "1 2 3"},
	{"names like numbers", 3, "2theta,PM2.5,Na\n1,2,3\n", "1 2 3"},
	{"header over lines", 2, "\"time\n(s)\",\"level\n(m)\"\n1,2\n", "1 2"},
	{"comments", 2, "# 5,6\nRun #,y\n1,2 # note\n#3,4\n\"# a, b\",\n#####\n5,6\n", "1 2 5 6"},
	{"sep line", 2, "sep=;\na;b\n1,5;2\n", "1.5 2"},
	{"sep line with a tab", 1, "sep=\t\n1,5\n", "1.5"},
	{"tabs", 2, "a b\tc\n1,5\t2\n", "1.5 2"},
	{"bars", 2, "| a | b |\n| 1.5 | 2 |\n", "1.5 2"},
	{"spaces", 2, "  1.5   2\n 3\t4 \n", "1.5 2 3 4"},
	{"spaces and decimal commas", 2, "10 100,5\n1,5 2,5\n", "10 100.5 1.5 2.5"},
	{"padding", 2, "\u00a01.5\u00a0,\t2 \n", "1.5 2"},
	{"quoted", 2, "\"a,b\",\"c\"\n\"1,5\", \" 2 \"\n", "1.5 2"},
	{"signs and exponents", 3, "−1,5E-03;+2e+2;,5\n", "-1.5e-3 200 0.5"},
	{"intervals", 2, "[1.9, 2.1],\"[3,4]\"\n5,[0, inf]\n", "[1.9,2.1] [3,4] 5 [0,inf]"},
	{"intervals with decimal commas", 2, "[1,9; 2,1];[1,5, 2,5]\n", "[1.9,2.1] [1.5,2.5]"},
	{"UTF-8 mark", 2, "\ufeff1,2\n", "1 2"},
	{"UTF-16LE", 2, inUTF16(binary.LittleEndian, "−1\t2\r\n"), "-1 2"},
	{"UTF-16BE", 2, inUTF16(binary.BigEndian, "é\tb\r\n1\t2"), "1 2"},
	{"UTF-16LE mark", 2, inUTF16(binary.LittleEndian, "\ufeff1\t2\r\n"), "1 2"},
	{"UTF-16BE mark", 2, inUTF16(binary.BigEndian, "\ufeff1\t2\r\n"), "1 2"},
	{"Windows-1252", 2, "\xb0C;\x80\n1\xa0234,5;2\n", "1234.5 2"},
	{"line ends", 1, "1\r2\r\n3\n\x1a", "1 2 3"},
	{"empty edges", 2, ";;;\n;a;b;\n;1;2;\n;;;\n \n;3;4\n", "1 2 3 4"},
	{"only points", 2, "1.234,5.678\n", "1.234 5.678"},
	{"only points and tabs", 2, "1.234\t5.678\n", "1.234 5.678"},
	{"settled later", 2, "1,234;5\n0,125;6\n", "1.234 5 0.125 6"},
	{"thousands points", 2, "1.200;1.234,5\n", "1200 1234.5"},
	{"thousands commas", 2, "\"1,200\",\"-1,234.5\"\n", "1200 -1234.5"},
	{"thousands spaces", 2, "1 234,5;1\u202f000\n", "1234.5 1000"},
	{"thousands apostrophes", 2, "1'234.5,1’000\n", "1234.5 1000"},
	{"one column under a header", 1, "level\n1,5\n2\n1 234,5\n,5\n", "1.5 2 1234.5 0.5"},
	{"one quoted column", 1, "\"1,5\"\n", "1.5"},
}

func TestReadable(t *testing.T) {
	for _, c := range readable {
		t.Run(c.name, func(t *testing.T) {
			var want []interval.Interval
			for s := range strings.FieldsSeq(c.want) {
				x, err := interval.Parse(s)
				if err != nil {
					t.Fatal(err)
				}
				want = append(want, x)
			}
			got, err := Parse("f", []byte(c.data), c.columns)
			if err != nil || !slices.EqualFunc(got, want, interval.Interval.Equal) {
				t.Errorf("got %v, %v; want %v", got, err, want)
			}
		})
	}
}

var faulty = []struct {
	columns     int
	data        string
	row, column int // 0 for a fault of the whole file
	mention     string
}{
	{2, "a,b\n1,2\n\n3,\n", 4, 2, "empty"},
	{3, "1\t\t3\n", 1, 2, "empty"},
	{2, "a,b\n,3\n,4\n1,2\n", 2, 1, "empty"},
	{1, "x\n1\n\"\"\n2\n", 3, 1, "empty"},
	{1, "x\n\"\"\n2\n", 2, 1, "empty"},
	{2, "1,2\r3,inf\r", 2, 2, `"inf"`},
	{2, "1,2\n3,5%\n", 2, 2, `"5%"`},
	{2, "1,2\n$3,5\n", 2, 1, `"$3"`},
	{2, "1,2\n(3),5\n", 2, 1, `"(3)"`},
	{2, "1,2\n0x10,5\n", 2, 1, `"0x10"`},
	{2, "day,y\n2024-01-05,1\n2024-01-06,2\n", 2, 1, `"2024-01-05"`},
	{2, "day;y\n05.01.2024;1\n", 2, 1, `"05.01.2024"`},
	{2, "1,2\n#N/A,3\n", 2, 1, `"#N/A"`},
	{2, "1,2\n####,3\n", 2, 1, `"####"`},
	{1, "x\n#DIV/0!\n3\n", 2, 1, `"#DIV/0!"`},
	{2, "1,2\nTotal,2\n", 2, 1, `"Total"`},
	{2, "a,b\n1,2\na,b\n3,4\n", 3, 1, `"a"`},
	{2, "1,2\n3\n", 2, 2, "missing"},
	{2, "1,5;\n2,5;\n", 1, 2, "empty"},
	{2, "1,5\t\n2,5\t\n", 1, 2, "empty"},
	{2, "1,2\n3,4,5\n", 2, 3, `"5"`},
	{2, ",1,2\n,3,4\n5,6,7\n", 3, 1, `"5"`},
	{1, "1.5,2.5\n", 1, 2, `"2.5"`},

	{2, ",a,b\n0,1.5,2\n", 2, 1, "index"},
	{3, ",a,b\n0,1.5,2\n", 2, 1, "index"},
	{2, ",0,1\n0,1.5,2\n", 1, 1, "index"},
	{2, "\"\",\"a\",\"b\"\n\"1\",1.5,2\n", 2, 1, "index"},
	{3, "\"a\" \"b\"\n\"1\" 1.5 2\n", 2, 1, "index"},
	{2, "0,1.5,2\n1,2.5,3\n", 1, 3, "index"},

	{2, "0,5x\n1,2\n", 1, 2, `"5x"`},
	{2, ",3\n1,2\n", 1, 1, "empty"},
	{2, "1.2.3;4\n1;2\n", 1, 1, `"1.2.3"`},
	{2, "NA,NA\n1,2\n", 1, 1, `"NA"`},
	{2, "a,b\n-,-\n1,2\n", 2, 1, `"-"`},
	{2, "abc,3\n1,2\n", 1, 1, `"abc"`},
	{2, "a, b\nabc, 3\n1,2\n", 2, 1, `"abc"`},
	{2, "0.5,abc\nnot,taken\n1,2\n", 1, 2, `"abc"`},
	{1, "O.5\n1\n", 1, 1, `"O.5"`},
	{1, "5 kg\n1\n", 1, 1, `"5 kg"`},
	{1, "１．５\n1\n", 1, 1, "１．５"},
	{1, "about 1.5\n1\n", 1, 1, `"about 1.5"`},
	{1, "level\nabout 2\n1\n", 2, 1, `"about 2"`},

	{2, "1,234;5\n", 1, 1, "ambiguous"},
	{2, "5;1.234\n", 1, 2, "ambiguous"},
	{2, "5\t1,234\n", 1, 2, "ambiguous"},
	{2, "1,5;1.234\n", 1, 2, "ambiguous"},
	{2, "2.5,\"1,234\"\n", 1, 2, "ambiguous"},
	{2, "1,5;2\n3;4.5\n", 2, 2, "different decimal marks"},
	{2, "1;12.34,5\n", 1, 2, `"12.34,5"`},
	{2, "1,2\n10 100,5\n", 2, 1, `"10 100"`},
	{1, "1,5\n2,5\n", 1, 1, "one number or two columns"},
	{1, "a,b\n1,5\n", 2, 1, "one number or two columns"},
	{1, "\"a\nb\",c\n1,5\n", 3, 1, "one number or two columns"},
	{1, "a b\n1 234\n", 2, 1, "one number or two columns"},
	{2, "level\n1,5\n2,5\n", 2, 1, "may be one number"},
	{2, "0,5;[1,5]\n", 1, 2, "one number or two bounds"},
	{1, "[2, 1]\n", 1, 1, "lower bound first"},
	{1, "1\n[empty]\n", 2, 1, `"[empty]"`},
	{1, "1\n[1,2,3]\n", 2, 1, `"[1,2,3]"`},
	{1, inUTF16(binary.LittleEndian, "\ufeff1\n25")[:9], 2, 1, "not a number"},

	{1, "", 0, 0, "empty"},
	{2, "a,b\n", 0, 0, "no row of numbers"},
	{2, "PK\x03\x04\x14\x00", 0, 0, "save it as CSV"},
	{2, "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00\x00\x00\x00", 0, 0, "save it as CSV"},
	{2, "\x1f\x8b\x08\x00", 0, 0, "save it as CSV"},
	{0, "1\n", 0, 0, "at least one column"},
}

func checkError(t *testing.T, err error, prefix, mention string) {
	t.Helper()
	if err == nil || !strings.HasPrefix(err.Error(), prefix) || !strings.Contains(err.Error()[len(prefix):], mention) {
		t.Errorf("got %v; want %s...%s", err, prefix, mention)
	}
}

func TestFaulty(t *testing.T) {
	for _, c := range faulty {
		t.Run(c.data, func(t *testing.T) {
			prefix := "f: "
			if c.row > 0 {
				prefix += fmt.Sprintf("row %d, column %d: ", c.row, c.column)
			}
			_, err := Parse("f", []byte(c.data), c.columns)
			checkError(t, err, prefix, c.mention)
		})
	}
}

func TestLimits(t *testing.T) {
	full := bytes.Repeat([]byte("1\n"), MaxRows)
	if got, err := Parse("f", full, 1); len(got) != MaxRows {
		t.Errorf("got %d rows, %v", len(got), err)
	}
	_, err := Parse("f", append(full, '1'), 1)
	checkError(t, err, "f: row 1000001, column 1: ", "1000000 rows")
	_, err = Parse("f", bytes.Repeat([]byte("1,"), maxLineBytes), 1)
	checkError(t, err, "f: row 1, column 1: ", "1 MiB")
}

func TestUnreadablePaths(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{dir, filepath.Join(dir, "absent.csv")} {
		_, err := Read(path, 1)
		checkError(t, err, path+": ", "path of a text file")
	}
	const endless = "/dev/zero"
	if _, err := os.Stat(endless); err == nil && !testing.Short() {
		_, err := Read(endless, 1)
		checkError(t, err, endless+": ", "256 MiB")
	}
}

func TestEncloseIsTightest(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100_000 {
		s := strings.Repeat("0", random.IntN(16)) + fmt.Sprint(random.Uint64()>>random.IntN(64))
		point := random.IntN(len(s) + 1)
		s = "-"[:random.IntN(2)] + s[:point] + "." + s[point:]
		if random.IntN(2) == 0 {
			s += fmt.Sprintf("E%+03d", random.IntN(60)-30)
		}
		if want, _ := interval.Parse(s); !enclose(s).Equal(want) {
			t.Fatalf("%s: got %x, want %x", s, enclose(s), want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range readable {
		f.Add([]byte(c.data), c.columns)
	}
	for _, c := range faulty {
		f.Add([]byte(c.data), c.columns)
	}
	f.Fuzz(func(t *testing.T, data []byte, columns int) {
		got, err := Parse("f", data, columns)
		if err == nil && (len(got) == 0 || len(got)%columns != 0 || slices.ContainsFunc(got, interval.Interval.IsEmpty)) {
			t.Errorf("got %v in %d columns", got, columns)
		}
	})
}

func BenchmarkParse(b *testing.B) {
	for _, c := range []struct{ name, format string }{{"short", "%.3f,%.4f\n"}, {"full", "%v,%v\n"}, {"exponent", "%.6e,%.18e\n"}} {
		random := rand.New(rand.NewPCG(1, 2))
		data := []byte("time,level\n")
		for i := range 100_000 {
			data = fmt.Appendf(data, c.format, float64(i)/40, random.Float64())
		}
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Parse("f", data, 2); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
