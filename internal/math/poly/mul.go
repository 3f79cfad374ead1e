package poly

import (
	"cmp"
	"math/bits"
	"slices"

	"example.com/ecogen/internal/math/work"
)

// Mul returns p·q.
func (p Poly) Mul(w *work.Meter, q Poly) Poly {
	if len(p.terms) > len(q.terms) {
		p, q = q, p
	}
	if p.IsZero() {
		return p
	}
	if p.IsConstant() && p.terms[0].coef == one && p.den.isZero() {
		return q
	}
	n, m := int64(len(p.terms)), int64(len(q.terms))
	w.Spend(4 + n*m*productCost(p.height(), q.height()))
	den := p.denominator().mul(q.denominator())
	if n > 4 && n*m > 64 {
		if k, ok := newPacking(appendProduct(nil, p.degrees(), q.degrees())); ok {
			return reduced(k.mul(w, p.terms, q.terms), den)
		}
	}
	return reduced(mulByMerging(w, p.terms, q), den)
}

// mulByMerging multiplies the numerator of q by each term and merges the rows.
func mulByMerging(w *work.Meter, s []term, q Poly) []term {
	if len(s) > 1 {
		a, b := mulByMerging(w, s[:len(s)/2], q), mulByMerging(w, s[len(s)/2:], q)
		w.Spend(int64(len(a) + len(b)))
		return merge(a, one, b, one)
	}
	row := appendScaled(make([]term, 0, len(q.terms)), q.terms, s[0].coef)
	if m := s[0].mono; len(m) > 0 {
		room := q.size() + len(m)*len(row)
		w.Spend(int64(room / 8))
		a := make(arena, 0, room)
		for i := range row {
			row[i].mono, a = cut(appendProduct(a, m, row[i].mono))
		}
	}
	return row
}

// A key is a monomial packed into two words, so that adding keys multiplies
// monomials and comparing keys compares them.
type key [2]uint64

// A packing gives each variable a field of bits in a key.
type packing []bitField

type bitField struct {
	rank        uint32
	word, shift uint8
}

// newPacking makes room for all divisors of bound, if two words suffice.
func newPacking(bound monomial) (packing, bool) {
	k := make(packing, len(bound))
	word, free := 0, 64
	for i, x := range bound {
		width := bits.Len(uint(x.exp()))
		if width > free {
			word, free = word+1, 64
		}
		if word == len(key{}) {
			return nil, false
		}
		free -= width
		k[i] = bitField{x.rank(), uint8(word), uint8(free)}
	}
	return k, true
}

func (k packing) pack(terms []term) []key {
	keys := make([]key, len(terms))
	for i, t := range terms {
		j := 0
		for _, x := range t.mono {
			for k[j].rank != x.rank() {
				j++
			}
			keys[i][k[j].word] |= uint64(x.exp()) << k[j].shift
		}
	}
	return keys
}

// A cell accumulates one term of a product, and remembers one pair of terms
// whose product has its monomial.
type cell struct {
	key  key
	coef integer
	i, j int32
}

// A cellTable is a hash table with linear probing that is at most half full.
type cellTable struct {
	cells []cell
	slots []int32 // 1 + the index of a cell, or 0
}

// slot returns the slot that holds x, or the empty one where it belongs.
func (t *cellTable) slot(x key) *int32 {
	hi, lo := bits.Mul64(x[0]^0x9e3779b97f4a7c15, x[1]^0xd1b54a32d192ed03)
	for h := (hi ^ lo) * 0x9e3779b97f4a7c15 >> 32; ; h++ {
		if s := &t.slots[h&uint64(len(t.slots)-1)]; *s == 0 || t.cells[*s-1].key == x {
			return s
		}
	}
}

// reserve makes room for n more cells.
func (t *cellTable) reserve(w *work.Meter, n int) {
	need := len(t.cells) + n
	if 2*need <= len(t.slots) {
		return
	}
	w.Spend(int64(need))
	t.slots = make([]int32, 2<<bits.Len(uint(need)))
	t.cells = slices.Grow(t.cells, len(t.slots)/2-len(t.cells))
	for i, c := range t.cells {
		*t.slot(c.key) = int32(i + 1)
	}
}

// mul sums all products of terms in a hash table, and builds the monomials of
// only those that survive.
func (k packing) mul(w *work.Meter, s, t []term) []term {
	var table cellTable
	table.reserve(w, min(len(s)*len(t), 1024))
	right := k.pack(t)
	for i, a := range k.pack(s) {
		table.reserve(w, len(t))
		for j, b := range right {
			x, c := key{a[0] + b[0], a[1] + b[1]}, s[i].coef.mul(t[j].coef)
			if slot := table.slot(x); *slot != 0 {
				sum := &table.cells[*slot-1].coef
				*sum = sum.add(c)
			} else {
				table.cells = append(table.cells, cell{x, c, int32(i), int32(j)})
				*slot = int32(len(table.cells))
			}
		}
	}
	cells := slices.DeleteFunc(table.cells, func(c cell) bool { return c.coef.isZero() })
	room := 0
	for _, c := range cells {
		room += min(len(k), len(s[c.i].mono)+len(t[c.j].mono))
	}
	w.Spend(int64(len(cells)*bits.Len(uint(len(cells)))/3 + room/8))
	slices.SortFunc(cells, func(a, b cell) int {
		if a.key[0] != b.key[0] {
			return cmp.Compare(b.key[0], a.key[0])
		}
		return cmp.Compare(b.key[1], a.key[1])
	})
	out, a := make([]term, len(cells)), make(arena, 0, room)
	for n, c := range cells {
		out[n].coef = c.coef
		out[n].mono, a = cut(appendProduct(a, s[c.i].mono, t[c.j].mono))
	}
	return out
}

// Pow returns pⁿ for n ≥ 0, with 0⁰ = 1.
func (p Poly) Pow(w *work.Meter, n int) Poly {
	switch {
	case n < 0:
		panic("poly: negative power of a polynomial")
	case n == 0:
		return unit
	case n == 1:
		return p
	case n > maxExp && !p.IsConstant():
		work.GiveUp()
	}
	// Squaring suits powers that grow slowly. In several variables it costs
	// far more than multiplying by the short base again and again.
	if len(p.terms) <= 2 || len(p.degrees()) == 1 {
		r := p.Pow(w, n/2)
		return r.Mul(w, r).Mul(w, p.Pow(w, n%2))
	}
	r := p
	for range n - 1 {
		r = r.Mul(w, p)
	}
	return r
}
