package decide

import (
	"context"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/dense"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
	"example.com/ecogen/internal/symbolic/exact"
)

// A Witness is an exact point of a context. It serves one goroutine.
type Witness struct {
	context *Context
	ctx     context.Context
	w       *work.Meter
	point   *exact.Point
	census  *lazy[*census] // shared by the points with these parameters

	stateless bool
	// A point of a chart has these; one that was found by solving has no ring.
	ring   *algebra.Ring
	at     algebraic.Point
	values map[poly.Var]poly.Frac
}

// newWitness returns the point of a chart with the given free coordinates.
// Those that are not given are 1.
func (c *Context) newWitness(ctx context.Context, w *work.Meter, ring *algebra.Ring, at algebraic.Point, values map[poly.Var]poly.Frac) *Witness {
	p := &Witness{context: c, ctx: ctx, w: w, census: new(lazy[*census]), ring: ring, values: values}
	for _, v := range p.free() {
		if !at.Has(v) {
			at = at.With(v, big.NewRat(1, 1))
		}
	}
	p.at, p.point = at, exact.New(w, ring, at, values)
	return p
}

// free returns the parameters and states that the chart leaves free.
func (p *Witness) free() []poly.Var {
	var vars []poly.Var
	for v := range poly.Var(len(p.context.model.Params) + len(p.context.model.States)) {
		if _, solved := p.values[v]; !solved {
			vars = append(vars, v)
		}
	}
	return vars
}

// metered returns a copy of p for another goroutine or another meter.
func (p *Witness) metered(ctx context.Context, w *work.Meter) *Witness {
	q := *p
	q.ctx, q.w, q.point = ctx, w, p.point.Metered(w)
	return &q
}

func (p *Witness) sameAs(q *Witness) bool {
	return p.ring != nil && q.ring != nil && !slices.ContainsFunc(p.free(), func(v poly.Var) bool {
		a, rational := p.at.Rat(v)
		b, alsoRational := q.at.Rat(v)
		return !rational || !alsoRational || a.Cmp(b) != 0
	})
}

// witnessDigits is the length of an irrational coordinate.
const witnessDigits = 40

// Params returns the value of each parameter: a fraction, or 40 digits.
func (p *Witness) Params() []string { return p.format(p.context.model.ParamSymbols()) }

// States is Params for the states. It is nil if the equilibrium is absent.
func (p *Witness) States() []string {
	if p.stateless {
		return nil
	}
	return p.format(p.context.model.StateSymbols())
}

func (p *Witness) format(symbols []*expr.Expr) []string {
	texts := make([]string, len(symbols))
	for i, s := range symbols {
		value := p.point.Value(s)
		if r, ok := value.Rat(); ok {
			texts[i] = r.RatString()
		} else {
			texts[i] = value.Decimal(witnessDigits)
		}
	}
	return texts
}

// Floats returns the parameters and the states in floating point.
func (p *Witness) Floats() map[*expr.Expr]float64 {
	values, symbols := map[*expr.Expr]float64{}, p.context.model.ParamSymbols()
	if !p.stateless {
		symbols = slices.Concat(symbols, p.context.model.StateSymbols())
	}
	for _, s := range symbols {
		values[s] = real(p.point.Value(s).Complex())
	}
	return values
}

// Eigenvalues returns those of the Jacobian in floating point, or nil if it
// is not a matrix of real numbers there.
func (p *Witness) Eigenvalues() []complex128 {
	jacobian := p.context.model.Jacobian()
	var entries []float64
	for _, e := range slices.Concat(jacobian...) {
		z := p.point.Value(e).Complex()
		if p.stateless || imag(z) != 0 {
			return nil
		}
		entries = append(entries, real(z))
	}
	return dense.UnsortedEigenvalues(mat.NewDense(len(jacobian), len(jacobian), entries))
}

// infinitelyMany stands for the count of equilibria that are not isolated.
var infinitelyMany = expr.Const(new(big.Rat).SetFloat64(0x1p100))

// IsInfinite reports whether e is the count of equilibria that form a continuum.
func (p *Witness) IsInfinite(e *expr.Expr) bool {
	if !slices.ContainsFunc(p.context.model.Equilibria, func(named *model.Equilibrium) bool { return named.Count() == e }) {
		return false
	}
	n, known := p.Value(e).Rat()
	return known && expr.Const(n) == infinitelyMany
}

// Value returns the value of a term.
func (p *Witness) Value(e *expr.Expr) exact.Value {
	known := map[*expr.Expr]*expr.Expr{}
	for _, named := range p.context.model.Equilibria {
		if !e.Has(named.Count()) {
			continue
		}
		points, isolated, complete := p.matches(named)
		switch {
		case !isolated && named.Where == nil && !cutsRealState(p.context.model, named):
			known[named.Count()] = infinitelyMany
		case complete:
			known[named.Count()] = expr.Int(int64(len(points)))
		}
	}
	if e.Has(model.Reproduction) {
		g, err := p.context.generation(p.ctx)
		if err != nil {
			return exact.Value{}
		}
		radius := g.At(p.point)
		if r, ok := radius.Rat(); ok {
			known[model.Reproduction] = expr.Const(r)
		} else if e == model.Reproduction {
			return radius
		} else if g.radius.Value != nil && p.point.Value(g.radius.Value).Sub(radius).IsZero() == exact.Yes {
			known[model.Reproduction] = g.radius.Value
		}
	}
	if len(known) > 0 {
		e = expr.Substitution(known)(e)
	}
	return p.point.Value(e)
}
