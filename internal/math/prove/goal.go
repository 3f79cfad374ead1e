package prove

import (
	"maps"
	"slices"

	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
)

// A goal is a conjunction. Once it is normalised, each part that restricts
// the sign of one irreducible polynomial is in vars or facts, and no open
// formula can be simplified by what those say.
type goal struct {
	vars   map[poly.Var]logic.Signs
	facts  []fact
	open   []*logic.Formula
	trail  *substitution // how we came here, the latest step first
	slacks int           // how many slack variables are in use
	// searched says that an ancestor had a thorough search among numbers.
	searched bool
}

// A fact restricts the sign of an irreducible polynomial of several terms.
type fact struct {
	*polynomial
	signs logic.Signs
}

func (f fact) formula() *logic.Formula { return logic.OfFactors(f.signs, f.Factor) }

// A polynomial is what the prover has learnt about a primitive polynomial.
type polynomial struct {
	logic.Factor
	terms   []poly.Term
	vars    []poly.Var
	factors []logic.Factor // nil until it is factored
	flipped bool           // the product of the factors has the opposite sign
	powers  []poly.Factor  // the factors with their exponents, if it is reducible
	floats  []floatTerm
}

func (p *prover) lookup(f logic.Factor) *polynomial {
	q := p.known[f.Key]
	if q == nil {
		p.w.Spend(int64(8 * f.Poly.Len()))
		f.Squared = false
		q = &polynomial{Factor: f, terms: f.Poly.Terms(), vars: f.Poly.Vars()}
		p.known[f.Key] = q
	}
	return q
}

func (q *polynomial) isVariable() bool { return len(q.terms) == 1 && q.Poly.TotalDegree() == 1 }

// factor fills in the irreducible factors of q.
func (p *prover) factor(q *polynomial) {
	if q.factors != nil {
		return
	}
	scale, powers := q.Poly.Factor(p.w)
	product := logic.Product(logic.SignOf(scale.Sign()), powers...)
	for _, f := range product.Factors {
		irreducible := p.lookup(f)
		irreducible.factors = []logic.Factor{irreducible.Factor}
	}
	q.factors, q.flipped = product.Factors, product.Signs == logic.Negative
	if len(powers) > 1 || powers[0].Exp > 1 {
		q.powers = powers
	}
}

// with returns a copy of g with more conjuncts.
func (g *goal) with(more ...*logic.Formula) *goal {
	h := *g
	h.vars, h.facts, h.open = maps.Clone(g.vars), slices.Clone(g.facts), slices.Concat(more, g.open)
	return &h
}

// formula returns the conjunction that g stands for.
func (g *goal) formula() *logic.Formula {
	var parts []*logic.Formula
	for _, v := range slices.Sorted(maps.Keys(g.vars)) {
		parts = append(parts, logic.Atom(poly.Variable(v), g.vars[v]))
	}
	for _, f := range g.facts {
		parts = append(parts, f.formula())
	}
	return logic.And(append(parts, g.open...)...)
}

// domain returns the signs that g allows a variable.
func (g *goal) domain(v poly.Var) logic.Signs {
	if signs, ok := g.vars[v]; ok {
		return signs
	}
	return logic.Any
}

// plainSigns returns the signs that the domains of its variables leave a sum of terms.
func (g *goal) plainSigns(terms []poly.Term) logic.Signs {
	return logic.SumSigns(terms, func(x poly.Power) logic.Signs { return g.domain(x.Var).Pow(x.Exp) })
}

// signs returns the signs that q may have in g, as far as is evident.
func (p *prover) signs(g *goal, q *polynomial) logic.Signs {
	p.w.Spend(int64(2 + len(q.terms)))
	signs := g.plainSigns(q.terms)
	for _, f := range g.facts {
		if f.polynomial == q {
			signs &= f.signs
		}
	}
	return signs
}

// possible returns the signs that the factors of q leave it in g.
func (p *prover) possible(g *goal, q poly.Poly) logic.Signs {
	var signs logic.Signs
	for _, s := range logic.Any.Each() {
		if p.simplify(g, logic.Atom(q, s)) != logic.False {
			signs |= s
		}
	}
	return signs
}

// simplify rewrites f by what g knows. Atoms come out in irreducible factors,
// without those whose sign is known.
func (p *prover) simplify(g *goal, f *logic.Formula) *logic.Formula {
	return f.Map(func(atom *logic.Formula) *logic.Formula {
		// Factoring is dear, so first see whether the atom is settled as it stands.
		atom = p.settle(g, atom)
		if atom.Op != logic.OpAtom {
			return atom
		}
		signs := atom.Signs
		var factors []logic.Factor
		for _, f := range atom.Factors {
			q := p.lookup(f)
			p.factor(q)
			if q.powers != nil && !slices.Contains(p.factored, q) {
				p.factored = append(p.factored, q)
			}
			if q.flipped && !f.Squared {
				signs = signs.Flip()
			}
			for _, part := range q.factors {
				part.Squared = part.Squared || f.Squared
				factors = append(factors, part)
			}
		}
		return p.settle(g, logic.OfFactors(signs, factors...))
	})
}

