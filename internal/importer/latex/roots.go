package latex

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/ecogen/internal/math/dense"
)

const (
	rootSamples = 40 // sets of parameters
	rootStarts  = 8  // searches at each
)

// roots returns equilibria at random parameters that are 0 just where signs has '0'.
// Some have negative coordinates: a root that is negative here may be positive elsewhere.
func (c *machine) roots(signs string) []point {
	var found []point
	for _, p := range c.samples(rootSamples) {
		first := len(found)
		for start := range rootStarts {
			x := c.draw(len(signs), 0.03, 30)
			for i := range x {
				if signs[i] == '0' {
					x[i] = 0
				} else if start >= rootStarts-3 && c.random.IntN(2) == 0 {
					x[i] = -x[i]
				}
			}
			root := point{p.params, x}
			if c.descend(root) && !slices.ContainsFunc(found[first:], root.coincides) {
				found = append(found, root)
			}
		}
	}
	return found
}

func (p point) coincides(q point) bool { return slices.EqualFunc(p.states, q.states, agree) }

func (p point) isAdmissible() bool { return floats.Min(p.states) >= 0 }

// perHead returns each rate over its state, where that is not 0. This hides the roots with more zeros.
func (c *machine) perHead(x []float64) []float64 {
	c.setStates(x)
	g := evaluate(c.rates)
	for i := range g {
		if x[i] != 0 {
			g[i] /= x[i]
		}
	}
	return g
}

// descend moves the states of p to an equilibrium with the same signs, and
// reports whether it got there. It is the Levenberg-Marquardt method in log |x|,
// which also serves where the equilibria are not isolated.
func (c *machine) descend(p point) bool {
	c.moveTo(p)
	g, ridge, found := c.perHead(p.states), 1e-2, false
	isFar := func(x float64) bool { return x != 0 && math.Abs(math.Log(math.Abs(x))) > 12 }
	newton := dense.Newton{Steps: 50}
	newton.Linearize = func(x []float64) (*mat.Dense, []float64) {
		lost := !dense.AllFinite(g) || ridge > 1e6 || slices.ContainsFunc(x, isFar)
		found = !lost && floats.Norm(g, 2) < 1e-12
		if lost || found {
			return nil, nil
		}
		return c.logSlopes(x, g), g
	}
	newton.Step = func(j *mat.Dense, g []float64) []float64 {
		return dense.SolveRidge(j, g, ridge*min(floats.Norm(g, 2), 1))
	}
	newton.Move = func(x, step []float64, _ float64) {
		next := make([]float64, len(x))
		for i := range x {
			next[i] = x[i] * math.Exp(-max(-2, min(step[i], 2)))
		}
		if h := c.perHead(next); floats.Norm(h, 2) < floats.Norm(g, 2) {
			g, ridge = h, ridge/5
			copy(x, next)
		} else {
			ridge *= 10
		}
	}
	newton.Solve(p.states)
	return found
}

// logSlopes returns the Jacobian in log |x| of the rates per head g, or nil if it is not finite.
func (c *machine) logSlopes(x, g []float64) *mat.Dense {
	const h = 1e-7
	n := len(x)
	c.work += n*n*n + 500
	slopes := mat.NewDense(n, n, nil)
	for j, held := range x {
		x[j] *= 1 + h
		for i, moved := range c.perHead(x) {
			slopes.Set(i, j, (moved-g[i])/h)
		}
		x[j] = held
	}
	if !dense.AllFinite(slopes.RawMatrix().Data) {
		return nil
	}
	return slopes
}

// isRoot reports whether the rates vanish at p, to within rounding.
func (c *machine) isRoot(p point) bool {
	if !dense.AllFinite(p.states) {
		return false
	}
	slopes := c.slopes(c.rates, p)
	for i, rate := range evaluate(c.rates) {
		scale := 1e-3
		for j, slope := range slopes[i] {
			if p.states[j] != 0 {
				scale += math.Abs(slope * p.states[j])
			}
		}
		if !(math.Abs(rate) <= 1e-8*scale) {
			return false
		}
	}
	return true
}

// orders calls visit with each other order of n things, until it returns true.
// There are too many to try for a large n.
func orders(n int, visit func(order []int) bool) bool {
	if n > 6 {
		return false
	}
	var extend func(order []int) bool
	extend = func(order []int) bool {
		if len(order) == n {
			return !slices.IsSorted(order) && visit(order)
		}
		for i := range n {
			if !slices.Contains(order, i) && extend(append(order, i)) {
				return true
			}
		}
		return false
	}
	return extend(nil)
}
