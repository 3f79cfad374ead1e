package html

// This file explains one refuted claim.

import (
	"html/template"
	"slices"
	"strings"

	"example.com/ecogen/internal/claims/audit"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/render/report"
	"example.com/ecogen/internal/render/typeset"
)

// A finding is a refuted claim with its evidence.
type finding struct {
	*entry
	Diagnosis template.HTML
	Whole     template.HTML // the claim with its wrong parts marked, unless the pairs show all of it
	Pairs     []pair
	Facts     []fact
	Command   []string
}

// A pair is a printed formula beside the correct one.
type pair struct {
	Part             string
	Printed, Correct template.HTML // Correct is empty if none is known
	Numerical        bool          // Correct is computed, not proved
}

// A fact is a labelled part of the evidence.
type fact struct {
	Label string
	Lines []template.HTML
}

func (f *finding) add(label string, line template.HTML) {
	if last := len(f.Facts) - 1; last < 0 || f.Facts[last].Label != label {
		f.Facts = append(f.Facts, fact{Label: label})
	}
	if last := &f.Facts[len(f.Facts)-1]; !slices.Contains(last.Lines, line) {
		last.Lines = append(last.Lines, line)
	}
}

func newPair(part string, subject, printed, correct *syntax.Node) pair {
	if correct == nil {
		return pair{Part: part, Printed: display(equation(subject, printed), nil)}
	}
	printed, correct, marked := difference(printed, correct)
	return markedPair(part, subject, printed, correct, marked)
}

func markedPair(part string, subject, printed, correct *syntax.Node, marked marks) pair {
	return pair{Part: part, Printed: display(equation(subject, printed), marked), Correct: display(equation(subject, correct), marked)}
}

// edits returns the definitions that a slip mends.
func (w *writer) edits(slip *audit.Slip) (pairs []pair) {
	for _, d := range w.written.Lets {
		if mended := slip.Lets[d.Name.Text]; mended != nil {
			pairs = append(pairs, newPair("definition", defined(&d), d.Body, mended))
		}
	}
	return pairs
}

// finding explains f, but for what the cause above it has said. That may be nil.
func (w *writer) finding(f *audit.Finding, above *cause) *finding {
	out := &finding{entry: w.entry(f), Diagnosis: w.prose(report.Diagnosis(f)), Command: report.Reproduction(w.Audited, f)}
	w.contrast(out, f)

	slips := []*audit.Slip{f.Cause}
	for _, fault := range f.Faults {
		if !slices.Contains(slips, fault.Slip) {
			slips = append(slips, fault.Slip)
		}
	}
	for _, slip := range slips {
		if slip == nil || above != nil && above.Text == w.prose(slip.Description) {
			continue
		}
		out.add("Slip", w.prose(slip.Description))
		for _, edit := range w.edits(slip) {
			if !slices.Contains(out.Pairs, edit) {
				out.Pairs = slices.Insert(out.Pairs, 0, edit)
			}
		}
	}
	for _, d := range f.Directions {
		out.add("Directions", inline(syntax.New(syntax.Implies, "", d.If, d.Then))+": <b>"+escape(d.Verdict.String())+"</b>")
	}
	for _, fault := range f.Faults {
		if fault.Repeated {
			out.add("Remark", faultName(f, fault)+" is listed more often than it occurs")
		}
		if fault.RightFor != nil {
			out.add("Remark", "what is printed is exactly "+inline(fault.RightFor))
		}
	}
	if f.RightAt != nil {
		out.add("Remark", "as printed, it is true at "+name(f.RightAt.Name))
	}
	for _, o := range f.Outcomes {
		out.add("Witness", w.prose(o.Account))
		out.add("Witness", `<span class="aside">`+w.prose(o.Method)+"</span>")
	}
	if len(f.Outcomes) == 0 && f.Witness != nil {
		w.witness(out, f)
	}
	return out
}

// contrast puts what is printed beside what is correct.
func (w *writer) contrast(out *finding, f *audit.Finding) {
	claimed := f.Claim.Formula.Syntax
	switch {
	case f.Condition != nil && len(f.Faults) == 0:
		out.Pairs = []pair{newPair("", nil, claimed, f.Condition.Claim())}
		return
	case len(f.Faults) == 0:
		out.Pairs = []pair{newPair("", nil, claimed, nil)}
		return
	case len(f.Outcomes) > 0:
		out.Pairs = []pair{newPair("", nil, claimed, corrected(claimed, f.Faults))}
		out.Pairs[0].Numerical = true
		return
	}
	wrong := marks{}
	for _, fault := range f.Faults {
		wrong[fault.Printed] = typeset.Whole
		out.Pairs = append(out.Pairs, w.faultPair(f, fault))
	}
	first := f.Faults[0]
	if first.Part != "" || first.Subject == nil || claimed.Kind != syntax.Compare || w.let(first.Printed.Text) != nil {
		out.Whole = display(claimed, wrong)
	}
	if f.Condition != nil {
		out.add("Correct", inline(f.Condition.Claim()))
	}
}

