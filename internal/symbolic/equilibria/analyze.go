package equilibria

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/exact"
	"example.com/ecogen/internal/symbolic/nextgen"
	"example.com/ecogen/internal/symbolic/stability"
)

// Analyze is Find, and then for each equilibrium and an example of each family
// its stability and, where that has a meaning, its reproduction number.
func Analyze(ctx context.Context, m *model.Model, setting *model.Setting, options Options) (*Result, error) {
	flow, err := m.Flow()
	if err != nil {
		return nil, err
	}
	r, err := Find(ctx, m, setting, options)
	if err != nil {
		return nil, err
	}
	if len(m.Infected) > 0 {
		if err := work.Run(ctx, unmetered, r.reproduce); err != nil {
			return nil, err
		}
	}
	all := slices.Clone(r.Equilibria)
	for _, f := range r.Families {
		example := *f.Example // families that meet may have chosen the same one
		f.Example, all = &example, append(all, &example)
	}
	system := stability.New(flow, r.problem.basis)
	err = inParallel(ctx, options, "stability", len(all), func(w *work.Meter, i int) {
		e := all[i]
		e.Stability = new(system.Judge(w, e.point, face(e.Face).states(model.Absent), e.Certified))
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}

// reproduce gives each disease-free equilibrium its reproduction number.
func (r *Result) reproduce(w *work.Meter) {
	var generation *nextgen.Generation
	err := work.ErrExhausted
	w.Try(faceWork, func(w *work.Meter) { generation, err = nextgen.Split(w, r.Model, nil) })
	if err != nil {
		r.Remarks = append(r.Remarks, "there is no R0: "+err.Error())
		return
	}
	computed := false
	compute := func(e *Equilibrium) bool {
		w.Try(faceWork, func(w *work.Meter) {
			point := e.Point(w)
			if slices.ContainsFunc(generation.States, func(i int) bool { return point.Value(r.Model.States[i].Symbol).IsZero() != exact.Yes }) {
				return
			}
			if value := generation.At(point); value.IsReal() == exact.Yes {
				e.Reproduction, computed = new(Finite(real(value.Complex()))), true
			}
		})
		return e.Reproduction != nil
	}
	for _, e := range r.Equilibria {
		compute(e)
	}
	for _, f := range r.Families {
		// R0 varies along a family. Unless the start says otherwise, the state
		// that epidemiologists mean is the one in which all are susceptible,
		// and that is the corner where R0 is greatest.
		if e := r.problem.curedStart(w, f, generation.States); e != nil && compute(e) {
			f.Example = e
			continue
		}
		for _, e := range append([]*Equilibrium{f.Sample}, f.Edges...) {
			if compute(e) && (f.Example.Reproduction == nil || *e.Reproduction > *f.Example.Reproduction) {
				f.Example = e
			}
		}
	}
	if computed && generation.Inferred {
		var flows []string
		for k, i := range generation.States {
			if flow := generation.Infections[k]; flow != expr.Zero {
				flows = append(flows, flow.String()+" into "+r.Model.States[i].Name)
			}
		}
		r.Remarks = append(r.Remarks, "R0 takes the new infections to be "+cmp.Or(strings.Join(flows, ", "), "none")+"; an infections statement overrides this")
	}
}

// curedStart returns the start without its infected, if that is a member of f
// and no conservation law has fixed the size of the population already.
func (p *problem) curedStart(w *work.Meter, f *Family, infected []int) (member *Equilibrium) {
	if p.start == nil || p.basis != nil {
		return nil
	}
	w.Try(checkWork, func(w *work.Meter) {
		ring, values := p.ring.Clone(), maps.Clone(p.parameters)
		signs := make(face, len(p.start))
		for i, e := range p.start {
			var value poly.Frac
			if !slices.Contains(infected, i) {
				value, _ = ring.Converter(w, nil).Frac(e)
			}
			values[ring.State(i)], signs[i] = value, signOf(p.model.States[i], !value.IsZero())
		}
		point := exact.New(w, ring, algebraic.Point{}, values)
		if f.meets(point) && p.defined(point) == exact.Yes {
			member = p.newEquilibrium(signs, point, f.Sample.Certified)
		}
	})
	return member
}
