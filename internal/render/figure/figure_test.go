package figure

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"
	"pgregory.net/rapid"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/numeric/continuation"
	"example.com/ecogen/internal/numeric/sweep"
	"example.com/ecogen/internal/symbolic/stability"
)

const greekModel = `
state vartheta1 "<b>&\"prey\"</b> $x^2$", varphi "捕食者 🦊"
param r "growth", beta_max
vartheta1' = r varphi
varphi' = -beta_max vartheta1
`

// circle returns a run that goes round the unit circle.
func circle(laps float64, rows int) *Run {
	r := new(Run)
	for i := range rows {
		t := 2 * math.Pi * laps * float64(i) / float64(rows-1)
		r.Add(t, []float64{math.Cos(t), math.Sin(t)})
	}
	return r
}

// svgStrings returns the character data of an SVG, which must be well formed.
func svgStrings(t *testing.T, f *Figure) (all []string) {
	t.Helper()
	for d := xml.NewDecoder(bytes.NewReader(f.SVG())); ; {
		token, err := d.Token()
		if err == io.EOF {
			return all
		} else if err != nil {
			t.Fatal(err)
		}
		if chars, ok := token.(xml.CharData); ok && len(bytes.TrimSpace(chars)) > 0 {
			all = append(all, string(chars))
		}
	}
}

