package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// greek gives the letter of each spelled-out name. Variant letters have names
// of their own, because papers use them beside the plain ones.
var greek = map[string]rune{
	"alpha": 'α', "beta": 'β', "gamma": 'γ', "delta": 'δ', "epsilon": 'ε', "zeta": 'ζ', "eta": 'η', "theta": 'θ',
	"iota": 'ι', "kappa": 'κ', "lambda": 'λ', "mu": 'μ', "nu": 'ν', "xi": 'ξ', "omicron": 'ο', "pi": 'π',
	"rho": 'ρ', "sigma": 'σ', "tau": 'τ', "upsilon": 'υ', "phi": 'φ', "chi": 'χ', "psi": 'ψ', "omega": 'ω',
	"varepsilon": 'ϵ', "vartheta": 'ϑ', "varkappa": 'ϰ', "varphi": 'ϕ', "varrho": 'ϱ', "varpi": 'ϖ', "varsigma": 'ς',
	"Gamma": 'Γ', "Delta": 'Δ', "Theta": 'Θ', "Lambda": 'Λ', "Xi": 'Ξ', "Pi": 'Π',
	"Sigma": 'Σ', "Upsilon": 'Υ', "Phi": 'Φ', "Psi": 'Ψ', "Omega": 'Ω',
}

// spellings is the inverse of greek, with the characters that look the same.
var spellings = func() map[rune]string {
	names := map[rune]string{'∆': "Delta", 'ɛ': "epsilon", 'ɑ': "alpha"}
	for name, letter := range greek {
		names[letter] = name
	}
	for i, letter := range []rune("ΑΒΕΖΗΙΚΜΝΟΡΤΧ") {
		names[letter] = "ABEZHIKMNOPTX"[i : i+1]
	}
	return names
}()

// Spell returns the one spelling of a name: beta1 for β₁, β_1, beta_{1} and
// beta_1, and beta_h for βₕ.
func Spell(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r == '_' || r >= utf8.RuneSelf }) {
		return name
	}
	var letters []rune
	lowered := false
	for _, r := range name {
		if isSubscript(r) && !lowered {
			letters = append(letters, '_')
		}
		lowered = isSubscript(r) || r == '_'
		if r != '{' && r != '}' {
			letters = append(letters, []rune(spellLetter(r))...)
		}
	}
	var b strings.Builder
	for i, r := range letters {
		// The underscore stays between digits: a1_2 is not a12.
		if r != '_' || i == 0 || i+1 == len(letters) || !unicode.IsLetter(letters[i-1]) || !isDigit(letters[i+1]) {
			b.WriteRune(r)
		}
	}
	return b.String()
}

func spellLetter(r rune) string {
	// Text copied from a PDF has mathematical italics. Their Greek comes in
	// blocks of 58 that end in the variants, which NFKC would merge.
	if place := int(r-'𝚨') % 58; '𝚨' <= r && r <= '𝟉' && place >= 52 {
		r = []rune("ϵϑϰϕϱϖ")[place-52]
	}
	if name, ok := spellings[r]; ok {
		return name
	}
	plain := norm.NFKC.String(string(r))
	first, _ := utf8.DecodeRuneInString(plain)
	if name, ok := spellings[first]; ok {
		return name
	}
	if strings.ContainsFunc(plain, func(r rune) bool { return !continuesName(r) }) {
		return string(r)
	}
	return plain
}

// SplitName takes a spelled-out name apart for typesetting: beta1 gives
// "beta", "1" and 'β', and K_m gives "K", "m" and 0.
func SplitName(name string) (base, subscript string, letter rune) {
	base = name
	if i := strings.IndexAny(name, "_0123456789"); i > 0 && name[i:] != "_" {
		base, subscript = name[:i], strings.TrimPrefix(name[i:], "_")
	}
	return base, subscript, greek[base]
}

// IsName reports whether text reads as one name that a file may declare.
func IsName(text string) bool {
	if first, _ := utf8.DecodeRuneInString(text); !startsName(first) {
		return false
	}
	kind, spelled, size := scanName(text)
	return kind == nameToken && size == len(text) && len(spelled) <= MaxName
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isSubscript(r rune) bool {
	return '₀' <= r && r <= '₉' || 'ₐ' <= r && r <= 'ₜ' || 'ᵢ' <= r && r <= 'ᵪ' || r == 'ⱼ'
}

// startsName excludes modifier letters: xⁿ must not pass for a name.
func startsName(r rune) bool {
	return unicode.IsLetter(r) && !unicode.Is(unicode.Lm, r) || r == '_' || r == '∆'
}

func continuesName(r rune) bool {
	return startsName(r) || isDigit(r) || isSubscript(r) || unicode.In(r, unicode.Mn, unicode.Mc)
}
