package latex

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"example.com/ecogen/internal/claims/audit"
	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/render/typeset"
)

// imported returns the .eco text of a manuscript.
func imported(name string, data []byte, system int) (string, error) {
	m, err := Read(&draft.Input{Name: name, Data: data, System: system})
	if err != nil {
		return "", err
	}
	return m.Write()
}

// verdicts audits a model, and returns "verdict label" for each claim.
func verdicts(t *testing.T, text string, open model.Opener) []string {
	t.Helper()
	m, err := model.Parse("paper.eco", []byte(text), open)
	if err != nil {
		t.Fatal(err)
	}
	reports, err := audit.Run(context.Background(), []*model.Model{m}, func() {})
	if err != nil {
		t.Fatal(err)
	}
	var all []string
	for _, f := range reports[0].Findings {
		all = append(all, fmt.Sprintf("%s %s", f.Verdict, f.Claim.Label))
	}
	return all
}

// A sample is a manuscript, and after a line "----" the lines that its import
// must have. A line "error: …" is its error instead, one that starts with "! "
// is text that it must not have, and the lines "audit: …" are all the verdicts.
type sample struct {
	name, text string
	want       []string
}

func samples(t testing.TB) []sample {
	paths, _ := filepath.Glob("testdata/*.txtar")
	var all []sample
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range archive.Files {
			text, want, _ := strings.Cut(string(f.Data), "\n----\n")
			all = append(all, sample{f.Name, text, strings.Split(strings.TrimSpace(want), "\n")})
		}
	}
	if len(all) == 0 {
		t.Fatal("there are no samples")
	}
	return all
}

func TestSamples(t *testing.T) {
	for _, s := range samples(t) {
		t.Run(s.name, func(t *testing.T) {
			system := 0
			_, _ = fmt.Sscanf(s.name, "system%d", &system) // most names have no number
			text, err := imported(s.name, []byte(s.text), system)
			if err != nil {
				first, _, _ := strings.Cut(strings.TrimPrefix(err.Error(), s.name+":"), "\n")
				text = "error: " + first
			}
			lines := strings.Split(strings.ReplaceAll(text, "\n    ", " "), "\n")
			var audited []string
			for _, want := range s.want {
				if verdict, ok := strings.CutPrefix(want, "audit: "); ok {
					audited = append(audited, verdict)
				} else if absent, ok := strings.CutPrefix(want, "! "); ok == (ok && strings.Contains(text, absent) || slices.Contains(lines, want)) {
					t.Errorf("want %s\ngot:\n%s", want, text)
				}
			}
			if err == nil && (audited != nil || strings.Contains(text, "\nclaim")) {
				if got := verdicts(t, text, nil); !slices.Equal(got, audited) {
					t.Errorf("verdicts %q, want %q\n%s", got, audited, text)
				}
			}
		})
	}
}

// wantSame checks that text is provably the bundled model, and returns all its verdicts.
// Names may differ by an underscore, as xr and x_r do.
func wantSame(t *testing.T, text, bundledName string) []string {
	t.Helper()
	theirs, err := load.Model(bundledName)
	if err != nil {
		t.Fatal(err)
	}
	ours, err := model.Parse("paper.eco", []byte(text), nil)
	if err != nil {
		t.Fatal(err)
	}
	names := map[string]string{}
	for _, s := range slices.Concat(ours.StateSymbols(), ours.ParamSymbols()) {
		names[strings.ReplaceAll(s.Name(), "_", "")] = s.Name()
	}
	var pairs []string
	for _, s := range slices.Concat(theirs.StateSymbols(), theirs.ParamSymbols()) {
		// A parameter that no equation uses may be anything.
		pairs = append(pairs, s.Name()+" = "+cmp.Or(names[strings.ReplaceAll(s.Name(), "_", "")], "1"))
	}
	text += fmt.Sprintf("\nclaim \"same\": becomes \"bundled.eco\" with %s\n", strings.Join(pairs, ", "))
	got := verdicts(t, text, func(_, path string) (string, []byte, error) {
		data, err := load.Text(bundledName)
		return path, data, err
	})
	if !slices.Contains(got, "proved same") {
		t.Errorf("verdicts %q for\n%s", got, text)
	}
	return got
}

