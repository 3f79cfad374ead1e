package mend

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
)

func loadModel(t testing.TB, name string) *model.Model {
	t.Helper()
	m, err := load.Model(name)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func verdict(t testing.TB, c *decide.Context, f *model.Formula) decide.Verdict {
	t.Helper()
	d, err := c.Decide(t.Context(), f, nil, decide.Quick)
	if err != nil {
		t.Fatal(err)
	}
	return d.Verdict
}

// mended searches, and checks that what it finds is true when read afresh from its text.
func mended(t testing.TB, m *model.Model, c *decide.Context, claim *model.Claim, part string) (Edit, bool) {
	t.Helper()
	edit, ok := Search(t.Context(), m, c, claim, part)
	if !ok {
		return edit, false
	}
	formula := edit.Mended
	if reread, err := syntax.ParseFormula(syntax.Format(formula)); err == nil && len(newGlossary(m).letsOf(formula)) == 0 {
		formula = reread
	}
	f, err := m.Reread(formula, edit.Lets)
	if err != nil {
		t.Fatalf("%s: %v", edit.Description, err)
	}
	if i := slices.IndexFunc(f.Args, func(a *model.Formula) bool { return a.Part == part }); part != "" && i >= 0 {
		f = f.Args[i]
	}
	if v := verdict(t, c, f); v != decide.Proved {
		t.Errorf("after %s the claim is %v", edit.Description, v)
	}
	return edit, true
}

// findings are the wrong formulas of the papers, with the edits found by hand.
var findings = []struct{ model, label, part, want string }{
	{"competition", "(15)", "", "`psi/vartheta` has the wrong sign in `psi*(1 + psi/vartheta)`"},
	{"competition", "(20)", "", "x3: `p` should be `q` in `-rho1*delta2*p/(1 + phi2*s)^2`; `q` should be `p` in `-delta1*rho2*q/(1 + phi1*s)^2`"},
	{"competition", "w2", "", "w2: `(A33*A44 - A43*A34) + A23*A32 + A24*A42 + A11*(A44 + A33)` lacks the terms `A12*A21 + A13*A31 + A14*A41`"},
	{"competition", "w4", "", ""},
	{"fear", "bound on x1'", "", "`r*x1*(1 - x1/k)` lacks a divisor `1 + gamma1*y`"},
	{"fear", "second bound on W'", "", "the divisor `1 + gamma1*y` does not belong in `r*x1*(1 - x1/k)/(1 + gamma1*y)`"},
	{"fear", "bound on W' + sigma W", "", ""},
	{"fear", "Jacobian A", "", "A: `alpha1*x1*y*a/((1 + a*x1)*(1 + b*y)^2)` should be `alpha1*x1*y*a/((1 + a*x1)^2*(1 + b*y))`"},
	{"fear", "J(E2)", "2,3", "`r*alpha2*(beta*k - mu)/(c*r*(beta*k - mu) + beta^2*k)` has the wrong sign"},
	{"harvest", "E4 xS", "", "`m2` should be `m1` in `K*b2*m2*alpha`; `K*m2*b1` lacks a factor `beta`"},
	{"harvest", "(3)", "2,3", "`xS` should be `xI` in `-m2*xS`"},
	{"harvest", "E1 spiral", "", "`spiral` should be `node`"},
	{"harvest", "(6)", "2,2", "eta1: `K*alpha*b1` lacks a factor `m1`"},
	{"harvest", "eta1", "1", "eta1: `K*alpha*b1` lacks a factor `m1`"},
	{"harvest", "E2 stable", "", "eta1: `K*alpha*b1` lacks a factor `m1`"},
	{"harvest", "D1 >= 0", "", ""},
	{"harvest", "(7)", "3,3", "xi2: `K*beta^2*r*b2` should be `K*beta^2*h`"},
	{"harvest", "xi2", "", "xi2: `K*beta^2*r*b2` should be `K*beta^2*h`"},
	{"harvest", "E3 stable", "", "xi2: `K*beta^2*r*b2` should be `K*beta^2*h`"},
	{"harvest", "D2", "", "D2: the brackets are misplaced: `K*beta + r*(K*beta - alpha)` should be `(K*beta + r)*(K*beta - alpha)`"},
	{"harvest", "D2 >= 0", "", ""},
	{"refuge", "(6)", "", "`a` should be `d` in `(c/a)*((alpha*K*r/(2*a))*bracket(x) - B*x)`"},
	{"refuge", "Jacobian", "2,2", "G: the factor `y` does not belong in `-theta*x^2*y`"},
	{"refuge", "(13)", "3,2", "G: the factor `y` does not belong in `-theta*x^2*y`"},
	{"refuge", "(14)", "", "G: the factor `y` does not belong in `-theta*x^2*y`"},
	{"refuge", "E2 stable", "", ""},
}

func labelled(m *model.Model, label string) *model.Claim {
	return m.Claims[slices.IndexFunc(m.Claims, func(c *model.Claim) bool { return c.Label == label })]
}

func TestPapers(t *testing.T) {
	keys := map[string]string{}
	for _, f := range findings {
		m := loadModel(t, f.model)
		claim := labelled(m, f.label)
		edit, _ := mended(t, m, decide.New(m).Context(claim.In, claim.At), claim, f.part)
		if edit.Description != f.want {
			t.Errorf("%s %s:\n got %s\nwant %s", f.model, f.label, edit.Description, f.want)
		}
		if key, seen := keys[edit.Description]; seen && key != edit.Key {
			t.Errorf("one edit has the keys %q and %q", key, edit.Key)
		}
		keys[edit.Description] = edit.Key
	}
}

func BenchmarkPapers(b *testing.B) {
	for _, f := range findings {
		m := loadModel(b, f.model)
		claim := labelled(m, f.label)
		c := decide.New(m).Context(claim.In, claim.At)
		c.Samples(b.Context())
		b.Run(f.model+" "+f.label, func(b *testing.B) {
			for b.Loop() {
				Search(b.Context(), m, c, claim, f.part)
			}
		})
	}
}

const epidemic = `
param Lambda, beta, mu, gamma
S' = Lambda - beta S I - mu S
I' = beta S I - (gamma + mu) I
infected I
equilibrium E0 = (+, 0)
equilibrium E1 = (+, +)
let loss(u) = u - mu
`

func epidemicClaim(t *testing.T, text string) (*model.Model, *decide.Context) {
	t.Helper()
	m, err := model.Parse("epidemic.eco", []byte(epidemic+`claim "c"`+text), nil)
	if err != nil {
		t.Fatal(err)
	}
	return m, decide.New(m).Context(m.Claims[0].In, m.Claims[0].At)
}

func TestDescriptions(t *testing.T) {
	for _, test := range []struct{ claim, part, want string }{
		{" at E0: S = mu/Lambda", "", "`mu/Lambda` is upside down: it should be `Lambda/mu`"},
		{" at E1: S = gamma + mu/beta", "", "the brackets are misplaced: `gamma + mu/beta` should be `(gamma + mu)/beta`"},
		{" at E1: S = loss(gamma)/beta", "", "loss: `-mu` has the wrong sign in `u - mu`"},
		{" at E1: I = Lambda/(gamma + mu)", "", "`Lambda/(gamma + mu)` lacks a term `-mu/beta`"},
		{" at E1: 12 S = 21 (gamma + mu)/beta", "", "`21` should be `12` in `21*(gamma + mu)/beta`"},
		{" at E1: beta S = gamma", "", "`gamma` lacks a term `mu`"},
		{": 2 jacobian[1, 2] = -beta S", "", "`beta*S` lacks a factor `2`"},
		{" at E0: reproduction = beta Lambda/(gamma + mu)", "", "`beta*Lambda/(gamma + mu)` lacks a divisor `mu`"},
		{" at E0: eigenvalues = {mu, beta Lambda/mu - gamma + mu}", "1", "`mu` has the wrong sign"},
		{": jacobian = [[-beta I - mu, 0], [beta I, 0]]", "1,2", "`0` should be `-beta*S`"},
		{" at E0: stable iff beta Lambda <= mu (gamma + mu)", "", "`<=` should be `<` in `beta*Lambda <= mu*(gamma + mu)`"},
		{" at E0: stable if reproduction > 1", "", "`>` should be `<` in `reproduction > 1`"},
		{" at E0: stable iff reproduction < 2", "", "`2` should be `1`"},
		{": exists(E1) iff beta Lambda > gamma + mu", "", "`gamma + mu` lacks a factor `mu`"},
		{": I' > 0 iff I > 0 or beta S > gamma + mu", "", "`or` should be `and` in `I > 0 or beta*S > gamma + mu`"},
		{" at E1: S = piecewise((gamma - mu)/beta, I > 0 and not S < 0, 0)", "", "`-mu` has the wrong sign in `(gamma - mu)/beta`"},
		{": mod(S, mu) = S + mu floor(S/mu)", "", "`mu*floor(S/mu)` has the wrong sign in `S + mu*floor(S/mu)`"},
		// Neither S = S nor a hypothesis that never holds is a mend.
		{": S = I", "", ""},
		{" at E1: unstable if beta > mu", "", "`unstable` should be `stable`"},
	} {
		m, c := epidemicClaim(t, test.claim)
		if edit, _ := Search(t.Context(), m, c, m.Claims[0], test.part); edit.Description != test.want {
			t.Errorf("%s:\n got %s\nwant %s", test.claim, edit.Description, test.want)
		}
	}
}

func TestEndedContext(t *testing.T) {
	m, c := epidemicClaim(t, " at E0: S = mu/Lambda")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if edit, ok := Search(ctx, m, c, m.Claims[0], ""); ok {
		t.Errorf("got %s after the context ended", edit.Description)
	}
}

// A plant puts a slip in a node, or returns nil if it does not apply. It may use the given name.
type plant func(n, name *syntax.Node) *syntax.Node

func inKind(kind syntax.Kind, p plant) plant {
	return func(n, name *syntax.Node) *syntax.Node {
		if n.Kind != kind {
			return nil
		}
		return p(n, name)
	}
}

func withLast(n, last *syntax.Node) *syntax.Node {
	return n.With(append(slices.Clone(n.Args[:len(n.Args)-1]), last)...)
}

var plants = []struct {
	name string
	plant
}{
	{"sign of a term", inKind(syntax.Sum, func(n, _ *syntax.Node) *syntax.Node { return withLast(n, syntax.Neg(n.Args[len(n.Args)-1])) })},
	{"lost minus", inKind(syntax.Negate, func(n, _ *syntax.Node) *syntax.Node { return n.Args[0] })},
	{"symbol", inKind(syntax.Name, func(_, name *syntax.Node) *syntax.Node { return name })},
	{"number", inKind(syntax.Number, func(_, _ *syntax.Node) *syntax.Node { return syntax.Integer(7) })},
	{"lost exponent", inKind(syntax.Power, func(n, _ *syntax.Node) *syntax.Node { return n.Args[0] })},
	{"stray exponent", inKind(syntax.Name, func(n, _ *syntax.Node) *syntax.Node { return raised(n, syntax.Integer(2)) })},
	{"stray factor", inKind(syntax.Product, func(n, name *syntax.Node) *syntax.Node { return product(name, n) })},
	{"stray divisor", inKind(syntax.Product, func(n, name *syntax.Node) *syntax.Node { return product(n, over(name)) })},
	{"lost factor", inKind(syntax.Product, func(n, _ *syntax.Node) *syntax.Node {
		if last := len(n.Args) - 1; isShort(product(n.Args[last])) { // to lose a whole line is no slip
			return product(n.Args[:last]...)
		}
		return nil
	})},
	{"stray term", inKind(syntax.Sum, func(n, name *syntax.Node) *syntax.Node { return sum(n, name) })},
	{"lost term", inKind(syntax.Sum, func(n, _ *syntax.Node) *syntax.Node { return sum(n.Args[:len(n.Args)-1]...) })},
	{"inverted", inKind(syntax.Product, func(n, _ *syntax.Node) *syntax.Node {
		if last := len(n.Args) - 1; n.Args[last].Kind == syntax.Over {
			return product(n.Args[last].Args[0], over(product(n.Args[:last]...)))
		}
		return nil
	})},
	{"lost brackets", inKind(syntax.Product, func(n, _ *syntax.Node) *syntax.Node {
		if last := n.Args[len(n.Args)-1]; last.Kind == syntax.Sum && last.Args[0].Kind != syntax.Negate {
			return sum(append([]*syntax.Node{withLast(n, last.Args[0])}, last.Args[1:]...)...)
		}
		return nil
	})},
	{"relation", inKind(syntax.Compare, func(n, _ *syntax.Node) *syntax.Node {
		if reversed := map[string]string{"<": ">", ">": "<"}[n.Text]; reversed != "" {
			return syntax.New(n.Kind, reversed, n.Args...)
		}
		return nil
	})},
}

func TestPlantedSlips(t *testing.T) {
	type place struct {
		*search
		at *site
	}
	var places []place
	for _, name := range load.Names() {
		m := loadModel(t, name)
		judge := decide.New(m)
		for _, claim := range m.Claims {
			if claim.In != nil {
				continue
			}
			c := judge.Context(nil, claim.At)
			if s := newSearch(t.Context(), newGlossary(m), c, claim, ""); s != nil && verdict(t, c, claim.Formula) == decide.Proved {
				for _, at := range s.sites() {
					if at.let == "" && (isEquation(claim.Formula) || at.node.IsFormula()) {
						places = append(places, place{s, at})
					}
				}
			}
		}
	}
	const each = 6
	random := rand.New(rand.NewPCG(4, 4))
	for _, kind := range plants {
		planted := 0
		for _, i := range random.Perm(len(places)) {
			p := places[i]
			name := syntax.New(syntax.Name, p.model.Params[random.IntN(len(p.model.Params))].Name)
			wrong := kind.plant(p.at.node, name)
			if wrong == nil || planted == each {
				continue
			}
			// Write the slip into the file, as an author would have.
			claim := p.claim
			text, err := load.Text(p.model.Name)
			if err != nil {
				t.Fatal(err)
			}
			formula := syntax.Format(rewrite(p.goal, []*change{{site: p.at, with: wrong}}))
			at := ""
			if claim.At != nil {
				at = "at " + claim.At.Name
			}
			m, err := load.Parse("planted.eco", fmt.Appendf(slices.Clone(text), "\nclaim \"planted\" %s: %s\n", at, formula))
			if err != nil {
				t.Fatal(err)
			}
			claim = labelled(m, "planted")
			c := decide.New(m).Context(nil, claim.At)
			if verdict(t, c, claim.Formula) != decide.Refuted {
				continue
			}
			planted++
			if _, ok := mended(t, m, c, claim, ""); !ok {
				t.Errorf("%s: no edit for %s in place of %s in %s %s", kind.name, syntax.Format(wrong), syntax.Format(p.at.node), p.model.Name, p.claim.Label)
			}
		}
		if planted < each {
			t.Errorf("%s: only %d slips were planted", kind.name, planted)
		}
	}
}
