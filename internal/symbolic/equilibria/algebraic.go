package equilibria

import (
	"math"

	"example.com/ecogen/internal/math/solve"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/exact"
)

// solveFace takes the strongest route that the face allows.
func (p *problem) solveFace(w *work.Meter, f face, budget int64) findings {
	var found findings
	isAlgebraic := true
	finished := w.Try(budget, func(w *work.Meter) {
		var regions []*region
		regions, isAlgebraic = p.regions(w, f)
		for _, r := range regions {
			p.solveRegion(w, r, &found)
		}
	})
	switch {
	case !finished:
		return p.enclose(w, f, "the equations are too large to solve exactly")
	case !isAlgebraic:
		return p.enclose(w, f, "the equations are not algebraic")
	}
	return found
}

func (p *problem) solveRegion(w *work.Meter, r *region, found *findings) {
	solved := solve.Real(w, r.at, r.system)
	if !solved.Complete {
		found.gaps = append(found.gaps, Gap{Face: r.face, Reason: "a degenerate part of the equations was too large to solve exactly"})
	}
	values := r.face.values(r.ring, p.parameters)
	for _, at := range solved.Points {
		found.admit(p, r.face, exact.New(w, r.ring, at, values), true)
	}
	for _, family := range solved.Families {
		point := exact.New(w, r.ring, family.Sample, values)
		sample := p.newEquilibrium(r.face, point, p.defined(point) == exact.Yes)
		found.families = append(found.families, p.newFamily(w, r, family, sample))
	}
}

// admit adds a solution of the equations, unless the field is undefined there.
func (found *findings) admit(p *problem, f face, point *exact.Point, certified bool) {
	defined := p.defined(point)
	if defined == exact.No {
		return
	}
	found.points = append(found.points, p.newEquilibrium(f, point, certified && defined == exact.Yes))
}

// defined reports whether every guard holds at the point.
func (p *problem) defined(point *exact.Point) exact.Truth {
	all := exact.Yes
	for _, g := range p.guards {
		all = all.And(satisfies(point.Value(g.value), g.relation))
	}
	return all
}

func (p *problem) newEquilibrium(f face, point *exact.Point, certified bool) *Equilibrium {
	e := &Equilibrium{Face: f, Certified: certified, Names: p.names(point), point: point}
	for _, s := range p.model.States {
		e.State = append(e.State, Finite(real(point.Value(s.Symbol).Complex())))
	}
	return e
}

// Finite returns x, or the largest float64 of its sign if it has overflowed.
func Finite(x float64) float64 { return min(max(x, -math.MaxFloat64), math.MaxFloat64) }
