package expr

import "math"

// Fold returns a memoised function that computes a value for each node from
// the values of its operands. One such function may serve many roots, but
// only one goroutine.
func Fold[T any](combine func(e *Expr, args []T) T) func(*Expr) T {
	memo := map[*Expr]T{}
	var fold func(*Expr) T
	fold = func(e *Expr) T {
		value, ok := memo[e]
		if !ok {
			args := make([]T, len(e.args))
			for i, a := range e.args {
				args[i] = fold(a)
			}
			value = combine(e, args)
			memo[e] = value
		}
		return value
	}
	return fold
}

// Substitution returns a function that replaces nodes, all at once.
func Substitution(values map[*Expr]*Expr) func(*Expr) *Expr {
	return Fold(func(e *Expr, args []*Expr) *Expr {
		if value, ok := values[e]; ok {
			return value
		}
		return e.With(args)
	})
}

// Inliner returns a function that replaces every let by its body.
func Inliner() func(*Expr) *Expr {
	return Fold(func(e *Expr, args []*Expr) *Expr {
		if e.op == OpLet {
			return args[0]
		}
		return e.With(args)
	})
}

// Evaluator returns a function that computes expressions in floating point at
// one point. A symbol without a value gives NaN. It is the plain reference;
// package program is the fast path.
func Evaluator(values map[*Expr]float64) func(*Expr) float64 {
	var made func(*Expr) float64 // when first needed
	literal := func(e *Expr) float64 {
		if made == nil {
			made = literalEvaluator(values)
		}
		return made(e)
	}
	return Fold(func(e *Expr, args []float64) float64 {
		if c := e.Trigger(); c != nil {
			args[0] = literal(c)
		} else if isScaledFloor(e) {
			return literal(e)
		}
		return e.Float(args, values)
	})
}

// literalEvaluator is an Evaluator for the terms that decide jumps: see Deciding.
func literalEvaluator(values map[*Expr]float64) (literal func(*Expr) float64) {
	product := func(factors []*Expr) float64 {
		p := 1.0
		for _, f := range factors {
			p *= literal(f)
		}
		return p
	}
	return Fold(func(e *Expr, args []float64) float64 {
		if e.op != OpProduct {
			return e.Float(args, values)
		}
		above, below := e.Fraction()
		return product(above) / product(below)
	})
}

// Float returns the value of e in floating point, given those of its operands and of the symbols.
func (e *Expr) Float(args []float64, values map[*Expr]float64) float64 {
	switch e.op {
	case OpConst:
		f, _ := e.value.Float64()
		return f
	case OpSum, OpLet:
		sum := 0.0
		for _, a := range args {
			sum += a
		}
		return sum
	case OpProduct:
		product := 1.0
		for _, a := range args {
			product *= a
		}
		return product
	case OpPower:
		return math.Pow(args[0], args[1])
	case OpCall:
		switch {
		case e == Pi:
			return math.Pi
		case e.IsPiecewise():
			return Select(args[0], args[1], args[2])
		}
		return e.Function().Float(args[0], args[len(args)-1])
	}
	if value, ok := values[e]; ok {
		return value
	}
	return math.NaN()
}
