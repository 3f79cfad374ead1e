package poly

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// Halving one operand takes it off the modular route, and scales each
// subresultant by a known power of two.
func TestModularSubresultantsMatchPseudoDivision(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	bivariate := func(degree int) Poly {
		var terms []Term
		for i := range degree + 1 {
			for j := range 12 {
				terms = append(terms, Term{big.NewRat(random.Int64()>>random.IntN(60)*int64(1-2*random.IntN(2))|1, 1), []Power{{0, j}, {1, i}}})
			}
		}
		return FromTerms(terms)
	}
	for _, degrees := range [][2]int{{2, 2}, {3, 2}, {3, 3}, {5, 2}, {5, 3}, {4, 4}} {
		p, q := bivariate(degrees[0]), bivariate(degrees[1])
		if _, ok := modularRemainders(nil, p.series(nil, 1), q.series(nil, 1)); !ok {
			t.Fatalf("degrees %v: the modular route declined", degrees)
		}
		half := p.Scale(big.NewRat(1, 2))
		got, want := Subresultants(nil, p, q, 1), Subresultants(nil, half, q, 1)
		if len(got) != len(want) {
			t.Fatalf("degrees %v: %d subresultants, want %d", degrees, len(got), len(want))
		}
		for i := 2; i < len(got); i++ {
			if !got[i].Equal(want[i].Scale(big.NewRat(1<<(i-1), 1))) {
				t.Errorf("degrees %v: remainder %d differs", degrees, i)
			}
		}
		if !Resultant(nil, q, p, 1).Equal(Resultant(nil, q, half, 1).Scale(big.NewRat(1<<degrees[1], 1))) {
			t.Errorf("degrees %v: the resultant differs", degrees)
		}
	}
}
