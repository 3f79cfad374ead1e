package figure

import (
	"image/color"
	"slices"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationserifitalic"
	"codeberg.org/go-fonts/liberation/liberationserifregular"
	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
)

// Sizes of type.
const (
	titleSize vg.Length = 10.5 // of an axis
	labelSize vg.Length = 9
)

// A text is one line of type. It is never parsed, so users' words cannot
// become markup.
type text []span

type span struct {
	chars  string
	italic bool
	rise   vg.Length // in ems: below 0 for a subscript, above for an exponent
}

// words sets s upright on one line.
func words(s string) text {
	s = strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, s)
	return text{{chars: s}}
}

// symbol sets a spelled-out name as mathematics: beta1 becomes β with a
// subscript, and so does the S of xS.
func symbol(name string) text {
	base, subscript, letter := syntax.SplitName(name)
	if runes := []rune(base); letter != 0 {
		base = string(letter)
	} else if subscript == "" && len(runes) == 2 && unicode.IsLower(runes[0]) && unicode.IsUpper(runes[1]) {
		base, subscript = string(runes[0]), string(runes[1])
	}
	t := text{{chars: base, italic: true}}
	if subscript != "" {
		if inner, rest, letter := syntax.SplitName(subscript); letter != 0 && inner == subscript && rest == "" {
			subscript = string(letter)
		}
		t = append(t, span{chars: subscript, italic: strings.IndexFunc(subscript, unicode.IsDigit) < 0, rise: -0.22})
	}
	return t
}

// and appends an item to a list, which may be empty.
func (t text) and(item text) text {
	if t == nil {
		return item
	}
	return slices.Concat(t, words(", "), item)
}

// A caption names a quantity, in words if there is room for them.
type caption struct {
	description string
	symbol      text
}

func captionOf(v model.Variable) caption { return caption{v.Description, symbol(v.Name)} }

// lines sets c in at most two lines of the given width, and shortens a
// description that needs more.
func (c caption) lines(width, size vg.Length) []text {
	fields := strings.Fields(c.description)
	if len(fields) == 0 {
		return []text{c.symbol}
	}
	fits := func(t text) bool { return t.width(size) <= width }
	ending := func(fields []string, joint string) text {
		return slices.Concat(words(strings.Join(fields, " ")+joint), c.symbol)
	}
	if whole := ending(fields, ", "); fits(whole) {
		return []text{whole}
	}
	cut := 0
	for cut < len(fields)-1 && fits(words(strings.Join(fields[:cut+1], " "))) {
		cut++
	}
	if cut == 0 {
		return []text{c.symbol}
	}
	first, rest := words(strings.Join(fields[:cut], " ")), fields[cut:]
	if fits(ending(rest, ", ")) {
		return []text{first, ending(rest, ", ")}
	}
	keep := 0
	for keep < len(rest) && fits(ending(rest[:keep+1], "…, ")) {
		keep++
	}
	return []text{first, ending(rest[:keep], "…, ")}
}

// brief sets c for a legend.
func (c caption) brief() text {
	if lines := c.lines(200, labelSize); len(lines) == 1 {
		return lines[0]
	}
	return c.symbol
}

// The faces of the embedded font.
var (
	upright = loadFace(liberationserifregular.TTF, xfont.StyleNormal)
	slanted = loadFace(liberationserifitalic.TTF, xfont.StyleItalic)
)

func loadFace(ttf []byte, style xfont.Style) func() font.Face {
	return sync.OnceValue(func() font.Face {
		face, err := opentype.Parse(ttf)
		if err != nil {
			panic("figure: the embedded font is broken: " + err.Error())
		}
		return font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Serif", Style: style}, Face: face}
	})
}

func (s span) face(size vg.Length) font.Face {
	face := upright()
	if s.italic {
		face = slanted()
	}
	if s.rise != 0 {
		size *= 0.74
	}
	face.Font.Size = size
	return face
}

func (s span) width(size vg.Length) vg.Length {
	face := s.face(size)
	return face.Width(s.chars)
}

func (t text) width(size vg.Length) (w vg.Length) {
	for _, s := range t {
		w += s.width(size)
	}
	return w
}

// Alignments, as the share of a text that lies left of its point.
const (
	flushLeft  vg.Length = 0
	centred    vg.Length = 0.5
	flushRight vg.Length = 1
)

// draw draws t with its baseline through a point.
func (t text) draw(c draw.Canvas, at vg.Point, align, size vg.Length, ink color.Color) {
	at.X -= align * t.width(size)
	if svg, ok := c.Canvas.(*svgCanvas); ok && t != nil {
		svg.setText(t, at, size, ink)
		return
	}
	c.SetColor(ink)
	for _, s := range t {
		c.FillString(s.face(size), vg.Point{X: at.X, Y: at.Y + s.rise*size}, s.chars)
		at.X += s.width(size)
	}
}
