package exact

import (
	"math/big"

	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

// A tier is a working precision: 96 bits, then 192, and so on.
type tier int

const (
	// cheapTiers is how many precisions are tried before exact algebra.
	cheapTiers tier = 2
	// formBudget is the work that one exact test may take.
	formBudget = 30_000_000
)

func (t tier) bits() uint { return 96 << t }

// cost returns the work of n interval operations.
func (t tier) cost(n int) int64 {
	words := int64(t.bits() / 64)
	return int64(n) * (16 + words*words/8)
}

// lastTier is where rising precision gives up: at 3072 bits, or 768 where each
// step means solving a system again.
func (p *Point) lastTier() tier {
	if p.refine != nil {
		return 3
	}
	return 5
}

// enclose returns what the precision t can tell of x.
func (x *number) enclose(t tier) interval.Big {
	if x.isZero() {
		return interval.BigFromRat(x.rat, t.bits()) // even if it was not known before
	}
	for next := tier(len(x.enclosures)); next <= t; next++ {
		enclosure := x.computeEnclosure(next)
		if enclosure.Domain == interval.Partial {
			enclosure.Domain = interval.Defined // the operands' true values are in the domain
		}
		x.enclosures = append(x.enclosures, enclosure)
	}
	return x.enclosures[t]
}

func (x *number) computeEnclosure(t tier) interval.Big {
	p := x.p
	p.w.Spend(t.cost(1))
	if x.rat != nil {
		return interval.BigFromRat(x.rat, t.bits())
	}
	switch x.op {
	case opCoordinate:
		return p.at.Enclose(p.w, poly.Variable(poly.Var(x.n)), t.bits())
	case opBoxed:
		side, _ := p.side(poly.Var(x.n), t)
		return side.Round(t.bits())
	case opAdd:
		return x.x.enclose(t).Add(x.y.enclose(t))
	case opMul:
		return x.x.enclose(t).Mul(x.y.enclose(t))
	case opNeg:
		return x.x.enclose(t).Neg()
	case opPowInt:
		return x.x.enclose(t).PowInt(x.n)
	case opSqrt:
		return x.x.enclose(t).Sqrt()
	case opPerron:
		return x.enclosePerron(t)
	case opMax:
		return x.x.enclose(t).Max(x.y.enclose(t))
	}
	p.w.Spend(t.cost(int(t.bits()))) // the rest sum series
	switch x.op {
	case opPow:
		return x.x.enclose(t).Abs().Pow(x.y.enclose(t))
	case opCall:
		argument := x.x.enclose(t)
		return interval.Functions[x.function].Big(argument, argument)
	}
	return interval.BigPi(t.bits())
}

// Sign returns the sign of x, if it can be established.
func (x *number) Sign() (sign int, certain bool) {
	if x.rat != nil {
		return x.rat.Sign(), true
	}
	if !x.asked {
		x.sign, x.certain = x.findSign()
		x.asked = true
		if x.certain && x.sign == 0 {
			x.rat = x.p.zero.rat
		}
	}
	return x.sign, x.certain
}

func (x *number) findSign() (sign int, certain bool) {
	for t := range cheapTiers {
		if sign, certain := x.enclose(t).Sign(); certain {
			return sign, true
		}
	}
	switch x.op {
	case opPow:
		return 1, true
	case opSqrt:
		return x.x.Sign()
	case opCall:
		switch x.function {
		case "exp":
			return 1, true
		case "asin", "atan":
			return x.x.Sign()
		case "log":
			return x.x.Sub(x.p.one).Sign()
		}
	case opNeg:
		sign, certain = x.x.Sign()
		return -sign, certain
	case opPowInt:
		sign, certain = x.x.Sign()
		if x.n%2 == 0 {
			sign *= sign
		}
		return sign, certain
	case opMul:
		a, knowA := x.x.Sign()
		if knowA && a == 0 {
			return 0, true
		}
		b, knowB := x.y.Sign()
		return a * b, knowB && (knowA || b == 0)
	}
	x.p.attempt(func(f *field) { sign, certain = f.sign(f.form(x)) })
	for t := cheapTiers; !certain && t <= x.p.lastTier(); t++ {
		sign, certain = x.enclose(t).Sign()
	}
	return sign, certain
}

// attempt runs exact algebra on a share of the meter, and reports whether it
// finished.
func (p *Point) attempt(f func(*field)) bool {
	if p.field == nil {
		p.field = newField(p)
	}
	whole := p.w
	defer func() { p.w = whole }()
	return whole.Try(formBudget, func(share *work.Meter) {
		p.w = share
		f(p.field)
	})
}

func (x *number) vanishes() Truth {
	sign, certain := x.Sign()
	if !certain {
		return Unknown
	}
	return TruthOf(sign == 0)
}

// plainlyNonZero reports whether the cheapest test keeps x from zero.
func (x *number) plainlyNonZero() bool {
	if x.rat != nil {
		return x.rat.Sign() != 0
	}
	sign, _ := x.enclose(0).Sign()
	return sign != 0
}

// recognise reports whether x is known to be rational, after trying the one
// simple fraction that its enclosure suggests.
func (x *number) recognise() bool {
	if _, certain := x.Sign(); x.rat != nil || x.guessed || !certain {
		return x.rat != nil
	}
	const accuracy, simple = 170, 140 // a simple fraction this close is hardly chance
	if near := x.approximate(accuracy); near.Accuracy() >= accuracy {
		guess := simpleFraction(near, simple)
		if guess != nil && x.Sub(x.p.rational(guess)).vanishes() == Yes {
			x.rat, x.enclosures = guess, nil
		}
	}
	x.guessed = true
	return x.rat != nil
}

// simpleFraction returns a convergent of the middle of x that lies in x and has
// at most the given number of bits, or nil.
func simpleFraction(x interval.Big, bits int) *big.Rat {
	if size := x.Mid().MantExp(nil); size > bits || size < -bits {
		return nil
	}
	mid, _ := x.Mid().Rat(nil)
	a, b := new(big.Int).Set(mid.Num()), new(big.Int).Set(mid.Denom())
	p, q, p0, q0 := big.NewInt(1), big.NewInt(0), big.NewInt(0), big.NewInt(1)
	var whole, t big.Int
	for b.Sign() != 0 {
		whole.DivMod(a, b, &t)
		a, b = b, a.Set(&t)
		p0.Add(p0, t.Mul(&whole, p))
		q0.Add(q0, t.Mul(&whole, q))
		if p0.BitLen()+q0.BitLen() > bits {
			break
		}
		p, q, p0, q0 = p0, q0, p, q
	}
	if q.Sign() == 0 {
		return nil
	}
	r := new(big.Rat).SetFrac(p, q)
	if _, inside := x.Intersect(interval.BigFromRat(r, x.Prec())); !inside {
		return nil
	}
	return r
}
