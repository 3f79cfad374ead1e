package model

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/lang/builtin"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/seq"
)

// Limits, each far above what a real model needs.
const (
	maxStates    = 10_000
	maxValues    = 10_000_000 // scenarios times parameters
	maxDepth     = 10_000     // of operations inside each other, through lets and calls
	maxExpansion = 100_000    // steps spent on calls, conditions and derivatives, and one more for each byte of the file
	maxDigits    = 1000       // in a number, and in the power of ten that scales it
	maxBits      = 8192       // in the numerator or denominator of a computed constant
	maxPower     = 100_000    // of any one factor, through lets
	maxMinors    = 30         // states, for determinant, coefficient and hurwitz
)

// A dependence is a set of the kinds of thing that a term may vary with.
type dependence uint8

const (
	onStates dependence = 1 << iota
	onParams
	onTime
	onUnknown
	onBound
)

// A shape is what the limits and checks need to know of an expression, with its lets written out.
type shape struct {
	constant *expr.Expr // the value without lets, if it depends on nothing
	float    float64    // of constant
	power    float64    // the degree of a monomial, in which a sum or call counts as one factor
	depth    int
	depends  dependence
	huge     bool // it holds a constant or a power beyond the limits
	overflow bool // it holds a constant that is not a finite float64
	singular bool // that is because of 1/0 or log(0), and not of its size
}

func (r *resolver) shape(e *expr.Expr) shape {
	if s, ok := r.shapes[e]; ok {
		return s
	}
	s, ok := r.measured[e]
	if !ok {
		s = r.measure(e, seq.Map(e.Args(), r.shape))
		r.measured[e] = s
	}
	return s
}

func (r *resolver) measure(e *expr.Expr, args []shape) shape {
	s := shape{power: 1, depends: r.dependence(e)}
	sum := 0.0
	for _, a := range args {
		s.depth, s.depends = max(s.depth, a.depth+1), s.depends|a.depends
		s.huge, s.overflow, s.singular = s.huge || a.huge, s.overflow || a.overflow, s.singular || a.singular
		sum += a.power
	}
	if e.IsPiecewise() {
		var settled bool
		s, settled = r.measurePiecewise(s, args[0], args[1], args[2])
		if settled {
			return s
		}
	}
	switch e.Op() {
	case expr.OpConst:
		s.power = 0
	case expr.OpProduct, expr.OpLet:
		s.power = sum
	case expr.OpPower:
		if args[1].constant != nil && !args[1].singular {
			s.power = max(args[0].power, 1) * math.Abs(args[1].float)
		}
	}
	s.huge = s.huge || s.power > maxPower
	if s.depends != 0 || s.huge {
		return s
	}
	constants := seq.Map(args, func(a shape) *expr.Expr { return a.constant })
	s.huge = r.tooManyDigits(e.Op(), constants)
	if s.huge {
		return s
	}
	s.constant = e.With(constants)
	if e.Op() == expr.OpLet {
		s.constant = constants[0]
	}
	if s.constant != e {
		plain := r.shape(s.constant)
		s.float, s.huge, s.overflow, s.singular = plain.float, plain.huge, plain.overflow, plain.singular
		return s
	}
	s.float = e.Float(seq.Map(args, func(a shape) float64 { return a.float }), nil)
	s.overflow = s.overflow || math.IsInf(s.float, 0) || math.IsNaN(s.float)
	s.singular = s.singular || s.overflow && len(args) > 0 && args[0].constant == expr.Zero
	if value, ok := e.Rat(); ok {
		s.huge = bits(value) > maxBits
	} else if e.Op() == expr.OpCall && !s.singular {
		// exp(exp(exp(9))) is as far out of reach as 9^9^9.
		s.huge = e.Function().Range == builtin.Exponential && math.Abs(args[0].float) > maxPower ||
			e.Name() == "factorial" && args[0].float > expr.MaxFactorial
	}
	return s
}

