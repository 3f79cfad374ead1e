package source

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
)

func TestEveryFormOfAFileReadsAlike(t *testing.T) {
	const clean = "param µ \"café\"\nx' = µ × x²\n"
	forms := []string{
		"\uFEFF" + clean, clean + "\x1a",
		strings.ReplaceAll(clean, "\n", "\r\n"), strings.ReplaceAll(clean, "\n", "\r"),
		strings.ReplaceAll(clean, " ", "\u00a0"), strings.ReplaceAll(clean, "a", "\u200ba\u00ad"),
		strings.ReplaceAll(clean, "'", "’"), strings.ReplaceAll(clean, "é", "e\u0301"),
		"param \xb5 \"caf\xe9\"\nx' = µ × x²\n",
	}
	for _, e := range []encoding.Encoding{
		charmap.Windows1252,
		utf.UTF16(utf.LittleEndian, utf.UseBOM), utf.UTF16(utf.LittleEndian, utf.IgnoreBOM),
		utf.UTF16(utf.BigEndian, utf.UseBOM), utf.UTF16(utf.BigEndian, utf.IgnoreBOM),
	} {
		encoded, err := e.NewEncoder().String(clean)
		if err != nil {
			t.Fatal(err)
		}
		forms = append(forms, encoded)
	}
	for _, form := range forms {
		if f, err := Decode("m.eco", []byte(form)); err != nil || f.Text != clean {
			t.Errorf("%q gives %v, %v", form, f, err)
		}
	}
}

func TestDiagnosticPointsAtItsPlace(t *testing.T) {
	f := &File{Name: "m.eco", Text: "param β\nx' =\tβ \x1b rx + 1\n"}
	start := strings.Index(f.Text, "rx")
	d := Diagnostic{File: f, Span: Span{start, start + 2}, Code: Undeclared, Message: "rx is not declared", Hint: "did you mean r*x?"}
	const want = `m.eco:2:10: rx is not declared [E301]
  2 | x' = β \x1b rx + 1
    |             ^^
  hint: did you mean r*x?`
	if got := d.Error(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestLongLinesAreCutAroundTheMistake(t *testing.T) {
	f := &File{Text: strings.Repeat("a", 500) + "!" + strings.Repeat("b", 500)}
	lines := strings.Split((&Diagnostic{File: f, Span: Span{500, 501}}).Error(), "\n")
	if shown := []rune(lines[1]); len(shown) > 100 || shown[strings.Index(lines[2], "^")] != '!' {
		t.Errorf("got\n%s\n%s", lines[1], lines[2])
	}
}

func TestNearest(t *testing.T) {
	for word, want := range map[string]string{"k": "K", "q": "", "gama": "gamma", "btea": "beta", "omega": ""} {
		if got := Nearest(word, []string{"K", "r", "beta", "gamma"}); got != want {
			t.Errorf("%s: got %q, want %q", word, got, want)
		}
	}
}
