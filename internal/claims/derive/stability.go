package derive

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/tidy"
)

// A condition is one of those that together mean stability: some quantity is
// positive.
type condition struct {
	label    string
	shown    *syntax.Node // in the names of eigenvalues and coefficients
	stated   *syntax.Node // the same for a claim, or nil if the language cannot say it
	reduced  *syntax.Node // an equivalent that says more, or nil
	provisos []poly.Poly  // of stated and reduced
	outcome  outcome
	remark   string
}

type outcome int

const (
	open     outcome = iota
	always           // by the signs of its coefficients
	implied          // by the conditions of existence
	vanishes         // the quantity is zero
	never            // it is negative
)

var remarks = map[outcome]string{
	always: "always holds", implied: "holds wherever the equilibrium exists",
	vanishes: "never holds: the two sides are equal", never: "never holds",
}

// stability gives the characteristic polynomial and the conditions on it.
func (x *writer) stability(j *jacobian) {
	var product, eigenvalues, lets []*expr.Expr
	var entry *expr.Expr
	var named []*syntax.Node
	var conditions []condition
	var provisos []poly.Poly
	stems := 0
	for _, f := range x.factors(j) {
		provisos, entry = append(provisos, f.provisos...), cmp.Or(entry, f.entry)
		if len(f.formulas) == 1 {
			value := x.tidy.Negated(f.formulas[0])
			name := word(x.names.unused(x.lambda.Name() + "_" + strconv.Itoa(len(named)+1)))
			eigenvalues, named = append(eigenvalues, value), append(named, syntax.Comparison(name, "=", value.Syntax()))
			product = append(product, expr.Add(x.lambda, f.formulas[0]))
			c := x.judge(f.values, func(c []*expr.Expr) *expr.Expr { return c[0] }, f.provisos)
			c.outcome = x.asPrinted(c.outcome, f.formulas[0])
			c.label = "eigenvalue " + strconv.Itoa(len(named)) + " < 0"
			c.shown, c.stated = syntax.Comparison(name, "<", zero), syntax.Comparison(value.Syntax(), "<", zero)
			conditions = append(conditions, c)
			continue
		}
		coefs := make([]*expr.Expr, len(f.formulas))
		for k, formula := range f.formulas {
			coefs[k] = x.abbreviate("cdfg"[stems%4:][:1]+strconv.Itoa(k+1), formula)
		}
		product = append(product, checker.Polynomial(x.lambda, append([]*expr.Expr{expr.One}, coefs...)))
		lets, stems = append(lets, coefs...), stems+1
		conditions = append(conditions, x.routhHurwitz(f, coefs)...)
	}
	if len(lets) == 0 {
		lead := "Its eigenvalues are"
		if len(x.model.States) == 1 {
			lead = "Its eigenvalue is"
		}
		x.say(lead, named...)
		x.assert("eigenvalues", syntax.Comparison(word("eigenvalues"), "=", collection(syntax.Set, eigenvalues)), provisos)
	} else {
		charpoly := expr.Mul(product...).Syntax()
		x.say("Its characteristic polynomial is", charpoly)
		x.define("where", lets)
		if entry != nil {
			x.say("Here " + marked(entry.Name()) + " and the like are the entries of the Jacobian above, by row and column.")
		}
		x.assert("characteristic polynomial", syntax.Comparison(syntax.New(syntax.Call, "charpoly", x.lambda.Syntax()), "=", charpoly), provisos)
		if len(named) > 0 {
			x.say("The linear factors give the eigenvalues", named...)
		}
	}
	x.conclude(conditions)
}

// maxDeterminant is the order of the last Hurwitz determinant that is spelt out.
const maxDeterminant = 4

// routhHurwitz returns the conditions for the roots of f to lie to the left,
// in the form of Liénard and Chipart: cₙ, cₙ₋₂, … and the Hurwitz determinants
// Δₙ₋₁, Δₙ₋₃, … are positive. Coefs are the names of f's coefficients.
func (x *writer) routhHurwitz(f factor, coefs []*expr.Expr) []condition {
	n := len(coefs)
	symbols := make([]*expr.Expr, n)
	for k, let := range coefs {
		symbols[k] = expr.Symbol(let.Name())
	}
	var plain, determinants []condition
	for k := 1; k <= n; k++ {
		isCoefficient := (n-k)%2 == 0 || k == 1
		quantity := func(c []*expr.Expr) *expr.Expr {
			if isCoefficient {
				return c[k-1]
			}
			return expr.Hurwitz(c)[k-1]
		}
		c := x.judge(f.values, quantity, f.provisos)
		if isCoefficient || k <= maxDeterminant {
			if c.outcome == open && x.proves(x.kind.Signs, quantity(coefs)) {
				c = condition{provisos: f.provisos, outcome: implied}
			}
			expanded, _ := x.ring.Converter(x.w, nil).Frac(quantity(symbols))
			c.shown = balanced(x.tidy.Expr(expanded), ">")
			c.stated = c.shown
		} else {
			order := expr.Int(int64(k)).Syntax()
			c.shown = syntax.Comparison(syntax.New(syntax.Index, "Delta", order), ">", zero)
			c.remark = "Hurwitz determinant " + order.Text + " of the factor with " + marked(coefs[0].Name())
			if n == len(x.model.States) {
				c.stated = syntax.Comparison(syntax.New(syntax.Call, "hurwitz", order), ">", zero)
			}
		}
		if isCoefficient {
			c.label, c.outcome = symbols[k-1].Name()+" > 0", x.asPrinted(c.outcome, coefs[k-1])
			plain = append(plain, c)
		} else {
			c.label = "Hurwitz determinant " + strconv.Itoa(k) + " > 0"
			determinants = append(determinants, c)
		}
	}
	return append(plain, determinants...)
}

