package poly

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"

	"example.com/ecogen/internal/math/work"
)

// A field is arithmetic modulo a prime of 62 bits, where a random choice
// is almost never unlucky. It carries the meter and the source of choices.
type field struct {
	p   uint64
	w   *work.Meter
	rng rand.PCG
}

// primeAfter returns the successor of p in a fixed, scattered sequence of
// primes of 62 bits. Neighbouring primes would not do: 2⁶² is small modulo all
// of them, so Chinese remaindering would stop too early however often it tried.
func primeAfter(p uint64) uint64 {
	rng := rand.NewPCG(p, 0)
	for {
		if n := rng.Uint64()>>3 | 1<<61 | 1; new(big.Int).SetUint64(n).ProbablyPrime(0) { // exact below 2⁶⁴
			return n
		}
	}
}

var firstPrimes = sync.OnceValue(func() []uint64 {
	primes := []uint64{primeAfter(0)}
	for i := range 11 {
		primes = append(primes, primeAfter(primes[i]))
	}
	return primes
})

func newField(w *work.Meter) *field {
	return &field{p: firstPrimes()[0], w: w, rng: *rand.NewPCG(1, 2)}
}

// nextPrime moves f to a prime that it has not used.
func (f *field) nextPrime() {
	primes := firstPrimes()
	if i := slices.Index(primes[:len(primes)-1], f.p); i >= 0 {
		f.p = primes[i+1]
		return
	}
	f.w.Spend(3000)
	f.p = primeAfter(f.p)
}

// charge pays for n modular multiplications.
func (f *field) charge(n int) { f.w.Spend(int64(n/4 + 1)) }

func (f *field) modulus() integer { return integer{small: int64(f.p)} }

// random returns a nonzero element.
func (f *field) random() uint64 { return f.rng.Uint64()%(f.p-1) + 1 }

func (f *field) randoms(n int) []uint64 {
	xs := make([]uint64, n)
	for i := range xs {
		xs[i] = f.random()
	}
	return xs
}

func (f *field) add(a, b uint64) uint64 { return f.sub(a+b, f.p) }

// sub adds the prime back under a mask, since a branch would go either way at random.
func (f *field) sub(a, b uint64) uint64 { return a - b + f.p&uint64(int64(a-b)>>63) }

func (f *field) mul(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	_, r := bits.Div64(hi, lo, f.p)
	return r
}

func (f *field) pow(a uint64, n int) uint64 {
	if n == 0 {
		return 1
	}
	r := a
	for i := bits.Len(uint(n)) - 2; i >= 0; i-- {
		if r = f.mul(r, r); n>>i&1 == 1 {
			r = f.mul(r, a)
		}
	}
	return r
}

// inv returns 1/a for a ≠ 0, by the extended Euclidean algorithm.
func (f *field) inv(a uint64) uint64 {
	f.w.Spend(8)
	r, s, x, y := int64(f.p), int64(a), int64(0), int64(1)
	for s != 0 {
		q := r / s
		r, s, x, y = s, r-q*s, y, x-q*y
	}
	return f.residue(integer{small: x})
}

func (f *field) residue(a integer) uint64 {
	if a.large != nil {
		return new(big.Int).Mod(a.large, f.modulus().big()).Uint64()
	}
	r := magnitude(a.small)
	if r >= f.p {
		r %= f.p
	}
	if a.small < 0 {
		return f.sub(0, r)
	}
	return r
}

// balanced returns the integer of least magnitude that is congruent to a.
func (f *field) balanced(a uint64) integer {
	if a > f.p/2 {
		return integer{small: int64(a) - int64(f.p)}
	}
	return integer{small: int64(a)}
}

// monomialAt evaluates m at a point indexed by variable.
func (f *field) monomialAt(m monomial, point []uint64) uint64 {
	r := uint64(1)
	for _, x := range m {
		if a := point[x.variable()]; a != 1 {
			r = f.mul(r, f.pow(a, x.exp()))
		}
	}
	return r
}

// A dense is a univariate polynomial over a field: its coefficients by
// exponent, with no leading zero.
type dense []uint64

func (a dense) degree() int  { return len(a) - 1 }
func (a dense) lead() uint64 { return a[len(a)-1] }

func (a dense) trim() dense {
	for len(a) > 0 && a.lead() == 0 {
		a = a[:len(a)-1]
	}
	return a
}

func (a dense) coef(k int) uint64 {
	if k < len(a) {
		return a[k]
	}
	return 0
}