// What our own typesetter prints of a model must read back as that model.
func TestTypesetModelsReadBack(t *testing.T) {
	for _, name := range load.Names() {
		t.Run(name, func(t *testing.T) {
			data, err := load.Text(name)
			if err != nil {
				t.Fatal(err)
			}
			file, err := source.Decode(name, data)
			if err != nil {
				t.Fatal(err)
			}
			parsed, _ := syntax.Parse(file)
			var style typeset.Style
			page := "\\begin{align}\n"
			for _, e := range parsed.Equations {
				page += fmt.Sprintf("\\frac{d%s}{dt} &= %s \\\\\n", style.LaTeX(syntax.New(syntax.Name, e.Name.Text)), style.LaTeX(e.Body))
			}
			page += "\\end{align} where\n"
			for _, l := range parsed.Lets {
				head := syntax.New(syntax.Name, l.Name.Text)
				for _, arg := range l.Args {
					head.Kind, head.Args = syntax.Call, append(head.Args, syntax.New(syntax.Name, arg.Text))
				}
				page += fmt.Sprintf("$%s = %s$,\n", style.LaTeX(head), style.LaTeX(l.Body))
			}
			text, err := imported("page.tex", []byte(page), 0)
			if err != nil {
				t.Fatal(err)
			}
			equations, _, _ := strings.Cut(text, "\nclaim")
			wantSame(t, equations, name)
		})
	}
}

func TestPapers(t *testing.T) {
	dir := os.Getenv("ECOGEN_TESTDATA")
	if dir == "" {
		t.Skip("ECOGEN_TESTDATA is not set")
	}
	// The verdicts agree with those on the bundled transcriptions.
	for name, refuted := range map[string][]string{
		"fear":   {"refuted line 129", "refuted line 153"},
		"refuge": {"refuted line 80", "refuted line 96", "refuted (13)", "refuted (14)"},
	} {
		data, err := os.ReadFile(filepath.Join(dir, "papers", name+".txt"))
		if err != nil {
			t.Fatal(err)
		}
		text, err := imported(name+".txt", data, 0)
		if err != nil {
			t.Fatal(err)
		}
		got := wantSame(t, text, name)
		if got = filter(got, func(v string) bool { return !strings.HasPrefix(v, "proved") }); !slices.Equal(got, refuted) {
			t.Errorf("%s: not proved: %q, want %q", name, got, refuted)
		}
	}
}

func TestLimits(t *testing.T) {
	doubling, chain := `\def\a{xx}`, ""
	for c := 'b'; c <= 'z'; c++ {
		doubling += fmt.Sprintf(`\def\%c{\%c\%[2]c}`, c, c-1)
	}
	for i := 1; i <= 200; i++ {
		chain += fmt.Sprintf(`\def\%s{\%[1]sm}`, strings.Repeat("m", i))
	}
	for name, test := range map[string]struct {
		text string
		want source.Code
	}{
		"doubling macros": {doubling + `$x' = \z$`, source.TooLarge},
		"nested macros":   {chain + `$x' = \m$`, source.TooDeep},
		"endless macro":   {`\def\a{\a\a} $x' = \a$`, source.Malformed},
		"braces":          {"$x' = " + strings.Repeat("{", 500) + "x" + strings.Repeat("}", 500) + "$", source.TooDeep},
		"brackets":        {"$x' = " + strings.Repeat("(", 500) + "x" + strings.Repeat(")", 500) + "$", source.TooDeep},
		"long formula":    {"$x' = " + strings.Repeat("x + ", maxFormula) + "x$", source.TooLarge},
		"open dollars":    {strings.Repeat(`\[ \( `, 20_000), source.NoModel},
	} {
		_, err := imported("big.tex", []byte(test.text), 0)
		if list, _ := errors.AsType[source.Diagnostics](err); len(list) != 1 || list[0].Code != test.want {
			t.Errorf("%s: got %.200v, want %s", name, err, test.want)
		}
	}
}

// Whatever the text, the result is a model that resolves or a mistake with a place.
func FuzzRead(f *testing.F) {
	for _, s := range samples(f) {
		f.Add(s.text, strings.HasSuffix(s.name, ".md"), uint8(0))
	}
	f.Fuzz(func(t *testing.T, text string, markdown bool, system uint8) {
		name := map[bool]string{true: "fuzz.md", false: "fuzz.tex"}[markdown]
		if _, err := imported(name, []byte(text), int(system%3)); err != nil {
			list, _ := errors.AsType[source.Diagnostics](err)
			if len(list) == 0 || err.Error() == "" {
				t.Fatalf("not a diagnostic: %v", err)
			}
			if code := list[0].Code; code >= source.Unexpected && code <= source.Cycle {
				t.Fatalf("we wrote a text that does not resolve: %v", err)
			}
		}
	})
}
