package equilibria

// The routes for faces that exact algebra cannot take: interval methods, which
// may still account for the whole face, and Newton's method from many starts,
// which never does.

import (
	"maps"
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/exact"
	"example.com/ecogen/internal/symbolic/rootbox"
)

// maxBoxed is the most unknowns for which branch and prune is worth a try.
const maxBoxed = 8

// enclose solves a face numerically. The cause says why it was not solved exactly.
func (p *problem) enclose(w *work.Meter, f face, cause string) findings {
	system, unknowns := p.boxSystem(f)
	var solved rootbox.Result
	if len(unknowns) <= maxBoxed {
		solved = rootbox.Solve(w, system)
	} else {
		solved = rootbox.Search(w, system, p.guesses(unknowns)...)
	}
	var found findings
	for _, root := range solved.Roots {
		found.admit(p, f, p.rootPoint(w, f, unknowns, root), root.Certified)
	}
	if solved.Continuum != nil {
		root := &rootbox.Root{Point: solved.Continuum}
		found.families = append(found.families, p.apparentFamily(system, p.newEquilibrium(f, p.rootPoint(w, f, unknowns, root), false)))
	}
	if !solved.Complete {
		gap := Gap{Face: f, Reason: cause + ", so a numerical search was used"}
		for k, side := range solved.Covered {
			gap.Reason = cause + ", and interval methods left part of the face open"
			gap.Covered = append(gap.Covered, Range{unknowns[k], side.Lo, side.Hi})
		}
		found.gaps = append(found.gaps, gap)
	}
	return found
}

// boxSystem returns the equations on a face, and the states that are its unknowns.
func (p *problem) boxSystem(f face) (system rootbox.System, unknowns []int) {
	values := maps.Clone(p.constants)
	for i, s := range p.model.States {
		if f[i] == model.Absent {
			values[s.Symbol] = expr.Zero
			continue
		}
		system.Vars = append(system.Vars, rootbox.Var{Symbol: s.Symbol, Positive: f[i] == model.Present})
		unknowns = append(unknowns, i)
	}
	inline, substitute := expr.Inliner(), expr.Substitution(values)
	redundant := p.redundant()
	for i, e := range p.equations {
		e = substitute(inline(e))
		if e != expr.Zero && !slices.Contains(redundant, i) {
			system.Zero = append(system.Zero, e)
		}
	}
	for _, g := range p.guards {
		if g.relation == model.NotEqual {
			system.NonZero = append(system.NonZero, substitute(inline(g.value)))
		}
	}
	return system, unknowns
}

// redundant returns, for each conservation law, a state whose rate vanishes with
// the others. Any that is in this law alone will do. One whose rate has the state
// as a factor is the last choice: while it is rare, the other rates barely show it.
func (p *problem) redundant() (states []int) {
	inline := expr.Inliner()
	for k, law := range p.basis {
		chosen, fed, others := -1, false, slices.Concat(p.basis[:k], p.basis[k+1:])
		for i, weight := range law {
			shared := slices.ContainsFunc(others, func(other []*big.Rat) bool { return i < len(other) && other[i].Sign() != 0 })
			if weight.Sign() == 0 || shared {
				continue
			}
			absent := expr.Substitution(map[*expr.Expr]*expr.Expr{p.model.States[i].Symbol: expr.Zero})
			if hasInflow := absent(inline(p.equations[i])) != expr.Zero; hasInflow || !fed {
				chosen, fed = i, hasInflow
			}
		}
		states = append(states, chosen)
	}
	return states
}

// guesses returns starts for Newton's method: all ones, and the model's start.
func (p *problem) guesses(unknowns []int) [][]float64 {
	guesses := [][]float64{slices.Repeat([]float64{1}, len(unknowns))}
	if p.start != nil {
		evaluate := expr.Evaluator(nil)
		var x []float64
		for _, i := range unknowns {
			x = append(x, evaluate(p.start[i]))
		}
		guesses = append(guesses, x)
	}
	return guesses
}

// rootPoint returns a root as an exact point: the true one if it is certified,
// and otherwise its floating coordinates.
func (p *problem) rootPoint(w *work.Meter, f face, unknowns []int, root *rootbox.Root) *exact.Point {
	values := f.values(p.ring, p.parameters)
	for k, i := range unknowns {
		if !root.Certified {
			values[p.ring.State(i)] = poly.FracOf(poly.Const(new(big.Rat).SetFloat64(root.Point[k])))
		} else if root.Exact[k] != nil {
			values[p.ring.State(i)] = poly.FracOf(poly.Const(root.Exact[k]))
		}
	}
	if !root.Certified || root.Rational() {
		return exact.New(w, p.ring, algebraic.Point{}, values)
	}
	return exact.Enclosed(w, p.ring, values, func(bits uint) map[poly.Var]interval.Big {
		box := map[poly.Var]interval.Big{}
		for k, side := range root.Refine(nil, bits) { // the point outlives w, and bounds bits itself
			box[p.ring.State(unknowns[k])] = side
		}
		return box
	})
}

// apparentFamily describes a continuum that only numerical evidence shows.
func (p *problem) apparentFamily(system rootbox.System, sample *Equilibrium) *Family {
	f := &Family{Dimension: max(1, len(system.Vars)-len(system.Zero)), Sample: sample, Example: sample}
	for _, i := range face(sample.Face).states(model.Absent) {
		f.Constraints = append(f.Constraints, Constraint{p.model.States[i].Symbol, expr.Zero, model.Equal})
	}
	for _, e := range system.Zero {
		f.Constraints = append(f.Constraints, Constraint{e, expr.Zero, model.Equal})
	}
	return f
}

// likelyFaces picks a few faces out of too many: the empty one, those of one
// state, the interior, and those that Newton's method points to when it is
// free to make states negative. Such states are dropped, round by round.
func (p *problem) likelyFaces(w *work.Meter) []face {
	var faces []face
	add := func(present func(i int) bool) face {
		f := make(face, len(p.model.States))
		for i, s := range p.model.States {
			f[i] = signOf(s, present(i))
		}
		if !slices.ContainsFunc(faces, func(g face) bool { return slices.Equal(f, g) }) {
			faces = append(faces, f)
		}
		return f
	}
	for only := -1; only < len(p.model.States); only++ {
		add(func(i int) bool { return i == only })
	}
	f := add(func(int) bool { return true })
	for range 4 {
		system, unknowns := p.boxSystem(f)
		for k := range system.Vars {
			system.Vars[k].Positive = false
		}
		var widest face
		for _, root := range rootbox.Search(w, system, p.guesses(unknowns)...).Roots {
			size := max(slices.Max(root.Point), 0)
			g := add(func(i int) bool {
				k := slices.Index(unknowns, i)
				return k >= 0 && root.Point[k] > 1e-12*size
			})
			if widest == nil || len(g.states(model.Present)) > len(widest.states(model.Present)) {
				widest = g
			}
		}
		if len(widest.states(model.Present)) == 0 || slices.Equal(widest, f) {
			break
		}
		f = widest
	}
	return faces
}
