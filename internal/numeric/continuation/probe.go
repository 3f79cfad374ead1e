package continuation

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/seq"
	"example.com/ecogen/internal/symbolic/equilibria"
)

// A seed is an equilibrium from which a curve may be followed.
type seed struct {
	x []float64
	p float64
}

// probe finds all equilibria at several values of the parameter. It also settles
// the conservation laws and the scales of the states.
func (t *tracer) probe() ([]seed, error) {
	m := t.Model
	if t.options.Negative {
		m = new(*m)
		m.States = slices.Clone(m.States)
		for i := range m.States {
			m.States[i].Domain = model.Real
		}
	}
	var seeds []seed
	var results []*equilibria.Result
	var failure error
	values, cost := t.span.probes(t.effort.probes), 0
	for k, value := range values {
		// Where one search is long or in vain, the ends and the middle must do.
		if k >= quick.probes && cost > 1000 {
			break
		}
		setting := *t.Setting
		setting.Values = slices.Clone(setting.Values)
		setting.Values[t.Param] = expr.Const(value)
		r, err := equilibria.Find(t.ctx, m, &setting, equilibria.Options{})
		t.progress("equilibria", k+1, len(values))
		if errors.Is(err, equilibria.ErrUnsuitable) {
			failure = err
			continue
		} else if err != nil {
			return nil, err
		}
		p, _ := value.Float64()
		for _, e := range r.Equilibria {
			seeds = append(seeds, seed{e.State, p})
		}
		results, cost = append(results, r), cost+len(r.Equilibria)+100*len(r.Gaps)
	}
	if len(results) == 0 {
		return nil, failure
	}
	t.measure(seeds)
	t.noteOmissions(results)
	return seeds, t.adoptLaws(results)
}

// measure takes for the scale of a state its median size, or else that of the others.
func (t *tracer) measure(seeds []seed) {
	t.scales = make([]float64, len(t.Model.States))
	for i := range t.scales {
		sizes := seq.Map(seeds, func(s seed) float64 { return math.Abs(s.x[i]) })
		slices.Sort(sizes)
		if len(sizes) > 0 {
			least := 1e-12 * sizes[len(sizes)-1]
			sizes = slices.DeleteFunc(sizes, func(x float64) bool { return x <= least })
		}
		if len(sizes) > 0 {
			t.scales[i] = sizes[len(sizes)/2]
		}
	}
	fallback := cmp.Or(slices.Max(t.scales), 1)
	for i, scale := range t.scales {
		t.scales[i] = cmp.Or(scale, fallback)
	}
}

func (t *tracer) noteOmissions(results []*equilibria.Result) {
	var families []string
	for _, r := range results {
		if !r.Complete {
			note(&t.Gaps, "the search for equilibria was not exhaustive; ecogen analyze says why")
		}
		for _, remark := range r.Remarks {
			note(&t.Remarks, "%s", remark)
		}
		for _, f := range r.Families {
			var absent []string
			for i, sign := range f.Sample.Face {
				if sign == model.Absent {
					absent = append(absent, t.Model.States[i].Name)
				}
			}
			if absent == nil {
				note(&families, "no state absent")
			} else {
				note(&families, "%s = 0", strings.Join(absent, " = "))
			}
		}
	}
	if families != nil {
		note(&t.Gaps, "equilibria that are not isolated are left out: the families with %s", strings.Join(families, "; with "))
	}
}

// adoptLaws keeps the laws that hold at every probe, if the start gives them levels.
func (t *tracer) adoptLaws(results []*equilibria.Result) error {
	laws := slices.MinFunc(results, func(a, b *equilibria.Result) int { return len(a.Laws) - len(b.Laws) }).Laws
	if len(laws) == 0 {
		return nil
	}
	if laws[0].Level == nil {
		note(&t.Remarks, "%s is conserved, but there is no start to fix its level; give one with --start", laws[0].Sum)
		return nil
	}
	same := func(a, b equilibria.Law) bool {
		return slices.EqualFunc(a.Weights, b.Weights, func(x, y *big.Rat) bool { return x.Cmp(y) == 0 })
	}
	for _, r := range results {
		if len(r.Laws) == len(laws) && !slices.EqualFunc(r.Laws, laws, same) {
			return fmt.Errorf("the weights of a conserved sum of states change with %s; use the sum to eliminate one state", t.Model.Params[t.Param].Name)
		}
	}
	for _, law := range laws {
		terms := make([]*expr.Expr, len(law.Weights))
		for i, weight := range law.Weights {
			terms[i] = expr.Mul(expr.Const(weight), t.Setting.Starts[0][i])
		}
		law.Level = expr.Add(terms...)
		t.Laws = append(t.Laws, law)
	}
	return nil
}