// corrected returns n with the corrections of faults, or nil if one has none.
func corrected(n *syntax.Node, faults []*audit.Fault) *syntax.Node {
	if i := slices.IndexFunc(faults, func(f *audit.Fault) bool { return f.Printed == n }); i >= 0 {
		return faults[i].Correct
	}
	args := make([]*syntax.Node, len(n.Args))
	for i, a := range n.Args {
		if args[i] = corrected(a, faults); args[i] == nil {
			return nil
		}
	}
	return n.With(args...)
}

// faultPair looks behind a printed name, since the mistake is in what it stands for.
func (w *writer) faultPair(f *audit.Finding, fault *audit.Fault) pair {
	part, subject, printed, correct := "", fault.Subject, fault.Printed, fault.Correct
	if fault.Part != "" {
		part = report.FaultNoun(f) + " " + fault.Part
	}
	if subject != nil && correct != nil && !tooLong(correct) && syntax.Format(subject) == syntax.Format(correct) {
		correct = nil
	}
	if d := w.let(printed.Text); printed.Kind == syntax.Name && d != nil {
		if printed = d.Body; subject == nil {
			subject = fault.Printed
		}
		if fault.Slip != nil && fault.Slip.Lets[d.Name.Text] != nil {
			return newPair("definition", fault.Printed, printed, fault.Slip.Lets[d.Name.Text])
		}
	}
	if fault.Slip == nil || fault.Slip.Let == "" || correct == nil || tooLong(printed) {
		return newPair(part, subject, printed, correct)
	}
	// The formula is wrong only through the abbreviations in it.
	printed, correct, marked := difference(printed, correct)
	if marked == nil {
		marked = marks{}
	}
	tainted := w.restingOn(fault.Slip)
	printed.Walk(func(n *syntax.Node) {
		if delete(marked, n); (n.Kind == syntax.Name || n.Kind == syntax.Call) && tainted[n.Text] {
			marked[n] = typeset.Whole
		}
	})
	return markedPair(part, subject, printed, correct, marked)
}

// restingOn returns the names of the lets that a slip edits, and of those that use them.
func (w *writer) restingOn(slip *audit.Slip) map[string]bool {
	names := map[string]bool{}
	for name := range slip.Lets {
		names[name] = true
	}
	for before := 0; len(names) > before; {
		before = len(names)
		for _, d := range w.written.Lets {
			d.Body.Walk(func(n *syntax.Node) {
				if names[n.Text] {
					names[d.Name.Text] = true
				}
			})
		}
	}
	return names
}

func faultName(f *audit.Finding, fault *audit.Fault) template.HTML {
	if fault.Subject != nil {
		return inline(fault.Subject)
	}
	return escape(strings.TrimSpace(report.FaultNoun(f) + " " + fault.Part))
}

// witness says where a claim fails, and what happens there.
func (w *writer) witness(out *finding, f *audit.Finding) {
	var point []template.HTML
	for _, c := range report.WitnessPoint(f) {
		point = append(point, w.assignment(c.Name, c.Short))
	}
	switch {
	case point != nil:
		out.add("Witness", join(point))
	case f.Claim.In != nil:
		out.add("Witness", escape("the parameters of scenario "+f.Claim.In.Name))
	default:
		out.add("Witness", "the point in the command below")
	}

	there := func(line template.HTML) { out.add("There", line) }
	for _, fault := range f.Faults {
		if fault.PrintedValue == "" {
			continue
		}
		line := faultName(f, fault) + ": the printed form gives " + w.value(fault.PrintedValue)
		if fault.TrueValue != "" {
			line += ", the true value is " + w.value(fault.TrueValue)
		}
		there(line + ` <span class="aside">(recheck: ` + escape(string(fault.Recheck)) + ")</span>")
	}
	for _, c := range f.Comparisons {
		outcome := template.HTML(" <b>fails</b>: ")
		if c.Holds {
			outcome = " holds: "
		}
		there(inline(c.Formula) + outcome + w.value(c.Left) + " against " + w.value(c.Right))
	}
	for _, c := range f.Counts {
		there("the number of equilibria " + name(c.Equilibrium.Name) + " is " + w.value(c.Value))
	}
	if s := f.Spectrum; s != nil && len(s.Eigenvalues) > 0 {
		there("the eigenvalues are " + join(w.values(report.EigenvalueTexts(s.Eigenvalues))))
		if s.Failing != nil {
			there("Routh–Hurwitz <b>fails</b>: " + inline(s.Failing) + " is " + w.value(s.Value) + ", which is not positive")
		}
	}
}

func join(items []template.HTML) (out template.HTML) {
	for i, item := range items {
		// A browser would break the line between a formula and its comma.
		if i+1 < len(items) {
			item += ","
		}
		out += `<span class="item">` + item + "</span> "
	}
	return out
}
