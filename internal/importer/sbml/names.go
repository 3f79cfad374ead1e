package sbml

import (
	"maps"
	"slices"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/syntax"
)

// chooseNames names everything. The built-in names that are needed come first,
// then the author's ids, and last what we add.
func (r *reader) chooseNames() {
	r.names.Reserve(slices.Collect(maps.Keys(r.builtins))...)
	if q := r.ids["t"]; q != nil && q.body == r.time { // the author's t is the time already
		q.node.Text = "t"
		r.quantities = slices.DeleteFunc(r.quantities, func(other *quantity) bool { return other == q })
	}
	// Output spells k_1 as k1, so an id k1 has the better right to that name.
	for _, spelled := range []bool{true, false} {
		for _, q := range r.quantities {
			if r.ids[q.id] == q && q.undefined == "" && (syntax.Spell(q.id) == q.id) == spelled && r.names.Free(q.id) {
				r.name(q)
			}
		}
	}
	r.names.Reserve("t")
	for _, q := range r.quantities {
		if q.node.Text == "" && (r.ids[q.id] == q || q.role == measureRole) {
			if r.name(q); q.node.Text != q.id && q.undefined == "" {
				r.draft.Warnf(q.element.span, "%.80s is called %s here, because the language cannot use that name for it", q.id, q.node.Text)
			}
		}
	}
	r.nameLocals()
	for _, q := range r.quantities {
		if q.node.Text == "" {
			r.name(q)
		}
	}
	r.nameFunctions()
}

func (r *reader) name(q *quantity) { q.node.Text = r.names.Take(q.id) }

// nameLocals lets a local parameter keep an id that nothing else has. Otherwise k of the reaction R is R_k.
func (r *reader) nameLocals() {
	uses := map[string]int{}
	for _, j := range r.reactions {
		for _, q := range j.locals {
			uses[syntax.Spell(q.id)]++
		}
	}
	for _, j := range r.reactions {
		for _, q := range j.locals {
			if uses[syntax.Spell(q.id)] > 1 || !r.names.Free(q.id) {
				q.id = j.id + "_" + q.id
			}
		}
	}
}

func (r *reader) nameFunctions() {
	builtins := append(slices.Collect(maps.Keys(syntax.Functions)), slices.Collect(maps.Keys(r.builtins))...)
	r.names.Reserve(builtins...)
	taken := map[string]bool{}
	for _, name := range builtins {
		taken[name] = true
	}
	for _, f := range r.kept {
		f.id = r.names.Take(f.id)
		taken[syntax.Spell(f.id)] = true
		for _, call := range f.calls {
			call.Text = f.id
		}
	}
	// An argument may hide a variable, but nothing that the body could call.
	for _, f := range r.kept {
		var names draft.Names
		for i, id := range f.args {
			name := names.Take(id)
			for taken[syntax.Spell(name)] {
				name = names.Take(id)
			}
			f.args[i], f.argNodes[i].Text = name, name
		}
	}
}
