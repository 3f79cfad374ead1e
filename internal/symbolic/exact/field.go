package exact

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/symbolic/algebra"
)

// A field holds the normal forms of a point's numbers: rational functions of
// its irrational coordinates and of kernels over them, whose denominators do not
// vanish at the point.
//
// It has a ring of its own. The model's ring would bring the declared signs of
// the variables, which a point is free to break.
type field struct {
	p        *Point
	ring     *algebra.Ring
	imported map[poly.Var]poly.Var // from the point's coordinates
	positive []poly.Var

	definitions map[poly.Var]poly.Poly // of the variables that are roots but not kernels
	tower       algebraic.Point        // the point, extended by roots as needed
	inTower     map[poly.Var]poly.Var  // to the tower's variables
}

func newField(p *Point) *field {
	return &field{
		p: p, ring: algebra.NewRing(&model.Model{}), tower: p.at,
		imported: map[poly.Var]poly.Var{}, definitions: map[poly.Var]poly.Poly{}, inTower: map[poly.Var]poly.Var{},
	}
}

// form returns the normal form of x.
func (f *field) form(x *number) poly.Frac {
	if x.rat != nil {
		return poly.FracOf(poly.Const(x.rat))
	}
	if x.form == nil {
		f.p.w.Spend(20)
		form := f.reduce(f.expand(x))
		x.form = &form
	}
	return *x.form
}

func (f *field) expand(x *number) poly.Frac {
	w := f.p.w
	switch x.op {
	case opCoordinate, opBoxed:
		return poly.FracOf(poly.Variable(f.coordinate(poly.Var(x.n))))
	case opAdd:
		return f.form(x.x).Add(w, f.form(x.y))
	case opMul:
		return f.form(x.x).Mul(w, f.form(x.y))
	case opNeg:
		return f.form(x.x).Neg()
	case opPowInt:
		return f.power(f.form(x.x), x.n)
	case opPerron:
		return poly.FracOf(poly.Variable(f.greatestRoot(x.polynomial)))
	}
	var args []poly.Frac
	for _, a := range []*number{x.x, x.y} {
		if a != nil {
			a.recognise() // so that equal arguments are more often one kernel
			args = append(args, f.form(a))
		}
	}
	c := f.converter()
	var form poly.Frac // the converter cannot fail, since x is defined
	switch x.op {
	case opSqrt:
		form, _ = c.Pow(args[0], poly.FracOf(poly.Const(big.NewRat(1, 2))))
	case opPow:
		form, _ = c.Pow(args[0], args[1])
	case opPi:
		form, _ = c.Call("pi")
	case opMax:
		form, _ = c.Call("max", args...)
	default:
		form, _ = c.Call(x.function, args...)
	}
	return form
}

func (f *field) converter() *algebra.Converter {
	c := f.ring.Converter(f.p.w, nil)
	c.AssumePositive(f.positive...)
	return c
}

// power squares and reduces in turn.
func (f *field) power(base poly.Frac, n int) poly.Frac {
	if n <= 2 {
		return base.Pow(f.p.w, n)
	}
	half := f.reduce(f.power(base, n/2))
	return half.Mul(f.p.w, half).Mul(f.p.w, base.Pow(f.p.w, n%2))
}

// coordinate returns the field's variable for one of the point's. It comes
// after those in its definition.
func (f *field) coordinate(v poly.Var) poly.Var {
	if own, ok := f.imported[v]; ok {
		return own
	}
	definition, isAlgebraic := f.p.at.Definition(v)
	for _, below := range definition.Vars() {
		if below != v {
			f.coordinate(below)
		}
	}
	var sign int
	if isAlgebraic {
		sign = f.p.at.Sign(f.p.w, poly.Variable(v))
	} else {
		side, _ := f.p.side(v, 0)
		sign, _ = side.Sign()
	}
	own := f.ring.Fresh()
	f.imported[v] = own
	if sign > 0 {
		f.positive = append(f.positive, own)
	}
	if isAlgebraic {
		f.inTower[own] = v
		f.definitions[own] = definition.Rename(func(u poly.Var) poly.Var { return f.imported[u] })
	}
	return own
}

