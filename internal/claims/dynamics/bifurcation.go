package dynamics

// This file tests branchpoint, fold and hopf. The diagram says where the points
// are. Its answer is checked against the exact equilibria at both edges of the
// printed value: across a bifurcation, their number or their stability changes.

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/continuation"
	"example.com/ecogen/internal/seq"
	"example.com/ecogen/internal/symbolic/equilibria"
	"example.com/ecogen/internal/symbolic/exact"
	"example.com/ecogen/internal/symbolic/stability"
)

// pointError is well above the relative error of a point of a diagram.
const pointError = 1e-7

var pointKinds = map[model.Kind]continuation.Kind{
	model.BranchPoint: continuation.BranchPoint, model.Fold: continuation.Fold, model.Hopf: continuation.Hopf,
}

var pointNouns = map[continuation.Kind]string{
	continuation.BranchPoint: "branch point", continuation.Fold: "fold", continuation.Hopf: "Hopf point",
}

// Bifurcation tests that a branch point, fold or Hopf point lies at the printed value.
func (j *Judge) Bifurcation(claim *model.Claim, f *model.Formula) Outcome {
	d, err := j.diagram(claim.In, f, usualReach)
	if err != nil {
		return unknown("%v", err)
	}
	printed := f.Printed[0]
	o := Outcome{
		Truth: exact.No, From: d.From, To: d.To, Method: "by continuation for " + d.span(),
		Params: j.exactly(settingWith(claim.In, d.Param, printed.Value).Values),
	}
	candidates := d.candidates(part{claim, f})
	for _, p := range candidates {
		switch margin := float(printed.Unit) - math.Abs(p.Parameter-float(printed.Value)); {
		case math.Abs(margin) <= pointError*max(math.Abs(p.Parameter), float(printed.Unit)):
			o.Truth = j.closeCall(claim, printed, d, p)
		case margin > 0:
			o.Truth = exact.Yes
		}
		switch o.Truth {
		case exact.Yes:
			o.Account = "there is " + d.describe(p)
			return o
		case exact.Unknown:
			return unknown("there is %s, but it is not located well enough for the printed digits", d.describe(p))
		}
	}

	lo, hi := edges(printed)
	below, above := j.slice(claim.In, d.Param, lo), j.slice(claim.In, d.Param, hi)
	others := slices.DeleteFunc(slices.Clone(d.Points), func(p *continuation.Point) bool { return !agrees(printed, p.Parameter) })
	switch changes := differ(below, above, claim.At); {
	case changes == exact.No:
		o.Method += ", confirmed by the exact equilibria on both sides of the printed value"
	case changes == exact.Yes && len(others) == 0:
		return unknown("the equilibria change near the printed value, but continuation finds no bifurcation there")
	case len(d.Gaps) > 0:
		return unknown("continuation finds no such point, but may have missed it: %s", d.Gaps[0])
	}
	if r := j.slice(claim.In, d.Param, printed.Value); r != nil && claim.At != nil {
		if found, _ := matching(r, claim.At); len(found) > 0 {
			o.State = seq.Map(j.model.StateSymbols(), found[0].Point(nil).Value)
		}
	}
	j.explainMiss(&o, part{claim, f}, d)
	for _, p := range others {
		o.Account += "; at the printed value there is " + d.describe(p)
	}
	if e := neutralSaddle(below, above, claim.At); e != nil && f.Kind == model.Hopf {
		o.Account += fmt.Sprintf("; at the printed value %s is a neutral saddle: the two eigenvalues that sum to zero are real",
			cmp.Or(e.Name(), stateText(nil, e.State)))
	}
	return o
}

// candidates returns the points of the kind and the equilibrium that
// a formula speaks of, the nearest to its printed value first.
func (d *diagram) candidates(c part) []*continuation.Point {
	points := slices.DeleteFunc(slices.Clone(d.Points), func(p *continuation.Point) bool {
		return p.Kind != pointKinds[c.formula.Kind] || !isNamed(p.Names, c.claim.At)
	})
	slices.SortStableFunc(points, func(a, b *continuation.Point) int { return cmp.Compare(c.gap(a), c.gap(b)) })
	return points
}

// gap returns how far a point is from the printed value.
func (c part) gap(p *continuation.Point) float64 {
	return math.Abs(p.Parameter - float(c.formula.Printed[0].Value))
}

