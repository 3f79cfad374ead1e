package sbml

import (
	"cmp"
	"slices"
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

// headings open the lets of each role.
var headings = map[role]string{
	startRole:         "Values at t = 0",
	variableRole:      "Rules and derived constants",
	stoichiometryRole: "Stoichiometries",
	reactionRole:      "Reactions, in amount per time",
	measureRole:       "Species as amounts and as concentrations",
}

// emit sorts the quantities into the draft.
func (r *reader) emit() {
	m := r.draft
	m.Name, m.Source = r.model.attribute("id"), citations(r.model)
	if title := r.model.attribute("name"); title != m.Name {
		m.Title = title
	}
	var lets, undefined []*quantity
	for _, q := range r.quantities {
		variable := draft.Variable{Name: q.node.Text, Description: q.description, Value: q.start, Rate: q.rate, Span: q.origin().span}
		switch {
		case q.undefined != "":
			undefined = append(undefined, q)
		case q.rate != nil:
			m.States = append(m.States, variable)
		case q.body == nil && q.start == nil: // a measure of an undefined species
		case q.body == nil && q.role != stoichiometryRole && r.isNumeric(q.start):
			m.Params = append(m.Params, variable)
		default:
			lets = append(lets, q)
		}
	}
	r.emitLets(lets)
	r.leaveOut(undefined)
	if len(m.States)+len(m.Params)+len(m.Lets) == 0 {
		r.fail(r.model, source.NoModel, "", "the model has no species, parameters or compartments with a value")
	}
	if len(m.States) == 0 {
		m.States = []draft.Variable{{
			Name: r.names.Take("clock"), Value: zero, Rate: one, Span: r.model.span,
			Above: []string{"The model has no differential equation, and a file needs one."},
		}}
	}
}

func (r *reader) emitLets(lets []*quantity) {
	m := r.draft
	for _, f := range r.kept {
		let := draft.Let{Name: f.id, Args: f.args, Body: f.body, Span: f.element.span}
		if name := f.element.attribute("name"); name != f.id {
			let.Comment = oneLine(name)
		}
		m.Lets = append(m.Lets, let)
	}
	slices.SortStableFunc(lets, func(a, b *quantity) int { return cmp.Compare(a.role, b.role) })
	for i, q := range lets {
		let := draft.Let{Name: q.node.Text, Body: cmp.Or(q.body, q.start), Comment: oneLine(q.description), Span: q.origin().span}
		if i == 0 || lets[i-1].role != q.role {
			let.Above = []string{headings[q.role]}
		}
		m.Lets = append(m.Lets, let)
	}
}

// leaveOut reports the quantities that have no value, and that nothing uses.
// With no differential equation the values are the result, so none may be lost.
func (r *reader) leaveOut(undefined []*quantity) {
	inhabited := map[*quantity]bool{} // these have had their warning
	for _, s := range r.species {
		inhabited[s.compartment] = true
	}
	for _, q := range undefined {
		switch {
		case q.element.tag() == "compartment" && r.isPoint(q), q.role == stoichiometryRole && r.ids[q.id] != q:
		case len(r.draft.States) == 0 && strings.Contains(q.undefined, "finite"):
			r.refuseUndefined(q)
		case !inhabited[q]:
			r.draft.Warnf(q.element.span, "%s %s and no use, so it is left out", titled(q.element), q.undefined)
		}
	}
}

// origin returns where the mathematics of q stands.
func (q *quantity) origin() *element { return cmp.Or(q.rule, q.assignment, q.element) }

// isNumeric reports whether n, of a size that reads well, mentions no quantity, and so can be a parameter's default.
func (r *reader) isNumeric(n *syntax.Node) bool {
	const largest = 200
	open := []*syntax.Node{n}
	for i := 0; i < len(open); i++ {
		if len(open)+len(open[i].Args) > largest || open[i].Kind == syntax.Name && open[i].Text != "pi" && open[i].Text != "e" || r.byNode[open[i]] != nil {
			return false
		}
		open = append(open, open[i].Args...)
	}
	return true
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// citations returns the addresses of the publications that the model's annotation says describe it.
func citations(model *element) string {
	var addresses []string
	model.child("annotation").walk(func(e *element) {
		if e.tag() != "isDescribedBy" {
			return
		}
		for _, bag := range e.children {
			for _, item := range bag.children {
				for _, a := range item.Attr {
					if a.Name.Local == "resource" {
						addresses = append(addresses, a.Value)
					}
				}
			}
		}
	})
	return strings.Join(slices.Compact(addresses), "; ")
}
