package figure

import (
	"fmt"
	"html"
	"image/color"
	"regexp"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// svgFonts all have the same measures, but for the last resort.
const svgFonts = "'Liberation Serif', 'Times New Roman', Times, serif"

// SVG returns f as one svg element, which serves as a file and also inside an
// HTML page: it has no ids, style sheets or references to other files.
func (f *Figure) SVG() []byte {
	l := f.layout()
	c := &svgCanvas{Canvas: vgsvg.New(l.size.X, l.size.Y)}
	l.draw(c)
	var out strings.Builder
	_, _ = c.WriteTo(&out) // a Builder does not fail

	_, element, _ := strings.Cut(out.String(), "<svg ")
	attributes, body, _ := strings.Cut(element, ">")
	// gonum calls its PNG a JPEG, and does not let it fill its rectangle.
	body = strings.ReplaceAll(body, `xlink:href="data:image/jpg;`, `preserveAspectRatio="none" xlink:href="data:image/png;`)
	body = placeholder.ReplaceAllStringFunc(body, func(string) (element string) {
		element, c.texts = c.texts[0], c.texts[1:]
		return element
	})
	return fmt.Appendf(nil, "<svg %s\n\trole=\"img\" stroke-linejoin=\"round\" font-family=\"%s\">\n<title>%s</title>%s",
		attributes, svgFonts, html.EscapeString(words(f.Title)[0].chars), body)
}

// An svgCanvas sets a text as one element of a fixed length. Its spans then stay
// apart, and it stays in its place, whatever font the viewer has.
type svgCanvas struct {
	*vgsvg.Canvas
	texts []string // one for each placeholder
}

var placeholder = regexp.MustCompile(`<text [^>]*></text>`)

func (c *svgCanvas) setText(t text, at vg.Point, size vg.Length, ink color.Color) {
	var b strings.Builder
	v := color.RGBAModel.Convert(ink).(color.RGBA)
	fmt.Fprintf(&b, `<text x="%.2f" y="%.2f" transform="scale(1,-1)" font-size="%g" fill="#%02x%02x%02x"`,
		at.X, -at.Y, size, v.R, v.G, v.B)
	fmt.Fprintf(&b, ` textLength="%.2f" lengthAdjust="spacingAndGlyphs">`, t.width(size))
	var rise vg.Length
	for _, s := range t {
		var attributes string
		if s.italic {
			attributes += ` font-style="italic"`
		}
		if s.rise != 0 {
			attributes += fmt.Sprintf(` font-size="%.2f"`, s.face(size).Font.Size)
		}
		if s.rise != rise {
			attributes += fmt.Sprintf(` dy="%.2f"`, (rise-s.rise)*size)
		}
		if rise = s.rise; attributes == "" {
			b.WriteString(html.EscapeString(s.chars))
		} else {
			fmt.Fprintf(&b, "<tspan%s>%s</tspan>", attributes, html.EscapeString(s.chars))
		}
	}
	c.texts = append(c.texts, b.String()+"</text>")
	c.FillString(upright(), at, "")
}
