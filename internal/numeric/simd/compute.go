package simd

import "math"

// Compute returns the result of the instruction in one lane, given its operands.
// It is the definition of the instruction set.
func (in Instruction) Compute(a, b, c float64) float64 {
	x, y := math.Float64bits(a), math.Float64bits(b)
	set := math.Float64frombits(math.MaxUint64)
	switch in.Op {
	case Sqrt:
		return math.Sqrt(b)
	case Round:
		return math.RoundToEven(b)
	case ShiftLeft:
		return math.Float64frombits(x << in.Count)
	case ShiftRight:
		return math.Float64frombits(x >> in.Count)
	case Add:
		return a + b
	case Sub:
		return a - b
	case Mul:
		return a * b
	case Div:
		return a / b
	case Min:
		return either(a < b, a, b)
	case Max:
		return either(a > b, a, b)
	case And:
		return math.Float64frombits(x & y)
	case AndNot:
		return math.Float64frombits(y &^ x)
	case Or:
		return math.Float64frombits(x | y)
	case Xor:
		return math.Float64frombits(x ^ y)
	case Less:
		return either(a < b, set, 0)
	case Equal:
		return either(a == b, set, 0)
	case MulAdd:
		return math.FMA(a, b, c)
	case MulSub:
		return math.FMA(a, b, -c)
	case NegMulAdd:
		return math.FMA(-a, b, c)
	case Blend:
		return either(math.Signbit(c), b, a)
	}
	return b
}

func either(condition bool, yes, no float64) float64 {
	if condition {
		return yes
	}
	return no
}
