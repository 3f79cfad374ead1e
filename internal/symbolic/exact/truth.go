package exact

import "example.com/ecogen/internal/lang/model"

// Truth is the answer to a question that may be too hard.
type Truth uint8

// The answers. Yes and No are certain.
const (
	Unknown Truth = iota
	No
	Yes
)

// TruthOf returns Yes or No.
func TruthOf(b bool) Truth {
	if b {
		return Yes
	}
	return No
}

// Not exchanges Yes and No.
func (t Truth) Not() Truth {
	if t == Unknown {
		return Unknown
	}
	return TruthOf(t == No)
}

// And is No if either is, and Yes if both are.
func (t Truth) And(u Truth) Truth {
	if t == No || u == Yes {
		return t
	}
	return u
}

// Or is Yes if either is, and No if both are.
func (t Truth) Or(u Truth) Truth { return t.Not().And(u.Not()).Not() }

func (t Truth) String() string { return [...]string{"unknown", "no", "yes"}[t] }

// Evaluate returns the truth of a formula, given that of the parts which not,
// and, or, if and iff join.
func Evaluate(f *model.Formula, atom func(*model.Formula) Truth) Truth {
	arg := func(i int) Truth { return Evaluate(f.Args[i], atom) }
	switch f.Kind {
	case model.Not:
		return arg(0).Not()
	case model.Implies:
		return arg(0).Not().Or(arg(1))
	case model.Iff:
		a, b := arg(0), arg(1)
		return a.And(b).Or(a.Or(b).Not())
	case model.And, model.Or:
		all, some := Yes, No
		for i := range f.Args {
			truth := arg(i)
			all, some = all.And(truth), some.Or(truth)
		}
		if f.Kind == model.And {
			return all
		}
		return some
	}
	return atom(f)
}