// judge looks at the sign of a quantity that depends on the coefficients:
// first in the coordinates, and then in the parameters.
func (x *writer) judge(coefs []poly.Frac, quantity func([]*expr.Expr) *expr.Expr, provisos []poly.Poly) condition {
	c := condition{provisos: provisos}
	if coefs == nil {
		return c
	}
	x.w.Try(blockBudget, func(w *work.Meter) {
		values := map[poly.Var]poly.Frac{}
		symbols := make([]*expr.Expr, len(coefs))
		for k, value := range coefs {
			symbols[k] = expr.Symbol("#c" + strconv.Itoa(k))
			values[x.ring.Var(symbols[k])] = value
		}
		g, _ := x.ring.Converter(w, values).Frac(quantity(symbols))
		c.outcome = x.outcome(w, g)
		if c.outcome != open || g.Num().Len() > maxFactored {
			return
		}
		c = x.reduce(w, c, g)
	})
	return c
}

// reduce settles the open condition g > 0 in the parameters, or else looks
// for a short equivalent.
func (x *writer) reduce(w *work.Meter, c condition, g poly.Frac) condition {
	y := *x
	y.w, y.tidy = w, x.tidy.Metered(w)
	short := func(g poly.Frac) *syntax.Node {
		g = x.kind.Essence(w, g)
		if g.Num().Len() > maxTerms/2 || tidy.Cost(y.tidy.Expr(g)) > fullLine {
			return nil
		}
		return y.positive(g)
	}
	if v, ok := y.substituted(g); ok {
		closed := condition{provisos: slices.Concat(c.provisos, v.Provisos), outcome: x.outcome(w, v.Frac)}
		if closed.outcome != open {
			return closed
		}
		if !x.kind.HasStates(v.Frac) {
			closed.reduced = short(v.Frac)
			if closed.reduced != nil {
				return closed
			}
		}
	}
	if essence := x.kind.Essence(w, g); len(essence.Vars()) < len(g.Vars()) {
		c.reduced = short(g)
	}
	return c
}

func (x *writer) outcome(w *work.Meter, g poly.Frac) outcome {
	if g.IsZero() {
		return vanishes
	}
	plain := x.kind.Converter(w, nil)
	sign := plain.Sign(g.Num()) * plain.Sign(g.Den())
	if sign > 0 {
		return always
	}
	if sign == 0 && g.Num().Len() <= maxFactored {
		sign = x.kind.Sign(w, g)
	}
	return map[int]outcome{1: implied, -1: never}[sign]
}

// asPrinted keeps "always" for a formula whose own coefficients show it. The
// eigenvalue -r*x/K is plainly negative, but printed as h - r it is not.
func (x *writer) asPrinted(o outcome, formula *expr.Expr) outcome {
	if o != always {
		return o
	}
	if g, _ := x.kind.Converter(x.w, nil).Frac(formula); x.outcome(x.w, g) != always {
		return implied
	}
	return always
}

// conclude lists the conditions, and says what they come to.
func (x *writer) conclude(conditions []condition) {
	x.say("By the Routh-Hurwitz criterion, it is stable if and only if")
	var needed []*syntax.Node
	var provisos []poly.Poly
	worst := open
	for _, c := range conditions {
		shown := c.shown
		provisos = append(provisos, c.provisos...)
		switch {
		case c.outcome == always || c.outcome == implied:
			if c.stated != nil {
				x.assert(c.label, c.stated, c.provisos)
			}
		case c.outcome != open:
			worst = max(worst, c.outcome)
		case c.reduced != nil:
			shown, needed = syntax.New(syntax.Iff, "", c.shown, c.reduced), append(needed, c.reduced)
		default:
			needed = append(needed, c.stated)
		}
		x.show(shown, strings.Trim(c.remark+"; "+remarks[c.outcome], "; "))
	}
	switch {
	case worst == never:
		// Were no root to the right, no coefficient or determinant would be negative.
		x.say("So it is always unstable.")
		x.assert("unstable", property("unstable"), provisos)
	case worst == vanishes:
		text := "So the linearisation never shows it to be stable."
		if len(x.kind.Free) > 0 {
			text += " Each direction along the family gives a zero eigenvalue; the others tell whether the family attracts."
		}
		x.say(text)
		x.assert("not stable", syntax.New(syntax.Not, "", property("stable")), provisos)
	case len(needed) == 0:
		x.say("So it is stable wherever it exists.")
		x.assert("stable", property("stable"), provisos)
	case !slices.Contains(needed, nil):
		x.assert("stable", syntax.New(syntax.Iff, "", property("stable"), join(syntax.And, needed...)), provisos)
	}
	x.caveat(x.nonzero(provisos))
}