func (r *resolver) dependence(e *expr.Expr) dependence {
	if e.Op() == expr.OpUnknown {
		return onUnknown
	}
	if e.Op() != expr.OpSymbol {
		return 0
	}
	if _, ok := r.states[e.Name()]; ok {
		return onStates
	}
	if _, ok := r.params[e.Name()]; ok {
		return onParams
	}
	if e.Name() == "t" {
		return onTime
	}
	return onBound
}

func bits(x *big.Rat) int { return max(x.Num().BitLen(), x.Denom().BitLen()) }

// tooManyDigits reports, before the arithmetic is done, whether an operation
// would compute a constant beyond the limit.
func (r *resolver) tooManyDigits(op expr.Op, args []*expr.Expr) bool {
	if op == expr.OpPower {
		c, _ := args[0].Split()
		exponent := r.shape(args[1])
		return exponent.constant != nil && !exponent.singular && float64(bits(c)-1)*math.Abs(exponent.float) > maxBits
	}
	// A sum adds the coefficients of like terms, and a product the exponents of like factors.
	sums := map[*expr.Expr]*big.Rat{}
	overflows := func(like *expr.Expr, c *big.Rat) bool {
		if c.IsInt() {
			return false
		}
		if sums[like.Canonical()] == nil {
			sums[like.Canonical()] = new(big.Rat)
		}
		total := sums[like.Canonical()]
		return bits(total.Add(total, c)) > maxBits
	}
	if op == expr.OpSum {
		return slices.ContainsFunc(args, func(a *expr.Expr) bool {
			c, rest := a.Split()
			return overflows(rest, c)
		})
	}
	product := big.NewRat(1, 1)
	return op == expr.OpProduct && slices.ContainsFunc(args, func(a *expr.Expr) bool {
		return slices.ContainsFunc(a.Factors(), func(f *expr.Expr) bool {
			base, exponent := f.Power()
			if c, ok := base.Rat(); ok && bits(product.Mul(product, c)) > maxBits {
				return true
			}
			c, _ := exponent.Split()
			return overflows(base, c)
		})
	})
}

func (r *resolver) failHuge(n *syntax.Node) {
	r.fail(n.Span, source.HugeNumber, "this is too large or too small to compute with",
		fmt.Sprintf("the limits are %d binary digits for a constant and %d for a power", maxBits, maxPower))
}

func (r *resolver) failDeep(n *syntax.Node) {
	if !slices.ContainsFunc(r.mistakes, func(d *source.Diagnostic) bool { return d.Code == source.TooDeep }) {
		r.fail(n.Span, source.TooDeep, fmt.Sprintf("through its lets and calls, this is nested deeper than the limit of %d levels", maxDepth), "")
	}
}

// spend counts steps of expansion, and reports whether they are within the limit.
func (r *resolver) spend(n *syntax.Node, steps int) bool {
	limit := maxExpansion + len(r.model.File.Text)
	before := r.steps
	r.steps += steps
	if before <= limit && r.steps > limit {
		r.fail(n.Span, source.TooLarge, fmt.Sprintf("writing out calls, conditions and derivatives takes more than the limit of %d steps", limit),
			"functions that each call the next one twice double the work at every level")
	}
	return r.steps <= limit
}

// number returns the value of a Number, and the worth of its last digit.
func (r *resolver) number(n *syntax.Node) (p Printed, ok bool) {
	mantissa, scale, _ := strings.Cut(strings.ToLower(n.Text), "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	exponent, err := strconv.Atoi("0" + strings.TrimLeft(scale, "+-"))
	if err != nil || exponent > maxDigits || len(whole)+len(fraction) > maxDigits {
		r.fail(n.Span, source.HugeNumber, "this number is too large, too small or too long",
			fmt.Sprintf("the limits are %[1]d digits, and powers of ten from -%[1]d to %[1]d", maxDigits))
		return p, false
	}
	if strings.HasPrefix(scale, "-") {
		exponent = -exponent
	}
	digits, ok := new(big.Rat).SetString(whole + fraction + ".")
	if !ok {
		r.fail(n.Span, source.Unexpected, "this is not a number", "")
		return p, false
	}
	unit, _ := new(big.Rat).SetString("1e" + strconv.Itoa(exponent-len(fraction)))
	return Printed{Value: digits.Mul(digits, unit), Unit: unit}, true
}
