package rootbox

import (
	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/logic"
)

// number is what interval.Float and interval.Big have in common.
type number[T any] interface {
	Add(T) T
	Mul(T) T
	Min(T) T
	Max(T) T
	Pow(T) T
	Atan2(T) T
	Hull(T) T
	PowInt(int) T
	Sqrt() T
	Abs() T
	Exp() T
	Log() T
	Sin() T
	Cos() T
	Tan() T
	Sinh() T
	Cosh() T
	Asin() T
	Acos() T
	Atan() T
	Asinh() T
	Acosh() T
	Atanh() T
	Floor() T
	Ceil() T
	Factorial() T
	Tanh() T
}

// apply computes any step that has operands, except opSign and opChoose.
func apply[T number[T]](s step, a, b T) T {
	switch s.op {
	case opAdd:
		return a.Add(b)
	case opMul:
		return a.Mul(b)
	case opMin:
		return a.Min(b)
	case opMax:
		return a.Max(b)
	case opPow:
		return a.Pow(b)
	case opAtan2:
		return a.Atan2(b)
	case opPowInt:
		return a.PowInt(s.n)
	case opSqrt:
		return a.Sqrt()
	case opAbs:
		return a.Abs()
	case opExp:
		return a.Exp()
	case opLog:
		return a.Log()
	case opSin:
		return a.Sin()
	case opCos:
		return a.Cos()
	case opTan:
		return a.Tan()
	case opSinh:
		return a.Sinh()
	case opCosh:
		return a.Cosh()
	case opAsin:
		return a.Asin()
	case opAcos:
		return a.Acos()
	case opAtan:
		return a.Atan()
	case opAsinh:
		return a.Asinh()
	case opAcosh:
		return a.Acosh()
	case opAtanh:
		return a.Atanh()
	case opFloor:
		return a.Floor()
	case opCeil:
		return a.Ceil()
	case opFactorial:
		return a.Factorial()
	}
	return a.Tanh()
}

// choose encloses a conditional whose condition has the given signs, and says
// how much of its domain the choice leaves. Across the seam it may jump.
func choose[T number[T]](condition logic.Signs, a, b T) (T, interval.Domain) {
	switch {
	case condition == 0:
		return a, interval.Undefined
	case condition == logic.Positive:
		return a, interval.Defined
	case condition.Within(logic.NonPositive):
		return b, interval.Defined
	}
	return a.Hull(b), interval.Partial
}
