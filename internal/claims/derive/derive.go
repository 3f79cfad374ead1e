// Package derive writes out the analysis section of a paper, with the
// parameters left symbolic: the Jacobian, each kind of equilibrium, when it
// exists, when it is stable, and the reproduction number.
//
// Package closedform gives the equilibria face by face. At each, the Jacobian is
// split into irreducible blocks, and a block is stable by the criterion of
// Liénard and Chipart (Gantmacher, The Theory of Matrices, volume 2, chapter XV).
// Conditions whose sign is evident or readily proved are left out.
//
// The result is told twice. Paragraphs are for reading, and statements are the
// same findings as claims, each true at every point of its context.
package derive

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
	"example.com/ecogen/internal/symbolic/closedform"
	"example.com/ecogen/internal/symbolic/tidy"
)

// Budgets of work: for solving all faces or writing all sections, and for one
// part of a section.
const (
	stageBudget = 100_000_000
	partBudget  = 40_000_000
)

// Lengths of formulas, in tidy.Cost.
const (
	shortPolynomial = 30 // needs no names for its coefficients
	halfLine        = 45
	longCoefficient = 60 // reads better in names for the entries of the Jacobian
	fullLine        = 90
	longest         = 400 // a formula that is longer is left out
)

// Numbers of terms: the most in a polynomial that is worth tidying, and in one
// that is worth factoring.
const (
	maxTerms    = 60
	maxFactored = 300
)

// A Derivation is the analysis of one model.
type Derivation struct {
	Model    *model.Model
	Sections []*Section
}

// A Section is about the whole model, or about one kind of equilibrium.
type Section struct {
	Title       string
	Equilibrium string // its name, if the states here mean its coordinates
	Paragraphs  []Paragraph
	Statements  []Statement
}

// NameMark stands on both sides of a name in a sentence or a remark.
const NameMark = "`"

func marked(name string) string { return NameMark + name + NameMark }

// A Paragraph is a sentence and the formulas that it leads to.
type Paragraph struct {
	Text     string
	Displays []Display
}

// A Display is a formula on a line of its own.
type Display struct {
	Formula *syntax.Node
	Remark  string
}

// A Statement of the .eco language is its Head and then its Body, if any.
type Statement struct {
	Head string
	Body *syntax.Node
}

// Options are the choices of a derivation.
type Options struct {
	// At keeps only the kinds that have the signs of this equilibrium. It is
	// the model's own name for one, or a name that the derivation gives.
	At string
	// Progress, if not nil, hears how many of the steps are done.
	Progress func(done, total int)
}

// The errors that are the input's fault.
var (
	ErrTimeDependent = errors.New("the equations depend on t, so the model has no equilibria to derive")
	ErrNoEquilibrium = errors.New("no such equilibrium")
)

type deriver struct {
	model  *model.Model
	solver *closedform.Solver
	ring   *algebra.Ring
	names  *names
	lambda *expr.Expr // the variable of characteristic polynomials
	// proves reports whether the auditor readily proves e > 0 at all
	// equilibria with these signs.
	proves func(signs []model.Sign, e *expr.Expr) bool
}

// Derive analyses m. A part that is too large says so in its place.
func Derive(ctx context.Context, m *model.Model, options Options) (*Derivation, error) {
	if _, err := m.Flow(); err != nil { // Routh-Hurwitz decides stability for flows alone
		return nil, err
	}
	if m.Time != nil {
		return nil, ErrTimeDependent
	}
	d := &deriver{model: m, solver: closedform.New(m), names: newNames(m), proves: newProver(ctx, m)}
	d.ring, d.lambda = d.solver.Ring(), expr.Symbol(d.names.fresh("lambda"))
	if options.Progress == nil {
		options.Progress = func(int, int) {}
	}
	var sections []*Section
	var mistake error
	if err := work.Run(ctx, 5*stageBudget, func(w *work.Meter) { sections, mistake = d.sections(w, options) }); err != nil {
		return nil, err
	}
	return &Derivation{m, sections}, mistake
}

func (d *deriver) sections(w *work.Meter, options Options) ([]*Section, error) {
	pattern := slices.Repeat([]model.Sign{model.Any}, len(d.model.States))
	declared := slices.IndexFunc(d.model.Equilibria, func(e *model.Equilibrium) bool { return e.Name == options.At })
	kinds, all := d.kinds(w, pattern, options.Progress)
	if declared >= 0 && !all {
		kinds, all = d.kinds(w, d.model.Equilibria[declared].Signs, options.Progress)
	}
	equilibria := d.name(kinds, all)
	if options.At != "" {
		known := d.knownNames(equilibria)
		equilibria = slices.DeleteFunc(equilibria, func(e equilibrium) bool {
			return e.name != options.At && (declared < 0 || !model.Overlap(d.model.Equilibria[declared].Signs, e.Signs))
		})
		if declared < 0 && len(equilibria) == 0 {
			return nil, fmt.Errorf("%w: %s; %s", ErrNoEquilibrium, options.At, known)
		}
	}
	general, overview := d.general(w), d.overview(w, equilibria, all, options.At != "")
	sections := []*Section{general, overview}
	left := slices.DeleteFunc(equilibria, func(e equilibrium) bool { return e.Shape == closedform.Special })
	total := len(left)
	if !w.Try(stageBudget, func(w *work.Meter) {
		for ; len(left) > 0; left = left[1:] {
			sections = append(sections, d.section(w, left[0]))
			options.Progress(2*total-len(left)+1, 2*total)
		}
	}) {
		overview.say("The model is too large to write them all out. Choose one of the others with --at:")
		for _, e := range left {
			overview.say(marked(e.name) + " = " + patternText(e.Signs))
		}
	}
	d.explainLets(general, sections)
	return sections, nil
}

