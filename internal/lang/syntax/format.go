package syntax

import (
	"math"
	"strings"
)

// Format prints a term or formula on one line, so that it parses back to the
// same tree. A tree that shares nodes may have an exponentially long text: use
// FormatWithin or Abridge for one that was not read from a file.
func Format(n *Node) string {
	text, _ := FormatWithin(n, math.MaxInt)
	return text
}

// FormatWithin is Format if the text takes at most limit bytes. Otherwise it
// returns the beginning and false, having done work in proportion to limit.
func FormatWithin(n *Node, limit int) (text string, whole bool) {
	p := printer{room: limit}
	p.node(n)
	return p.String(), p.room >= 0
}

// Abridge is Format, but ends in "…" where the text would pass limit bytes.
func Abridge(n *Node, limit int) string {
	text, whole := FormatWithin(n, limit)
	if !whole {
		text += "…"
	}
	return text
}

// A level says how tightly a node holds together.
type level uint8

const (
	iffLevel level = iota
	impliesLevel
	orLevel
	andLevel
	notLevel
	compareLevel
	sumLevel
	negateLevel
	productLevel
	powerLevel
	atomLevel
)

func (n *Node) level() level {
	switch n.Kind {
	case Iff:
		return iffLevel
	case Implies, If:
		return impliesLevel
	case Or:
		return orLevel
	case And:
		return andLevel
	case Not:
		return notLevel
	case Sum:
		return sumLevel
	case Negate:
		return negateLevel
	case Product, Over:
		return productLevel
	case Power:
		return powerLevel
	}
	if n.IsFormula() {
		return compareLevel
	}
	return atomLevel
}

type printer struct {
	strings.Builder
	room int // negative once something has been left out
}

func (p *printer) write(pieces ...string) {
	for _, s := range pieces {
		if p.room < len(s) {
			p.room = -1
			return
		}
		p.room -= len(s)
		p.WriteString(s)
	}
}

// above prints the prefix and then n, in brackets unless it binds tighter than floor.
func (p *printer) above(floor level, prefix string, n *Node) {
	if n.level() > floor {
		p.write(prefix)
		p.node(n)
		return
	}
	p.write(prefix, "(")
	p.node(n)
	p.write(")")
}

// chain prints the operands of n, with the text that gap gives between them.
func (p *printer) chain(n *Node, gap func(i int) string) {
	p.above(n.level(), "", n.Args[0])
	for i, a := range n.Args[1:] {
		p.above(n.level(), gap(i), a)
	}
}

func (p *printer) list(opening string, items []*Node, closing string) {
	p.write(opening)
	for i, item := range items {
		if i > 0 {
			p.write(", ")
		}
		p.node(item)
	}
	p.write(closing)
}

func (p *printer) node(n *Node) {
	switch {
	case p.room < 0:
	case n.IsFormula():
		p.formula(n)
	default:
		p.term(n)
	}
}

func (p *printer) term(n *Node) {
	switch n.Kind {
	case Number, Name:
		p.write(n.Text)
	case Sum:
		p.above(sumLevel, "", n.Args[0])
		for _, a := range n.Args[1:] {
			if a.Kind == Negate {
				p.above(negateLevel, " - ", a.Args[0])
			} else {
				p.above(sumLevel, " + ", a)
			}
		}
	case Negate:
		p.above(negateLevel, "-", n.Args[0])
	case Product:
		p.above(productLevel, "", n.Args[0])
		for _, a := range n.Args[1:] {
			if a.Kind == Over {
				p.above(productLevel, "/", a.Args[0])
			} else {
				p.above(productLevel, "*", a)
			}
		}
	case Over:
		p.above(productLevel, "1/", n.Args[0])
	case Power:
		p.above(powerLevel, "", n.Args[0])
		p.above(productLevel, "^", n.Args[1])
	case Call:
		p.list(n.Text+"(", n.Args, ")")
	case Prime:
		p.above(powerLevel, "", n.Args[0])
		p.write("'")
	case Index:
		p.list(n.Text+"[", n.Args, "]")
	case Tuple:
		p.list("(", n.Args, ")")
	case List:
		p.list("[", n.Args, "]")
	case Set:
		p.list("{", n.Args, "}")
	}
}

var connectives = map[Kind]string{
	Include: " include ", HasFactor: " has factor ",
	And: " and ", Or: " or ", Implies: " implies ", If: " if ", Iff: " iff ",
}

func (p *printer) formula(n *Node) {
	switch n.Kind {
	case Compare:
		operators := n.Operators()
		p.chain(n, func(i int) string { return " " + operators[i] + " " })
	case Not:
		p.above(andLevel, "not ", n.Args[0])
	case Property:
		p.property(n)
	case Exists:
		p.write("exists(", n.Text, ")")
	case Becomes:
		p.write("becomes ", Quote(n.Text))
		if len(n.Args) > 0 {
			p.list(" with ", n.Args, "")
		}
	default:
		p.chain(n, func(int) string { return connectives[n.Kind] })
	}
}

var quoter = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "“", `\"`, "”", `\"`, "„", `\"`, "\r\n", " ", "\n", " ", "\r", " ")

// Quote writes text as a string of the language. A line break becomes a space.
func Quote(text string) string { return `"` + quoter.Replace(text) + `"` }
