package poly

import (
	"math/big"
	"testing"
)

// sylvester returns the Sylvester determinant of p and q in v at a point, by
// Gaussian elimination.
func sylvester(p, q Poly, v Var, at point) *big.Rat {
	m, n := p.Degree(v), q.Degree(v)
	var rows [][]*big.Rat
	addRows := func(p Poly, count int) {
		cs := p.Coefficients(v)
		for shift := range count {
			row := make([]*big.Rat, m+n)
			for j := range row {
				row[j] = new(big.Rat)
			}
			for e, c := range cs {
				row[shift+len(cs)-1-e] = at.value(c)
			}
			rows = append(rows, row)
		}
	}
	addRows(p, n)
	addRows(q, m)
	det := big.NewRat(1, 1)
	for j := range rows {
		for i := j + 1; i < len(rows) && rows[j][j].Sign() == 0; i++ {
			rows[i], rows[j] = rows[j], rows[i]
			det.Neg(det)
		}
		if det.Mul(det, rows[j][j]).Sign() == 0 {
			break
		}
		for _, row := range rows[j+1:] {
			ratio := new(big.Rat).Quo(row[j], rows[j][j])
			for k := range row {
				row[k].Sub(row[k], new(big.Rat).Mul(ratio, rows[j][k]))
			}
		}
	}
	return det
}

func TestResultantIsTheSylvesterDeterminant(t *testing.T) {
	s := newSource()
	for range 300 {
		vars := s.IntN(3) + 1
		p, q, at, v := s.nonconstant(vars, 4, 6), s.nonconstant(vars, 4, 6), s.point(vars), Var(s.IntN(vars))
		wantValue(t, "Resultant", at, Resultant(nil, p, q, v), sylvester(p, q, v, at))
		r, k := p.PseudoRemainder(nil, q, v)
		if !q.Divides(nil, product(q.Leading(v).Pow(nil, k), p).Sub(r)) || !r.IsZero() && r.Degree(v) >= q.Degree(v) {
			t.Fatalf("remainder of %v by %v: %v, %d", p, q, r, k)
		}
	}
}

func TestSubresultantsEndInTheCommonRoot(t *testing.T) {
	root := x.Sub(y)
	sequence := Subresultants(nil, product(root, x.Add(z)), product(root, product(x, x).Add(y)), 0)
	wantPoly(t, "last member", sequence[len(sequence)-1].PrimitivePart(), product(root, product(z, z).Add(y)))
}

func TestDiscriminantIsTheSquaredProductOfRootGaps(t *testing.T) {
	p, gaps := Int(3), Int(1)
	for n := Var(1); n <= 5; n++ {
		p = product(p, x.Sub(Variable(n)))
		for k := Var(1); k < n; k++ {
			gaps = product(gaps, Variable(n).Sub(Variable(k)).Pow(nil, 2))
		}
		want := gaps.Mul(nil, Int(9).Pow(nil, int(n)-1))
		wantPoly(t, "Discriminant", Discriminant(nil, p, 0), want)
	}
}
