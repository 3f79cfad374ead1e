package ode

import (
	"math"
	"testing"

	"example.com/ecogen/generated/competition"
)

// trees is the system whose solution by one Runge-Kutta step of length 1 from 0
// lists the method's elementary weights: a state for each rooted tree, whose
// rate is the product of the states of its subtrees. The exact solution is
// t^order/density, so the step is exact for a tree just if its order condition holds.
type trees []tree

type tree struct {
	children []int
	order    int
	density  float64
}

func treesUpTo(order int) (all trees) {
	for n := 1; n <= order; n++ {
		var grow func(children []int, below, left int, density float64)
		grow = func(children []int, below, left int, density float64) {
			if left == 0 {
				all = append(all, tree{children, n, density})
			}
			for i, child := range all[:below] {
				if child.order <= left {
					grow(append([]int{i}, children...), i+1, left-child.order, density*child.density)
				}
			}
		}
		grow(nil, len(all), n-1, float64(n))
	}
	return all
}

func (ts trees) Dim() int          { return len(ts) }
func (trees) NonNegative(int) bool { return false }

func (ts trees) RHS(rate []float64, _ float64, x []float64) {
	for i, t := range ts {
		rate[i] = 1
		for _, child := range t.children {
			rate[i] *= x[child]
		}
	}
}

// Jacobian is that of the start, as far as the iteration needs: the system is triangular.
func (trees) Jacobian(jac []float64, _ float64, _ []float64) { clear(jac) }

func (ts trees) RHSJacobian(rate, jac []float64, t float64, x []float64) {
	ts.RHS(rate, t, x)
	ts.Jacobian(jac, t, x)
}

func TestOrderConditions(t *testing.T) {
	for _, c := range []struct {
		method              Method
		order, dense, trees int
	}{{Explicit, 8, 7, 200}, {Stiff, 5, 3, 17}, {RK4, 4, 0, 8}} {
		ts := treesUpTo(c.order)
		if len(ts) != c.trees {
			t.Fatalf("%d trees up to order %d, want %d", len(ts), c.order, c.trees)
		}
		s, got := NewSolver(ts), make(vec, len(ts))
		check := func(u float64, order int) {
			for i, tree := range ts {
				if want := math.Pow(u, float64(tree.order)) / tree.density; tree.order <= order && math.Abs(got[i]-want) > 1e-13 {
					t.Errorf("%s, tree %d at %g: got %g, want %g", MethodNames[c.method], i, u, got[i], want)
				}
			}
		}
		if err := s.reset(got, Options{Method: c.method}); err != nil || s.begin() != nil {
			t.Fatal("cannot start")
		}
		if c.method == RK4 {
			if err := s.rk4(got, 1); err != nil {
				t.Fatal(err)
			}
			check(1, c.order)
			continue
		}
		_, by := s.try(1)
		if r := s.radau; by == byRadau {
			for range c.order {
				s.iterate(1)
			}
			for i := range ts {
				s.next[i], r.past[i] = r.z[i][2], cubicThrough(&r.z[i])
			}
		}
		s.settle(1)
		s.accept(1, by)
		s.At(got, 1)
		check(1, c.order)
		for _, u := range []float64{0.1, 0.5, 0.77} {
			s.At(got, u)
			check(u, c.dense)
		}
	}
}

func TestRK4HasOrderFourAtEveryRow(t *testing.T) {
	sys := system(t, "x' = x*cos(t)")
	worst := func(h float64) (err float64) {
		rows, _, failure := solve(sys, vec{1}, Options{End: 3, Points: 8, Method: RK4, Step: h})
		if failure != nil {
			t.Fatal(failure)
		}
		for _, row := range rows {
			err = max(err, math.Abs(row[1]-math.Exp(math.Sin(row[0]))))
		}
		return err
	}
	if order := math.Log2(worst(0.02) / worst(0.01)); math.Abs(order-4) > 0.1 {
		t.Errorf("the observed order is %g", order)
	}
}

func BenchmarkSolve(b *testing.B) {
	scenario := competition.Scenarios()[0]
	for _, c := range []struct {
		name    string
		options Options
	}{
		{"default", Options{End: 100}},
		{"loose", Options{End: 100, RelTol: 1e-6}},
		{"rows", Options{End: 100, Points: 1001}},
		{"radau", Options{End: 100, Method: Stiff}},
		{"rk4", Options{End: 100, Method: RK4, Step: 0.1}},
	} {
		b.Run(c.name, func(b *testing.B) {
			s := NewSolver(competition.New(scenario.Params))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := s.Solve(b.Context(), scenario.Starts[0], c.options, func(float64, []float64) error { return nil }); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(s.stats.Evaluations), "evals/op")
		})
	}
}
