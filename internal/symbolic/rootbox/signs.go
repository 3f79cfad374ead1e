package rootbox

import (
	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/logic"
)

// signsOf returns the signs of the numbers in x.
func signsOf(x interval.Float) logic.Signs {
	if x.Domain == interval.Undefined {
		return 0
	}
	return when(logic.Negative, x.Lo < 0) | when(logic.Zero, x.Contains(0)) | when(logic.Positive, x.Hi > 0)
}

func when(s logic.Signs, condition bool) logic.Signs {
	if condition {
		return s
	}
	return 0
}

// hull returns the least closed interval of the numbers that have the signs.
func hull(s logic.Signs) interval.Float {
	var x interval.Float
	if s.Meets(logic.Negative) {
		x.Lo = -inf
	}
	if s.Meets(logic.Positive) {
		x.Hi = inf
	}
	return x
}
