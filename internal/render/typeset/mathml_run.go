package typeset

// Browsers break no line inside a math element, and the page has no script to
// measure with. So a formula is built from the leaves up as a run of pieces, each
// narrow enough for a phone, and every piece becomes a math element of its own.
//
// A fraction or root cannot be cut like that. Where one is too wide, its content
// goes into a fold: an HTML box inside the MathML, which holds a run of its own
// and is no wider than the nearest CSS container. On a wide page a fold is one
// line and looks like plain MathML; on a narrow one it wraps, under a bar or a
// radical that still spans it.

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// MathCSS is the style sheet that MathML needs. The block around a formula
// should have "container-type: inline-size".
const MathCSS = `math { font-family: "STIX Two Math", "Cambria Math", "Latin Modern Math", math; text-indent: 0; }
mtd { padding: .3em .5em; }
mtd.case { text-align: left; text-align: -webkit-left; }
.fold { display: inline-block; width: max-content; max-width: calc(100cqw - var(--depth) * 3.6em);
  white-space: normal; text-align: center; line-height: 1.3; }
msqrt > mtext > .fold { text-align: left; }
`

// Widths are in ems. A phone has room for about 19.
const (
	widestPiece = 13  // that is made of parts which could stand alone
	overhang    = 2.4 // of the signs and brackets that may cling to a piece besides
	deepestFold = 2   // below it, wide fractions and roots are set in a line
)

// A piece is MathML that stays on one line.
type piece struct {
	markup  string  // one element, unless it is marked
	width   float64 // on a narrow page
	natural float64 // with its folds on one line each
	tall    bool
	marked  bool
}

// A run is a formula, in pieces.
type run []piece

var (
	thinSpace = run{{markup: `<mspace width="0.17em"></mspace>`, width: 0.17, natural: 0.17}}
	wordSpace = token("mtext", "\u00a0", 0.35) // MathML drops a plain space
	slash     = token(`mo lspace="0" rspace="0" stretchy="false"`, "/", 0.5)
)

func (r run) width() (sum float64) {
	for _, p := range r {
		sum += p.width
	}
	return sum
}

func (r run) natural() (sum float64) {
	for _, p := range r {
		sum += p.natural
	}
	return sum
}

func (r run) tall() bool { return slices.ContainsFunc(r, func(p piece) bool { return p.tall }) }

func (p piece) isSpace() bool {
	return p.markup == wordSpace[0].markup || p.markup == thinSpace[0].markup
}

// element returns the markup of p, with its highlight.
func (p piece) element() string {
	if p.marked {
		// The strut keeps the frame of a minus sign from closing in on it.
		return `<mrow class="marked"><mspace height="0.62em" depth="0.12em"></mspace>` + p.markup + "</mrow>"
	}
	return p.markup
}

func (r run) joined() piece {
	if r = r.merged(math.Inf(1)); len(r) == 1 {
		return r[0]
	}
	var b strings.Builder
	for _, p := range r {
		b.WriteString(p.element())
	}
	return piece{markup: "<mrow>" + b.String() + "</mrow>", width: r.width(), natural: r.natural(), tall: r.tall()}
}

// merged lets neighbours share a highlight, up to a width.
func (r run) merged(room float64) (out run) {
	for _, p := range r {
		if last := len(out) - 1; last >= 0 && out[last].marked && p.marked && out[last].width+p.width <= room {
			both := run{out[last], p}
			out[last] = piece{both[0].markup + p.markup, both.width(), both.natural(), both.tall(), true}
		} else {
			out = append(out, p)
		}
	}
	return out
}

func (r run) highlighted() run {
	const frame = 0.3
	out := slices.Clone(r)
	for i, p := range r {
		out[i] = piece{p.markup, p.width + frame, p.natural + frame, p.tall, true}
	}
	return out
}

// compound returns an element with the parts as its children, and of the size of like.
func compound(tag string, like piece, added float64, parts ...piece) piece {
	markup := "<" + tag + ">"
	for _, p := range parts {
		markup += p.element()
	}
	return piece{markup: markup + "</" + tag + ">", width: like.width + added, natural: like.natural + added, tall: like.tall}
}

// script sets a subscript or a superscript on the last piece of base.
func script(tag string, base run, small piece) run {
	const scale = 0.75
	last := base[len(base)-1]
	return append(slices.Clone(base[:len(base)-1]), compound(tag, last, scale*small.width, last, small))
}

func stack(top, bottom piece) run {
	size := piece{width: max(top.width, bottom.width), natural: max(top.natural, bottom.natural), tall: true}
	return run{compound("mfrac", size, 0.3, top, bottom)}
}

// inside returns the setter for the content of a fraction, root or exponent.
func (m MathML) inside() MathML {
	m.depth++
	return m
}

// room is the width up to which pieces are joined.
func (m MathML) room() float64 { return widestPiece - 2*float64(min(m.depth, deepestFold+1)) }

// keep makes r one piece if it is narrow.
func (m MathML) keep(r run) run {
	if r.width() > m.room() {
		return r
	}
	return run{r.joined()}
}

// glue concatenates two runs, with no break between them if that can be helped.
func (m MathML) glue(a, b run) run {
	seam := run{a[len(a)-1], b[0]}
	if seam.width() <= m.room()+overhang {
		seam = run{seam.joined()}
	}
	return slices.Concat(a[:len(a)-1], seam, b[1:])
}

// fence puts r in brackets. Those in different pieces cannot grow with what
// they enclose, so they are given a size.
func (m MathML) fence(opening string, r run, closing string) run {
	size, width := ` stretchy="false"`, 0.45
	whole := r.width() <= m.room()
	switch {
	case r.tall() && whole:
		size, width = ` stretchy="true"`, 0.75
	case r.tall():
		size, width = ` stretchy="true" symmetric="true" minsize="2em" maxsize="2em"`, 0.75
	}
	left, right := token(`mo form="prefix"`+size, opening, width), token(`mo form="postfix"`+size, closing, width)
	if whole {
		return run{slices.Concat(left, r, right).joined()}
	}
	return m.glue(m.glue(left, r), right)
}

// boxes reports whether box can take r.
func (m MathML) boxes(r run) bool { return r.width() <= m.room() || m.depth <= deepestFold }

// box makes r one piece, as a fold if it is wide.
func (m MathML) box(r run) piece {
	if r.width() <= m.room() {
		return r.joined()
	}
	markup := `<mtext><span class="fold" style="--depth:` + strconv.Itoa(m.depth) + `">` + m.elements(r) + "</span></mtext>"
	return piece{markup: markup, width: m.room() + 1.5, natural: r.natural(), tall: r.tall()}
}

// elements returns the HTML of r. A space stays with the piece before it.
func (m MathML) elements(r run) string {
	opening := `<math displaystyle="true">`
	if m.Inline || m.depth > 0 {
		opening = "<math>"
	}
	var b strings.Builder
	b.WriteString(opening)
	for i, p := range r.merged(m.room() + overhang) {
		if p.isSpace() {
			p.marked = false
		} else if i > 0 {
			b.WriteString("</math><wbr>" + opening)
		}
		b.WriteString(p.element())
	}
	return b.String() + "</math>"
}
