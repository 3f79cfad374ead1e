package sbml

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/math/dense"
)

var zero, one = draft.Number("0"), draft.Number("1")

var double = regexp.MustCompile(`(?i)^[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|inf|infinity)$|^nan$`)

// float reads a number of SBML, which is a double and so may be infinite or NaN.
func (r *reader) float(e *element, text string) float64 {
	if !double.MatchString(text) {
		r.fail(e, source.Malformed, "write it as 0.5 or 1e-3", "%.40q is not a number", text)
		return 1
	}
	x, _ := strconv.ParseFloat(text, 64) // out of range, it is infinite
	return x
}

// literal writes a finite x in the fewest digits, so 0.10000000000000001 is the 0.1 that its author typed.
func literal(x float64) *syntax.Node {
	switch size := math.Abs(x); {
	case x == 0:
		return zero
	case 1e-4 <= size && size < 1e9:
		return draft.Number(strconv.FormatFloat(x, 'f', -1, 64))
	}
	return draft.Number(shortExponent.Replace(strconv.FormatFloat(x, 'e', -1, 64)))
}

var shortExponent = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-")

func isNumber(n *syntax.Node, text string) bool { return n.Kind == syntax.Number && n.Text == text }

// number translates <cn>.
func (r *reader) number(e *element) *syntax.Node {
	if base, ok := e.lookup("base"); ok && base != "10" {
		return r.fail(e, source.Malformed, "", "SBML has only numbers of base 10")
	}
	kind, first, second := e.attribute("type"), e.content(), ""
	paired := len(e.children) == 1 && e.children[0].tag() == "sep"
	if paired {
		second = strings.TrimSpace(string(e.children[0].tail))
	}
	switch {
	case len(e.children) == 0 && (kind == "" || kind == "real" || kind == "integer" || kind == "double"):
		return r.finiteNumber(e, first)
	case paired && kind == "rational":
		return draft.Quotient(r.finiteNumber(e, first), r.finiteNumber(e, second))
	case paired && kind == "e-notation":
		// Some tools leave an exponent in the mantissa too.
		mantissa, inner, scaled := strings.Cut(strings.ToLower(first), "e")
		a, errA := strconv.ParseInt(inner, 10, 32)
		b, errB := strconv.ParseInt(second, 10, 32)
		if errB == nil && (errA == nil || !scaled) {
			return r.finiteNumber(e, mantissa+"e"+strconv.FormatInt(a+b, 10))
		}
	}
	return r.fail(e, source.Malformed, "a rational or e-notation has two parts around <sep/>, and a real or integer has one", "this number is not of its type")
}

func (r *reader) finiteNumber(e *element, text string) *syntax.Node {
	x := r.float(e, text)
	if !dense.Finite(x) {
		return r.refuseNonFinite(e, text)
	}
	return literal(x)
}

func (r *reader) refuseNonFinite(e *element, text string) *syntax.Node {
	return r.fail(e, source.Unsupported, "", "%.40s is not supported: numbers must be finite", text)
}
