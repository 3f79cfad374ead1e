package equilibria

// A linear conservation law is a vector c with Σ cᵢfᵢ = 0 for all states. To
// bring the rates to one denominator may take exponentially many terms, so
// candidates come from values at random points, modulo a prime, and only they
// are put to the exact test.

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

// A Law is a linear combination of the states that never changes.
type Law struct {
	Weights []*big.Rat // by state
	Sum     *expr.Expr // Σ weight·state
	// Level is the value of Sum at the start, or nil if there is no start.
	Level *expr.Expr
}

// Confinement returns the laws that confine the equilibria to one level set, in
// the form that stability.New takes. The caller must not change them.
func (r *Result) Confinement() [][]*big.Rat { return r.problem.basis }

// prime is 2²⁵⁵ - 19, which lets a weight have 127 bits above and below the bar.
var prime = new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), 255), big.NewInt(19))

// conservedWeights returns a basis of the laws. The last non-zero weight of
// each is 1, and the other laws have 0 in that place.
func (p *problem) conservedWeights(w *work.Meter) [][]*big.Rat {
	ring := p.ring.Clone()
	c := ring.Converter(w, p.parameters)
	rates := make([]poly.Frac, len(p.model.States))
	for i, change := range p.model.Rest() {
		var defined bool
		rates[i], defined = c.Frac(change)
		if !defined {
			return nil
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	var rows [][]*big.Int
	for len(rows) < len(rates)+2 {
		point := make([]*big.Rat, ring.Len())
		for v := range point {
			point[v] = big.NewRat(1+random.Int64N(1<<30), 1)
		}
		if row, ok := residues(w, rates, point); ok {
			rows = append(rows, row)
		}
	}
	return slices.DeleteFunc(nullSpace(w, rows), func(weights []*big.Rat) bool {
		var sum poly.Frac
		for i, weight := range weights {
			sum = sum.Add(w, rates[i].Mul(w, poly.FracOf(poly.Const(weight))))
		}
		return !sum.IsZero()
	})
}

// residues returns the values of the rates modulo the prime, unless one has a pole.
func residues(w *work.Meter, rates []poly.Frac, point []*big.Rat) ([]*big.Int, bool) {
	at := func(v poly.Var) *big.Rat { return point[v] }
	row := make([]*big.Int, len(rates))
	for i, f := range rates {
		w.Spend(200)
		num, den := f.Num().Eval(w, at), f.Den().Eval(w, at)
		inverse := new(big.Int).Mul(num.Denom(), den.Num())
		if inverse.ModInverse(inverse, prime) == nil {
			return nil, false
		}
		row[i] = inverse.Mod(inverse.Mul(inverse, num.Num()), prime)
	}
	return row, true
}

// nullSpace reduces the rows modulo the prime, and lifts a basis of the vectors
// that they annul to the rationals. It stays apart from poly.Echelon, whose exact
// entries would grow with every row.
func nullSpace(w *work.Meter, rows [][]*big.Int) [][]*big.Rat {
	var basis [][]*big.Rat
	var pivots []int
	for column := range rows[0] {
		rank := len(pivots)
		below := slices.IndexFunc(rows[rank:], func(row []*big.Int) bool { return row[column].Sign() != 0 })
		if below >= 0 {
			rows[rank], rows[rank+below] = rows[rank+below], rows[rank]
			clearColumn(w, rows, rank, column)
			pivots = append(pivots, column)
			continue
		}
		vector := make([]*big.Rat, len(rows[0]))
		for i := range vector {
			vector[i] = new(big.Rat)
		}
		vector[column].SetInt64(1)
		for row, pivot := range pivots {
			vector[pivot].Neg(simplestFraction(rows[row][column]))
		}
		basis = append(basis, vector)
	}
	return basis
}

// clearColumn makes the column 1 in the given row and 0 in the others.
func clearColumn(w *work.Meter, rows [][]*big.Int, row, column int) {
	pivot := rows[row][column:]
	w.Spend(int64(5 * len(rows) * len(pivot)))
	inverse := new(big.Int).ModInverse(pivot[0], prime)
	for _, x := range pivot {
		x.Mod(x.Mul(x, inverse), prime)
	}
	var factor, product big.Int
	for i, other := range rows {
		if i == row {
			continue
		}
		factor.Set(other[column])
		for j, x := range other[column:] {
			x.Mod(x.Sub(x, product.Mul(&factor, pivot[j])), prime)
		}
	}
}

// simplestFraction returns the fraction with small terms that is congruent to
// x, by stopping Euclid's algorithm halfway.
func simplestFraction(x *big.Int) *big.Rat {
	r0, r1 := new(big.Int).Set(prime), new(big.Int).Set(x)
	t0, t1 := big.NewInt(0), big.NewInt(1)
	for r1.BitLen() > prime.BitLen()/2 {
		q, r := new(big.Int).QuoRem(r0, r1, new(big.Int))
		r0, r1 = r1, r
		t0, t1 = t1, q.Sub(t0, q.Mul(q, t1))
	}
	return new(big.Rat).SetFrac(r1, t1)
}

// asTotals changes the basis so that few weights are negative: an enzyme's
// S - E + P becomes S + C + P once E + C is added.
func asTotals(basis [][]*big.Rat) [][]*big.Rat {
	negative := func(weights []*big.Rat) (n int) {
		for _, x := range weights {
			n += max(0, -x.Sign())
		}
		return n
	}
	basis = slices.Clone(basis)
	for range 2 {
		for i := range basis {
			for j, other := range basis {
				for k := range other {
					if i == j || basis[i][k].Sign() >= 0 || other[k].Sign() <= 0 {
						continue
					}
					if sum := cancel(basis[i], other, k); negative(sum) < negative(basis[i]) {
						basis[i] = sum
					}
				}
			}
		}
	}
	return basis
}

// cancel adds to a the multiple of b that makes its k-th entry zero.
func cancel(a, b []*big.Rat, k int) []*big.Rat {
	ratio := new(big.Rat).Quo(a[k], b[k])
	sum := make([]*big.Rat, len(a))
	for i := range a {
		sum[i] = new(big.Rat).Mul(ratio, b[i])
		sum[i].Sub(a[i], sum[i])
	}
	return sum
}

// newLaw returns the law with these weights, at the level of the start if there is one.
func newLaw(weights []*big.Rat, states, start []*expr.Expr) Law {
	combine := func(values []*expr.Expr) *expr.Expr {
		terms := make([]*expr.Expr, len(weights))
		for i, weight := range weights {
			terms[i] = expr.Mul(expr.Const(weight), values[i])
		}
		return expr.Add(terms...)
	}
	law := Law{Weights: weights, Sum: combine(states)}
	if start != nil {
		law.Level = combine(start)
	}
	return law
}
