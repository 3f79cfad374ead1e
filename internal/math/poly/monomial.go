package poly

import (
	"math"
	"slices"

	"example.com/ecogen/internal/math/work"
)

// maxExp is the largest exponent of a variable.
const maxExp = 1 << 20

// A power is a variable and its exponent in one word. The variable is stored
// complemented in the high half, so comparing words compares powers in
// lexicographic order with variable 0 the most significant.
type power uint64

func newPower(v Var, exp int) power {
	if v < 0 || exp < 0 {
		panic("poly: negative variable or exponent")
	}
	if exp > maxExp || v > math.MaxInt32 {
		work.GiveUp()
	}
	return power(^uint32(v))<<32 | power(exp)
}

func (x power) variable() Var { return Var(^x.rank()) }
func (x power) exp() int      { return int(uint32(x)) }

// rank is larger for more significant variables.
func (x power) rank() uint32 { return uint32(x >> 32) }

// A monomial lists powers with positive exponents by increasing variable.
// Monomials are shared between polynomials and never changed.
type monomial []power

func (m monomial) cmp(n monomial) int {
	for i := range min(len(m), len(n)) {
		if m[i] != n[i] {
			if m[i] > n[i] {
				return 1
			}
			return -1
		}
	}
	return len(m) - len(n)
}

// find returns the place and exponent of v, or -1 and 0.
func (m monomial) find(v Var) (at, exp int) {
	for i, x := range m {
		if u := x.variable(); u == v {
			return i, x.exp()
		} else if u > v {
			break
		}
	}
	return -1, 0
}

func (m monomial) degree(v Var) int {
	_, exp := m.find(v)
	return exp
}

func (m monomial) totalDegree() int {
	d := 0
	for _, x := range m {
		d += x.exp()
	}
	return d
}

func (m monomial) powers() []Power {
	if len(m) == 0 {
		return nil
	}
	ps := make([]Power, len(m))
	for i, x := range m {
		ps[i] = Power{x.variable(), x.exp()}
	}
	return ps
}

// newMonomial multiplies powers given in any order.
func newMonomial(powers []Power) monomial {
	m := make(monomial, 0, len(powers))
	for _, x := range powers {
		if x.Exp != 0 {
			m = append(m, newPower(x.Var, x.Exp))
		}
	}
	slices.Sort(m)
	slices.Reverse(m)
	out := m[:0]
	for _, x := range m {
		if last := len(out) - 1; last >= 0 && out[last].rank() == x.rank() {
			out[last] = newPower(x.variable(), x.exp()+out[last].exp())
		} else {
			out = append(out, x)
		}
	}
	return out
}

// appendProduct appends m·n to dst.
func appendProduct(dst, m, n monomial) monomial {
	i, j := 0, 0
	for i < len(m) && j < len(n) {
		switch x, y := m[i], n[j]; {
		case x.rank() == y.rank():
			x += power(y.exp())
			if x.exp() > maxExp {
				work.GiveUp()
			}
			dst = append(dst, x)
			i++
			j++
		case x > y:
			dst = append(dst, x)
			i++
		default:
			dst = append(dst, y)
			j++
		}
	}
	return append(append(dst, m[i:]...), n[j:]...)
}

// appendQuotient appends m/n to dst, where n divides m.
func appendQuotient(dst, m, n monomial) monomial {
	for _, x := range m {
		if len(n) > 0 && n[0].rank() == x.rank() {
			x -= power(n[0].exp())
			n = n[1:]
		}
		if x.exp() > 0 {
			dst = append(dst, x)
		}
	}
	return dst
}

func (m monomial) divides(n monomial) bool {
	j := 0
	for _, x := range m {
		for j < len(n) && n[j].rank() > x.rank() {
			j++
		}
		if j == len(n) || n[j] < x {
			return false
		}
	}
	return true
}

// appendGCD appends the greatest common divisor to dst, which may be m[:0].
func appendGCD(dst, m, n monomial) monomial {
	for _, x := range m {
		for len(n) > 0 && n[0].rank() > x.rank() {
			n = n[1:]
		}
		if len(n) > 0 && n[0].rank() == x.rank() {
			dst = append(dst, min(x, n[0]))
		}
	}
	return dst
}

// An arena holds many monomials in one allocation. Append to it, then cut.
type arena = monomial

// cut splits what was appended to an arena from the room that is left.
func cut(a arena) (monomial, arena) { return a[:len(a):len(a)], a[len(a):] }