// settle drops the factors of an atom whose sign is known and not zero.
func (p *prover) settle(g *goal, atom *logic.Formula) *logic.Formula {
	wanted, product := atom.Signs, logic.Positive
	var unknown []logic.Factor
	for _, f := range atom.Factors {
		switch signs := f.Raise(p.signs(g, p.lookup(f))); signs {
		case logic.Positive:
		case logic.Negative:
			wanted = wanted.Flip()
		default:
			unknown, product = append(unknown, f), product.Times(signs)
		}
	}
	if product&wanted == 0 || product.Within(wanted) {
		return logic.Bool(product&wanted != 0)
	}
	// Often all that is asked is whether the product vanishes.
	if wanted&product == logic.Zero {
		wanted = logic.Zero
	} else if product&^wanted == logic.Zero && (len(unknown) > 1 || unknown[0].Squared) {
		wanted = logic.NonZero
	}
	if wanted == wanted.Flip() {
		unknown = slices.DeleteFunc(unknown, func(f logic.Factor) bool { return p.signs(g, p.lookup(f))&logic.Zero == 0 })
		for i := range unknown {
			unknown[i].Squared = false
		}
	}
	return logic.OfFactors(wanted, unknown...)
}

// normalise draws the evident consequences of g, in place, and says how. If they
// contradict a conjunct it returns that too.
func (p *prover) normalise(g *goal) (how Simplification, contradicted *logic.Formula) {
	p.factored = p.factored[:0]
	how.Rewrites, contradicted = p.propagate(g)
	for _, q := range p.factored {
		how.Factorings = append(how.Factorings, Factoring{q.Poly, q.powers})
	}
	return how, contradicted
}

// propagate simplifies the open formulas until they teach nothing more.
func (p *prover) propagate(g *goal) (rewrites []Rewrite, contradicted *logic.Formula) {
	if g.vars == nil {
		g.vars = map[poly.Var]logic.Signs{}
	}
	for learnt := true; learnt; {
		learnt = false
		queue := slices.Clone(logic.And(g.open...).Args)
		if f := logic.And(g.open...); f.Op != logic.OpAnd {
			queue = []*logic.Formula{f}
		}
		// Small parts first: they are the domains, which spare us factoring.
		slices.SortStableFunc(queue, func(a, b *logic.Formula) int { return a.Size() - b.Size() })
		g.open = nil
		rewrites = slices.Grow(rewrites, len(queue))
		for _, from := range queue {
			f := p.simplify(g, from)
			switch {
			case f == logic.False:
				return rewrites, from
			case f == logic.True:
				continue
			case f.Op == logic.OpAnd:
				g.open, learnt = append(g.open, f), true
			case f.Op == logic.OpAtom && len(f.Factors) == 1:
				p.learn(g, p.lookup(f.Factors[0]), f.Signs)
				learnt = true
			default:
				g.open = append(g.open, f)
				learnt = p.learnNonZero(g, f) || learnt
			}
			rewrites = append(rewrites, Rewrite{from, f})
		}
		if ruledOut := p.review(g); ruledOut != nil {
			return rewrites, ruledOut
		}
	}
	return rewrites, nil
}

// learn records that q has one of the signs.
func (p *prover) learn(g *goal, q *polynomial, signs logic.Signs) {
	if q.isVariable() {
		g.vars[q.vars[0]] = g.domain(q.vars[0]) & signs
		return
	}
	for i, f := range g.facts {
		if f.polynomial == q {
			g.facts[i].signs &= signs
			return
		}
	}
	g.facts = append(g.facts, fact{q, signs})
}

// learnNonZero records that no factor of a product vanishes, if f says so, and
// reports whether that is news.
func (p *prover) learnNonZero(g *goal, f *logic.Formula) bool {
	news := false
	for _, factor := range f.Factors {
		if q := p.lookup(factor); f.Signs&logic.Zero == 0 && p.signs(g, q)&logic.Zero != 0 {
			p.learn(g, q, logic.NonZero)
			news = true
		}
	}
	return news
}

// review drops the facts that the domains imply. If they rule one out, it
// returns that.
func (p *prover) review(g *goal) *logic.Formula {
	kept := g.facts[:0]
	for _, f := range g.facts {
		plain := g.plainSigns(f.terms)
		if !f.signs.Meets(plain) {
			return f.formula()
		}
		f.signs &= plain
		if f.signs != plain {
			kept = append(kept, f)
		}
	}
	g.facts = kept
	return nil
}

// split breaks up the smallest open formula.
func (p *prover) split(g *goal) *move {
	if len(g.open) == 0 {
		return nil
	}
	smallest := 0
	for i, f := range g.open {
		if f.Size() < g.open[smallest].Size() {
			smallest = i
		}
	}
	return p.splitAt(g, smallest, false)
}

// smallAtom is the size up to which the failure of an earlier case is worth
// carrying into the later ones.
const smallAtom = 8

// splitAt breaks up the i-th open formula, into disjoint cases if asked.
func (p *prover) splitAt(g *goal, i int, disjoint bool) *move {
	f := g.open[i]
	if f.Op == logic.OpAtom {
		factor := slices.MinFunc(f.Factors, func(a, b logic.Factor) int { return a.Poly.Len() - b.Poly.Len() })
		q := p.lookup(factor)
		signs := p.signs(g, q)
		if factor.Squared || f.Signs == logic.Zero {
			return g.branch(q.Poly, signs&logic.NonZero, signs&logic.Zero)
		}
		return g.branch(q.Poly, signs.Each()...)
	}
	rest := g.with()
	rest.open = slices.Delete(rest.open, i, i+1)
	var cases []*goal
	var excluded []int
	for k, a := range f.Args {
		cases = append(cases, rest.with(a))
		if disjoint || a.Op == logic.OpAtom && a.Size() <= smallAtom {
			rest, excluded = rest.with(logic.Not(a)), append(excluded, k)
		}
	}
	return by(Disjunction{f, excluded}, cases...)
}

// branch makes a copy of g for each set of signs that q is to have.
func (g *goal) branch(q poly.Poly, sets ...logic.Signs) *move {
	var cases []*goal
	for _, signs := range sets {
		cases = append(cases, g.with(logic.Atom(q, signs)))
	}
	return by(SignCases{q, sets}, cases...)
}
