package poly

import "slices"

// This file rebuilds a sparse integer polynomial from its univariate images
// modulo primes, by Zippel's method. Variables enter one at a time. The
// monomials seen so far, the skeleton, are assumed to be all that there are,
// which reduces each step to Vandermonde systems. The result is only a good
// guess, and callers verify it by division.

// An oracle yields images of an unknown polynomial in variable 0, with the
// other variables at the points base·stepᵏ for k = 1, 2, and so on. Both base
// and step are 1 for variable 0. An image is nil where the oracle fails.
type oracle func(base, step []uint64) (next func() dense)

// interpolate returns the polynomial behind the oracle, whose degree in each
// variable is at most the given one. It fails after an unlucky choice.
func (f *field) interpolate(images oracle, degrees []int) (Poly, bool) {
	base := f.randoms(len(degrees))
	base[0] = 1
	skeleton, values := extend([]monomial{nil}, 0, []dense{images(base, ones(len(base)))()})
	if skeleton == nil {
		return Poly{}, false
	}
	for v := 1; v < len(base); v++ {
		fit := newNewton(len(skeleton))
		for fit.add(f, base[v], values) && fit.nodes.degree() <= degrees[v] {
			base[v] = f.random()
			if values = f.fill(images, skeleton, base, v); values == nil {
				return Poly{}, false
			}
		}
		skeleton, values = extend(skeleton, Var(v), fit.polys)
		base[v] = 1
	}
	return f.recoverIntegers(images, skeleton, values, len(base))
}

func ones(n int) []uint64 { return slices.Repeat([]uint64{1}, n) }

// extend lists the terms of the sum of skeleton[i]·polys[i](v), in order.
func extend(skeleton []monomial, v Var, polys []dense) (monos []monomial, values []uint64) {
	for i, m := range skeleton {
		for e, c := range slices.Backward(polys[i]) {
			if c != 0 {
				monos = append(monos, appendProduct(nil, m, newMonomial([]Power{{v, e}})))
				values = append(values, c)
			}
		}
	}
	return monos, values
}

// recoverIntegers adds primes by Chinese remaindering until the coefficients
// are well below the modulus.
func (f *field) recoverIntegers(images oracle, skeleton []monomial, values []uint64, vars int) (Poly, bool) {
	const margin = 16 // bits
	p, modulus := Poly{terms: make([]term, len(skeleton))}, one
	for values != nil {
		f.w.Spend(int64(len(values)) * productCost(modulus.bitLen(), 62))
		scale := f.inv(f.residue(modulus))
		for i, t := range p.terms {
			digit := f.balanced(f.mul(scale, f.sub(values[i], f.residue(t.coef))))
			p.terms[i] = term{skeleton[i], t.coef.add(modulus.mul(digit))}
		}
		if modulus = modulus.mul(f.modulus()); p.height()+margin < modulus.bitLen() {
			return collected(p.terms, one), true
		}
		f.nextPrime()
		values = f.fill(images, skeleton, ones(vars), vars)
	}
	return Poly{}, false
}

// fill returns the coefficients of a skeleton in the variables below known,
// with the others fixed at base. It returns nil if the images do not fit.
func (f *field) fill(images oracle, skeleton []monomial, base []uint64, known int) []uint64 {
	step := ones(len(base))
	copy(step[1:], f.randoms(known-1))
	nodes := make([][]uint64, skeleton[0].degree(0)+1) // by exponent of variable 0
	widest := 0
	f.charge(len(skeleton)*known + len(nodes))
	for _, m := range skeleton {
		e := m.degree(0)
		nodes[e] = append(nodes[e], f.monomialAt(m, step))
		widest = max(widest, len(nodes[e]))
	}
	next, samples := images(base, step), make([]dense, widest+1)
	for k := range samples {
		if samples[k] = next(); len(samples[k]) != len(nodes) {
			return nil
		}
	}
	values := make([]uint64, 0, len(skeleton))
	for e, group := range slices.Backward(nodes) {
		sums := make([]uint64, len(group)+1)
		for k := range sums {
			sums[k] = samples[k][e]
		}
		coefs, ok := f.solveVandermonde(group, sums)
		if !ok {
			return nil
		}
		values = append(values, coefs...)
	}
	return values
}