// relation returns a polynomial in v and earlier variables that vanishes at the
// point, though its leading coefficient in v does not.
func (f *field) relation(v poly.Var) (poly.Poly, bool) {
	if k := f.ring.Kernel(v); k != nil && k.Name == algebra.Root {
		return poly.Variable(v).Pow(f.p.w, k.Index).Mul(f.p.w, k.Args[0].Den()).Sub(k.Args[0].Num()), true
	}
	definition, ok := f.definitions[v]
	return definition, ok
}

// reduce lowers the degrees of the numerator by the relations. It keeps the value.
func (f *field) reduce(form poly.Frac) poly.Frac {
	w := f.p.w
	num := form.Num()
	var divisors []poly.Factor
	for v := poly.Var(f.ring.Len() - 1); v >= 0; v-- {
		if !num.Has(v) {
			continue
		}
		if relation, ok := f.relation(v); ok && num.Degree(v) >= relation.Degree(v) {
			var steps int
			num, steps = num.PseudoRemainder(w, relation, v)
			divisors = append(divisors, poly.Factor{Poly: relation.Leading(v), Exp: steps})
		}
	}
	if divisors == nil {
		return form
	}
	reduced := poly.FracOf(num)
	for _, d := range append(divisors, form.DenFactors()...) {
		reduced = reduced.Mul(w, poly.FracOf(d.Poly).Pow(w, -1).Pow(w, d.Exp))
	}
	return reduced
}

// algebraic reports whether the tower has, or can be given, every variable of q.
func (f *field) algebraic(q poly.Poly) bool {
	return !slices.ContainsFunc(q.Vars(), func(v poly.Var) bool { return !f.adjoin(v) })
}

// adjoin puts v in the tower if it is a root of a positive algebraic number, and
// reports whether v is there.
func (f *field) adjoin(v poly.Var) bool {
	if _, ok := f.inTower[v]; ok {
		return true
	}
	k := f.ring.Kernel(v)
	if k == nil || k.Name != algebra.Root {
		return false
	}
	if sign, _ := f.algebraicSign(k.Args[0]); sign <= 0 {
		return false
	}
	relation, _ := f.relation(v)
	f.extend(v, relation)
	return true
}

// extend puts v in the tower as the greatest real root of a polynomial whose
// other variables are there already.
func (f *field) extend(v poly.Var, relation poly.Poly) {
	var fresh poly.Var
	for f.tower.Has(fresh) {
		fresh++
	}
	roots, _ := f.tower.Extend(f.p.w, fresh, relation.Rename(func(u poly.Var) poly.Var {
		if u == v {
			return fresh
		}
		return f.inTower[u]
	}))
	f.tower, f.inTower[v] = roots[len(roots)-1], fresh
}

// greatestRoot returns a new variable for the greatest real root of a monic polynomial.
func (f *field) greatestRoot(coefficients []*number) poly.Var {
	cleared, isAlgebraic := f.clear(coefficients)
	slices.Reverse(cleared)
	v := f.ring.Fresh()
	f.definitions[v] = poly.FromCoefficients(f.p.w, v, cleared)
	if isAlgebraic {
		f.extend(v, f.definitions[v])
	}
	return v
}

// lift returns an algebraic q in the tower's variables.
func (f *field) lift(q poly.Poly) poly.Poly {
	return q.Rename(func(v poly.Var) poly.Var { return f.inTower[v] })
}

