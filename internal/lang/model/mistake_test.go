package model_test

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/source"
)

func mistakes(t *testing.T, text string) source.Diagnostics {
	t.Helper()
	_, err := model.Parse("m.eco", []byte(text), nil)
	var list source.Diagnostics
	if !errors.As(err, &list) {
		t.Fatalf("got %v, want diagnostics for\n%.300s", err, text)
	}
	return list
}

func read(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func TestMistakesAreReportedOnceOnTheirLines(t *testing.T) {
	_, files, _ := strings.Cut(read(t, "testdata/mistakes.txt"), "draw one.\n")
	for file := range strings.SplitSeq(files, "---\n") {
		want := map[int]string{}
		for i, line := range strings.Split(file, "\n") {
			if _, mark, ok := strings.Cut(line, "### "); ok {
				want[i+1] = mark
			}
		}
		for _, d := range mistakes(t, regexp.MustCompile(` *###.*`).ReplaceAllString(file, "")) {
			line, _ := d.File.Position(d.Span.Start)
			code, text, _ := strings.Cut(want[line], " ")
			if code != string(d.Code) || !strings.Contains(d.Message+"\n"+d.Hint, text) {
				t.Errorf("got\n%v\nwant %q", d, want[line])
			}
			delete(want, line)
		}
		if len(want) > 0 {
			t.Errorf("missed %v in\n%s", want, file)
		}
	}
}

func lines(n int, line func(i int) string) string {
	var b strings.Builder
	for i := 1; i <= n; i++ {
		b.WriteString(line(i) + "\n")
	}
	return b.String()
}

func TestLimits(t *testing.T) {
	chain := func(n int, format string) string {
		return lines(n, func(i int) string { return fmt.Sprintf(format, i, i-1) })
	}
	for name, c := range map[string]struct {
		text string
		code source.Code
	}{
		"size":              {strings.Repeat("#", source.MaxBytes+1), source.TooLarge},
		"binary":            {"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x00\x01", source.NotText},
		"tokens":            {"x' = x" + strings.Repeat("+x", 300_000), source.TooLarge},
		"long exponent":     {"x' = x" + lines(8000, func(i int) string { return fmt.Sprintf("* x^(1/%d)", i) }), source.HugeNumber},
		"name":              {"x' = " + strings.Repeat("a", 300), source.TooLarge},
		"digits":            {"x' = " + strings.Repeat("7", 100_000), source.HugeNumber},
		"brackets":          {"x' = " + strings.Repeat("(", 50_000) + "x" + strings.Repeat(")", 50_000), source.TooDeep},
		"signs":             {"x' = " + strings.Repeat("-", 1000) + "x", source.TooDeep},
		"powers":            {"x' = x" + strings.Repeat("^x", 1000), source.TooDeep},
		"negations":         {"x' = x\nassume " + strings.Repeat("not ", 1000) + "1 = 1", source.TooDeep},
		"conditions":        {"x' = x\nassume 1 = 1" + strings.Repeat(" if 1 = 1", 1000), source.TooDeep},
		"long product":      {"x' = 1" + strings.Repeat("*1e999", 2000), source.HugeNumber},
		"chain of lets":     {"x' = a6000\nlet a0 = x\n" + chain(6000, "let a%d = a%d + 1"), source.TooDeep},
		"squared constants": {"x' = a60\nlet a0 = 3\n" + chain(60, "let a%d = a%[2]d (a%[2]d + 1)"), source.HugeNumber},
		"squared factors":   {"x' = a60\nlet a0 = 3 x\n" + chain(60, "let a%d = a%d^2"), source.HugeNumber},
		"doubling calls":    {"x' = f60(x)\nlet f0(u) = sin(u)\n" + chain(60, "let f%d(u) = f%[2]d(u + 1) f%[2]d(2 u)"), source.TooLarge},
		"derivatives":       {"x' = sin(x) exp(x)/(1 + x)\nclaim \"a\": 0 = x" + strings.Repeat("'", 100), source.TooLarge},
		"minors":            {chain(40, "x%d' = %d") + `claim "a": determinant = 0`, source.TooLarge},
	} {
		if got := mistakes(t, c.text); len(got) != 1 || got[0].Code != c.code || len(got.Error()) > 600 {
			t.Errorf("%s: got %.700v, want one short %s", name, got, c.code)
		}
	}
}

func TestManyMistakesAreCutShort(t *testing.T) {
	got := mistakes(t, lines(500, func(i int) string { return fmt.Sprintf("x%d' = missing%[1]d", i) })).Error()
	if strings.Count(got, "[E301]") != source.MaxDiagnostics || !strings.HasSuffix(got, "stopped after 20 mistakes") {
		t.Errorf("got\n%s", got)
	}
}

func TestManual(t *testing.T) {
	manual := read(t, "../../../docs/language.md")
	example := regexp.MustCompile("(?s)```eco\n(.*?)```").FindAllStringSubmatch(manual, -1)
	if len(example) == 0 {
		t.Error("the manual has no example")
	}
	for _, match := range example {
		parse(t, match[1])
	}
	documented := map[string]bool{}
	for _, row := range regexp.MustCompile(`(?m)^\| (E\d+) \|[^|]*\|(.*)\|$`).FindAllStringSubmatch(manual, -1) {
		documented[row[1]] = true
		if !strings.Contains(row[2], "`") {
			continue // too long or binary: TestLimits has these
		}
		text := strings.NewReplacer("`", "", "<br>", "\n").Replace(row[2])
		if got := mistakes(t, text); len(got) != 1 || string(got[0].Code) != row[1] {
			t.Errorf("the example of %s gives\n%v", row[1], got)
		}
	}
	for _, code := range regexp.MustCompile(`E\d{3}`).FindAllString(read(t, "../source/code.go"), -1) {
		if !documented[code] && !strings.Contains(read(t, "../../../docs/import.md"), "| "+code+" |") {
			t.Errorf("the manual lacks %s", code)
		}
	}
}

func FuzzParse(f *testing.F) {
	for file := range strings.SplitSeq(read(f, "testdata/mistakes.txt"), "---\n") {
		f.Add([]byte(file))
	}
	f.Add([]byte(everything))
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := model.Parse("m.eco", data, func(_, name string) (string, []byte, error) { return name, data, nil })
		if err != nil {
			if text := strings.ReplaceAll(err.Error(), "\n", ""); text != source.Visible(text) {
				t.Fatalf("control characters in %q", text)
			}
			return
		}
		for i, s := range m.States {
			if m.RightSides()[i] == nil {
				t.Fatalf("%s has no rate", s.Name)
			}
		}
		for _, c := range m.Claims {
			if f, err := m.Reread(c.Formula.Syntax, nil); err == nil && f.Kind != c.Formula.Kind {
				t.Fatalf("%q reads differently the second time", c.Label)
			}
		}
		if s, err := m.Choose("", nil); err == nil && len(s.Floats()) != len(m.Params) {
			t.Fatal("a setting lacks values")
		}
	})
}
