package sbml

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"example.com/ecogen/internal/lang/source"
)

// edited returns the model of decay with pairs of texts replaced.
func edited(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(document(3, decay)) }

func withPackage(name, required, content string) string {
	attributes := fmt.Sprintf(` xmlns:p="http://www.sbml.org/sbml/level3/version1/%s/version1" p:required="%s" level=`, name, required)
	return edited(" level=", attributes, "</model>", content+"</model>")
}

// doubling defines functions of which each calls the one before twice, and calls the last.
func doubling(first string) string {
	text := define("f0", "(bvar x) "+first)
	for i := range 60 {
		text += define(fmt.Sprint("f", i+1), fmt.Sprintf("(bvar x) ($f%[1]d ($f%[1]d x))", i))
	}
	return document(3, text+rule("y", "($f60 1)"))
}

func TestRefusals(t *testing.T) {
	with := func(more string) string { return document(3, decay+more) }
	for _, c := range []struct {
		text         string
		code         source.Code
		message, tag string // tag is how the text at the place begins
	}{
		{with(`<event id="dose"/>`), source.Unsupported, "the event dose", "<event"},
		{with(`<algebraicRule>{k}</algebraicRule>`), source.Unsupported, "algebraic rule", "<algebraicRule"},
		{with(rule("x", "(@delay S 1)")), source.Unsupported, "delay", "<csymbol"},
		{edited(`id="J"`, `id="J" fast="true"`), source.Unsupported, "fast reaction J", "<reaction"},
		{edited(`level="3"`, `level="1"`), source.Unsupported, "level 1", "<sbml"},
		{withPackage("comp", "true", ""), source.Unsupported, "package comp", "<sbml"},
		{withPackage("fbc", "false", "<p:listOfObjectives/>"), source.Unsupported, "package fbc", "<p:list"},
		{withPackage("qual", "false", "<p:listOfTransitions/>"), source.Unsupported, "package qual", "<p:list"},
		{`<!DOCTYPE sbml [<!ENTITY x SYSTEM "other.xml">]>` + with(""), source.Unsupported, "DTD", "<!DOCTYPE"},
		{edited(`value="3"`, `value="INF"`), source.Unsupported, "parameter k has no finite value", "<parameter"},
		{edited(` value="3"`, ""), source.Unsupported, "parameter k has no value", "<parameter"},
		{edited(` size="2"`, ""), source.Unsupported, "compartment C has no size", "<compartment"},
		{edited(` initialAmount="6"`, ""), source.Unsupported, "species S has no initial value", "<species "},
		{edited(` stoichiometry="1"`, ""), source.Unsupported, "has no stoichiometry", "<speciesReference"},
		{document(3, param("a", "1")+param("b", "NaN")), source.Unsupported, "parameter b", "<parameter"},
		{with(rule("x", "(plus 1 #infinity)")), source.Unsupported, "finite", "<infinity"},
		{with(rule("x", "1e999")), source.Unsupported, "finite", "<cn"},
		{edited(`value="3"`, `value="0,5"`), source.Malformed, "not a number", "<parameter"},
		{edited(`id="k"`, `id="k" id="j"`), source.Malformed, "twice", "<parameter"},
		{edited("kineticLaw", "kineticlaw"), source.Malformed, "does not belong", "<kineticlaw"},
		{edited(`species="S"`, `species="k"`), source.Malformed, "does not name a species", "<speciesReference"},
		{edited("</sbml>", ""), source.Malformed, "cut short", ""},
		{with("") + with(""), source.Malformed, "second", "<sbml"},
		{"<html/>", source.Malformed, "not SBML", "<html"},
		{with(param("S", "1")), source.Malformed, "used twice", "<parameter"},
		{with(rate("S", "1")), source.Malformed, "both by this rule and by the reaction J", "<rateRule"},
		{with(rate("k", "1") + assign("k", "1")), source.Malformed, "two rules", "<assignmentRule"},
		{with(rule("x", "q")), source.Malformed, `the id "q"`, "<ci"},
		{with(rule("x", "(divide 1)")), source.Malformed, "divide cannot take 1", "<divide"},
		{with(rule("x", "(gcd 1 2)")), source.Malformed, "<gcd>", "<gcd"},
		{with(rule("x", "1 2")), source.Malformed, "one expression", "<math"},
		{with(define("f", "(bvar x) ($f x)") + rule("x", "($f 1)")), source.Malformed, "calls itself", "<ci"},
		{with(define("f", "(bvar x) k") + rule("x", "($f 1)")), source.Malformed, "not an argument", "<ci"},
		{with(rule("x", "y") + rule("y", "x") + initially("k", "x")), source.Cycle, "through itself", "<assignmentRule"},
		{with(initially("k", "J")), source.Cycle, "through itself", "<"},
		{with(rule("x", "(divide k 0)")), source.Undefined, "divides by zero", "<assignmentRule"},
		{document(3, ""), source.NoModel, "no species", "<model"},
		{"", source.NoModel, "no XML", ""},
		{strings.Repeat("<sbml>", maxNesting+1), source.TooDeep, "nested", "<sbml"},
		{doubling("(plus x x @time)"), source.TooLarge, "steps", "<"},
	} {
		_, err := convert(c.text)
		list, _ := errors.AsType[source.Diagnostics](err)
		if len(list) == 0 || list[0].Code != c.code || !strings.Contains(list[0].Message, c.message) ||
			!strings.HasPrefix(list[0].File.Text[list[0].Span.Start:], c.tag) {
			t.Errorf("got %v\nwant %s %q at %s", err, c.code, c.message, c.tag)
		}
	}
}

