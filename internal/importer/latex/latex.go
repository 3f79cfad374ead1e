// Package latex reads a system of ODEs, and what is printed about it, from
// LaTeX or Markdown.
//
// The text passes through these stages:
//
//	scan        characters to tokens, without comments and code
//	expand      the author's macros to their bodies
//	divide      tokens to prose and regions of mathematics
//	layOut      a region to boxes: what a reader sees
//	statements  boxes to formulas, each with its sides and its place in the prose
//	systems     formulas that are ODEs to systems
//	translate   one system to a model, with the definitions that it needs
//	claims      the equilibria, Jacobians and R0 printed about it
//
// No stage before translate can fail on a formula, so nothing matters that the
// chosen system does not use.
package latex

import (
	"fmt"
	"slices"
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/source"
)

// Limits.
const (
	maxTokens      = 2_000_000 // in the text, and again in what macros add
	maxDepth       = 100       // of macros, braces, brackets and definitions
	maxFormula     = 50_000    // tokens in one display
	maxMath        = 500_000   // tokens in all formulas
	maxStatements  = 20_000
	maxDefinitions = 300 // of one symbol; later ones are passed over
	maxStates      = 500
)

// A manuscript is a file, read as far as it can be before a system is chosen.
type manuscript struct {
	outline
	file        *source.File
	statements  []*statement
	definitions map[symbol][]*definition
	systems     []*system // in the order in which users number them
}

// Read returns the model of the chosen system of a file. Its error is a source.Diagnostics.
func Read(in *draft.Input) (*draft.Model, error) {
	file, err := source.DecodeText(in.Name, in.Data)
	if err != nil {
		return nil, err
	}
	m, f := parse(file)
	if f != nil {
		return nil, f.in(file)
	}
	system := in.System
	if system < 1 {
		system = m.firstConcrete() + 1
	}
	if system > len(m.systems) {
		return nil, m.missing(system).in(file)
	}
	chosen := m.systems[system-1]
	t, f := translate(m, chosen)
	if f != nil {
		if len(m.systems) > 1 {
			f.Hint = strings.TrimPrefix(f.Hint+"; --system chooses among "+m.catalogue(nil), "; ")
		}
		return nil, f.in(file)
	}
	if len(m.systems) > 1 {
		t.out.Warnf(chosen.first().span, "this is system %d of %d; --system chooses another: %s", system, len(m.systems), m.catalogue(chosen))
	}
	for _, input := range m.inputs {
		t.out.Warnf(input.span, "%s is not followed; what the other file defines or prints is missing", input.text)
	}
	t.addClaims()
	return t.out, nil
}

// firstConcrete returns the index of the system to take unasked. It is the first, unless that
// leaves a function open, as in x' = f(x) - g(x) y, and a later one with its states does not.
func (m *manuscript) firstConcrete() int {
	const most = 5
	for i, s := range m.systems[:min(len(m.systems), most)] {
		if !slices.Equal(s.states(), m.systems[0].states()) || len(m.systems) == 1 {
			continue
		}
		if _, f := translate(m, s); f == nil {
			return i
		} else if !f.open {
			break
		}
	}
	return 0
}

// parse reads a file as it would be typeset. If that shows no equations, they
// may have been pasted without their delimiters, or stand in a listing of LaTeX.
func parse(file *source.File) (*manuscript, *fault) {
	m, markdown := &manuscript{file: file}, isMarkdown(file)
	for _, listings := range []bool{false, true} {
		tokens, f := scan(file, markdown, listings)
		if f == nil {
			tokens, f = expand(tokens)
		}
		if f == nil {
			f = m.survey(divide(tokens, markdown))
		}
		if f == nil && len(m.systems) == 0 && len(tokens) <= maxFormula {
			f = m.survey(divide(delimit(tokens), markdown))
		}
		if f != nil || len(m.systems) > 0 || !markdown {
			return m, f
		}
	}
	return m, nil
}

func (m *manuscript) survey(o outline) *fault {
	total := 0
	for _, r := range o.regions {
		if total += len(r.tokens); len(r.tokens) > maxFormula || total > maxMath {
			return faultf(r.tokens[0].span, source.TooLarge, "one formula may have %d characters, and all together %d", maxFormula, maxMath).
				hint("if this one is not so long, its end is missing")
		}
	}
	m.outline, m.statements = o, statementsOf(o.regions)
	if len(m.statements) > maxStatements {
		return faultf(m.statements[maxStatements].span, source.TooLarge, "the manuscript has more than %d formulas", maxStatements)
	}
	markCoordinates(m.statements)
	m.definitions = definitionsOf(m.statements)
	m.systems = m.findSystems()
	return nil
}

// missing explains that there is no such system.
func (m *manuscript) missing(system int) *fault {
	switch {
	case len(m.systems) > 0:
		return faultf(source.Span{}, source.NoModel, "there is no system %d", system).hint("--system chooses among " + m.catalogue(nil))
	case len(m.inputs) > 0:
		return faultf(m.inputs[0].span, source.NoModel, "this file has no differential equations, and %s is not followed", m.inputs[0].text).
			hint("import the file that holds the equations")
	}
	return faultf(source.Span{}, source.NoModel, "no differential equations were found").
		hint(`an equation reads \frac{dx}{dt} = …, \dot x = … or x' = …`)
}

// catalogue lists the systems but one.
func (m *manuscript) catalogue(except *system) string {
	const most = 20
	var items []string
	for i, s := range m.systems[:min(len(m.systems), most)] {
		if s != except {
			items = append(items, fmt.Sprintf("%d at line %d (%s)", i+1, m.line(s.first().span), s))
		}
	}
	if len(m.systems) > most {
		items = append(items, "…")
	}
	return strings.Join(items, ", ")
}

func (m *manuscript) line(span source.Span) int {
	line, _ := m.file.Position(span.Start)
	return line
}

// A fault is a mistake that does not yet know its file.
type fault struct {
	source.Diagnostic
	open bool // whether it is only that a function has no definition
}

func faultf(span source.Span, code source.Code, format string, args ...any) *fault {
	return &fault{Diagnostic: source.Diagnostic{Span: span, Code: code, Message: fmt.Sprintf(format, args...)}}
}

func refuse(span source.Span, what string) *fault {
	return faultf(span, source.Unsupported, "%s cannot be imported", what).
		hint("a model is a list of ordinary differential equations of the first order, each written out")
}

func nestedTooDeep(span source.Span) *fault {
	return faultf(span, source.TooDeep, "this is nested more than %d deep", maxDepth)
}

func (f *fault) hint(text string) *fault {
	f.Hint = text
	return f
}

func (f *fault) in(file *source.File) error {
	f.File = file
	return source.Diagnostics{&f.Diagnostic}
}

// catch runs do, which bails out by a panic with a *fault.
func catch(do func()) *fault { return source.Catch[fault](do) }
