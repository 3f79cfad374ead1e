package ode

import (
	"reflect"

	"example.com/ecogen/analysis"
)

// The stages of a step form one chain of dependent operations. For a few states,
// two fifths of that chain are the way through memory to RHS and back. Generated
// code therefore has a method Rates that takes and returns the states in
// registers, and this file takes the stages through it, with the same arithmetic
// as explicit.go.

// A quad is a state of up to four values, padded with zeros. It is the largest
// struct that the Go compiler keeps in registers.
type quad struct{ a, b, c, d float64 }

// term returns w·k, and the method and adds it to q. Given k itself and not its
// address, the compiler would load all terms of a sum at once and run out of registers.
func term(w float64, k *quad) quad { return quad{w * k.a, w * k.b, w * k.c, w * k.d} }

func (q quad) and(w float64, k *quad) quad {
	return quad{q.a + w*k.a, q.b + w*k.b, q.c + w*k.c, q.d + w*k.d}
}

// plus returns q + w·k.
func (q quad) plus(w float64, k quad) quad {
	return quad{q.a + w*k.a, q.b + w*k.b, q.c + w*k.c, q.d + w*k.d}
}

// quadOf reads a vector made by carve, which leaves room for it.
func quadOf(v []float64) quad {
	v = v[:4]
	return quad{v[0], v[1], v[2], v[3]}
}

func (q quad) store(v []float64) {
	v = v[:4]
	v[0], v[1], v[2], v[3] = q.a, q.b, q.c, q.d
}

type (
	rates2 interface {
		Rates(t, a, b float64) (_, _ float64)
	}
	rates3 interface {
		Rates(t, a, b, c float64) (_, _, _ float64)
	}
	rates4 interface {
		Rates(t, a, b, c, d float64) (_, _, _, _ float64)
	}
)

// A quadField is Solver.eval on quads.
type quadField func(t float64, y quad) quad

// quadField returns the field by way of Rates, or nil if the system has no such method.
func (s *Solver) quadField() quadField {
	if embeds(s.sys) { // it may have its own RHS, and the Rates of another
		return nil
	}
	lower := quadOf(s.lower)
	switch n := len(s.x); sys := s.sys.(type) {
	case rates2:
		if n == 2 {
			return func(t float64, y quad) (f quad) {
				if y.a < lower.a || y.b < lower.b {
					return s.evalOutside(t, y)
				}
				f.a, f.b = sys.Rates(t, y.a, y.b)
				return f
			}
		}
	case rates3:
		if n == 3 {
			return func(t float64, y quad) (f quad) {
				if y.a < lower.a || y.b < lower.b || y.c < lower.c {
					return s.evalOutside(t, y)
				}
				f.a, f.b, f.c = sys.Rates(t, y.a, y.b, y.c)
				return f
			}
		}
	case rates4:
		if n == 4 {
			return func(t float64, y quad) (f quad) {
				if y.a < lower.a || y.b < lower.b || y.c < lower.c || y.d < lower.d {
					return s.evalOutside(t, y)
				}
				f.a, f.b, f.c, f.d = sys.Rates(t, y.a, y.b, y.c, y.d)
				return f
			}
		}
	}
	return nil
}

// embeds reports whether some methods of sys may be those of an embedded field.
func embeds(sys analysis.System) bool {
	t := reflect.TypeOf(sys)
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if t.Kind() == reflect.Struct {
		for i := range t.NumField() {
			if t.Field(i).Anonymous {
				return true
			}
		}
	}
	return false
}

// evalOutside evaluates the field where a population is negative.
func (s *Solver) evalOutside(t float64, y quad) quad {
	y.store(s.stage)
	s.eval(s.stageRate, t, s.stage)
	return quadOf(s.stageRate)
}

// quadStages does the work of stages. The newest stage r stays in registers.
func (s *Solver) quadStages(h float64) {
	f, t, x := s.small, s.t, quadOf(s.x)
	var k [11]quad
	k[0] = quadOf(s.rate)
	r := f(t+c1*h, x.plus(h*a10, k[0]))
	k[1] = r
	r = f(t+c2*h, x.plus(h, term(a20, &k[0])).plus(h*a21, r))
	k[2] = r
	r = f(t+c3*h, x.plus(h, term(a30, &k[0])).plus(h*a32, r))
	k[3] = r
	r = f(t+c4*h, x.plus(h, term(a40, &k[0]).and(a42, &k[2])).plus(h*a43, r))
	k[4] = r
	r = f(t+c5*h, x.plus(h, term(a50, &k[0]).and(a53, &k[3])).plus(h*a54, r))
	k[5] = r
	r = f(t+c6*h, x.plus(h, term(a60, &k[0]).and(a63, &k[3]).and(a64, &k[4])).plus(h*a65, r))
	k[6] = r
	r = f(t+c7*h, x.plus(h, term(a70, &k[0]).and(a73, &k[3]).and(a74, &k[4]).and(a75, &k[5])).plus(h*a76, r))
	k[7] = r
	r = f(t+c8*h, x.plus(h, term(a80, &k[0]).and(a83, &k[3]).and(a84, &k[4]).and(a85, &k[5]).and(a86, &k[6])).plus(h*a87, r))
	k[8] = r
	r = f(t+c9*h, x.plus(h, term(a90, &k[0]).and(a93, &k[3]).and(a94, &k[4]).and(a95, &k[5]).and(a96, &k[6]).
		and(a97, &k[7])).plus(h*a98, r))
	k[9] = r
	r = f(t+ca*h, x.plus(h, term(aa0, &k[0]).and(aa3, &k[3]).and(aa4, &k[4]).and(aa5, &k[5]).and(aa6, &k[6]).
		and(aa7, &k[7]).and(aa8, &k[8])).plus(h*aa9, r))
	k[10] = r
	y := x.plus(h, term(ab0, &k[0]).and(ab3, &k[3]).and(ab4, &k[4]).and(ab5, &k[5]).and(ab6, &k[6]).
		and(ab7, &k[7]).and(ab8, &k[8]).and(ab9, &k[9])).plus(h*aba, r)
	y.store(s.stage)
	f(t+h, y).store(s.stageRate)

	// The error and the interpolant need no other stages than these.
	p := (*[4]part)(s.parts[:4])
	p[0].x, p[1].x, p[2].x, p[3].x = x.a, x.b, x.c, x.d
	keep := func(j int) { p[0].k[j], p[1].k[j], p[2].k[j], p[3].k[j] = k[j].a, k[j].b, k[j].c, k[j].d }
	keep(0)
	keep(5)
	keep(6)
	keep(7)
	keep(8)
	keep(9)
	keep(10)
}
