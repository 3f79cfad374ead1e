package html

// This file presents the model itself: its equations, and at each scenario its
// equilibria and figures.

import (
	"context"
	"html/template"
	"strconv"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	doc "example.com/ecogen/internal/render/document"
	"example.com/ecogen/internal/render/gallery"
	"example.com/ecogen/internal/render/wording"
	"example.com/ecogen/internal/symbolic/equilibria"
)

const (
	// figureBytes is shared out among the models of a page, which must fit in an e-mail.
	figureBytes = 8 << 20
	// mostEquilibria are listed for a scenario.
	mostEquilibria = 32
)

// A writer gathers the page's content for one model.
type writer struct{ *wording.Writer }

func (w *writer) prose(sentence string) template.HTML { return text(w.Prose(sentence)) }

// A definition is what a file says of its model.
type definition struct {
	Equations, Lets, Assumptions []template.HTML
	States, Params               []variable
	Equilibria                   []variable
}

type variable struct {
	Symbol      template.HTML
	Description string
}

func (w *writer) definition() (d definition) {
	for _, s := range w.Model.States {
		d.Equations = append(d.Equations, display(doc.Equation(syntax.New(syntax.Prime, "", symbol(s.Name)), s.Syntax), nil))
		d.States = append(d.States, declared(s.Variable))
	}
	for _, p := range w.Model.Params {
		d.Params = append(d.Params, declared(p.Variable))
	}
	for _, let := range w.Written.Lets {
		d.Lets = append(d.Lets, display(doc.Equation(wording.Defined(&let), let.Body), nil))
	}
	for _, a := range w.Written.Assumptions {
		d.Assumptions = append(d.Assumptions, display(a, nil))
	}
	for _, e := range w.Model.Equilibria {
		pattern := text(doc.Pattern{Name: e.Name, Signs: wording.SignPattern(e.Signs)})
		if e.Where != nil {
			pattern += " where " + inline(e.Where.Syntax)
		}
		d.Equilibria = append(d.Equilibria, variable{Symbol: pattern})
	}
	return d
}

func declared(v model.Variable) variable {
	if v.Domain == model.Real {
		return variable{name(v.Name) + " real", v.Description}
	}
	relation := map[model.Domain]string{model.Positive: ">", model.NonNegative: ">="}[v.Domain]
	return variable{inline(syntax.Comparison(symbol(v.Name), relation, syntax.Integer(0))), v.Description}
}

// A scene is a model at the values of one scenario.
type scene struct {
	Heading    string
	Values     template.HTML
	Equilibria []equilibrium
	Remarks    []template.HTML
	Figures    []plate
}

type equilibrium struct {
	Name, State, Eigenvalues template.HTML
	Verdict, Detail          string
}

type plate struct {
	Caption template.HTML
	SVG     template.HTML
}

// scenes computes the scenarios, with figures of at most room bytes in all.
func (w *writer) scenes(ctx context.Context, room int) (scenes []scene) {
	m := w.Model
	// Draw fails only where ctx ends, or where no scenario can be chosen, which is said below.
	plates, _ := gallery.Draw(ctx, m)
	for _, scenario := range gallery.Scenarios(m) {
		s := scene{Heading: "Scenario " + scenario}
		if scenario == "" {
			s.Heading = "At the declared values"
		}
		setting, err := m.Choose(scenario, nil)
		if err != nil {
			s.remark("Not every parameter has a value, so nothing is computed here.")
			scenes = append(scenes, s)
			continue
		}
		var values doc.Items
		for i, x := range setting.Floats() {
			values = append(values, w.Assignment(m.Params[i].Name, wording.Significant(x, 15)))
		}
		s.Values = text(values)
		w.analyze(ctx, &s, setting)
		for _, p := range plates {
			if p.Scenario != scenario {
				continue
			}
			for _, problem := range p.Problems {
				s.remark(w.prose(p.Caption) + " Not all of it could be computed: " + w.prose(problem.Error()))
			}
			if p.Figure == nil {
				continue
			}
			svg := p.Figure.SVG()
			room -= len(svg)
			if room < 0 {
				s.remark(w.prose(p.Caption) + " It is left out to keep this page small; <code>ecogen figures</code> draws it.")
				continue
			}
			s.Figures = append(s.Figures, plate{w.prose(p.Caption), template.HTML(svg)}) //nolint:gosec // figure escapes its text
		}
		scenes = append(scenes, s)
	}
	return scenes
}

func (s *scene) remark(text template.HTML) { s.Remarks = append(s.Remarks, text) }

// analyze lists the equilibria of a scene, and says how sure that list is.
func (w *writer) analyze(ctx context.Context, s *scene, setting *model.Setting) {
	r, err := equilibria.Analyze(ctx, w.Model, setting, equilibria.Options{})
	if err != nil {
		s.remark("No equilibria are listed: " + w.prose(err.Error()) + ".")
		return
	}
	listed := r.Equilibria[:min(len(r.Equilibria), mostEquilibria)]
	digits := wording.DistinguishingDigits(listed, 6)
	for _, e := range listed {
		s.Equilibria = append(s.Equilibria, w.equilibrium(e, digits))
	}
	for _, f := range r.Families {
		row := w.equilibrium(f.Example, digits)
		family := "a family of dimension " + escape(strconv.Itoa(f.Dimension))
		if len(f.Constraints) > 0 {
			family += " with " + text(w.Values(f.Equations()))
		}
		row.Name, row.State, row.Detail = names(f.Sample), family+"<br>for example "+row.State, row.Detail+" at the example"
		s.Equilibria = append(s.Equilibria, row)
	}
	switch more := len(r.Equilibria) - len(listed); {
	case more > 0:
		s.remark("There are " + escape(strconv.Itoa(more)) + " more equilibria, which <code>ecogen analyze</code> lists.")
	case r.Complete && len(s.Equilibria) == 0:
		s.remark("There is no admissible equilibrium.")
	case r.Complete:
		s.remark("The list is complete.")
	}
	if !r.Complete {
		s.remark("The search for equilibria may have missed some; <code>ecogen analyze</code> says where.")
	}
	for _, law := range r.Laws {
		if law.Level != nil {
			s.remark(text(w.Value(law.Sum.String())) + " is conserved: equilibria and stability are meant at its level at the start.")
		}
	}
	for _, remark := range r.Remarks {
		s.remark("Note: " + w.prose(remark))
	}
}

func (w *writer) equilibrium(e *equilibria.Equilibrium, digits int) equilibrium {
	var coordinates doc.Items
	for i, x := range e.State {
		coordinates = append(coordinates, w.Assignment(w.Model.States[i].Name, wording.Significant(x, digits)))
	}
	state := text(coordinates)
	if e.Reproduction != nil {
		state += "<br>reproduction number " + text(w.Value(wording.Significant(*e.Reproduction, digits)))
	}
	return equilibrium{
		Name: names(e), State: state, Eigenvalues: text(w.Values(wording.EigenvalueTexts(e.Stability.Eigenvalues))),
		Verdict: string(e.Stability.Verdict), Detail: wording.VerdictDetail(e.Stability),
	}
}

func names(e *equilibria.Equilibrium) template.HTML {
	var list doc.Items
	for _, n := range e.Names {
		list = append(list, doc.Name(n))
	}
	return text(list)
}
