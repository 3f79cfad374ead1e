package typeset

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"example.com/ecogen/internal/lang/syntax"
)

// splitName is syntax.SplitName that also reads xS as x with a subscript, and
// betaH likewise.
func splitName(name string) (base, subscript string, letter rune) {
	base, subscript, letter = syntax.SplitName(name)
	if i := strings.IndexFunc(base, unicode.IsUpper); i > 0 && subscript == "" {
		if head, _, letter := syntax.SplitName(base[:i]); i == 1 || letter != 0 {
			return head, base[i:], letter
		}
	}
	return base, subscript, letter
}

// isWord reports whether n is a name that is set as several letters, or a power of one.
func isWord(n *syntax.Node) bool {
	if n.Kind == syntax.Power {
		n = n.Args[0]
	}
	base, _, letter := splitName(n.Text)
	return n.Kind == syntax.Name && letter == 0 && len(base) > 1
}

func (s Style) name(name string) string {
	base, subscript, _ := splitName(name)
	text := symbol(base)
	if subscript != "" {
		parts := strings.Split(subscript, "_")
		for i, part := range parts {
			if strings.Trim(part, "0123456789") != "" {
				parts[i] = symbol(part)
			}
		}
		text += "_{" + strings.Join(parts, ",") + "}"
	}
	if slices.Contains(s.Starred, name) {
		text += "^{*}"
	}
	return text
}

// symbol sets a run of letters in math mode.
func symbol(letters string) string {
	_, subscript, greek := syntax.SplitName(letters)
	plain := !strings.ContainsFunc(letters, func(r rune) bool { return r >= utf8.RuneSelf || r == '_' })
	switch {
	case letters == "omicron":
		return "o"
	case greek != 0 && subscript == "":
		return `\` + letters
	case !plain:
		return `\textit{` + Text(letters) + "}"
	case len(letters) == 1:
		return letters
	}
	return `\mathit{` + letters + "}"
}

var (
	escapes = map[rune]string{
		'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `{\char36}`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
		'^': `\^{}`, '~': `\~{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`, '"': "''",
		'[': "{[}", ']': "{]}", '*': "{*}", '`': "{`}",
		'‘': "{`}", '’': "'", '“': "{``}", '”': "''", '–': "--", '—': "---", '−': "$-$", '×': `$\times$`,
		'·': `$\cdot$`, '≤': `$\le$`, '≥': `$\ge$`, '±': `$\pm$`, '°': `$^\circ$`,
		'ß': `\ss{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'œ': `\oe{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'ł': `\l{}`, 'Ł': `\L{}`, 'ı': `\i{}`,
	}
	accents = map[rune]string{
		0x300: "`", 0x301: "'", 0x302: "^", 0x303: "~", 0x304: "=", 0x306: "u", 0x307: ".", 0x308: `"`,
		0x30a: "r", 0x30b: "H", 0x30c: "v", 0x327: "c",
	}
)

// longWord is the length past which a word may break anywhere.
const longWord = 30

// Text escapes text for LaTeX. The result is ASCII on one line and needs no
// font beyond Computer Modern; a character outside it is set as its code point.
func Text(text string) string {
	var pieces []string
	run := 0
	for _, r := range norm.NFD.String(text) {
		run++
		spelt := syntax.Spell(string(r))
		switch last := len(pieces) - 1; {
		case unicode.IsSpace(r) || unicode.IsControl(r):
			pieces, run = append(pieces, " "), 0
		case accents[r] != "" && last >= 0:
			pieces[last] = `\` + accents[r] + "{" + pieces[last] + "}"
		case run > longWord && r < utf8.RuneSelf && escapes[r] == "":
			pieces = append(pieces, `\allowbreak{}`, string(r))
		case escapes[r] != "":
			pieces = append(pieces, escapes[r])
		case r < utf8.RuneSelf:
			pieces = append(pieces, string(r))
		case spelt[0] < utf8.RuneSelf && spelt[0] != '_':
			pieces = append(pieces, "$"+symbol(spelt)+"$")
		case r >= '₀' && r <= '₉':
			pieces = append(pieces, "$_"+string(r-'₀'+'0')+"$")
		default:
			pieces = append(pieces, fmt.Sprintf(`{[}U+%04X{]}\allowbreak{}`, r))
		}
	}
	return strings.Join(pieces, "")
}
