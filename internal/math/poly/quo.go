package poly

import (
	"math/bits"
	"slices"

	"example.com/ecogen/internal/math/work"
)

// Quo returns p/q if q divides p. Zero divides nothing.
func (p Poly) Quo(w *work.Meter, q Poly) (Poly, bool) {
	if q.IsZero() || p.IsZero() {
		return Poly{}, !q.IsZero()
	}
	w.Spend(1)
	if !q.terms[0].mono.divides(p.terms[0].mono) || !q.last().mono.divides(p.last().mono) {
		return Poly{}, false
	}
	w.Spend(p.weight() + q.weight())
	// By Gauss's lemma, a primitive divisor leaves an integer quotient.
	c, d := q.splitContent()
	r, ok := Poly{terms: p.terms}.quoPrimitive(w, d)
	if !ok {
		return Poly{}, false
	}
	return r.scale(q.denominator(), c.mul(p.denominator())), true
}

// div returns p/q for a known divisor q.
func (p Poly) div(w *work.Meter, q Poly) Poly {
	r, ok := p.Quo(w, q)
	if !ok {
		panic("poly: inexact division")
	}
	return r
}

// Divides reports whether q is a multiple of p.
func (p Poly) Divides(w *work.Meter, q Poly) bool {
	_, ok := q.Quo(w, p)
	return ok
}

func (p Poly) last() term { return p.terms[len(p.terms)-1] }

// coefficientSum returns the numerator of p with every variable set to 1.
func (p Poly) coefficientSum() integer {
	var sum integer
	for _, t := range p.terms {
		sum = sum.add(t.coef)
	}
	return sum
}

// quoPrimitive divides an integer polynomial by a primitive one. Most trial
// divisions fail, so it first tries the cheap necessary conditions.
func (p Poly) quoPrimitive(w *work.Meter, q Poly) (Poly, bool) {
	if len(q.terms) == 1 {
		m := q.terms[0].mono
		if slices.ContainsFunc(p.terms, func(t term) bool { return !m.divides(t.mono) }) {
			return Poly{}, false
		}
		return p.quoMonomial(m), true
	}
	if a, b := p.coefficientSum(), q.coefficientSum(); !a.isZero() {
		if b.isZero() {
			return Poly{}, false
		}
		if _, ok := a.quo(b); !ok {
			return Poly{}, false
		}
	}
	dp, dq := p.degrees(), q.degrees()
	if !dq.divides(dp) {
		return Poly{}, false
	}
	return longDivision(w, p.terms, q, appendQuotient(nil, dp, dq))
}

// A stream runs through the products of one term of the divisor with the
// terms of the quotient.
type stream struct {
	mono    monomial // of the current product
	divisor int
	at      int
}

// A streamHeap keeps the stream with the largest monomial first.
type streamHeap []*stream

func (h streamHeap) up(i int) {
	for ; i > 0 && h[i].mono.cmp(h[(i-1)/2].mono) > 0; i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
}

func (h streamHeap) down() {
	for i, c := 0, 1; c < len(h); i, c = c, 2*c+1 {
		if c+1 < len(h) && h[c+1].mono.cmp(h[c].mono) > 0 {
			c++
		}
		if h[i].mono.cmp(h[c].mono) >= 0 {
			return
		}
		h[i], h[c] = h[c], h[i]
	}
}

// longDivision is Johnson's heap division. It meets the terms of p - quo·q in
// decreasing order without storing them, and stops at the first that cannot
// be cancelled by a term that divides bound.
func longDivision(w *work.Meter, p []term, divisor Poly, bound monomial) (Poly, bool) {
	q, height := divisor.terms, divisor.height()
	lowest := appendQuotient(nil, p[len(p)-1].mono, divisor.last().mono)
	streams := make([]stream, len(q)-1)
	heap, waiting := make(streamHeap, 0, len(streams)), make([]*stream, len(streams))
	for i := range streams {
		streams[i].divisor, waiting[i] = i+1, &streams[i]
	}
	var quo []term
	var m monomial
	var a arena
	for len(p) > 0 || len(heap) > 0 {
		var c integer
		if len(p) > 0 && (len(heap) == 0 || p[0].mono.cmp(heap[0].mono) >= 0) {
			m, c, p = append(m[:0], p[0].mono...), p[0].coef, p[1:]
		} else {
			m = append(m[:0], heap[0].mono...)
		}
		for len(heap) > 0 && slices.Equal(heap[0].mono, m) {
			s := heap[0]
			c = c.add(quo[s.at].coef.mul(q[s.divisor].coef.neg()))
			if s.at++; s.at < len(quo) {
				s.mono = appendProduct(s.mono[:0], quo[s.at].mono, q[s.divisor].mono)
			} else {
				waiting = append(waiting, s)
				heap[0], heap = heap[len(heap)-1], heap[:len(heap)-1]
			}
			heap.down()
		}
		if c.isZero() {
			continue
		}
		w.Spend(int64(len(q)) * (productCost(c.bitLen(), height) + int64(bits.Len(uint(len(q)))/2+len(m)/8)))
		c, ok := c.quo(q[0].coef)
		if !ok || !q[0].mono.divides(m) {
			return Poly{}, false
		}
		if cap(a) < len(m) {
			a = make(arena, 0, len(m)*(len(quo)+4))
		}
		t := term{coef: c}
		t.mono, a = cut(appendQuotient(a, m, q[0].mono))
		if t.mono.cmp(lowest) < 0 || !t.mono.divides(bound) {
			return Poly{}, false
		}
		quo = append(quo, t)
		for _, s := range waiting {
			s.mono = appendProduct(s.mono[:0], t.mono, q[s.divisor].mono)
			heap = append(heap, s)
			heap.up(len(heap) - 1)
		}
		waiting = waiting[:0]
	}
	return Poly{terms: quo}, true
}
