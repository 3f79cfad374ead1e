package rootbox

import (
	"math"
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/work"
)

// A Root is a solution of a system, with coordinates in the order of its Vars.
type Root struct {
	// Point is the root in floating point.
	Point []float64
	// Exact holds each coordinate that is proven rational, and nil for the rest.
	Exact []*big.Rat
	// Certified means that the root is proven to exist, so that it can be
	// refined. Otherwise Point is only where Newton's method came to rest.
	Certified bool

	rest *isolation // of the coordinates that are not exact
}

// Rational reports whether every coordinate is in Exact.
func (r *Root) Rational() bool { return r.Certified && !slices.Contains(r.Exact, nil) }

// Refine encloses a certified root to about the given number of bits. It
// returns nil for any other.
func (r *Root) Refine(w *work.Meter, bits uint) []interval.Big {
	if !r.Certified {
		return nil
	}
	var rest []interval.Big
	if r.rest != nil {
		rest = r.rest.refine(w, bits)
	}
	x := make([]interval.Big, len(r.Exact))
	for i, exact := range r.Exact {
		if exact != nil {
			x[i] = interval.BigFromRat(exact, bits)
		} else {
			x[i], rest = rest[0], rest[1:]
		}
	}
	return x
}

// admit records an isolated root of the square system, if it is new and meets
// the other conditions.
func (f *finder) admit(w *work.Meter, found *isolation) {
	for _, old := range f.isolated {
		if old.region.holds(found.enclosure) || found.region.holds(old.enclosure) {
			return
		}
		if old.enclosure.meets(found.enclosure) {
			f.undecided = append(f.undecided, found.enclosure)
			return
		}
	}
	r := recognise(w, found)
	x := r.Refine(w, sharpBits)
	r.Point = make([]float64, len(x))
	for i := range x {
		r.Point[i], _ = x[i].Mid().Float64()
	}
	switch possible, certain := f.admissible(w, r, x); {
	case !possible:
	case certain:
		f.roots = append(f.roots, r)
	default:
		f.undecided = append(f.undecided, found.enclosure)
		if f.plausible(w, r.Point) {
			f.loose = append(f.loose, &Root{Point: r.Point, Exact: make([]*big.Rat, len(x))})
		}
	}
	f.isolated = append(f.isolated, found)
}

// admissible checks the domain, NonZero and the surplus equations at the root
// r, which x encloses.
func (f *finder) admissible(w *work.Meter, r *Root, x []interval.Big) (possible, certain bool) {
	possible, certain = true, true
	require := func(signs, wanted logic.Signs) {
		possible, certain = possible && signs.Meets(wanted), certain && signs&^wanted == 0
	}
	for i, v := range f.Vars {
		if v.Positive {
			require(signsOf(x[i].Float()), logic.Positive)
		}
	}
	substitute := substitution(f.Vars, r.Exact)
	values := floats(f.sideChecks.precisely(w, x, sharpBits))
	for k, e := range slices.Concat(f.NonZero, f.surplus) {
		signs, defined := signsOf(values[k]), values[k].Domain == interval.Defined
		if signs.Meets(logic.Zero) && substitute(e) == expr.Zero {
			signs = logic.Zero
		}
		if k < len(f.NonZero) {
			require(signs, logic.NonZero)
		} else {
			require(signs, logic.Zero)
		}
		certain = certain && defined
	}
	return possible, certain
}

func substitution(vars []Var, values []*big.Rat) func(*expr.Expr) *expr.Expr {
	known := map[*expr.Expr]*expr.Expr{}
	for i, r := range values {
		if r != nil {
			known[vars[i].Symbol] = expr.Const(r)
		}
	}
	return expr.Substitution(known)
}

// recognise makes a Root of an isolation, with as many exact coordinates as it
// can prove.
func recognise(w *work.Meter, found *isolation) *Root {
	n := len(found.vars)
	guesses, zeros := make([]*big.Rat, n), make([]*big.Rat, n)
	for i, x := range found.refine(w, sharpBits) {
		guesses[i] = simplest(x, 56)
		if guesses[i] != nil && guesses[i].Sign() == 0 {
			zeros[i] = guesses[i]
		}
	}
	for _, exact := range [][]*big.Rat{guesses, zeros} {
		if r := found.confirm(w, exact); r != nil {
			return r
		}
	}
	return &Root{Exact: make([]*big.Rat, n), Certified: true, rest: found}
}

// confirm proves that the root has the given coordinates, or returns nil. With
// those put in, as many equations must vanish identically, and the others must
// have a root in the region, which can only be the same one.
func (r *isolation) confirm(w *work.Meter, exact []*big.Rat) *Root {
	var vars []Var
	var enclosure, region box
	for i, v := range r.vars {
		if exact[i] == nil {
			vars, enclosure, region = append(vars, v), append(enclosure, r.enclosure[i]), append(region, r.region[i])
		} else if !r.region[i : i+1].holds(box{interval.FloatFromRat(exact[i])}) {
			return nil
		}
	}
	if len(vars) == len(r.vars) {
		return nil
	}
	substitute := substitution(r.vars, exact)
	var left []*expr.Expr
	for _, e := range r.exprs {
		if e = substitute(e); e != expr.Zero {
			left = append(left, e)
		}
	}
	if len(left) != len(vars) {
		return nil
	}
	rest, _ := newEquations(w, vars, left).isolate(w, enclosure)
	if rest == nil || !region.holds(rest.enclosure) {
		return nil
	}
	return &Root{Exact: exact, Certified: true, rest: rest}
}

