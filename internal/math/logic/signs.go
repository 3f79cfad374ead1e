package logic

import "example.com/ecogen/internal/math/poly"

// Signs is a set of signs.
type Signs uint8

// The sets of signs that are not empty.
const (
	Negative Signs = 1 << iota
	Zero
	Positive
	NonPositive = Negative | Zero
	NonNegative = Zero | Positive
	NonZero     = Negative | Positive
	Any         = Negative | Zero | Positive
)

// SignOf returns the set that holds the sign of n.
func SignOf(n int) Signs {
	switch {
	case n < 0:
		return Negative
	case n > 0:
		return Positive
	}
	return Zero
}

// Within reports whether s is a subset of t.
func (s Signs) Within(t Signs) bool { return s&^t == 0 }

// Meets reports whether s and t have a sign in common.
func (s Signs) Meets(t Signs) bool { return s&t != 0 }

// Strict reports whether s is just Positive or just Negative.
func (s Signs) Strict() bool { return s == Positive || s == Negative }

// Each returns the members of s, zero last.
func (s Signs) Each() []Signs {
	var members []Signs
	for _, m := range []Signs{Positive, Negative, Zero} {
		if s&m != 0 {
			members = append(members, m)
		}
	}
	return members
}

// Flip returns the signs of -x for x with a sign in s.
func (s Signs) Flip() Signs { return s&Zero | s&Negative<<2 | s&Positive>>2 }

// Squared returns the signs of x² for x with a sign in s.
func (s Signs) Squared() Signs { return (s | s.Flip()) &^ Negative }

// Times returns the signs of x·y for x and y with signs in s and t.
func (s Signs) Times(t Signs) Signs {
	var product Signs
	if s&Positive != 0 {
		product |= t
	}
	if s&Negative != 0 {
		product |= t.Flip()
	}
	if s&Zero != 0 && t != 0 {
		product |= Zero
	}
	return product
}

// Plus returns the signs of x + y for x and y with signs in s and t.
func (s Signs) Plus(t Signs) Signs {
	if s&t.Flip()&NonZero != 0 {
		return Any
	}
	return (s|t)&NonZero | s&t&Zero
}

// Pow returns the signs of xⁿ for x with a sign in s, and n > 0.
func (s Signs) Pow(n int) Signs {
	if n%2 == 0 {
		return s.Squared()
	}
	return s
}

// SumSigns returns the signs that a sum of terms may have, judging each term by
// its coefficient and by the signs that its powers may have.
func SumSigns(terms []poly.Term, ofPower func(poly.Power) Signs) Signs {
	sum := Zero
	for _, t := range terms {
		signs := SignOf(t.Coef.Sign())
		for _, power := range t.Powers {
			signs = signs.Times(ofPower(power))
		}
		sum = sum.Plus(signs)
		if sum == Any {
			break
		}
	}
	return sum
}

// String returns the operator that compares such a number with zero.
func (s Signs) String() string {
	return [...]string{"never", "<", "=", "<=", ">", "!=", ">=", "always"}[s]
}
