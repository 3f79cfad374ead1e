package poly

import (
	"slices"

	"example.com/ecogen/internal/math/work"
)

// Sqrt returns the square root of p that has a positive leading coefficient,
// if p is the square of a polynomial over the rationals.
func (p Poly) Sqrt(w *work.Meter) (Poly, bool) {
	if p.IsZero() {
		return p, true
	}
	w.Spend(p.weight() + 8*productCost(p.height(), p.height()))
	den, ok := p.denominator().sqrt()
	degrees := p.degrees()
	if !ok || !degrees.isSquare() || !p.last().mono.isSquare() {
		return Poly{}, false
	}
	value, ok := p.coefficientSum().sqrt()
	if !ok {
		return Poly{}, false
	}
	if len(p.terms) == 1 {
		root := make(monomial, len(degrees))
		for i, x := range degrees {
			root[i] = newPower(x.variable(), x.exp()/2)
		}
		return reduced([]term{{root, value}}, den), p.terms[0].coef.sign() > 0
	}
	// The schoolbook method in the first variable, from the top down.
	v := degrees[0].variable()
	rest := p.series(w, v)
	n := rest.degree() / 2
	root := make(series, n+1)
	if root[n], ok = rest.lead().Sqrt(w); !ok {
		return Poly{}, false
	}
	twiceLead := root[n].Add(root[n])
	for k := n - 1; k >= 0; k-- {
		if rest[n+k].IsZero() {
			continue
		}
		if root[k], ok = rest[n+k].Quo(w, twiceLead); !ok {
			return Poly{}, false
		}
		w.Spend(int64(n - k))
		rest[2*k] = rest[2*k].Sub(root[k].Pow(w, 2))
		twice := root[k].Add(root[k])
		for j := k + 1; j < n; j++ {
			rest[j+k] = rest[j+k].Sub(twice.Mul(w, root[j]))
		}
	}
	if len(rest[:n].trim()) > 0 {
		return Poly{}, false
	}
	return FromCoefficients(w, v, root), true
}

func (m monomial) isSquare() bool {
	return !slices.ContainsFunc(m, func(x power) bool { return x.exp()%2 == 1 })
}