func TestSpellingsOfOneDocument(t *testing.T) {
	want := imported(t, edited())
	prefixed := regexp.MustCompile(`<(/?)(\w)`).ReplaceAllString(edited("xmlns=", "xmlns:s="), "<${1}s:$2")
	for _, text := range []string{
		prefixed,
		"\n<?xml version=\"1.1\" encoding=\"ISO-8859-1\"?>\n<!-- <event> --><!DOCTYPE sbml><?tool x?>" + edited(`"`, `'`),
		edited("<ci> k </ci>", "<ci><![CDATA[k]]><!-- rate --></ci>", `"3"/>`, `" +30.0E-1 "/>`),
		edited("<listOfSpecies>", `<listOfSpecies><notes><p xmlns="http://www.w3.org/1999/xhtml">a&nbsp;<species/></p></notes><annotation><x:event xmlns:x="x"/></annotation>`),
		edited("</model>", "<listOfEvents/></model>", `id="J"`, `id="J" fast="false"`),
		withPackage("layout", "false", "<p:listOfLayouts><p:layout/></p:listOfLayouts>"),
	} {
		if got := imported(t, text); got != want {
			t.Errorf("%s\ngives\n%s\nwant\n%s", text, got, want)
		}
	}
}

func TestLongChainOfReactions(t *testing.T) {
	const n = 1000
	var b strings.Builder
	b.WriteString(compartment("1") + inC("S0", `initialAmount="1"`) + inC("heat", `initialAmount="0"`))
	for i := range n {
		from, to := fmt.Sprint("S", i), fmt.Sprint("S", i+1)
		b.WriteString(inC(to, `initialAmount="0"`) + react(fmt.Sprint("J", i), from, to+" heat", "(times C k "+from+")", param("k", "1")))
	}
	if out := imported(t, document(3, b.String())); strings.Count(out, "' = ") != n+2 || strings.Contains(out, "real") {
		t.Errorf("got\n%.500s", out)
	}
}

// Any file gives a model that resolves, or mistakes with places in it.
func FuzzRead(f *testing.F) {
	for _, c := range meanings {
		f.Add(document(3, c.model))
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, err := convert(text)
		list, ok := errors.AsType[source.Diagnostics](err)
		if err != nil && (!ok || list.Error() == "") {
			t.Fatalf("got %v", err)
		}
		for _, d := range list {
			if strings.HasPrefix(string(d.Code), "E2") || d.Code == source.Undeclared || d.Code == source.Duplicate {
				t.Fatalf("the output is not in the language: %v", d)
			}
		}
	})
}