// kinds solves the faces inside a pattern, and reports whether it got to all.
func (d *deriver) kinds(w *work.Meter, pattern []model.Sign, progress func(done, total int)) (kinds []*closedform.Kind, all bool) {
	var faces []*closedform.Face
	w.Try(partBudget, func(w *work.Meter) { faces, all = d.solver.Faces(w, pattern) })
	solved := w.Try(stageBudget, func(w *work.Meter) {
		for i, f := range faces {
			for _, c := range d.solver.Cases(w, f) {
				kinds = append(kinds, c.Kinds(w)...)
			}
			progress(i+1, 2*len(faces))
		}
	})
	return kinds, all && solved
}

// general returns the section on the equations and their Jacobian.
func (d *deriver) general(w *work.Meter) *Section {
	s := &Section{Title: "The model"}
	var equations []*syntax.Node
	for _, x := range d.model.States {
		equations = append(equations, syntax.Comparison(syntax.New(syntax.Prime, "", word(x.Name)), "=", x.Syntax))
	}
	s.say("The equations are", equations...)
	s.attempt(w, "The Jacobian", func(w *work.Meter) {
		t := d.solver.Tidier(w)
		entries := mapMatrix(d.model.Jacobian(), t.Simplify)
		if slices.ContainsFunc(slices.Concat(entries...), func(e *expr.Expr) bool { return tidy.Cost(e) > 10*longest }) {
			work.GiveUp()
		}
		s.say("Their Jacobian is", syntax.Comparison(word(d.names.unused("J")), "=", matrix(entries)))
		var offSeams []*syntax.Node
		for _, e := range d.seams() {
			offSeams = append(offSeams, balanced(t.Simplify(e), "!="))
		}
		s.caveat(offSeams)
		d.claim(s, "Jacobian", "", provided(syntax.Comparison(word("jacobian"), "=", matrix(entries)), offSeams))
	})
	return s
}

// explainLets spells out, under the equations, the user's lets that occur.
func (d *deriver) explainLets(general *Section, sections []*Section) {
	used := map[string]bool{}
	note := func(n *syntax.Node) { used[n.Text] = used[n.Text] || n.Kind == syntax.Name || n.Kind == syntax.Call }
	for _, s := range sections {
		for _, p := range s.Paragraphs {
			for _, display := range p.Displays {
				display.Formula.Walk(note)
			}
		}
	}
	lets := d.names.file.Lets
	shown := make([]bool, len(lets))
	for again := true; again; {
		again = false
		for i, l := range lets {
			if used[l.Name.Text] && !shown[i] {
				shown[i], again = true, true
				l.Body.Walk(note)
			}
		}
	}
	where := Paragraph{Text: "with the abbreviations"}
	for i, l := range lets {
		if !shown[i] {
			continue
		}
		head := word(l.Name.Text)
		for _, a := range l.Args {
			head = syntax.New(syntax.Call, l.Name.Text, append(head.Args, word(a.Text))...)
		}
		where.Displays = append(where.Displays, Display{Formula: syntax.Comparison(head, "=", l.Body)})
	}
	if len(where.Displays) > 0 {
		general.Paragraphs = slices.Insert(general.Paragraphs, 1, where)
	}
}

// say adds a paragraph.
func (s *Section) say(text string, formulas ...*syntax.Node) {
	s.Paragraphs = append(s.Paragraphs, Paragraph{Text: text})
	for _, f := range formulas {
		s.show(f, "")
	}
}

// caveat adds a paragraph on the hypotheses of the formulas above, if any.
func (s *Section) caveat(hypotheses []*syntax.Node) {
	if len(hypotheses) > 0 {
		s.say("provided that", join(syntax.And, hypotheses...))
	}
}

// show adds a formula to the last paragraph.
func (s *Section) show(formula *syntax.Node, remark string) {
	p := &s.Paragraphs[len(s.Paragraphs)-1]
	p.Displays = append(p.Displays, Display{formula, remark})
}

// attempt adds what write does, or else a sentence that the subject is too large.
func (s *Section) attempt(w *work.Meter, subject string, write func(*work.Meter)) bool {
	before := *s
	if w.Try(partBudget, write) {
		return true
	}
	*s = before
	s.say(subject + " is too large to derive. At given parameters, use analyze.")
	return false
}

// claim adds a claim, at the named equilibrium unless that is empty. One that
// needs a word which the user has declared, such as stable, cannot be written.
func (d *deriver) claim(s *Section, label, at string, formula *syntax.Node) {
	if d.names.shadows(formula) {
		return
	}
	head := "claim " + syntax.Quote(d.names.label(label))
	if at != "" {
		head += " at " + at
	}
	s.Statements = append(s.Statements, Statement{head + ":", formula})
}
