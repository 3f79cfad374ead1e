package script

import "example.com/ecogen/internal/numeric/program"

// Dialects are the languages. A new one is a row here, and a row in the test that runs it.
var Dialects = []*Dialect{C, Python}

// C is C99, whose formulas are C++ too.
var C = &Dialect{
	Name:        "c",
	Imports:     "#include <math.h>",
	Operators:   arithmetic,
	Functions:   libm,
	Conditional: "(%s > 0 ? %s : %s)",
	Element:     "%s[%d]",
	Infinity:    "1e999",
	NaN:         "(0*1e999)",
	Reserved: `auto break case char const continue default do double else enum extern float for goto if inline int long
		register restrict return short signed sizeof static struct switch typedef union unsigned void volatile while
		asm bool false true typeof linux unix HUGE_VAL INFINITY NAN M_E M_PI`,
}

// Python is Python 3 on plain floats, which raise an error where C has NaN. The
// functions are given the names that they have in C.
var Python = &Dialect{
	Name: "python",
	Imports: `from math import acos, acosh, asin, asinh, atan, atan2, atanh, ceil, cos, cosh, exp, expm1, fabs, floor
from math import gamma as tgamma, log, log1p, log10, sin, sinh, sqrt, tan, tanh`,
	Helpers:     "fmin, fmax = min, max",
	Operators:   arithmetic,
	Functions:   libm,
	Conditional: "(%[2]s if %[1]s > 0 else %[3]s)",
	Element:     "%s[%d]",
	Infinity:    "1e999",
	NaN:         "(0*1e999)",
	Reserved: `False None True and as assert async await break class continue def del elif else except finally for
		from global if import in is lambda nonlocal not or pass raise return try while with yield`,
}

var arithmetic = map[program.Op]string{
	program.Neg: "-(%s)", program.Add: "%s + %s", program.Sub: "%s - %s", program.Mul: "%s*%s", program.Div: "%s/%s",
}

// libm has the functions as C's library computes them.
var libm = map[string]string{
	"abs":       "fabs(%s)",
	"min":       "fmin(%s, %s)",
	"max":       "fmax(%s, %s)",
	"sign":      "(1.0*(%[1]s > 0) - 1.0*(%[1]s < 0))",
	"atan2":     "atan2(%s + 0.0, %s + 0.0)", // -0 + 0 is 0
	"factorial": "tgamma(%s + 1.0)",
	"floor":     "(1.0*floor(%s))", // Python's gives an integer
	"ceil":      "(1.0*ceil(%s))",
}
