package dynamics

// This file tests "stable for p from a to b". The diagram cuts the range where
// anything happens to the equilibrium, and exact analysis at a rational value
// judges each piece.

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/numeric/continuation"
	"example.com/ecogen/internal/seq"
	"example.com/ecogen/internal/symbolic/exact"
	"example.com/ecogen/internal/symbolic/stability"
)

// blindPieces is how finely a range is cut if the diagram may be incomplete.
const blindPieces = 16

// rangeEnds returns the printed ends of a range, the lower first. A plain 0 has
// no last digit to speak of, and is as precise as the other end.
func rangeEnds(f *model.Formula) (from, to model.Printed) {
	from, to = f.Printed[0], f.Printed[1]
	if from.Value.Cmp(to.Value) > 0 {
		from, to = to, from
	}
	switch finer := from.Unit.Cmp(to.Unit); {
	case from.Value.Sign() == 0 && finer > 0:
		from.Unit = to.Unit
	case to.Value.Sign() == 0 && finer < 0:
		to.Unit = from.Unit
	}
	return from, to
}

// StableRange tests that an equilibrium exists and is stable between the printed ends.
func (j *Judge) StableRange(claim *model.Claim, f *model.Formula) Outcome {
	d, err := j.diagram(claim.In, f, usualReach)
	if err != nil {
		return unknown("%v", err)
	}
	// Whatever the ends were before they were rounded, the range holds lo to hi.
	from, to := rangeEnds(f)
	_, lo := edges(from)
	hi, _ := edges(to)
	if lo.Cmp(hi) > 0 {
		return j.coarseRange(claim, d, from, to)
	}
	o := j.throughout(claim, d, lo, hi)
	if o.Truth == exact.No {
		d.correctRange(&o, claim.At, from, to)
	}
	return o
}

// coarseRange tests a range such as "from 1 to 2", whose ends are so rough that
// no value is sure to lie between them. It holds if it does as it stands, and
// fails if no way of rounding could save it.
func (j *Judge) coarseRange(claim *model.Claim, d *diagram, from, to model.Printed) Outcome {
	inset := new(big.Rat).Sub(to.Value, from.Value)
	inset.Quo(inset, big.NewRat(1000, 1))
	o := j.throughout(claim, d, new(big.Rat).Add(from.Value, inset), new(big.Rat).Sub(to.Value, inset))
	if o.Truth != exact.No {
		return o
	}
	d.correctRange(&o, claim.At, from, to)
	for _, s := range d.stretches(claim.At) {
		lower := s.From < float(from.Value) || agrees(from, s.From)
		if upper := s.To > float(to.Value) || agrees(to, s.To); lower && upper {
			return Outcome{
				Truth: exact.Yes, Tentative: true, Params: o.Params, Method: "by continuation for " + d.span(),
				Account: d.stableText(claim.At) + ", which is the printed range only to within its last digits",
			}
		}
	}
	return o
}

// throughout tests whether the claim's equilibrium is stable from lo to hi.
func (j *Judge) throughout(claim *model.Claim, d *diagram, lo, hi *big.Rat) Outcome {
	probes := d.probes(claim.At, lo, hi)
	o := Outcome{Truth: exact.Yes, From: d.From, To: d.To, Account: d.stableText(claim.At), Tentative: len(d.Gaps) > 0}
	tested, doubt := 0, ""
	for _, value := range probes {
		if !j.admits(claim.In, d.Param, value) {
			continue
		}
		at := j.stableAt(claim, d, value)
		switch at.Truth {
		case exact.No:
			at.From, at.To, at.Method = d.From, d.To, "by exact analysis at that value"
			return at
		case exact.Yes:
			o.Params, o.State = at.Params, at.State
			o.Tentative = o.Tentative || at.Tentative
			tested++
		default:
			doubt = at.Account
		}
	}
	if doubt != "" || tested == 0 {
		return unknown("%s", cmp.Or(doubt, "no value of "+d.name()+" in the range is admissible"))
	}
	o.Method = fmt.Sprintf("by continuation for %s, and exact analysis at %d values", d.span(), tested)
	for _, p := range d.Points {
		margin := pointError * math.Abs(p.Parameter)
		if !isNamed(p.Names, claim.At) || p.Parameter < float(lo)+margin || p.Parameter > float(hi)-margin ||
			!matchesState(claim.At, p.State) {
			continue
		}
		o.Truth, o.Tentative, o.State = exact.No, false, nil
		o.Params = j.exactly(settingWith(claim.In, d.Param, rounded(p.Parameter, pointDigits)).Values)
		o.Account = "an eigenvalue lies on the imaginary axis at " + d.describe(p)
	}
	return o
}

// matchesState reports whether a state is certain to be one that e names.
func matchesState(e *model.Equilibrium, state []float64) bool {
	return e.Where == nil && hasSigns(e, state)
}

