package poly

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/math/work"
)

// Subresultants in two variables are dense and have long coefficients, so it is
// much cheaper to find their values modulo primes and interpolate (Collins, The
// Calculation of Multivariate Polynomial Resultants). As they are determinants,
// their degrees and coefficients have bounds, and the result needs no check.

// minModularDegree is the bound on the degree of a resultant from which
// interpolation is the faster way.
const minModularDegree = 40

// modularRemainders returns the remainders that follow a and b in their
// subresultant sequence. It declines unless the coefficients are integer
// polynomials in one variable, the problem is large and dense, and each
// remainder is one degree below the last.
func modularRemainders(w *work.Meter, a, b series) ([]series, bool) {
	m, n := a.degree(), b.degree()
	if n < 2 {
		return nil, false
	}
	var vars []Var
	var degree, bits [2]int // in the other variable, and of the sum of the coefficients' sizes
	terms := 0
	for side, s := range []series{a, b} {
		norm := new(big.Int)
		for _, c := range s {
			vars = slices.Compact(append(vars, c.Vars()...))
			if len(vars) > 1 || !c.den.isZero() {
				return nil, false
			}
			for _, t := range c.terms {
				norm.Add(norm, new(big.Int).Abs(t.coef.big()))
			}
			degree[side], terms = max(degree[side], c.TotalDegree()), terms+c.Len()
		}
		bits[side] = norm.BitLen()
	}
	// Subresultant k is a determinant with n - k rows from a and m - k from b.
	nodes := func(k int) int { return (n-k)*degree[0] + (m-k)*degree[1] + 1 }
	if nodes(0) <= minModularDegree || 8*terms < (m+1)*degree[0]+(n+1)*degree[1] {
		return nil, false
	}

	var primes []uint64
	var images [][][]dense // by prime, subresultant and power of the main variable
	for f := newField(w); 61*len(primes) <= n*bits[0]+m*bits[1]+1; f.nextPrime() {
		image, ok := f.subresultants(a, b, nodes)
		if !ok {
			return nil, false
		}
		primes, images = append(primes, f.p), append(images, image)
	}
	basis := newRemainderBasis(w, primes)
	remainders := make([]series, n)
	for k := range n {
		for power := range k + 1 {
			var c Poly
			for e := nodes(k) - 1; e >= 0; e-- {
				if coef := basis.combine(w, func(i int) uint64 { return images[i][k][power].coef(e) }); !coef.isZero() {
					c.terms = append(c.terms, term{newMonomial([]Power{{vars[0], e}}), coef})
				}
			}
			remainders[n-1-k] = append(remainders[n-1-k], c)
		}
	}
	return remainders, true
}

// subresultants returns the coefficients of each subresultant k of a and b, from
// their values at nodes(k) consecutive points.
func (f *field) subresultants(a, b series, nodes func(k int) int) ([][]dense, bool) {
	var reduced [2][]dense
	for side, s := range []series{a, b} {
		for _, c := range s {
			f.w.Spend(4 * c.weight())
			image := make(dense, c.TotalDegree()+1)
			for _, t := range c.terms {
				image[t.mono.totalDegree()] = f.residue(t.coef)
			}
			reduced[side] = append(reduced[side], image)
		}
	}
	values := make([][]dense, b.degree())
	for k := range values {
		values[k] = make([]dense, k+1)
	}
	f.charge(nodes(0) * (len(a)*len(reduced[0][0]) + len(b)*len(reduced[1][0])))
	start := f.random()
	for i := range nodes(0) {
		var pair [2]dense
		for side, coefs := range reduced {
			for _, c := range coefs {
				pair[side] = append(pair[side], f.eval(c, f.add(start, uint64(i))))
			}
		}
		sequence, ok := f.normalRemainders(pair[0], pair[1])
		if !ok {
			return nil, false
		}
		for _, r := range sequence {
			if k := r.degree(); i < nodes(k) {
				for power, value := range r {
					values[k][power] = append(values[k][power], value)
				}
			}
		}
	}
	for _, coefs := range values {
		for power, c := range coefs {
			coefs[power] = f.throughConsecutive(start, c)
		}
	}
	return values, true
}

// normalRemainders is remainderSequence for the case that no leading coefficient
// vanishes. It overwrites a and b.
func (f *field) normalRemainders(a, b dense) (sequence []dense, ok bool) {
	if a.lead() == 0 || b.lead() == 0 {
		return nil, false
	}
	for divisor := uint64(1); b.degree() > 0; {
		steps := len(a) - len(b) + 1
		f.charge((steps + 1) * len(a))
		for ; len(a) >= len(b); a = a[:len(a)-1] {
			top := a.lead()
			for i := range a {
				a[i] = f.mul(a[i], b.lead())
			}
			f.accumulate(a[len(a)-len(b):], f.sub(0, top), b)
		}
		if a.lead() == 0 {
			return nil, false
		}
		r := f.combine(nil, f.inv(divisor), a)
		sequence = append(sequence, r)
		a, b, divisor = slices.Clone(b), r, f.pow(b.lead(), steps)
	}
	return sequence, true
}

// throughConsecutive returns the polynomial that takes the given values at start,
// start + 1 and so on, by Newton's forward differences. It overwrites values.
func (f *field) throughConsecutive(start uint64, values dense) dense {
	n := len(values)
	f.charge(n * n / 2)
	factorial := uint64(1)
	for order := 1; order < n; order++ {
		for i := n - 1; i >= order; i-- {
			values[i] = f.sub(values[i], values[i-1])
		}
		factorial = f.mul(factorial, uint64(order))
	}
	scale := f.inv(factorial)
	for order := n - 1; order >= 0; order-- {
		values[order] = f.mul(values[order], scale)
		scale = f.mul(scale, uint64(order))
		node := f.add(start, uint64(order))
		for i := order; i < n-1; i++ {
			values[i] = f.sub(values[i], f.mul(node, values[i+1]))
		}
	}
	return values.trim()
}

// A remainderBasis holds, for each of some primes, the number that is 1 modulo
// that prime and 0 modulo the others.
type remainderBasis struct {
	units   []*big.Int
	product *big.Int
}

func newRemainderBasis(w *work.Meter, primes []uint64) remainderBasis {
	w.Spend(int64(len(primes) * (len(primes) + 40)))
	basis := remainderBasis{product: big.NewInt(1)}
	for _, p := range primes {
		basis.product.Mul(basis.product, new(big.Int).SetUint64(p))
	}
	for _, p := range primes {
		prime := new(big.Int).SetUint64(p)
		others := new(big.Int).Quo(basis.product, prime)
		basis.units = append(basis.units, others.Mul(others, new(big.Int).ModInverse(others, prime)))
	}
	return basis
}

// combine returns the integer of least magnitude that has the given residues.
func (basis remainderBasis) combine(w *work.Meter, residue func(i int) uint64) integer {
	w.Spend(int64(len(basis.units) * (1 + len(basis.units)/16)))
	var sum, r, product big.Int
	for i, u := range basis.units {
		sum.Add(&sum, product.Mul(u, r.SetUint64(residue(i))))
	}
	return balancedModulo(adopt(&sum), adopt(basis.product))
}
