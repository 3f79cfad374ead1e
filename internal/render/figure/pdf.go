package figure

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"codeberg.org/go-fonts/liberation/liberationserifitalic"
	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"codeberg.org/go-pdf/fpdf"
	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdfDates matches the dates that fpdf always writes.
var pdfDates = regexp.MustCompile(`/(Creation|Mod)Date \(D:\d+\)`)

func (f *Figure) writePDF(w io.Writer) error {
	l := f.layout()
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: l.size.X.Points(), Ht: l.size.Y.Points()}})
	doc.SetCatalogSort(true)
	doc.AddUTF8FontFromBytes("LiberationSerif", "", liberationserifregular.TTF)
	doc.AddUTF8FontFromBytes("LiberationSerif", "I", liberationserifitalic.TTF)
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	l.draw(&pdfCanvas{doc: doc, height: l.size.Y.Points()})
	var out bytes.Buffer
	if err := doc.Output(&out); err != nil {
		return err
	}
	// Spaces take the place of the dates, so that the table of offsets holds.
	_, err := w.Write(pdfDates.ReplaceAllFunc(out.Bytes(), func(date []byte) []byte {
		return bytes.Repeat([]byte(" "), len(date))
	}))
	return err
}

// A pdfCanvas is a vg.Canvas for paths of straight lines. It stands in for
// gonum's, which encodes text in Windows-1252 and so has no Greek.
type pdfCanvas struct {
	doc    *fpdf.Fpdf
	height float64
	images int
}

// point converts to the coordinates of fpdf, which run down from the top.
func (c *pdfCanvas) point(p vg.Point) (x, y float64) { return p.X.Points(), c.height - p.Y.Points() }

func (c *pdfCanvas) Push()                    { c.doc.TransformBegin() }
func (c *pdfCanvas) Pop()                     { c.doc.TransformEnd() }
func (c *pdfCanvas) Rotate(angle float64)     { c.doc.TransformRotate(angle*180/math.Pi, 0, c.height) }
func (c *pdfCanvas) Translate(p vg.Point)     { c.doc.TransformTranslate(p.X.Points(), -p.Y.Points()) }
func (c *pdfCanvas) Scale(x, y float64)       { c.doc.TransformScale(100*x, 100*y, 0, c.height) }
func (c *pdfCanvas) SetLineWidth(w vg.Length) { c.doc.SetLineWidth(w.Points()) }
func (c *pdfCanvas) Stroke(p vg.Path)         { c.paint(p, "D") }
func (c *pdfCanvas) Fill(p vg.Path)           { c.paint(p, "F") }

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	lengths := make([]float64, len(pattern))
	for i, l := range pattern {
		lengths[i] = l.Points()
	}
	c.doc.SetDashPattern(lengths, offset.Points())
}

func (c *pdfCanvas) SetColor(ink color.Color) {
	v := color.RGBAModel.Convert(ink).(color.RGBA)
	r, g, b := int(v.R), int(v.G), int(v.B)
	c.doc.SetDrawColor(r, g, b)
	c.doc.SetFillColor(r, g, b)
	c.doc.SetTextColor(r, g, b)
}

func (c *pdfCanvas) paint(path vg.Path, style string) {
	for _, step := range path {
		switch step.Type {
		case vg.MoveComp:
			c.doc.MoveTo(c.point(step.Pos))
		case vg.LineComp:
			c.doc.LineTo(c.point(step.Pos))
		case vg.CloseComp:
			c.doc.ClosePath()
		default:
			c.doc.SetErrorf("a path is not made of straight lines")
		}
	}
	c.doc.DrawPath(style)
}

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, chars string) {
	style := ""
	if face.Font.Style == xfont.StyleItalic {
		style = "I"
	}
	c.doc.SetFont("LiberationSerif", style, face.Font.Size.Points())
	x, y := c.point(at)
	c.doc.Text(x, y, strings.Map(func(r rune) rune {
		if glyph, err := face.Face.GlyphIndex(nil, r); err != nil || glyph == 0 || r > math.MaxUint16 {
			return '□'
		}
		return r
	}, chars))
}

func (c *pdfCanvas) DrawImage(rect vg.Rectangle, img image.Image) {
	var data bytes.Buffer
	c.doc.SetError(png.Encode(&data, img))
	c.images++
	name, options := strconv.Itoa(c.images), fpdf.ImageOptions{ImageType: "png"}
	c.doc.RegisterImageOptionsReader(name, options, &data)
	x, y := c.point(vg.Point{X: rect.Min.X, Y: rect.Max.Y})
	c.doc.ImageOptions(name, x, y, rect.Size().X.Points(), rect.Size().Y.Points(), false, options, 0, "")
}