// probes returns a value in each piece of the range, the widest piece first, and
// then the ends and the cuts.
func (d *diagram) probes(e *model.Equilibrium, lo, hi *big.Rat) []*big.Rat {
	a, b := float(lo), float(hi)
	var cuts []float64
	for _, branch := range d.Branches {
		for i, s := range branch.Samples {
			before := branch.Samples[max(i-1, 0)]
			is, was := isNamed(s.Names, e), isNamed(before.Names, e)
			if is != was || is && (i == 0 || i == len(branch.Samples)-1 || s.Stability != before.Stability) {
				cuts = append(cuts, s.Parameter)
			}
		}
	}
	cuts = slices.DeleteFunc(cuts, func(x float64) bool { return x <= a || x >= b })
	all := append([]float64{a, b}, cuts...)
	for i := 1; i < blindPieces && len(d.Gaps) > 0; i++ {
		all = append(all, a+(b-a)*float64(i)/blindPieces)
	}
	slices.Sort(all)
	var pieces [][2]float64
	for i, x := range all[1:] {
		if x-all[i] > pointError*math.Abs(x) {
			pieces = append(pieces, [2]float64{all[i], x})
		}
	}
	slices.SortStableFunc(pieces, func(p, q [2]float64) int { return cmp.Compare(q[1]-q[0], p[1]-p[0]) })

	var values []*big.Rat
	for _, piece := range pieces {
		values = append(values, roundest(piece[0], piece[1]))
	}
	values = append(values, lo, hi)
	for _, x := range cuts {
		if r := rounded(x, stateDigits); r.Cmp(lo) > 0 && r.Cmp(hi) < 0 {
			values = append(values, r)
		}
	}
	return values
}

// stableAt tests whether, at one value of the parameter, the claim's equilibrium
// exists and each that matches is stable.
func (j *Judge) stableAt(claim *model.Claim, d *diagram, value *big.Rat) Outcome {
	place := fmt.Sprintf("at %s = %s", d.name(), ratText(value))
	r, err := j.analyze(settingWith(claim.In, d.Param, value))
	if err != nil {
		return unknown("%s: %v", place, err)
	}
	o := Outcome{Truth: exact.No, Params: j.exactly(r.Setting.Values)}
	found, all := matching(r, claim.At)
	switch {
	case len(found) == 0 && all:
		o.Account = fmt.Sprintf("%s does not exist %s", claim.At.Name, place)
		return o
	case len(found) == 0:
		return unknown("no isolated %s is found %s", claim.At.Name, place)
	}
	doubt := ""
	for _, e := range found {
		o.State = seq.Map(j.model.StateSymbols(), e.Point(nil).Value)
		subject := place + ", " + stateText([]string{claim.At.Name}, e.State)
		switch s := e.Stability; {
		case s.Verdict == stability.Stable:
		case !s.Certain:
			doubt = subject + " is of uncertain stability: " + s.Remark
		case s.Verdict == stability.Unstable && len(s.Eigenvalues) > 0:
			o.Account = subject + " is unstable, with " + eigenvalueText(s.Eigenvalues[0])
			return o
		default:
			o.Account = fmt.Sprintf("%s is %s", subject, s.Verdict)
			return o
		}
	}
	if doubt != "" {
		return unknown("%s", doubt)
	}
	o.Truth, o.Tentative = exact.Yes, !all
	return o
}

// stretches returns the intervals on which an equilibrium that e names is stable.
func (d *diagram) stretches(e *model.Equilibrium) []continuation.Interval {
	return slices.DeleteFunc(slices.Clone(d.Intervals), func(s continuation.Interval) bool { return !isNamed(s.Names, e) })
}

// stretch returns the one that has the most in common with a range.
func (d *diagram) stretch(e *model.Equilibrium, from, to model.Printed) (best continuation.Interval, found bool) {
	all := d.stretches(e)
	if len(all) == 0 {
		return best, false
	}
	common := func(s continuation.Interval) float64 {
		return min(s.To, float(to.Value)) - max(s.From, float(from.Value))
	}
	return slices.MaxFunc(all, func(a, b continuation.Interval) int { return cmp.Compare(common(a), common(b)) }), true
}

func (d *diagram) stableText(e *model.Equilibrium) string {
	var ranges []string
	for _, s := range d.stretches(e) {
		text := fmt.Sprintf("from %s to %s", pointText(s.From), pointText(s.To))
		if s.To >= d.To {
			text += " at least"
		}
		ranges = append(ranges, text)
	}
	if len(ranges) == 0 {
		return fmt.Sprintf("%s is nowhere found stable for %s", e.Name, d.span())
	}
	return fmt.Sprintf("%s is stable for %s %s", e.Name, d.name(), seq.Enumerate(slices.Compact(ranges), "and"))
}

// correctRange adds the true range to a failure. It is no correction if it
// covers the printed one, as when e also names an equilibrium that is unstable.
func (d *diagram) correctRange(o *Outcome, e *model.Equilibrium, from, to model.Printed) {
	s, found := d.stretch(e, from, to)
	if found && s.From <= float(from.Value) && s.To >= float(to.Value) {
		o.Account += "; another equilibrium that matches " + e.Name + " is stable throughout"
		return
	}
	o.Account += "; " + d.stableText(e)
	if found {
		o.Correct = syntax.New(syntax.Property, string(model.StableRange), syntax.New(syntax.Name, d.name()),
			numberNode(pointText(s.From)), numberNode(pointText(s.To)))
	}
}