// algebraicSign is certain of every form that is algebraic.
func (f *field) algebraicSign(form poly.Frac) (sign int, certain bool) {
	sign = 1
	for _, factor := range append([]poly.Factor{{Poly: form.Num(), Exp: 1}}, form.DenFactors()...) {
		if !f.algebraic(factor.Poly) {
			return 0, false
		}
		if factor.Exp%2 == 1 {
			sign *= f.tower.Sign(f.p.w, f.lift(factor.Poly))
		}
	}
	return sign, true
}

// sign is certain of algebraic forms, and of others that cancel.
func (f *field) sign(form poly.Frac) (sign int, certain bool) {
	if sign, certain := f.algebraicSign(form); certain {
		return sign, true
	}
	for _, q := range f.byExponent(f.ring.Reduce(f.p.w, form.Num()).Num()) {
		if !f.cancels(q) {
			return 0, false
		}
	}
	return 0, true
}

// byExponent writes q as Σ exp(uᵢ)·qᵢ with distinct uᵢ, and returns the qᵢ. That
// relates kernels which the normal form keeps apart, like exp(1/2)·exp(1/3) and
// exp(5/6).
func (f *field) byExponent(q poly.Poly) []poly.Poly {
	w, c := f.p.w, f.converter()
	logs := map[poly.Var]poly.Frac{}
	for _, v := range q.Vars() {
		if k := f.ring.Kernel(v); k != nil && k.Name == "exp" {
			logs[v] = k.Args[0]
		} else if k != nil && k.Name == algebra.Power {
			log, _ := c.Call("log", k.Args[0]) // the base is positive
			logs[v] = log.Mul(w, k.Args[1])
		}
	}
	var groups [][]poly.Term
	place := map[[2]string]int{}
	for _, t := range q.Terms() {
		var exponent poly.Frac
		rest := poly.Term{Coef: t.Coef}
		for _, power := range t.Powers {
			if log, ok := logs[power.Var]; ok {
				exponent = exponent.Add(w, log.Mul(w, poly.FracOf(poly.Int(int64(power.Exp)))))
			} else {
				rest.Powers = append(rest.Powers, power)
			}
		}
		key := [2]string{exponent.Num().Key(), exponent.Den().Key()}
		if _, ok := place[key]; !ok {
			place[key], groups = len(groups), append(groups, nil)
		}
		groups[place[key]] = append(groups[place[key]], rest)
	}
	parts := make([]poly.Poly, len(groups))
	for i, terms := range groups {
		parts[i] = poly.FromTerms(terms)
	}
	return parts
}

// cancels reports whether q, as a polynomial in the variables that are not
// algebraic, has only coefficients that are zero.
func (f *field) cancels(q poly.Poly) bool {
	for _, v := range q.Vars() {
		if !f.adjoin(v) {
			return !slices.ContainsFunc(q.Coefficients(v), func(c poly.Poly) bool { return !f.cancels(c) })
		}
	}
	return f.tower.Sign(f.p.w, f.lift(q)) == 0
}

// clear returns the forms of the numbers times their common denominator, and
// whether all of those are algebraic.
func (f *field) clear(numbers []*number) (cleared []poly.Poly, isAlgebraic bool) {
	w := f.p.w
	common := poly.FracOf(poly.Int(1))
	for _, x := range numbers {
		common = common.Mul(w, poly.FracOf(f.form(x).Mul(w, common).Den()))
	}
	for _, x := range numbers {
		cleared = append(cleared, f.form(x).Mul(w, common).Num())
	}
	return cleared, !slices.ContainsFunc(cleared, func(q poly.Poly) bool { return !f.algebraic(q) })
}

// rootCounts locates the roots of a monic polynomial, if it is algebraic.
func (f *field) rootCounts(coefficients []*number) (c Counts, ok bool) {
	cleared, isAlgebraic := f.clear(coefficients)
	if !isAlgebraic {
		return c, false
	}
	for i, q := range cleared {
		cleared[i] = f.lift(q)
	}
	c.Left, c.Axis, c.Right, c.Real = f.tower.RootCounts(f.p.w, cleared)
	return c, true
}
