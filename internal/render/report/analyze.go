package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	doc "example.com/ecogen/internal/render/document"
	"example.com/ecogen/internal/render/wording"
	"example.com/ecogen/internal/seq"
	"example.com/ecogen/internal/symbolic/equilibria"
	"example.com/ecogen/internal/symbolic/stability"
)

const (
	stateDigits = 10 // unless more are needed to tell two equilibria apart
	rateDigits  = wording.RateDigits
	// maxDetailed is the most equilibria that all get details unasked.
	maxDetailed = 24
)

// Analysis prints the result of equilibria.Analyze: a summary, then each
// equilibrium in detail. In a long list, only those that are not unstable get
// details, unless all is set.
func Analysis(t *Terminal, r *equilibria.Result, all bool) {
	a := analysis{t: t, Result: r, digits: wording.DistinguishingDigits(r.Equilibria, stateDigits)}
	t.heading(r.Model, r.Setting, noParam)
	if len(r.Model.Params) == 0 && len(r.Model.Scenarios) > 0 {
		t.Wrap("", "Using "+r.Setting.Name)
	}
	if len(r.Laws) > 0 {
		a.laws()
	}
	a.summary()
	omitted := 0
	for i, e := range r.Equilibria {
		if !all && len(r.Equilibria) > maxDetailed && e.Stability.Verdict == stability.Unstable {
			omitted++
			continue
		}
		t.Blank()
		t.Wrap("", a.title("Equilibrium", i, e)+a.verdict(e.Stability))
		a.details(e, "state")
	}
	for i, f := range r.Families {
		a.family(i, f)
	}
	if omitted > 0 {
		t.Blank()
		t.Linef("--all shows the details of the %d unstable equilibria too.", omitted)
	}
}

type analysis struct {
	*equilibria.Result
	t      *Terminal
	digits int
}

// noParam is the varied parameter of a report in which all are fixed.
const noParam = -1

// heading names a model, and gives the values of the parameters that are not varied.
func (t *Terminal) heading(m *model.Model, setting *model.Setting, varied int) {
	t.Wrap("", t.Paint(Bold, m.Name)+choice(m.Title == "", "", ": "+m.Title))
	var values []string
	for i, x := range setting.Floats() {
		if i != varied {
			values = append(values, m.Params[i].Name+" = "+wording.Significant(x, 15))
		}
	}
	if values != nil {
		t.list("Using "+setting.Name+": ", values)
	}
}

// gaps prints the first few of the reasons why a result may be incomplete.
func (t *Terminal) gaps(reasons []string) {
	const most = 8
	for _, reason := range reasons[:min(len(reasons), most)] {
		t.Wrap("  - ", reason)
	}
	if more := len(reasons) - most; more > 0 {
		t.Linef("  - and %d more, which --json lists", more)
	}
}

// coordinates returns "name = value" for each state.
func coordinates(m *model.Model, state []float64, digits int) (texts []string) {
	for i, x := range state {
		texts = append(texts, m.States[i].Name+" = "+wording.Significant(x, digits))
	}
	return texts
}

func (a analysis) laws() {
	a.t.Blank()
	var sums, levels []string
	for _, law := range a.Laws {
		sums = append(sums, law.Sum.String())
		if law.Level != nil {
			levels = append(levels, law.Sum.String()+" = "+wording.Significant(expr.Evaluator(nil)(law.Level), 15))
		}
	}
	text := seq.Enumerate(sums, "and") + choice(len(sums) == 1, " is", " are") + " conserved. "
	if levels == nil {
		a.t.Wrap("", text+"There is no start to fix a level, so all levels are shown; give one with --start.")
		return
	}
	a.t.Wrap("", text+"Equilibria and their stability are meant on the level set of the start:")
	a.t.list("  ", levels)
}

func (a analysis) summary() {
	a.t.Blank()
	found := wording.Counted(len(a.Equilibria), "equilibrium", "equilibria")
	if len(a.Families) > 0 {
		found = wording.Counted(len(a.Equilibria), "isolated equilibrium", "isolated equilibria") + " and " +
			wording.Counted(len(a.Families), "family", "families")
	}
	found = doc.Capital(found)
	if a.Complete {
		a.t.Wrap("", found+". The list is complete.")
	} else {
		a.t.Wrap("", found+" found. "+a.t.Paint(Yellow, "The list may be incomplete:"))
	}
	a.t.gaps(gapTexts(a.Result))
	for _, remark := range a.Remarks {
		a.t.Wrap("Note: ", remark)
	}
	if len(a.Equilibria) > 0 {
		a.t.Blank()
		a.overview()
	}
}

// overview prints a row for each equilibrium, with a column for each state if they fit.
func (a analysis) overview() {
	const columns = 4
	spread := len(a.Model.States) <= columns
	header := []string{"", "present"}
	if spread {
		header = append([]string{""}, stateNames(a.Model, nil)...)
	}
	rows := [][]string{append(header, "stability")}
	for i, e := range a.Equilibria {
		row := []string{strconv.Itoa(i+1) + " " + e.Name()}
		var present []string
		for k, x := range e.State {
			if spread {
				row = append(row, wording.Significant(x, a.digits))
			} else if x != 0 {
				present = append(present, a.Model.States[k].Name)
			}
		}
		if !spread {
			row = append(row, cmp.Or(strings.Join(present, " "), "none"))
		}
		rows = append(rows, append(row, a.verdict(e.Stability)))
	}
	a.t.Table("  ", rows)
}