// solveVandermonde finds c with Σⱼ c[j]·nodes[j]^(k+1) = sums[k]. There is
// one more sum than nodes, as a check.
func (f *field) solveVandermonde(nodes, sums []uint64) ([]uint64, bool) {
	f.charge(2 * len(nodes) * len(nodes))
	dot := func(a dense) (r uint64) {
		for k, c := range a {
			r = f.add(r, f.mul(c, sums[k]))
		}
		return r
	}
	master := dense{1}
	for _, x := range nodes {
		master = f.product(f.linear(x), master)
	}
	if dot(master) != 0 {
		return nil, false
	}
	coefs := make([]uint64, len(nodes))
	for j, x := range nodes {
		others := f.quo(master, f.linear(x))
		d := f.mul(x, f.eval(others, x))
		if d == 0 {
			return nil, false
		}
		coefs[j] = f.mul(dot(others), f.inv(d))
	}
	return coefs, true
}

// linear returns the monic polynomial whose only root is x.
func (f *field) linear(x uint64) dense { return dense{f.sub(0, x), 1} }

// A newton interpolates several univariate polynomials at shared nodes.
type newton struct {
	polys []dense
	nodes dense // vanishes at the nodes so far
}

func newNewton(n int) *newton { return &newton{make([]dense, n), dense{1}} }

// add makes each polynomial take its value at x, and reports whether any changed.
func (n *newton) add(f *field, x uint64, values dense) (changed bool) {
	f.charge(len(n.polys) * len(n.nodes))
	scale := f.inv(f.eval(n.nodes, x))
	for i, a := range n.polys {
		if gap := f.sub(values.coef(i), f.eval(a, x)); gap != 0 {
			n.polys[i], changed = f.combine(a, f.mul(gap, scale), n.nodes), true
		}
	}
	n.nodes = f.product(f.linear(x), n.nodes)
	return changed
}

// progression returns the images of p at the points of an oracle, for one
// multiplication a term.
func (f *field) progression(p Poly, base, step []uint64) func() dense {
	f.charge(2 * p.size())
	type walker struct {
		value, ratio uint64
		exp          int
	}
	walkers := make([]walker, len(p.terms))
	for i, t := range p.terms {
		walkers[i] = walker{f.mul(f.residue(t.coef), f.monomialAt(t.mono, base)), f.monomialAt(t.mono, step), t.mono.degree(0)}
	}
	return func() dense {
		f.charge(len(walkers) + walkers[0].exp)
		a := make(dense, walkers[0].exp+1)
		for i := range walkers {
			x := &walkers[i]
			x.value = f.mul(x.value, x.ratio)
			a[x.exp] = f.add(a[x.exp], x.value)
		}
		return a.trim()
	}
}

// A numbering renames the variables of a polynomial to 0, 1, 2, and so on.
type numbering struct {
	vars    []Var
	degrees []int
}

// newNumbering numbers the variables of p, with main first.
func newNumbering(p Poly, main Var) numbering {
	n := numbering{[]Var{main}, []int{p.Degree(main)}}
	for _, x := range p.degrees() {
		if x.variable() != main {
			n.vars, n.degrees = append(n.vars, x.variable()), append(n.degrees, x.exp())
		}
	}
	return n
}

func (n numbering) apply(p Poly) Poly {
	return p.Rename(func(v Var) Var {
		if v == n.vars[0] {
			return 0
		}
		i, _ := slices.BinarySearch(n.vars[1:], v)
		return Var(i + 1)
	})
}

func (n numbering) undo(p Poly) Poly { return p.Rename(func(v Var) Var { return n.vars[v] }) }
