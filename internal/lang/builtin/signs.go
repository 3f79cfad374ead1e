package builtin

// Signs is a set of signs. It has the bits of logic.Signs, which the language
// may not import.
type Signs uint8

// The sets of signs that have names.
const (
	Negative Signs = 1 << iota
	Zero
	Positive
	NonPositive = Negative | Zero
	NonNegative = Zero | Positive
	Any         = Negative | Zero | Positive
)

// SignOf returns the set that holds just the sign n, which is -1, 0 or 1.
func SignOf(n int) Signs { return Negative << (n + 1) }

// Within reports whether s is a subset of t.
func (s Signs) Within(t Signs) bool { return s&^t == 0 }

// Times returns the signs of a product.
func (s Signs) Times(t Signs) Signs {
	return s.image(t.image(Positive, Zero, Negative), t.image(Zero, Zero, Zero), t)
}

// Plus returns the signs of a sum.
func (s Signs) Plus(t Signs) Signs {
	return s.image(t.image(Negative, Negative, Any), t, t.image(Any, Positive, Positive))
}

// image returns the union of the sets that are given for the members of s.
func (s Signs) image(negative, zero, positive Signs) (union Signs) {
	for i, signs := range [...]Signs{negative, zero, positive} {
		if s&(Negative<<i) != 0 {
			union |= signs
		}
	}
	return union
}

// bySide describes a function by its signs where x is negative, zero and positive.
func bySide(negative, zero, positive Signs) func(x, y Signs) Signs {
	return func(x, _ Signs) Signs { return x.image(negative, zero, positive) }
}

func always(s Signs) func(x, y Signs) Signs { return func(_, _ Signs) Signs { return s } }

func asArgument(x, _ Signs) Signs { return x }

func lesser(x, y Signs) Signs { return (x|y)&NonPositive | x&y }

func greater(x, y Signs) Signs { return (x|y)&NonNegative | x&y }
