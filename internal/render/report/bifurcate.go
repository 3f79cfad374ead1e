package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/continuation"
	"example.com/ecogen/internal/render/wording"
	"example.com/ecogen/internal/seq"
	"example.com/ecogen/internal/symbolic/equilibria"
	"example.com/ecogen/internal/symbolic/stability"
)

// parameterDigits are those that a located point can be trusted to.
const parameterDigits = 10

// Bifurcations prints a diagram: its branches, its points, and last which
// equilibrium is stable on which interval.
func Bifurcations(t *Terminal, d *continuation.Diagram) {
	r := diagramReport{d, t, d.Model.Params[d.Param].Name}
	r.heading()
	r.branches()
	r.points()
	r.intervals()
}

type diagramReport struct {
	*continuation.Diagram
	t      *Terminal
	varied string
}

func parameterText(p float64) string { return wording.Significant(p, parameterDigits) }

func (r diagramReport) heading() {
	r.t.heading(r.Model, r.Setting, r.Param)
	r.t.Wrap("", fmt.Sprintf("Varying %s from %s to %s", r.varied, wording.Significant(r.From, 15), wording.Significant(r.To, 15)))
	if len(r.Laws) > 0 {
		r.t.Wrap("", "On the level set of the start: "+seq.Enumerate(seq.Map(r.Laws, lawText), "and"))
	}
	for _, remark := range r.Remarks {
		r.t.Wrap("Note: ", remark)
	}
	if len(r.Gaps) > 0 {
		r.t.Line(r.t.Paint(Yellow, "The diagram may be incomplete:"))
	}
	r.t.gaps(r.Gaps)
}

func lawText(law equilibria.Law) string { return law.Sum.String() + " = " + law.Level.String() }

func (r diagramReport) branches() {
	r.t.Blank()
	if len(r.Branches) == 0 {
		r.t.Line("No branch of equilibria was found.")
		return
	}
	r.t.Line(r.t.Paint(Bold, wording.Counted(len(r.Branches), "branch", "branches")))
	rows := [][]string{{"", "name", "not zero", r.varied + " from", "to", "stability"}}
	for k, b := range r.Branches {
		var present, verdicts []string
		for i, state := range r.Model.States {
			if b.Face[i] != model.Absent && slices.ContainsFunc(b.Samples, func(s continuation.Sample) bool { return s.State[i] != 0 }) {
				present = append(present, state.Name)
			}
		}
		from, to := r.To, r.From
		for _, s := range b.Samples {
			from, to, verdicts = min(from, s.Parameter), max(to, s.Parameter), append(verdicts, string(s.Stability))
		}
		rows = append(rows, []string{
			strconv.Itoa(k + 1), strings.Join(branchNames(b), ", "), cmp.Or(strings.Join(present, ", "), "none"),
			wording.Significant(from, rateDigits), wording.Significant(to, rateDigits),
			strings.Join(slices.Compact(verdicts), ", ") + choice(b.Closed, " (a closed loop)", ""),
		})
	}
	if len(r.Model.Equilibria) == 0 {
		for k := range rows {
			rows[k] = slices.Delete(rows[k], 1, 2)
		}
	}
	r.t.Table("  ", rows, 0)
}

// branchNames returns the names that b has anywhere.
func branchNames(b *continuation.Branch) []string {
	names := []string{}
	for _, s := range b.Samples {
		for _, name := range s.Names {
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

func (r diagramReport) points() {
	r.t.Blank()
	if len(r.Points) == 0 {
		r.t.Line("No bifurcation was found.")
		return
	}
	r.t.Line(r.t.Paint(Bold, wording.Counted(len(r.Points), "bifurcation", "bifurcations")))
	for _, p := range r.Points {
		r.t.Wrap("  ", r.varied+" = "+parameterText(p.Parameter)+": "+pointTitle(p)+pointPlace(p))
		r.t.list("    at ", coordinates(r.Model, p.State, stateDigits))
		if p.Kind == continuation.Hopf {
			r.t.Wrap("    ", "frequency "+wording.Significant(p.Frequency, rateDigits)+", first Lyapunov coefficient "+
				choice(p.Form == continuation.Degenerate, "zero or undefined", wording.Significant(p.Lyapunov, rateDigits)))
		}
		if len(p.Invaders) > 0 {
			r.t.Wrap("    ", "the growth rate of "+seq.Enumerate(stateNames(r.Model, p.Invaders), "and")+" when rare changes sign")
		}
	}
}

func pointTitle(p *continuation.Point) string {
	title := map[continuation.Kind]string{
		continuation.BranchPoint: "branch point", continuation.Fold: "fold", continuation.Hopf: "Hopf point",
	}[p.Kind]
	return strings.Join(strings.Fields(string(p.Direction)+" "+string(p.Form)+" "+title), " ")
}

func pointPlace(p *continuation.Point) string {
	if len(p.Branches) == 0 {
		return " of a branch outside the range"
	}
	place := branchList(p.Branches)
	if len(p.Names) > 0 {
		return " of " + seq.Enumerate(p.Names, "and") + " (" + place + ")"
	}
	return " of " + place
}

// branchList returns "branch 1" or "branches 1 and 2", given their indices.
func branchList(indices []int) string {
	numbers := seq.Map(indices, func(k int) string { return strconv.Itoa(k + 1) })
	return choice(len(numbers) == 1, "branch ", "branches ") + seq.Enumerate(numbers, "and")
}

func (r diagramReport) intervals() {
	r.t.Blank()
	r.t.Line(r.t.Paint(Bold, "Stability"))
	span := func(from, to float64) string {
		return parameterText(from) + " < " + r.varied + " < " + parameterText(to)
	}
	reached := r.From
	gapTo := func(p float64) {
		if wording.Significant(p, rateDigits) != wording.Significant(reached, rateDigits) && p > reached {
			r.t.Wrap("  ", choice(len(r.Gaps) == 0, "No equilibrium", "No equilibrium of the diagram")+" is stable for "+span(reached, p)+r.unsettled(reached, p)+".")
		}
	}
	for k, interval := range r.Intervals {
		gapTo(interval.From)
		reached = max(reached, interval.To)
		name := "branch " + strconv.Itoa(interval.Branch+1)
		twin := slices.ContainsFunc(r.Intervals[:k], func(other continuation.Interval) bool {
			return other.Branch == interval.Branch && other.To > interval.From
		})
		switch {
		case len(interval.Names) > 0:
			name = choice(twin, "Another ", "") + interval.Names[0] + " (" + name + ")"
		case twin:
			name = "Another part of " + name
		default:
			name = "B" + name[1:]
		}
		r.t.Wrap("  ", name+" is stable for "+span(interval.From, interval.To)+".")
	}
	gapTo(r.To)
}

// unsettled names the branches that may attract between two values although no
// eigenvalues show it, as a clause. It is empty if there are none.
func (r diagramReport) unsettled(from, to float64) string {
	var branches []int
	for k, b := range r.Branches {
		if slices.ContainsFunc(b.Samples, func(s continuation.Sample) bool {
			return from < s.Parameter && s.Parameter < to && s.Stability != stability.Stable && s.Stability != stability.Unstable
		}) {
			branches = append(branches, k)
		}
	}
	if branches == nil {
		return ""
	}
	return ", unless on " + branchList(branches) + ", where eigenvalues do not decide"
}
