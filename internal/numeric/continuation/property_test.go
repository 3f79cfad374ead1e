package continuation

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/seq"
	"example.com/ecogen/internal/symbolic/equilibria"
)

// checkSlice compares the diagram at one value of the parameter with exact
// algebra: the same equilibria, with the same names and the same stability.
func checkSlice(t *testing.T, d *Diagram, p float64) {
	t.Helper()
	setting := *d.Setting
	setting.Values = slices.Clone(setting.Values)
	setting.Values[d.Param] = expr.Const(big.NewRat(int64(math.Round(p*1e9)), 1e9))
	p = setting.Floats()[d.Param]
	r, err := equilibria.Analyze(t.Context(), d.Model, &setting, equilibria.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var got, want []string
	for _, e := range r.Equilibria {
		want = append(want, fmt.Sprintf("%s %s %s", e.Face, e.Names, e.Stability.Verdict))
	}
	for _, b := range d.Branches {
		for k, next := range b.Samples[1:] {
			if s := b.Samples[k]; (s.Parameter < p) != (next.Parameter < p) {
				got = append(got, fmt.Sprintf("%s %s %s", b.Face, s.Names, s.Stability))
			}
		}
	}
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) || len(d.Gaps) > 0 {
		t.Errorf("at %s = %v\n got %q\nwant %q\ngaps %q", d.Model.Params[d.Param].Name, p, got, want, d.Gaps)
	}
}

// checkSlices takes a slice between each two points.
func checkSlices(t *testing.T, d *Diagram) {
	t.Helper()
	from := d.From
	for _, to := range append(seq.Map(d.Points, func(p *Point) float64 { return p.Parameter }), d.To) {
		if to-from > 1e-7 {
			checkSlice(t, d, from+0.41*(to-from))
		}
		from = to
	}
}

func TestRandomFoodWebs(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 8))
	for range 12 {
		text := "x' = x (1 - x/p) (x + a - 0.3) - x y/(b + x) - c x z; y' = y (x/(b + x) - d/2 - z/(e + y) - f y/9);" +
			"z' = z (g x/5 + y/(e + y) - h - i z/9); param p = 1"
		for _, name := range "abcdefghi" {
			text += fmt.Sprintf(", %c = 0.%02d", name, 5+random.IntN(95))
		}
		t.Run(text, func(t *testing.T) {
			t.Parallel()
			checkSlices(t, draw(t, parse(t, text), "p", Options{To: 5, Quick: true}))
		})
	}
}

func TestBundledModels(t *testing.T) {
	for _, name := range []string{"harvest", "fear", "refuge", "hastings_powell", "seir"} {
		m := modeltest.Bundled(t, name)
		setting, err := m.Choose("", nil)
		if err != nil {
			t.Fatal(err)
		}
		for i, value := range setting.Floats()[:2] {
			t.Run(name+" "+m.Params[i].Name, func(t *testing.T) {
				t.Parallel()
				checkSlices(t, draw(t, m, m.Params[i].Name, Options{To: 4 * value, Quick: true}))
			})
		}
	}
}
