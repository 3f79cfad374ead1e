package algebraic

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/work"
)

// Roots are isolated by bisection and Descartes' rule of signs. The coefficients
// are known only within intervals, so the method runs on two integer
// polynomials that bound them. Each step maps coefficients linearly with
// weights that are not negative, and so keeps the bounds without any rounding.

// A dense polynomial has integer coefficients, the lowest first.
type dense []*big.Int

// A band holds a lower and an upper bound for each coefficient of a polynomial.
type band [2]dense

// isolate returns an interval around each real root of f, in rising order. Each
// root is then simple, and no end is a root. It fails if the precision is too
// low or a root is repeated; doubtful is then the cut, if any, where it could not
// tell f from zero.
func isolate(w *work.Meter, f []interval.Big, t tier) (roots []interval.Big, doubtful *big.Rat, ok bool) {
	b, ok := newBand(f, t.bits())
	if !ok {
		return nil, nil, false
	}
	k := b.rootBound()
	b = b.scale(func(i int) int { return i * k })
	s := search{w: w, top: k, maxDepth: k + int(t.bits())}
	if !s.bisect(b.reflect(), new(big.Int), 0) {
		if s.doubtful != nil {
			s.doubtful.Neg(s.doubtful)
		}
		return nil, s.doubtful, false
	}
	slices.Reverse(s.roots)
	for i, x := range s.roots {
		s.roots[i] = x.Neg()
	}
	ok = s.bisect(b, new(big.Int), 0)
	return s.roots, s.doubtful, ok
}

// A search looks for the roots between 0 and 2^top.
type search struct {
	w             *work.Meter
	top, maxDepth int
	roots         []interval.Big
	doubtful      *big.Rat
}

// cut returns index·2^(top - depth).
func (s *search) cut(index *big.Int, depth int) *big.Float {
	x := new(big.Float).SetInt(index)
	return x.SetMantExp(x, s.top-depth)
}

// bisect searches the piece with the given index among those at a depth, where
// b is the polynomial with that piece mapped onto (0, 1).
func (s *search) bisect(b band, index *big.Int, depth int) bool {
	n := len(b[0]) - 1
	s.w.Spend(int64(n*n) * int64(2+(b[0][0].BitLen()+b[0][n].BitLen())/1024))
	switch changes := b.reverse().shift().signChanges(); {
	case changes == 0:
		return true
	case changes == 1:
		next := new(big.Int).Add(index, big.NewInt(1))
		s.roots = append(s.roots, interval.BigFromEnds(s.cut(index, depth), s.cut(next, depth), uint(depth+2)))
		return true
	case depth == s.maxDepth:
		return false
	}
	left := b.scale(func(i int) int { return n - i })
	right := left.shift()
	even := new(big.Int).Lsh(index, 1)
	odd := new(big.Int).Add(even, big.NewInt(1))
	if sign, _ := right.sign(0); sign == 0 {
		s.doubtful, _ = s.cut(odd, depth+1).Rat(nil)
		return false
	}
	return s.bisect(left, even, depth+1) && s.bisect(right, odd, depth+1)
}

// newBand scales f to integers. It fails unless the first and last coefficients
// are certainly not zero.
func newBand(f []interval.Big, bits uint) (b band, ok bool) {
	n := len(f) - 1
	shift := int(bits) - min(f[0].Lo().MantExp(nil), f[n].Lo().MantExp(nil))
	for _, c := range f {
		if !bounded(c) {
			return b, false
		}
		for side, end := range []*big.Float{c.Lo(), c.Hi()} {
			z, accuracy := end.SetMantExp(end, shift).Int(nil)
			if outward := 2*side - 1; int(accuracy) == -outward {
				z.Add(z, big.NewInt(int64(outward)))
			}
			b[side] = append(b[side], z)
		}
	}
	first, _ := b.sign(0)
	last, _ := b.sign(n)
	return b, first != 0 && last != 0
}

// sign returns the sign of coefficient i, or 0 and false if that is unknown.
func (b band) sign(i int) (sign int, certain bool) {
	if sign = b[0][i].Sign(); sign == b[1][i].Sign() {
		return sign, true
	}
	return 0, false
}

// signChanges returns the number of changes of sign along the coefficients, or 2
// if uncertain ones could alter it.
func (b band) signChanges() int {
	changes, last := 0, 0
	for i := range b[0] {
		sign, certain := b.sign(i)
		if !certain {
			if i == 0 || i == len(b[0])-1 {
				return 2
			}
			if next, _ := b.sign(i + 1); next == 0 || next == last {
				return 2
			}
		}
		if sign == 0 {
			continue
		}
		if sign == -last {
			changes++
		}
		last = sign
	}
	return changes
}

// rootBound returns k ≥ 0 such that every root is smaller than 2^k (Fujiwara).
func (b band) rootBound() int {
	n := len(b[0]) - 1
	lead := min(b[0][n].BitLen(), b[1][n].BitLen()) - 1
	k := 0
	for i := range n {
		excess := max(b[0][i].BitLen(), b[1][i].BitLen()) - lead
		k = max(k, 1+(excess+n-i-1)/(n-i))
	}
	return k
}

// scale multiplies coefficient i by 2^exponent(i).
func (b band) scale(exponent func(i int) int) (out band) {
	for side, f := range b {
		out[side] = make(dense, len(f))
		for i, c := range f {
			out[side][i] = new(big.Int).Lsh(c, uint(exponent(i)))
		}
	}
	return out
}

// shift returns b(x + 1).
func (b band) shift() band {
	out := b.scale(func(int) int { return 0 })
	for _, f := range out {
		for start := range len(f) - 1 {
			for i := len(f) - 2; i >= start; i-- {
				f[i].Add(f[i], f[i+1])
			}
		}
	}
	return out
}

// reverse returns x^n·b(1/x).
func (b band) reverse() band {
	out := band{slices.Clone(b[0]), slices.Clone(b[1])}
	slices.Reverse(out[0])
	slices.Reverse(out[1])
	return out
}

// reflect returns b(-x).
func (b band) reflect() band {
	out := band{slices.Clone(b[0]), slices.Clone(b[1])}
	for i := 1; i < len(b[0]); i += 2 {
		out[0][i], out[1][i] = new(big.Int).Neg(b[1][i]), new(big.Int).Neg(b[0][i])
	}
	return out
}
