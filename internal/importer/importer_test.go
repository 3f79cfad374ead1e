package importer

import (
	"bytes"
	"encoding/binary"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/numeric/ode"
)

const decay = `<?xml version="1.0"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
<model id="decay" name='Crohn’s ＜decay＞'>
<listOfParameters><parameter id="x_1" value="1" constant="false"/></listOfParameters>
<listOfRules><rateRule variable="x_1"><math xmlns="http://www.w3.org/1998/Math/MathML">
<apply><minus/><ci>x_1</ci></apply></math></rateRule></listOfRules>
</model></sbml>`

func TestContentShowsTheFormat(t *testing.T) {
	for _, text := range []string{
		decay,
		"# decay, as in $\\dot x = -x$\nx_1'=-x_1\ninit x_1=1\ndone",
		"x_1' = -x_1\nx_1(0)=1",
		`\dot x_1 = -x_1`,
		"The model is\n\n$$x_1' = -x_1$$\n",
	} {
		for _, data := range [][]byte{[]byte(text), []byte("\uFEFF" + strings.ReplaceAll(text, "\n", "\r")), inUTF16(text)} {
			result, err := Import(&draft.Input{Name: "stdin", Data: data}, "")
			if err != nil {
				t.Errorf("%q\ngives %v", data, err)
				continue
			}
			if got := modeltest.Parse(t, result.Text).RightSides()[0].String(); got != "-x1" {
				t.Errorf("%q\ngives the rate %s", data, got)
			}
		}
	}
}

func inUTF16(text string) (data []byte) {
	for _, unit := range utf16.Encode([]rune(text)) {
		data = binary.LittleEndian.AppendUint16(data, unit)
	}
	return data
}

func TestSniffersDecideWhatTheEndingLeavesOpen(t *testing.T) {
	opening := func(mark string) func(*draft.Input) bool {
		return func(in *draft.Input) bool { return bytes.HasPrefix(in.Data, []byte(mark)) }
	}
	formats := append(slices.Clone(Formats),
		Format{Name: "article", endings: []string{".xml"}, sniff: opening("<article")},
		Format{Name: "zip", sniff: opening("PK\x03\x04")})
	for _, c := range []struct{ name, data, want string }{
		{"a.xml", decay, "sbml"},
		{"a.XML", "<article>", "article"},
		{"a.xml", "par a=1", "sbml"},
		{"a.sbml", "<article>", "sbml"},
		{"a.tex", decay, "latex"},
		{"a.txt", "<article>", "article"},
		{"a", "PK\x03\x04\x00\x00", "zip"},
		{"a", "<sbml><notes>\npar a=1\n</notes></sbml>", "sbml"},
		{"a", "", "latex"},
	} {
		if got := detect(formats, &draft.Input{Name: c.name, Data: []byte(c.data)}).Name; got != c.want {
			t.Errorf("%s with %.20q is taken for %s, want %s", c.name, c.data, got, c.want)
		}
	}
}

func TestEveryFormatIsWholeAndInTheManual(t *testing.T) {
	page, err := os.ReadFile("../../docs/import.md")
	if err != nil {
		t.Fatal(err)
	}
	for i, f := range Formats {
		if f.Title == "" || f.Phrase == "" || f.read == nil || i > 0 && f.sniff == nil {
			t.Errorf("the row of %s has a gap", f.Name)
		}
		for _, word := range append([]string{f.Name}, f.endings...) {
			if !strings.Contains(strings.ToLower(string(page)), "`"+word+"`") {
				t.Errorf("import.md does not list %s", word)
			}
		}
	}
}

func TestColumnsKeepTheIdsOfSBML(t *testing.T) {
	result, err := Import(&draft.Input{Name: "decay.xml", Data: []byte(decay)}, "")
	if err != nil {
		t.Fatal(err)
	}
	columns, err := ode.NewColumns(modeltest.Parse(t, result.Text), nil, false)
	if err != nil || columns.Names[0] != "x_1" {
		t.Errorf("got %v, %v", columns, err)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		in         draft.Input
		from, want string
	}{
		{draft.Input{Data: []byte(decay)}, "cellml", `there is no format "cellml"; choose latex, xpp`},
		{draft.Input{Data: []byte(decay), System: 2}, "", "only one system"},
		{draft.Input{Data: []byte("%PDF-1.4")}, "", "not a plain text file"},
		{draft.Input{Data: []byte("%PDF-1.4")}, "sbml", "not a plain text file"},
		{draft.Input{Data: make([]byte, MaxBytes+1)}, "xpp", "limit of 32 MiB"},
	} {
		if _, err := Import(&c.in, c.from); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
