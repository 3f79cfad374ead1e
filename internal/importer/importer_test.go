package importer

import (
	"strings"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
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
		result, err := Import("stdin", []byte(text), Options{})
		if err != nil {
			t.Errorf("%s\ngives %v", text, err)
			continue
		}
		if got := modeltest.Parse(t, result.Text).RightSides()[0].String(); got != "-x1" {
			t.Errorf("%s\ngives the rate %s", text, got)
		}
	}
}

func TestColumnsKeepTheIdsOfSBML(t *testing.T) {
	result, err := Import("decay.xml", []byte(decay), Options{})
	if err != nil {
		t.Fatal(err)
	}
	columns, err := ode.NewColumns(modeltest.Parse(t, result.Text), nil, false)
	if err != nil || columns.Names[0] != "x_1" {
		t.Errorf("got %v, %v", columns, err)
	}
}

func TestBadOptions(t *testing.T) {
	for options, want := range map[Options]string{{Format: "cellml"}: "there is no format", {System: 2}: "only one system"} {
		if _, err := Import("decay.xml", []byte(decay), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", options, err, want)
		}
	}
}
