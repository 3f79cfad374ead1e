// Package regime says which equilibria are stable, at each of very many values
// of a few parameters.
//
// A plan does the algebra once, with those parameters symbolic. At a point it
// leaves only roots of polynomials in one unknown and some signs to find, which
// is done in floating point with error bounds. Where the bounds leave doubt
// along a whole line, that line gets a plan of its own. Any other doubtful point
// goes to package equilibria. Faces that elimination cannot take are followed
// numerically: see follow.go.
//
// The bounds are those of ball arithmetic, and the signs those of the criterion
// of Liénard and Chipart (Gantmacher, The Theory of Matrices, chapter XV).
package regime

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/symbolic/equilibria"
	"example.com/ecogen/internal/symbolic/exact"
	"example.com/ecogen/internal/symbolic/stability"
)

// None is the label of a point at which no equilibrium is stable.
const None = "none"

// A Map is a model prepared for many points. Goroutines may share it.
type Map struct {
	region
	plan  *plan // nil if none could be made
	lines memo[line, *Map]
}

// A region is a model with a box of values for some of its parameters.
type region struct {
	ctx     context.Context
	model   model.Flow
	setting *model.Setting
	varied  []int
	lo, hi  []float64
	caveats *caveats // shared with its lines
}

// caveats are the reasons so far why a label may lack an equilibrium.
type caveats struct {
	unsure atomic.Bool // some search was not complete
	steep  atomic.Bool // some equilibrium has an infinite derivative
}

func (c *caveats) noteSteep() {
	if !c.steep.Load() { // a store at every point would make the cores wait for each other
		c.steep.Store(true)
	}
}

// A line is the part of a region in which one varied parameter has one value.
type line struct {
	axis  int
	value float64
}

// New prepares m for points at which the varied parameters lie between lo and
// hi, and the others are as in the setting. The map works until ctx ends.
func New(ctx context.Context, m *model.Model, setting *model.Setting, varied []int, lo, hi []float64) (*Map, error) {
	if m.Time != nil { // Find has the words for this
		_, err := equilibria.Find(ctx, m, setting, equilibria.Options{})
		return nil, err
	}
	flow, err := m.Flow()
	if err != nil {
		return nil, err
	}
	mp := newMap(region{ctx, flow, setting, slices.Clone(varied), slices.Clone(lo), slices.Clone(hi), new(caveats)})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return mp, nil
}

func newMap(r region) *Map {
	mp := &Map{region: r, plan: newPlan(r)}
	if mp.plan != nil && len(mp.plan.followed) > 0 {
		r.caveats.unsure.Store(true)
	}
	return mp
}

// Caveat says why an equilibrium may be missing from the labels so far, or is empty.
func (mp *Map) Caveat() string {
	var reasons []string
	if mp.caveats.unsure.Load() {
		reasons = append(reasons, "some equilibria have no usable formula and are found numerically, so one that exists only in a small part of the grid may be missed")
	}
	if mp.caveats.steep.Load() {
		reasons = append(reasons, "an equilibrium with an infinite derivative, as sqrt(x) has at 0, has no eigenvalues and is never listed, though runs may go to it")
	}
	return strings.Join(reasons, "; ")
}

// A Worker judges points for one goroutine.
type Worker struct {
	mp     *Map
	stable []tag
	text   []byte
	labels map[string]string // so that each is allocated once
	exact  int               // how many points needed exact analysis
}

// NewWorker returns a worker for one goroutine.
func (mp *Map) NewWorker() *Worker { return &Worker{mp: mp, labels: map[string]string{}} }

// Stable returns the stable equilibria at the given values of the varied
// parameters, each of which stands for its shortest decimal. The label lists
// their names in the model's order and then the signs of the unnamed, as in
// "E1 E3 [+0+]", or is None. It does not depend on earlier calls.
func (w *Worker) Stable(values []float64) (string, error) {
	for k, x := range values {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return "", fmt.Errorf("the value of %s is not finite", w.mp.model.Params[w.mp.varied[k]].Name)
		}
	}
	if !w.quickly(w.mp, values) {
		w.exact++
		result, err := w.mp.analyze(values)
		if err != nil {
			return "", err
		}
		if !result.Complete {
			w.mp.caveats.unsure.Store(true)
		}
		w.stable, err = w.mp.stableIn(result)
		if err != nil {
			return "", err
		}
	}
	return w.label(), nil
}

// quickly sets w.stable by the plan of mp or of one of its lines, if it can.
func (w *Worker) quickly(mp *Map, values []float64) bool {
	if w.byPlan(mp, values) {
		return true
	}
	if len(values) < 2 {
		return false
	}
	for axis, value := range values {
		if !w.byPlan(mp, mp.along(axis, values)) {
			l := line{axis, value}
			return w.quickly(mp.lines.get(l, func() *Map { return newMap(mp.restrict(l)) }), without(values, axis))
		}
	}
	return false
}

