package poly

import (
	"math"
	"testing"

	"example.com/ecogen/internal/math/work"
)

// competition returns the growth rates per head of a prey, its infected class
// and two competing predators (variables 0 to 3), with 18 parameters.
func competition() [4]Frac {
	next := Var(3)
	param := func() Poly { next++; return Variable(next) }
	s, i, p, q := Variable(0), Variable(1), Variable(2), Variable(3)
	contact, handleP, handleQ := param(), Int(1).Add(product(param(), s)), Int(1).Add(product(param(), s))
	predator := func(handle Poly) Frac {
		losses := Sum(param(), product(param(), p), product(param(), q))
		return NewFrac(nil, product(param(), s), handle).Add(nil, FracOf(product(param(), i).Sub(losses)))
	}
	eaten := NewFrac(nil, product(param(), p), handleP).Add(nil, NewFrac(nil, product(param(), q), handleQ))
	return [4]Frac{
		FracOf(Int(1).Sub(Sum(s, i, product(contact, i)))).Sub(nil, eaten),
		FracOf(product(contact, s).Sub(Sum(product(param(), p), product(param(), q), param()))),
		predator(handleP), predator(handleQ),
	}
}

// determinant expands along the first row.
func determinant(w *work.Meter, m [][]Frac) Frac {
	if len(m) == 1 {
		return m[0][0]
	}
	var det Frac
	for j := len(m) - 1; j >= 0; j-- {
		var minor [][]Frac
		for _, row := range m[1:] {
			minor = append(minor, append(row[:j:j], row[j+1:]...))
		}
		det = m[0][j].Mul(w, determinant(w, minor)).Sub(w, det)
	}
	return det
}

func BenchmarkCompetition(b *testing.B) {
	rates := competition()
	jacobian := make([][]Frac, len(rates))
	for i, g := range rates {
		rate := g.Mul(nil, FracOf(Variable(Var(i))))
		num, den := rate.Num(), rate.Den()
		for v := range Var(len(rates)) {
			slope := product(num.Derivative(v), den).Sub(product(num, den.Derivative(v)))
			jacobian[i] = append(jacobian[i], NewFrac(nil, slope, product(den, den)))
		}
	}
	prey, sick, first, second := rates[0].Num(), rates[1].Num(), rates[2].Num(), rates[3].Num()
	eliminate := func(w *work.Meter) Poly {
		step := func(p Poly) Poly { return Resultant(w, p, sick, 3) }
		return Resultant(w, Resultant(w, step(prey), step(first), 1), Resultant(w, step(second), step(first), 1), 2)
	}
	det, quintic := determinant(nil, jacobian).Num(), eliminate(nil)
	small, large := product(prey, first), product(det, prey)
	left, right := product(small, sick, prey.Add(second)), product(small, second, prey.Sub(first))
	b.Logf("terms: prey %d, determinant %d, eliminant %d, large %d, left %d", prey.Len(), det.Len(), quintic.Len(), large.Len(), left.Len())
	at := newSource().point(22)
	for _, c := range []struct {
		name string
		run  func(*work.Meter)
	}{
		{"MulSmall", func(w *work.Meter) { prey.Mul(w, first) }},
		{"MulLarge", func(w *work.Meter) { det.Mul(w, prey) }},
		{"QuoLarge", func(w *work.Meter) { large.Quo(w, prey) }},
		{"Eval", func(w *work.Meter) { det.Eval(w, at.get) }},
		{"GCDCoprime", func(w *work.Meter) { GCD(w, prey, first) }},
		{"GCDPlanted", func(w *work.Meter) { GCD(w, left, right) }},
		{"FactorSmall", func(w *work.Meter) { small.Factor(w) }},
		{"FactorLarge", func(w *work.Meter) { large.Factor(w) }},
		{"FactorEliminant", func(w *work.Meter) { quintic.Factor(w) }},
		{"Eliminate", func(w *work.Meter) { eliminate(w) }},
		{"Determinant", func(w *work.Meter) { determinant(w, jacobian) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			if err := work.Run(b.Context(), math.MaxInt64, func(w *work.Meter) {
				for b.Loop() {
					c.run(w)
				}
			}); err != nil {
				b.Fatal(err)
			}
		})
	}
}
