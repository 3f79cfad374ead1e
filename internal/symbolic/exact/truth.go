package exact

import (
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/logic"
)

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

// SignsOf returns the signs that a relation allows Left - Right.
func SignsOf(r model.Relation) (signs logic.Signs) {
	for sign := -1; sign <= 1; sign++ {
		if r.Allows(sign) {
			signs |= logic.SignOf(sign)
		}
	}
	return signs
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

// Evaluate returns the truth of a formula in Kleene's logic, given that of the
// parts which the connectives join. It asks for no more parts than it needs.
func Evaluate(f *model.Formula, atom func(*model.Formula) Truth) Truth {
	arg := func(i int) Truth { return Evaluate(f.Args[i], atom) }
	switch f.Kind {
	case model.Not:
		return arg(0).Not()
	case model.And:
		truth := Yes
		for i := 0; i < len(f.Args) && truth != No; i++ {
			truth = truth.And(arg(i))
		}
		return truth
	case model.Or:
		truth := No
		for i := 0; i < len(f.Args) && truth != Yes; i++ {
			truth = truth.Or(arg(i))
		}
		return truth
	case model.Implies:
		premise := arg(0)
		if premise == No {
			return Yes
		}
		return premise.Not().Or(arg(1))
	case model.Iff:
		a, b := arg(0), arg(1)
		return a.And(b).Or(a.Or(b).Not())
	}
	return atom(f)
}