// intended returns the point that a formula most likely means, or nil, with the
// diagram that has it. It is the nearest, unless another claim has got that one
// right and a point that none has is not much farther.
func (j *Judge) intended(d *diagram, c part) (*diagram, *continuation.Point) {
	const farther = 4
	points := d.candidates(c)
	if len(points) == 0 {
		wide, err := j.diagram(c.claim.In, c.formula, longReach)
		if err != nil {
			return d, nil
		}
		d, points = wide, wide.candidates(c)
		if len(points) == 0 {
			return d, nil
		}
	}
	for _, p := range points {
		taken := slices.ContainsFunc(d.parts, func(other part) bool {
			return other.formula.Kind == c.formula.Kind && agrees(other.formula.Printed[0], p.Parameter)
		})
		if c.gap(p) > farther*c.gap(points[0]) {
			break
		}
		if !taken || agrees(c.formula.Printed[0], p.Parameter) {
			return d, p
		}
	}
	return d, points[0]
}

// explainMiss says where the point really is.
func (j *Judge) explainMiss(o *Outcome, c part, d *diagram) {
	noun := pointNouns[pointKinds[c.formula.Kind]]
	if c.claim.At != nil {
		noun += " of " + c.claim.At.Name
	}
	d, point := j.intended(d, c)
	o.From, o.To = d.From, d.To
	if point == nil {
		o.Account = fmt.Sprintf("no %s is found for %s", noun, d.span())
		return
	}
	o.Account = "there is instead " + d.describe(point)
	o.Correct = numberNode(pointText(point.Parameter))
	var rest []string
	for _, p := range d.Points {
		if p != point && slices.Contains(d.candidates(c), p) {
			rest = append(rest, pointText(p.Parameter))
		}
	}
	if len(rest) > 0 {
		o.Account += fmt.Sprintf(" (a %s is also at %s)", noun, seq.Enumerate(rest, "and"))
	}
}

func (d *diagram) describe(p *continuation.Point) string {
	text := pointNouns[p.Kind]
	if p.Form != "" {
		text = string(p.Form) + " " + text
	}
	if len(p.Names) > 0 {
		text += " of " + seq.Enumerate(p.Names, "and")
	}
	return fmt.Sprintf("a %s at %s = %s", text, d.name(), pointText(p.Parameter))
}

// closeCall decides exactly whether p agrees with a printed value, when it lies
// within its own error of an edge, as 3 does for a printed 3.1.
func (j *Judge) closeCall(claim *model.Claim, printed model.Printed, d *diagram, p *continuation.Point) exact.Truth {
	lo, hi := edges(printed)
	below, above := j.slice(claim.In, d.Param, lo), j.slice(claim.In, d.Param, hi)
	scale := slices.Repeat([]float64{max(boxAt(p.State).size(), nearby)}, len(p.State))
	isPoint := func(e *equilibria.Equilibrium) bool {
		return e.Stability.Certain && e.Stability.Counts.Axis > 0 && distance(e.State, p.State, scale) < nearby
	}
	for _, r := range []*equilibria.Result{below, above} {
		if r != nil && slices.ContainsFunc(r.Equilibria, isPoint) {
			return exact.No
		}
	}
	changes := differ(below, above, nil)
	if changes == exact.No && p.Form == continuation.Transcritical && len(p.Invaders) == 0 {
		return exact.Unknown // two equilibria of one face exchange their stability unseen
	}
	return changes
}

// differ reports whether the equilibria that e names, or all if e is nil, differ
// between two results in their faces or their numbers of unstable directions.
// Those on the imaginary axis make the answer unknown.
func differ(a, b *equilibria.Result, e *model.Equilibrium) exact.Truth {
	var signatures [2][]string
	for i, r := range []*equilibria.Result{a, b} {
		if r == nil {
			return exact.Unknown
		}
		found, all := matching(r, e)
		if !all {
			return exact.Unknown
		}
		for _, x := range found {
			if !x.Stability.Certain || x.Stability.Counts.Axis > 0 {
				return exact.Unknown
			}
			signatures[i] = append(signatures[i], fmt.Sprint(string(x.Face), x.Stability.Counts.Right))
		}
		slices.Sort(signatures[i])
	}
	return exact.TruthOf(!slices.Equal(signatures[0], signatures[1]))
}

// neutralSaddle returns an equilibrium with two real eigenvalues whose sum
// changes sign between two results, or nil.
func neutralSaddle(below, above *equilibria.Result, e *model.Equilibrium) *equilibria.Equilibrium {
	if below == nil || above == nil {
		return nil
	}
	after, _ := matching(above, e)
	before, _ := matching(below, e)
	for _, x := range before {
		twins := slices.DeleteFunc(slices.Clone(after), func(y *equilibria.Equilibrium) bool { return !slices.Equal(x.Face, y.Face) })
		twin, _ := nearest(twins, x.State, nil)
		if twin == nil || x.Stability.Verdict != stability.Unstable {
			continue
		}
		values := x.Stability.Eigenvalues
		if x.Stability.Counts.Right == twin.Stability.Counts.Right && hasNeutralPair(values) &&
			pairSums(values)*pairSums(twin.Stability.Eigenvalues) < 0 {
			return x
		}
	}
	return nil
}
