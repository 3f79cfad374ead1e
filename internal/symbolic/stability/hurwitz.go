package stability

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/exact"
)

// floatBits is the accuracy at which an interval gives every digit of a float64.
const floatBits = 64

// A Number is a real number that may be beyond the range of a float64.
type Number struct{ bounds interval.Big }

// Sign returns the sign of x, and whether it is certain.
func (x Number) Sign() (sign int, certain bool) { return x.bounds.Sign() }

// Float returns the nearest finite float64 of the same sign, or 0 if the sign is not certain.
func (x Number) Float() float64 { return toFloat(x.value()) }

// Text returns x to so many significant digits.
func (x Number) Text(digits int) string { return x.value().Text('g', digits) }

func (x Number) value() *big.Float {
	if mayVanish(x.bounds) {
		return new(big.Float)
	}
	return x.bounds.Mid()
}

// A polynomial is monic, and has its highest coefficient first.
type polynomial []interval.Big

// bits returns a precision that leaves room for cancellation in Routh's table.
func (a linearisation) bits() uint { return uint(160 + 16*len(a.formulas)) }

func whole(n int64, bits uint) interval.Big { return interval.BigFromInt(big.NewInt(n), bits) }

// factors returns the characteristic polynomial of each block.
func (a linearisation) factors(p *exact.Point) []polynomial {
	factors := make([]polynomial, len(a.blocks))
	for k, block := range a.blocks {
		factors[k] = polynomial{whole(1, a.bits())}
		for _, c := range expr.Characteristic(expr.Submatrix(a.formulas, block)) {
			bounds, _ := p.Enclose(c, a.bits()) // real, as the entries are
			factors[k] = append(factors[k], bounds)
		}
	}
	return factors
}

// table returns the factors of the characteristic polynomial, its coefficients
// and its Hurwitz determinants. Intervals settle all but the zeros among them,
// and the determinants after a zero; those come from their exact formulas.
func (a linearisation) table(w *work.Meter, p *exact.Point) (factors []polynomial, coefficients, hurwitz []Number) {
	n := len(a.formulas)
	w.Spend(int64(100 * n * n))
	factors = a.factors(p)
	product := polynomial{whole(1, a.bits())}
	for _, f := range factors {
		product = product.times(f)
	}
	settle := func(values []interval.Big, formulas func() []*expr.Expr) []Number {
		var exactly []*expr.Expr
		numbers := make([]Number, n)
		for k := range numbers {
			if k < len(values) && values[k].Accuracy() >= floatBits {
				numbers[k].bounds = values[k]
				continue
			}
			if exactly == nil {
				exactly = formulas()
			}
			numbers[k].bounds, _ = p.Enclose(exactly[k], floatBits)
		}
		return numbers
	}
	coefficients = settle(product[1:], func() []*expr.Expr { return expr.Characteristic(a.formulas) })
	determinants, _ := routh(product, mayVanish)
	hurwitz = settle(determinants, func() []*expr.Expr { return exactHurwitz(w, p, expr.Characteristic(a.formulas)) })
	return factors, coefficients, hurwitz
}

func (p polynomial) times(q polynomial) polynomial {
	product := slices.Repeat(polynomial{whole(0, p[0].Prec())}, len(p)+len(q)-1)
	for i, a := range p {
		for j, b := range q {
			product[i+j] = product[i+j].Add(a.Mul(b))
		}
	}
	return product
}

// exactHurwitz returns formulas for the Hurwitz determinants of a polynomial at p.
func exactHurwitz(w *work.Meter, p *exact.Point, coefficients []*expr.Expr) []*expr.Expr {
	n := len(coefficients)
	monic := []formula{{expr.One}}
	for _, c := range coefficients {
		monic = append(monic, formula{c})
	}
	vanishes := func(f formula) bool { return p.Value(f.Expr).IsZero() == exact.Yes }
	found, row := routh(monic, func(f formula) bool { return p.Value(f.Expr).IsZero() != exact.No })
	if len(found) < n && slices.ContainsFunc(row, func(f formula) bool { return !vanishes(f) }) {
		w.Spend(int64(100 * n * n * n * n))
		return expr.Hurwitz(coefficients) // a zero pivot, which only determinants get past
	}
	determinants := slices.Repeat([]*expr.Expr{expr.Zero}, n) // as they are after a row of zeros
	for k, f := range found {
		determinants[k] = f.Expr
	}
	return determinants
}

// A formula is an expression with the methods of a number. Each result is named,
// so that the next operation does not take it apart.
type formula struct{ *expr.Expr }

func (f formula) Sub(g formula) formula { return formula{expr.Let("r", expr.Sub(f.Expr, g.Expr))} }
func (f formula) Mul(g formula) formula { return formula{expr.Let("r", expr.Mul(f.Expr, g.Expr))} }
func (f formula) Quo(g formula) formula { return formula{expr.Let("r", expr.Div(f.Expr, g.Expr))} }

type field[T any] interface {
	Sub(T) T
	Mul(T) T
	Quo(T) T
}

// routh returns Δ₁, Δ₂, … of a monic polynomial as far as the first that may
// vanish, and the row at which it stopped. Δₖ is the product of k entries down
// the first column of Routh's table.
func routh[T field[T]](p []T, mayVanish func(T) bool) (determinants, row []T) {
	var rows [2][]T
	for k, c := range p {
		rows[k%2] = append(rows[k%2], c)
	}
	product := p[0]
	for above, row := rows[0], rows[1]; len(row) > 0; above, row = row, above[1:] {
		product = product.Mul(row[0])
		determinants = append(determinants, product)
		if mayVanish(row[0]) {
			return determinants, row
		}
		ratio := above[0].Quo(row[0])
		for j := 1; j < len(row); j++ {
			above[j] = above[j].Sub(ratio.Mul(row[j]))
		}
	}
	return determinants, nil
}
