package draft

import (
	"strconv"
	"strings"

	"example.com/ecogen/internal/lang/syntax"
)

// Names gives out distinct names of the .eco language. The zero value is ready.
type Names struct {
	uses map[string]int // by spelled-out name: how often it was asked for
}

// Reserve keeps names from being given out. A reader reserves t, pi or a
// function's name if the output needs its built-in meaning.
func (n *Names) Reserve(names ...string) {
	if n.uses == nil {
		n.uses = map[string]int{}
	}
	for _, name := range names {
		n.uses[syntax.Spell(name)]++
	}
}

// Free reports whether Take would return the name unchanged.
func (n *Names) Free(name string) bool { return syntax.IsName(name) && n.uses[syntax.Spell(name)] == 0 }

// Take returns the author's name if it is free, and otherwise one like it: x_,
// then x_v2 and so on. To the language, k_1 and k1 are one name.
func (n *Names) Take(name string) string {
	if !n.Free(name) {
		stem := legal(name)
		for name = stem; !n.Free(name); {
			if name = stem + "_"; !n.Free(name) {
				n.Reserve(name)
				name += "v" + strconv.Itoa(n.uses[syntax.Spell(name)])
			}
		}
	}
	n.Reserve(name)
	return name
}

// maxStem leaves room for a suffix under the language's limit on a name.
const maxStem = 150

// legal keeps what it can of a name that has other characters, or too many.
func legal(name string) string {
	var b strings.Builder
	for _, r := range name {
		if max(b.Len(), len(syntax.Spell(b.String()))) > maxStem {
			break
		}
		if !syntax.IsName("_" + string(r)) {
			r = '_'
		}
		b.WriteRune(r)
	}
	if name = b.String(); name == "" || !syntax.IsName(name+"_") {
		return "x" + name
	}
	return name
}
