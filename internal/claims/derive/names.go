package derive

import (
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/symbolic/closedform"
)

// names hands out names and labels that the model's file does not have.
type names struct {
	file     *syntax.File
	declared map[string]bool // by the file
	taken    map[string]bool
	labels   map[string]bool
}

func newNames(m *model.Model) *names {
	file, _ := syntax.Parse(m.File) // it has been read without a mistake before
	n := &names{file, map[string]bool{}, map[string]bool{}, map[string]bool{}}
	for _, x := range m.States {
		n.declared[x.Name] = true
	}
	for _, p := range m.Params {
		n.declared[p.Name] = true
	}
	for _, l := range file.Lets {
		n.declared[l.Name.Text] = true
	}
	for _, e := range m.Equilibria {
		n.taken[e.Name] = true
	}
	for _, c := range m.Claims {
		n.labels[c.Label] = true
	}
	return n
}

func (n *names) isFree(name string) bool { return !n.declared[name] && !n.taken[name] }

// unused returns the name, with a number after it if it is in use.
func (n *names) unused(name string) string {
	candidate := syntax.Spell(name)
	for i := 2; !n.isFree(candidate); i++ {
		candidate = syntax.Spell(name + "_" + strconv.Itoa(i))
	}
	return candidate
}

// fresh returns an unused name, and reserves it.
func (n *names) fresh(name string) string {
	name = n.unused(name)
	n.taken[name] = true
	return name
}

func (n *names) label(text string) string {
	label := "derived " + text
	for i := 2; n.labels[label]; i++ {
		label = "derived " + text + " (" + strconv.Itoa(i) + ")"
	}
	n.labels[label] = true
	return label
}

var builtinTerms = []string{"jacobian", "eigenvalues", "reproduction"}

// shadows reports whether the file has declared a built-in word of a formula.
func (n *names) shadows(formula *syntax.Node) bool {
	return formula.Any(func(node *syntax.Node) bool {
		builtin := node.Kind == syntax.Property || node.Kind == syntax.Call || slices.Contains(builtinTerms, node.Text)
		return builtin && n.declared[node.Text] || node.Kind == syntax.Exists && n.declared["exists"]
	})
}

// An equilibrium is a kind with a name.
type equilibrium struct {
	*closedform.Kind
	name     string
	declared bool // by the model's file
}

// name gives each kind the file's name for exactly those equilibria, or else a
// new one. All says whether the kinds are all that the model has.
func (d *deriver) name(kinds []*closedform.Kind, all bool) []equilibrium {
	named := make([]equilibrium, len(kinds))
	number := 0
	for i, k := range kinds {
		named[i].Kind = k
		if k.Shape == closedform.Special {
			continue
		}
		if e := d.declaredAs(k, kinds, all); e != nil {
			named[i].name, named[i].declared = e.Name, true
			continue
		}
		for !d.names.isFree("E" + strconv.Itoa(number)) {
			number++
		}
		named[i].name = d.names.fresh("E" + strconv.Itoa(number))
	}
	if !slices.ContainsFunc(named, func(e equilibrium) bool { return e.name != "" && !e.declared }) {
		place := func(e equilibrium) int {
			return slices.IndexFunc(d.model.Equilibria, func(m *model.Equilibrium) bool { return m.Name == e.name })
		}
		slices.SortStableFunc(named, func(a, b equilibrium) int { return place(a) - place(b) })
	}
	return named
}

func (d *deriver) declaredAs(k *closedform.Kind, kinds []*closedform.Kind, all bool) *model.Equilibrium {
	for _, e := range d.model.Equilibria {
		rival := func(other *closedform.Kind) bool { return other != k && model.Overlap(e.Signs, other.Signs) }
		if e.Where == nil && len(k.Branch) == 0 && k.IsWhole() && (slices.Equal(e.Signs, k.Signs) ||
			all && covers(e.Signs, k.Signs) && !slices.ContainsFunc(kinds, rival)) {
			return e
		}
	}
	return nil
}

// covers reports whether every state with these signs fits the pattern.
func covers(pattern, signs []model.Sign) bool {
	return slices.EqualFunc(pattern, signs, func(p, s model.Sign) bool { return p == s || p == model.Any })
}

func (d *deriver) knownNames(equilibria []equilibrium) string {
	var known []string
	for _, e := range d.model.Equilibria {
		known = append(known, e.Name)
	}
	for _, e := range equilibria {
		if e.name != "" && !e.declared {
			known = append(known, e.name)
		}
	}
	if len(known) == 0 {
		return "the model has none"
	}
	return "the model has " + strings.Join(known, ", ")
}

// patternText prints signs as an equilibrium statement has them.
func patternText(signs []model.Sign) string {
	return "(" + strings.Join(strings.Split(string(signs), ""), ", ") + ")"
}