func wantStrings(t *testing.T, f *Figure, want ...string) {
	t.Helper()
	got := svgStrings(t, f)
	for _, s := range want {
		if !slices.Contains(got, s) {
			t.Errorf("no %q among %q", s, got)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	f := TimeSeries(modeltest.Parse(t, greekModel), []*Run{circle(1, 50)})
	f.Title = "</title><script>\x00"
	wantStrings(t, f, `<b>&"prey"</b> $x^2$, `, "ϑ", "1", "ϕ", "</title><script> ")
}

func TestFontHasEveryLetter(t *testing.T) {
	for _, r := range "αβγδεζηθικλμνξοπρστυφχψωΓΔΘΛΞΠΣΦΨΩϵϑϰϕϱϖς−×…□" {
		for _, italic := range []bool{false, true} {
			if glyph, err := (span{italic: italic}).face(1).Face.GlyphIndex(nil, r); err != nil || glyph == 0 {
				t.Errorf("no %c (italic: %v)", r, italic)
			}
		}
	}
}

func TestSave(t *testing.T) {
	m, dir := modeltest.Parse(t, greekModel), t.TempDir()
	saved := func(name string) []byte {
		path := filepath.Join(dir, name)
		if err := TimeSeries(m, []*Run{circle(1, 50)}).Save(path); err != nil {
			t.Fatal(err)
		}
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	for _, format := range Formats {
		if !bytes.Equal(saved("a."+format), saved("b."+strings.ToUpper(format))) {
			t.Errorf("two %s files differ", format)
		}
	}
	if _, err := png.Decode(bytes.NewReader(saved("a.png"))); err != nil {
		t.Error(err)
	}
	if bytes.Contains(saved("a.pdf"), []byte("Date")) {
		t.Error("the PDF has a date")
	}
	if text, err := exec.Command("pdftotext", filepath.Join(dir, "a.pdf"), "-").Output(); err == nil {
		if !bytes.ContainsRune(text, 'ϑ') || !bytes.ContainsRune(text, 'ϕ') {
			t.Errorf("the PDF reads %q", text)
		}
	}
	for _, name := range []string{"a.jpg", "svg", "missing/a.svg"} {
		if CheckPath(filepath.Join(dir, name)) == nil {
			t.Errorf("%s is accepted", name)
		}
	}
}

func TestLongRunKeepsPeaksAndShape(t *testing.T) {
	r := circle(3000, 300_000)
	if len(r.orbit) >= maxOrbit || len(r.traces[0]) >= maxTrace {
		t.Errorf("kept %d and %d points", len(r.orbit), len(r.traces[0]))
	}
	for i, b := range r.orbit[1:] {
		if a := r.orbit[i]; a != nil && b != nil && math.Hypot(a[0]+b[0], a[1]+b[1])/2 < 0.99 {
			t.Fatalf("the orbit cuts across from %v to %v", a, b)
		}
	}

	var spiky trace
	peaks := []xy{{17, 5}, {123_456, -7}, {400_001, 3}}
	for i := range 500_000 {
		p := xy{float64(i), math.Sin(float64(i))}
		if k := slices.IndexFunc(peaks, func(q xy) bool { return q.x == p.x }); k >= 0 {
			p = peaks[k]
		}
		spiky.add(p)
	}
	for _, p := range peaks {
		if !slices.Contains(spiky, p) {
			t.Errorf("lost the peak %v", p)
		}
	}
}

func TestUnlikeStatesGetTheirOwnPanels(t *testing.T) {
	m := modeltest.Parse(t, greekModel)
	for scale, want := range map[float64]int{0.5: 1, 1e-4: 2} {
		r := new(Run)
		r.Add(0, []float64{0, 0})
		r.Add(1, []float64{1, scale})
		if got := len(TimeSeries(m, []*Run{r}).panels); got != want {
			t.Errorf("scale %g: %d panels, want %d", scale, got, want)
		}
	}
}

func TestTicks(t *testing.T) {
	for e, want := range map[extent]string{
		between(0, 15):      "0 5 10 15",
		between(-0.31, 0.3): "−0.2 0 0.2",
		between(0, 3e-9):    "0 1×10−9 2×10−9 3×10−9",
		between(99.98, 100): "99.980 99.985 99.990 99.995 100.000",
		between(0, 150_000): "0 50000 100000 150000",
	} {
		var labels []string
		for _, tick := range (axis{extent: e}).ticks(100, 20, false) {
			var label string
			for _, s := range tick.label {
				label += s.chars
			}
			labels = append(labels, label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("%v: got %s, want %s", e, got, want)
		}
	}
}

func TestAnyNumbersCanBeDrawn(t *testing.T) {
	m := modeltest.Parse(t, greekModel)
	number := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{0, 1, math.NaN(), math.Inf(1), -math.MaxFloat64, 5e-324}))
	rapid.Check(t, func(t *rapid.T) {
		r := new(Run)
		for i := range rapid.IntRange(0, 4).Draw(t, "rows") {
			r.Add(float64(i), rapid.SliceOfN(number, 2, 2).Draw(t, "state"))
		}
		for _, f := range []*Figure{TimeSeries(m, []*Run{r}), Phase(m, Portrait{Runs: []*Run{r}})} {
			_, drawing, _ := bytes.Cut(f.SVG(), []byte("</title>"))
			if bytes.Contains(drawing, []byte("NaN")) || bytes.Contains(drawing, []byte("Inf")) {
				t.Fatalf("%s", drawing)
			}
		}
	})
}

func TestZeroSet(t *testing.T) {
	// The zeros are a circle and the vertical axis. The pole is none.
	g := func(p xy) float64 { return p.x * (math.Hypot(p.x-2, p.y-2) - 1) / (p.y - 3.51) }
	var length float64
	points := zeroSet(g, between(0, 4), between(0, 4))
	for i, p := range points {
		if p.finite() && p.x != 0 && math.Abs(math.Hypot(p.x-2, p.y-2)-1) > 1e-5 {
			t.Fatalf("%v is not a zero", p)
		}
		if i > 0 && p.finite() && points[i-1].finite() {
			length += math.Hypot(p.x-points[i-1].x, p.y-points[i-1].y)
		}
	}
	if want := 2*math.Pi + 4; math.Abs(length-want) > 0.01 {
		t.Errorf("length %g, want %g", length, want)
	}
}

func TestCrowdedLabelsDoNotCollide(t *testing.T) {
	box := vg.Rectangle{Max: vg.Point{X: 200, Y: 120}}
	l, at := newLabeller(box), vg.Point{X: 100, Y: 6}
	l.avoidMark(at)
	for range 8 {
		l.nearPoint(draw.Canvas{Canvas: new(recorder.Canvas), Rectangle: box}, words("BP10"), at)
	}
	if len(l.taken) != 9 {
		t.Errorf("placed %d of 8 labels", len(l.taken)-1)
	}
	for i, a := range l.taken {
		if a.Min.Y < 0 || slices.ContainsFunc(l.taken[:i], func(b vg.Rectangle) bool { return overlap(a, b) }) {
			t.Errorf("%v is not clear", a)
		}
	}
}

func TestBifurcation(t *testing.T) {
	sample := func(p, x, y float64, v stability.Verdict, name string) continuation.Sample {
		return continuation.Sample{Parameter: p, State: []float64{x, y}, Stability: v, Names: []string{name}}
	}
	const stable, unstable = stability.Stable, stability.Unstable
	f := Bifurcation(&continuation.Diagram{
		Model: modeltest.Parse(t, greekModel), Param: 1, To: 2,
		Branches: []*continuation.Branch{
			{Samples: []continuation.Sample{sample(0, 0, 0, unstable, "O"), sample(2, 0, 0, unstable, "O")}},
			{Samples: []continuation.Sample{sample(0, 1, 0, stable, "A"), sample(1, 1, 0, unstable, "A"), sample(2, 1, 0, unstable, "A")}},
			{Samples: []continuation.Sample{sample(1, 1, 0, stable, "B"), sample(1.99, 0.5, 1, stable, "B"), sample(2, 0.5, 1e6, stable, "B")}},
		},
		Points: []*continuation.Point{{Kind: continuation.BranchPoint, Parameter: 1, State: []float64{1, 0}}},
	})
	wantStrings(t, f, "BP", "O", "A", "B", "β", "max", "stable", "unstable")

	var level float64 // the length drawn along y = 0
	for _, l := range f.panels[1].lines {
		for i, b := range l.points[1:] {
			if a := l.points[i]; a.finite() && b.finite() && a.y == 0 && b.y == 0 {
				level += b.x - a.x
				if dashed := l.style.Dashes != nil; dashed != (a.x >= 1) {
					t.Errorf("from %v to %v: dashed is %v", a, b, dashed)
				}
			}
		}
	}
	if level != 2 {
		t.Errorf("drew a length of %g on a level of length 2", level)
	}
	if y := f.panels[1].y; y.hi > 3 {
		t.Errorf("an asymptote stretches the axis to %g", y.hi)
	}
}

func TestMaps(t *testing.T) {
	m := modeltest.Parse(t, greekModel)
	g := NewGrid(sweep.Axis{Param: 0, From: 1, To: 0, N: 40}, sweep.Axis{Param: 1, From: 0, To: 2, N: 3000})
	for i := range 40 {
		for j := range 3000 {
			g.SetStable(i, j, []string{"A B", ""}[i/20])
			g.SetState(i, j, []float64{float64(j), 1})
		}
	}
	f := StabilityMap(m, g)
	wantStrings(t, f, "A", "B", "none")
	for _, region := range f.panels[0].regions {
		if none := region.label[0].chars == "none"; none != (region.at.x < 0.5) {
			t.Errorf("%v is at %v", region.label, region.at)
		}
	}
	img := StateMap(m, g).panels[0].image
	if top, bottom := img.At(0, 0), img.At(0, img.Bounds().Dy()-1); top != shade(1) || bottom != shade(0) {
		t.Errorf("the shades run from %v up to %v", bottom, top)
	}
}