// title opens the details of the i-th equilibrium or family, with the names of e.
func (a analysis) title(kind string, i int, e *equilibria.Equilibrium) string {
	names := choice(len(e.Names) > 0, " ("+strings.Join(e.Names, ", ")+")", "")
	return a.t.Paint(Bold, fmt.Sprintf("%s %d%s", kind, i+1, names)) + ": "
}

func (a analysis) verdict(s *stability.Report) string {
	colour := map[stability.Verdict]Style{stability.Stable: Green, stability.Unstable: Red}[s.Verdict]
	return a.t.Paint(cmp.Or(colour, Yellow), string(s.Verdict)) + wording.VerdictDetail(s)
}

func (a analysis) family(i int, f *equilibria.Family) {
	a.t.Blank()
	equations := f.Equations()
	if len(equations) == 0 {
		equations = []string{"every state"}
	}
	a.t.list(a.title("Family", i, f.Sample), equations)
	a.field("dimension", strconv.Itoa(f.Dimension))
	a.details(f.Example, "for example")
}

// field prints a labelled line of the details.
func (a analysis) field(label string, items ...string) {
	a.t.list(fmt.Sprintf("  %-13s", label), items)
}

func (a analysis) details(e *equilibria.Equilibrium, label string) {
	a.field(label, coordinates(a.Model, e.State, a.digits)...)
	if e.Reproduction != nil {
		a.field("R0", wording.Significant(*e.Reproduction, stateDigits)+" at this state")
	}
	s := e.Stability
	if s.Remark != "" {
		a.field("note", s.Remark)
	}
	if len(s.Eigenvalues) == 0 {
		return
	}
	a.field("eigenvalues", wording.EigenvalueTexts(s.Eigenvalues)...)
	a.field("", fmt.Sprintf("%d right of the imaginary axis, %d on it, %d left of it", s.Counts.Right, s.Counts.Axis, s.Counts.Left))
	for i, invader := range s.Invaders {
		a.field(choice(i == 0, "invasion", ""), invasionText(a.Model, invader))
	}
	if len(s.Hurwitz) == 0 {
		return
	}
	rows := [][]string{{"k", "coefficient(k)", "> 0", "hurwitz(k)", "> 0"}}
	for k, c := range s.Coefficients {
		h := s.Hurwitz[k]
		rows = append(rows, []string{strconv.Itoa(k + 1), c.Text(rateDigits), a.condition(c), h.Text(rateDigits), a.condition(h)})
	}
	a.t.Line("  Routh-Hurwitz")
	a.t.Table("    ", rows, 0, 1, 3)
}

// condition says whether x > 0.
func (a analysis) condition(x stability.Number) string {
	switch sign, certain := x.Sign(); {
	case !certain:
		return a.t.Paint(Yellow, "unknown")
	case sign > 0:
		return "holds"
	}
	return a.t.Paint(Red, "fails")
}

func invasionText(m *model.Model, invader stability.Invader) string {
	who := seq.Enumerate(stateNames(m, invader.States), "and")
	if invader.Rate == 0 {
		return who + choice(len(invader.States) == 1, " is", " are") + " neutral (growth rate 0 when rare)"
	}
	return fmt.Sprintf("%s %s invade (growth rate %s when rare)", who, choice(invader.Rate > 0, "can", "cannot"), wording.Significant(invader.Rate, rateDigits))
}

func gapTexts(r *equilibria.Result) []string {
	return seq.Map(r.Gaps, func(gap equilibria.Gap) string { return gapText(r.Model, gap) })
}

func gapText(m *model.Model, gap equilibria.Gap) string {
	var signs, covered []string
	for i, sign := range gap.Face {
		if sign != model.Any {
			signs = append(signs, m.States[i].Name+choice(sign == model.Absent, " = 0", " > 0"))
		}
	}
	for _, side := range gap.Covered {
		covered = append(covered, fmt.Sprintf("%s < %s < %s", boundText(side.Lo, +1), m.States[side.State].Name, boundText(side.Hi, -1)))
	}
	text := gap.Reason
	if signs != nil {
		text = "where " + strings.Join(signs, ", ") + ": " + text
	}
	if covered != nil {
		text += "; nothing is missing in the region " + strings.Join(covered, ", ")
	}
	return text
}

// boundText rounds the end of a range, and only in the direction that leads into it.
func boundText(end, inwards float64) string {
	if math.IsInf(end, 0) {
		return choice(end < 0, "-infinity", "infinity")
	}
	if short := wording.Significant(end, rateDigits); short == wording.Significant(end, 17) {
		return short
	}
	return wording.Significant(end+inwards*1e-6*math.Abs(end), rateDigits)
}

// stateNames returns the names of some states, or of all if indices is nil.
func stateNames(m *model.Model, indices []int) []string {
	var names []string
	for i, s := range m.States {
		if indices == nil || slices.Contains(indices, i) {
			names = append(names, s.Name)
		}
	}
	return names
}

func choice(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}