// image evaluates an integer polynomial at a point indexed by variable,
// except that variable 0 stands for point[0] times the dense variable.
func (f *field) image(p Poly, point []uint64) dense {
	if p.IsZero() {
		return nil
	}
	a := make(dense, p.terms[0].mono.degree(0)+1)
	f.charge(p.size() + 2*len(p.terms) + len(a))
	for _, t := range p.terms {
		e := t.mono.degree(0)
		a[e] = f.add(a[e], f.mul(f.residue(t.coef), f.monomialAt(t.mono, point)))
	}
	return a.trim()
}

// preimage returns a as a polynomial in variable 0 with balanced coefficients.
func (f *field) preimage(a dense) Poly {
	var terms []term
	for e, c := range slices.Backward(a) {
		if c != 0 {
			terms = append(terms, term{newMonomial([]Power{{0, e}}), f.balanced(c)})
		}
	}
	return Poly{terms: terms}
}

func (f *field) eval(a dense, x uint64) uint64 {
	var r uint64
	for _, c := range slices.Backward(a) {
		r = f.add(f.mul(r, x), c)
	}
	return r
}

// accumulate adds c·b to the first coefficients of a.
func (f *field) accumulate(a dense, c uint64, b dense) {
	if c == 0 {
		return
	}
	f.charge(len(b))
	for i, x := range b {
		a[i] = f.add(a[i], f.mul(c, x))
	}
}

// combine returns a + c·b.
func (f *field) combine(a dense, c uint64, b dense) dense {
	r := make(dense, max(len(a), len(b)))
	copy(r, a)
	f.accumulate(r, c, b)
	return r.trim()
}

func (f *field) minus(a, b dense) dense { return f.combine(a, f.p-1, b) }

// withLead returns the multiple of a ≠ 0 whose leading coefficient is c.
func (f *field) withLead(a dense, c uint64) dense {
	return f.combine(nil, f.mul(c, f.inv(a.lead())), a)
}

func (f *field) product(a, b dense) dense {
	if len(a) == 0 || len(b) == 0 {
		return nil
	}
	r := make(dense, len(a)+len(b)-1)
	for i, c := range a {
		f.accumulate(r[i:], c, b)
	}
	return r
}

func (f *field) derivative(a dense) dense {
	var r dense
	for e := 1; e < len(a); e++ {
		r = append(r, f.mul(uint64(e), a[e]))
	}
	return r
}

// divide returns the quotient and remainder of a by b ≠ 0.
func (f *field) divide(a, b dense) (quo, rem dense) {
	if len(a) < len(b) {
		return nil, a
	}
	f.charge(len(a))
	r, n, scale := slices.Clone(a), b.degree(), uint64(1)
	if b.lead() != 1 {
		scale = f.inv(b.lead())
	}
	for i := len(r) - 1; i >= n; i-- {
		r[i] = f.mul(r[i], scale)
		f.accumulate(r[i-n:], f.sub(0, r[i]), b[:n])
	}
	return r[n:], r[:n].trim()
}

func (f *field) quo(a, b dense) dense {
	q, _ := f.divide(a, b)
	return q
}

func (f *field) rem(a, b dense) dense {
	_, r := f.divide(a, b)
	return r
}

func (f *field) mulMod(a, b, m dense) dense { return f.rem(f.product(a, b), m) }

func (f *field) powMod(a dense, n uint64, m dense) dense {
	r := dense{1}
	for i := bits.Len64(n) - 1; i >= 0; i-- {
		if r = f.mulMod(r, r, m); n>>i&1 == 1 {
			r = f.mulMod(r, a, m)
		}
	}
	return r
}

// gcd returns the monic GCD of a ≠ 0 and b.
func (f *field) gcd(a, b dense) dense {
	for len(b) > 1 {
		if len(b) == 2 && len(a) == 2 && f.mul(a[0], b[1]) != f.mul(a[1], b[0]) {
			return dense{1} // the commonest case, without an inverse
		}
		a, b = b, f.rem(a, b)
	}
	if len(b) == 1 {
		return dense{1}
	}
	return f.withLead(a, 1)
}

func (f *field) isSquareFree(a dense) bool { return len(f.gcd(a, f.derivative(a))) == 1 }

// invMod returns the inverse of a modulo m, if they are coprime.
func (f *field) invMod(a, m dense) (dense, bool) {
	r, s, x, y := m, f.rem(a, m), dense{}, dense{1}
	for len(s) > 0 {
		q, rest := f.divide(r, s)
		r, s, x, y = s, rest, y, f.minus(x, f.product(q, y))
	}
	return f.combine(nil, f.inv(r[0]), x), len(r) == 1
}
