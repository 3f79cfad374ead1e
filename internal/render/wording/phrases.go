package wording

// This file has the phrases that reports of all kinds share.

import (
	"fmt"
	"strconv"
	"strings"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/symbolic/equilibria"
	"example.com/ecogen/internal/symbolic/stability"
)

// RateDigits is the number of digits of an eigenvalue or a growth rate.
const RateDigits = 7

// Significant writes x with at most so many digits.
func Significant(x float64, digits int) string { return strconv.FormatFloat(x, 'g', digits, 64) }

// VerdictDetail returns what follows a verdict on stability: the type of the
// equilibrium, and whether the verdict is only numerical.
func VerdictDetail(s *stability.Report) (text string) {
	switch {
	case s.Type == "degenerate" || s.Type == "centre-like":
		text += ", " + s.Type
	case s.Type != "":
		text += " " + s.Type
	}
	if !s.Certain && s.Verdict != stability.Undecided {
		text += " (numerical)"
	}
	return text
}

// EigenvalueTexts writes each conjugate pair once.
func EigenvalueTexts(roots []complex128) []string {
	var texts []string
	for _, z := range roots {
		re, im := Significant(real(z), RateDigits), Significant(imag(z), RateDigits)
		switch {
		case imag(z) == 0:
			texts = append(texts, re)
		case imag(z) > 0:
			centre := re + " ± "
			if real(z) == 0 {
				centre = "±"
			}
			if im == "1" {
				im = ""
			}
			texts = append(texts, centre+im+"i")
		}
	}
	return texts
}

// DistinguishingDigits adds digits until there are enough for no two equilibria to print alike.
func DistinguishingDigits(all []*equilibria.Equilibrium, digits int) int {
	for ; digits < 17; digits++ {
		seen := map[string]bool{}
		for _, e := range all {
			seen[fmt.Sprintf("%.*g", digits, e.State)] = true
		}
		if len(seen) == len(all) {
			break
		}
	}
	return digits
}

// Counted returns a number with its noun, as in "no roots" and "1 root".
func Counted(n int, one, many string) string {
	switch n {
	case 0:
		return "no " + many
	case 1:
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}

// SignPattern writes the signs of an equilibrium as the language does.
func SignPattern(signs []model.Sign) string {
	return "(" + strings.Join(strings.Split(string(signs), ""), ", ") + ")"
}