// simplest returns the first convergent of a continued fraction that lies in x,
// or nil if both its numerator and denominator would need more than so many bits.
func simplest(x interval.Big, bits int) *big.Rat {
	if x.Float().Contains(0) {
		return new(big.Rat)
	}
	lo, _ := x.Lo().Rat(nil)
	hi, _ := x.Hi().Rat(nil)
	mid, _ := x.Mid().Rat(nil)
	num, den := new(big.Int).Set(mid.Num()), new(big.Int).Set(mid.Denom())
	p, q, oldP, oldQ := big.NewInt(1), big.NewInt(0), big.NewInt(0), big.NewInt(1)
	for den.Sign() != 0 {
		a, remainder := new(big.Int).DivMod(num, den, new(big.Int))
		num, den = den, remainder
		p, oldP = oldP.Add(oldP, new(big.Int).Mul(a, p)), p
		q, oldQ = oldQ.Add(oldQ, new(big.Int).Mul(a, q)), q
		if min(p.BitLen(), q.BitLen()) > bits {
			break
		}
		if r := new(big.Rat).SetFrac(p, q); lo.Cmp(r) <= 0 && r.Cmp(hi) <= 0 {
			return r
		}
	}
	return nil
}

// fractionNear returns a point of simple fractions in the domain, within a relative
// distance of x, or nil. It is for the caller to prove it a root, or drop it.
func (f *finder) fractionNear(x []float64, distance float64) *Root {
	r := &Root{Point: make([]float64, len(x)), Exact: make([]*big.Rat, len(x)), Certified: true}
	for i, near := range f.around(x, distance) {
		r.Exact[i] = simplest(near.Big(64), 14)
		if r.Exact[i] == nil || f.Vars[i].Positive && r.Exact[i].Sign() <= 0 {
			return nil
		}
		r.Point[i], _ = r.Exact[i].Float64()
	}
	return r
}

// unisolated makes a Root of a point that Krawczyk's operator cannot certify,
// such as a multiple root. Substitution still certifies it if it is rational.
func (f *finder) unisolated(w *work.Meter, x []float64) *Root {
	numerical := &Root{Point: x, Exact: make([]*big.Rat, len(x))}
	r := f.fractionNear(x, 1e-9)
	if r == nil {
		return numerical
	}
	at := r.Refine(w, sharpBits)
	substitute := substitution(f.Vars, r.Exact)
	if _, certain := f.admissible(w, r, at); !certain || !floats(f.all.values.precisely(w, at, sharpBits)).bounded() ||
		slices.ContainsFunc(f.Zero, func(e *expr.Expr) bool { return substitute(e) != expr.Zero }) {
		return numerical
	}
	return r
}

// tryFractions looks for a simple rational root in each undecided box. One that
// lies just where a function jumps is out of reach of intervals and of Newton.
func (f *finder) tryFractions(w *work.Meter) {
	if f.continuum != nil { // whose edge is undecided too
		return
	}
	for _, b := range f.undecided {
		if !b.bounded() {
			continue
		}
		r := f.fractionNear(b.middle(), 1e-12)
		if r == nil || f.among(slices.Concat(f.roots, f.loose), r.Point, sameRoot) {
			continue
		}
		w.Spend(termCost * int64(len(f.all.values.steps)))
		if value := valuesAt(f.Vars, r.Exact); !slices.ContainsFunc(f.Zero, func(e *expr.Expr) bool { return value(e) != expr.Zero }) &&
			!slices.ContainsFunc(f.NonZero, func(e *expr.Expr) bool { return value(e) == nil || value(e) == expr.Zero }) {
			f.loose = append(f.loose, r)
		}
	}
}

// valuesAt is substitution that gives nil unless each step that counts is rational,
// so that no undefined factor is lost in a product with 0.
func valuesAt(vars []Var, values []*big.Rat) func(*expr.Expr) *expr.Expr {
	substitute := substitution(vars, values)
	return expr.Fold(func(e *expr.Expr, args []*expr.Expr) *expr.Expr {
		switch {
		case e.IsPiecewise() && args[0] != nil:
			if c, _ := args[0].Rat(); c.Sign() > 0 {
				return args[1]
			}
			return args[2]
		case slices.Contains(args, nil):
			return nil
		case e.Op() == expr.OpLet:
			return args[0]
		}
		if value := substitute(e.With(args)); value.Op() == expr.OpConst {
			return value
		}
		return nil
	})
}

// scale returns the size against which a change in v is measured at x.
func (v Var) scale(x float64) float64 {
	if v.Positive {
		return x
	}
	return max(math.Abs(x), 1)
}

// around returns the box of the points within a relative distance of x.
func (f *finder) around(x []float64, distance float64) box {
	b := make(box, len(x))
	for i, v := range f.Vars {
		margin := float64(distance * v.scale(x[i]))
		b[i] = interval.Float{Lo: x[i] - margin, Hi: x[i] + margin}
	}
	return b
}

// plausible reports whether x may be offered as a root without proof. It must
// keep clear of 0 where that is excluded, of the zeros of NonZero and of holes
// in the domain, and each residual must be far smaller at x than near it.
func (f *finder) plausible(w *work.Meter, x []float64) bool {
	for i, v := range f.Vars {
		if v.Positive && x[i] < 1e-40 {
			return false
		}
	}
	near := f.around(x, 1e-9)
	checks := f.sideChecks.over(w, near)[:len(f.NonZero)]
	if slices.ContainsFunc(checks, func(v interval.Float) bool { return !usable(v) || v.Contains(0) }) {
		return false
	}
	values := f.all.values
	at := values.sharply(w, pointBox(x))
	return at.isZero() || values.over(w, near).bounded() &&
		slices.EqualFunc(at, values.over(w, f.around(x, 1e-4)), func(here, nearby interval.Float) bool {
			return here.Abs().Hi <= 1e-6*nearby.Width()
		})
}