func (w *Worker) byPlan(mp *Map, values []float64) (ok bool) {
	if mp.plan != nil {
		w.stable, ok = mp.plan.stable(w.stable[:0], values)
	}
	return ok
}

func (w *Worker) label() string {
	if len(w.stable) == 0 {
		return None
	}
	slices.SortFunc(w.stable, compareTags)
	w.text = w.text[:0]
	for _, t := range w.stable {
		w.text = append(append(w.text, ' '), t.text...)
	}
	label, ok := w.labels[string(w.text[1:])]
	if !ok {
		label = string(w.text[1:])
		w.labels[label] = label
	}
	return label
}

// A tag stands for an equilibrium in a label.
type tag struct {
	rank int // of its statement; the unnamed come last
	text string
}

func compareTags(a, b tag) int { return cmp.Or(a.rank-b.rank, cmp.Compare(a.text, b.text)) }

// unnamed returns a tag in brackets, since a leading + would start a formula in a spreadsheet.
func unnamed(m *model.Model, face []model.Sign) tag {
	return tag{len(m.Equilibria), "[" + string(face) + "]"}
}

// stableIn returns the stable equilibria of an analysis. A member of a family
// has a zero eigenvalue, and so is never one.
func (r region) stableIn(result *equilibria.Result) (stable []tag, err error) {
	for _, e := range result.Equilibria {
		rank := slices.IndexFunc(result.Model.Equilibria, func(named *model.Equilibrium) bool { return named.Name == e.Name() })
		t := tag{rank, e.Name()}
		if rank < 0 {
			t = unnamed(result.Model, e.Face)
		}
		switch verdict := e.Stability.Verdict; {
		case verdict == stability.Stable:
			stable = append(stable, t)
		case verdict == stability.Undecided && r.isSteep(e):
			r.caveats.noteSteep()
		case verdict == stability.Undecided:
			return nil, fmt.Errorf("the stability of %s is undecided: %s", t.text, e.Stability.Remark)
		}
	}
	return stable, nil
}

// isSteep reports whether some derivative is infinite or undefined at e.
func (r region) isSteep(e *equilibria.Equilibrium) bool {
	point := e.Point(nil)
	return slices.ContainsFunc(slices.Concat(r.model.Jacobian()...), func(slope *expr.Expr) bool {
		return point.Value(slope).IsReal() == exact.No
	})
}

func (r region) analyze(values []float64) (*equilibria.Result, error) {
	return equilibria.Analyze(r.ctx, r.model.Model, assign(r.setting, r.varied, values), equilibria.Options{})
}

// assign returns the setting with the shortest decimals of the values for some parameters.
func assign(setting *model.Setting, params []int, values []float64) *model.Setting {
	assigned := *setting
	assigned.Values = slices.Clone(setting.Values)
	for k, i := range params {
		decimal, _ := new(big.Rat).SetString(strconv.FormatFloat(values[k], 'e', -1, 64))
		assigned.Values[i] = expr.Const(decimal)
	}
	return &assigned
}

func (r region) restrict(l line) region {
	r.setting = assign(r.setting, r.varied[l.axis:][:1], []float64{l.value})
	r.varied, r.lo, r.hi = without(r.varied, l.axis), without(r.lo, l.axis), without(r.hi, l.axis)
	return r
}

// along returns a point near the given one that shares only one coordinate with it.
func (r region) along(axis int, values []float64) []float64 {
	moved := slices.Clone(values)
	for k := range moved {
		if k != axis {
			moved[k] += (r.hi[k] - r.lo[k]) * 1e-4 / (math.Pi + float64(k))
		}
	}
	return moved
}

// inside returns the point that lies a share of the way along an axis.
func (r region) inside(axis int, share float64) float64 {
	x := float64(r.lo[axis]*(1-share)) + float64(r.hi[axis]*share)
	short, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 6, 64), 64) // exact analysis is quicker with few digits
	return short
}

func without[T any](s []T, i int) []T { return slices.Delete(slices.Clone(s), i, i+1) }

// A memo remembers the values of a pure function, for any number of goroutines.
type memo[K comparable, V any] struct {
	mu     sync.Mutex
	values map[K]func() V
}

// maxRemembered keeps memory bounded on a grid of any size.
const maxRemembered = 1024

func (m *memo[K, V]) get(key K, compute func() V) V {
	m.mu.Lock()
	value, ok := m.values[key]
	if !ok {
		if m.values == nil || len(m.values) == maxRemembered {
			m.values = map[K]func() V{}
		}
		value = sync.OnceValue(compute)
		m.values[key] = value
	}
	m.mu.Unlock()
	return value()
}
