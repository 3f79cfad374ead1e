package latex

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/syntax"
)

// A right formula must never be refuted because we misread it. So each claim is
// first tried in floating point. One that holds is safe however unsure its
// reading was. One that fails stays a claim only if nothing in its place, its
// symbols or a likelier reading excuses it; otherwise it is put in doubt.

// Limits on the search for claims.
const (
	maxClaims        = 200
	maxClaimedStates = 30
	maxHelpers       = 5000
)

// A claimer finds what a manuscript prints about a translated system.
type claimer struct {
	*translation
	machine    *machine
	equilibria []*equilibrium
	patterns   map[string][]point // by signs: the roots that were found
	helpers    map[helperKey]*helper
	found      []foundClaim
	scope      map[int]bool         // the statements that concern the system
	spent      map[*definition]bool // the formulas that are coordinates of some equilibrium
	order      []int                // the states in the order of the paper's tuples
	needs      []map[string]bool    // by state: the names on which its rate depends
	tried      int
}

type foundClaim struct {
	draft.Claim
	from          *statement
	subject, text string
}

func (t *translation) addClaims() {
	c := &claimer{translation: t, machine: newMachine(t.out), patterns: map[string][]point{}, helpers: map[helperKey]*helper{},
		spent: map[*definition]bool{}}
	t.out.Populations = c.machine.holdsPopulations()
	if t.forced {
		return // it has no equilibria
	}
	if len(t.states) > maxClaimedStates {
		t.out.Warnf(t.system.first().span, "no claims are sought for a system of more than %d states", maxClaimedStates)
		return
	}
	for _, s := range t.out.States {
		c.needs = append(c.needs, c.reach(s.Rate))
	}
	modelLets := len(t.out.Lets)
	about := c.findScope()
	c.findOrder(about)
	c.findEquilibria(about)
	for _, s := range about {
		c.jacobian(s)
		c.reproduction(s)
	}
	c.finish(modelLets)
}

// admit counts one more candidate, and reports whether it is within the limit.
func (c *claimer) admit(s *statement) bool {
	if c.tried++; c.tried == maxClaims+1 {
		c.out.Warnf(s.span, "only the first %d candidates for claims are read", maxClaims)
	}
	return c.tried <= maxClaims
}

// claim adds a claim on a subject such as "Jacobian", unless the same has been made.
func (c *claimer) claim(s *statement, subject, at string, formula *syntax.Node, doubt string) {
	text := syntax.Abridge(formula, 1<<16)
	if !slices.ContainsFunc(c.found, func(f foundClaim) bool { return f.At == at && f.text == text && (f.Doubt == "" || doubt != "") }) {
		label := cmp.Or(strings.Join(strings.Fields(s.label), " "), fmt.Sprintf("line %d", c.line(s.span)))
		c.found = append(c.found, foundClaim{draft.Claim{Label: label, At: at, Formula: formula, Doubt: doubt, Span: s.span}, s, subject, text})
	}
}

// skip warns of a formula that would be a claim if it could be read.
func (c *claimer) skip(what string, f *fault) {
	c.out.Warnf(f.Span, "%s is left out: %s", what, f.Message)
}

// finish labels the claims in the order of the text, and keeps only the lets and equilibria that they need.
func (c *claimer) finish(modelLets int) {
	slices.SortStableFunc(c.found, func(a, b foundClaim) int { return a.from.index - b.from.index })
	places, labels, needed := map[string]int{}, map[string]int{}, map[string]bool{}
	for _, f := range c.found {
		places[f.Label]++
	}
	for _, f := range c.found {
		if places[f.Label] > 1 {
			f.Label += ", " + f.subject
		}
		if labels[f.Label]++; labels[f.Label] > 1 {
			f.Label += fmt.Sprintf(" (%d)", labels[f.Label])
		}
		c.out.Claims = append(c.out.Claims, f.Claim)
		needed[f.At] = true
		mention(f.Formula, needed)
	}
	for _, e := range c.equilibria {
		if e.printed || needed[e.Name] {
			c.out.Equilibria = append(c.out.Equilibria, e.Equilibrium)
			mention(e.Where, needed)
		}
	}
	c.nameHelpers(modelLets, needed)
}

// nameHelpers keeps the helpers that are needed, each once, under the author's names.
func (c *claimer) nameHelpers(modelLets int, needed map[string]bool) {
	helpers := slices.Clone(c.out.Lets[modelLets:])
	for _, l := range slices.Backward(helpers) {
		if needed[l.Name] {
			mention(l.Body, needed)
		}
	}
	names, byText := map[string]string{}, map[string]string{}
	named := func(n *syntax.Node) *syntax.Node {
		return rename(n, func(n *syntax.Node, _ []*syntax.Node) *syntax.Node {
			return syntax.New(n.Kind, cmp.Or(names[n.Text], n.Text), n.Args...)
		})
	}
	c.out.Lets = c.out.Lets[:modelLets]
	for _, l := range filter(helpers, func(l draft.Let) bool { return needed[l.Name] }) {
		name, _, _ := strings.Cut(l.Name, " ")
		body := named(l.Body)
		text := name + " " + syntax.Format(body)
		if byText[text] == "" {
			byText[text] = c.pool.Take(name)
			c.out.Lets = append(c.out.Lets, draft.Let{Name: byText[text], Body: body, Span: l.Span})
		}
		names[l.Name] = byText[text]
	}
	for i := range c.out.Claims {
		c.out.Claims[i].Formula = named(c.out.Claims[i].Formula)
	}
	for i, e := range c.out.Equilibria {
		if e.Where != nil {
			c.out.Equilibria[i].Where = named(e.Where)
		}
	}
}

// mention adds the names in n to a set.
func mention(n *syntax.Node, names map[string]bool) {
	if n == nil {
		return
	}
	if n.Kind == syntax.Name || n.Kind == syntax.Call {
		names[n.Text] = true
	}
	for _, arg := range n.Args {
		mention(arg, names)
	}
}

// reach returns the names in n and in the lets that it uses.
func (c *claimer) reach(n *syntax.Node) map[string]bool {
	names := map[string]bool{}
	mention(n, names)
	for _, l := range slices.Backward(c.out.Lets) {
		if names[l.Name] {
			mention(l.Body, names)
		}
	}
	return names
}

// prose returns the words of a statement's sentence.
func (c *claimer) prose(s *statement) string { return c.sentences[s.sentence] }

// context returns the words of a statement's sentence and of the one before.
func (c *claimer) context(s *statement) string {
	return c.sentences[max(s.sentence-1, 0)] + c.prose(s)
}
