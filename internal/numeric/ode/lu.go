package ode

import "math"

// An lu holds the factors of shift·I − J. It stands in for gonum's because it
// must take a complex shift, allocate nothing, and pivot by the sizes of the
// states. It also skips the zeros at both ends of a row, which makes a banded
// system cheap.
type lu[T float64 | complex128] struct {
	rows []luRow[T]
	work []T
	lift func(float64) T
	size func(T) float64
}

type luRow[T float64 | complex128] struct {
	entries  []T // L left of the diagonal, the inverse of the pivot on it, then U
	from, to int // the entries outside [from, to) are 0
	origin   int // the row of J
}

func newLU[T float64 | complex128](n int, lift func(float64) T, size func(T) float64) *lu[T] {
	m := &lu[T]{make([]luRow[T], n), make([]T, n), lift, size}
	block := make([]T, n*n)
	for i := range m.rows {
		m.rows[i].entries = block[i*n:][:n]
	}
	return m
}

func newRealLU(n int) *lu[float64] {
	return newLU(n, func(x float64) float64 { return x }, math.Abs)
}

func newComplexLU(n int) *lu[complex128] {
	return newLU(n, func(x float64) complex128 { return complex(x, 0) },
		func(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) })
}

// factor reports whether shift·I − jac is regular. Pivots are compared after
// dividing row i by scale[i], so that the rounding of a large state never
// spills into a small or absent one.
func (m *lu[T]) factor(shift T, jac, scale []float64) bool {
	rows, n := m.rows, len(m.rows)
	for i := range rows {
		r := &rows[i]
		r.from, r.to, r.origin = i, i+1, i
		clear(r.entries)
		for j, slope := range jac[i*n:][:n] {
			if slope != 0 {
				r.entries[j] = m.lift(-slope)
				r.from, r.to = min(r.from, j), max(r.to, j+1)
			}
		}
		r.entries[i] += shift
	}
	for k := range rows {
		best, largest := -1, -1.0
		for i := k; i < n; i++ {
			if r := &rows[i]; r.from <= k && r.entries[k] != 0 {
				if size := m.size(r.entries[k]) / scale[r.origin]; size > largest {
					best, largest = i, size
				}
			}
		}
		if best < 0 {
			return false
		}
		rows[k], rows[best] = rows[best], rows[k]
		pivot := &rows[k]
		pivot.entries[k] = 1 / pivot.entries[k]
		upper := pivot.entries[k+1 : pivot.to]
		for i := k + 1; i < n; i++ {
			r := &rows[i]
			if r.from > k || r.entries[k] == 0 {
				continue
			}
			multiple := r.entries[k] * pivot.entries[k]
			r.entries[k], r.to = multiple, max(r.to, pivot.to)
			rest := r.entries[k+1:][:len(upper)]
			for j, u := range upper {
				rest[j] -= multiple * u
			}
		}
	}
	return true
}

// solve replaces b by the solution of (shift·I − J) x = b.
func (m *lu[T]) solve(b []T) {
	rows := m.rows
	work := m.work[:len(rows)]
	for i := range rows {
		r := &rows[i]
		entries, sum := r.entries, b[r.origin]
		for j := r.from; j < i; j++ {
			sum -= entries[j] * work[j]
		}
		work[i] = sum
	}
	for i := len(rows) - 1; i >= 0; i-- {
		r := &rows[i]
		entries, sum := r.entries, work[i]
		for j := r.to - 1; j > i; j-- { // the newest unknown last
			sum -= entries[j] * b[j]
		}
		b[i] = sum * entries[i]
	}
}
