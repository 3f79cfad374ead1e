package html

// This file orders the refuted claims: the gravest first, and those with a
// cause in common together under it.

import (
	"cmp"
	"html/template"
	"slices"

	"example.com/ecogen/internal/claims/audit"
	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/render/report"
)

// A gravity ranks what a refuted claim was about, the gravest first.
type gravity int

const (
	behaviour gravity = iota // stability, existence, convergence, bifurcations
	condition                // an inequality or another step of an argument
	formula
	number
)

func gravityOf(f *audit.Finding) gravity {
	g := number
	f.Claim.Formula.Walk(func(part *model.Formula) {
		switch part.Kind {
		case model.Not, model.And, model.Or, model.Implies, model.Iff, model.Approx:
		case model.Compare, model.Eigenvalues, model.Charpoly, model.Becomes:
			g = min(g, formula)
			if len(f.Faults) == 0 && part.Kind == model.Compare && part.Relation != model.Equal {
				g = min(g, condition)
			}
		default:
			if len(f.Faults) == 0 || len(f.Outcomes) > 0 {
				g = behaviour
			}
		}
	})
	if f.Absent || len(f.Counts) > 0 {
		return behaviour
	}
	return g
}

// A section holds the findings of one kind.
type section struct {
	Heading string
	// Groups are those whose gravest finding is of the kind.
	Groups []*group
	// Index has the findings of the kind, whichever group they stand in.
	Index []link
}

// A group is a cause with its consequences, or a finding on its own.
type group struct {
	Cause    *cause
	Findings []*finding

	members []*audit.Finding // the gravest first
}

// A cause is what several findings have in common.
type cause struct {
	Proved  bool // the edit mends them all; otherwise it is a possibility
	Text    template.HTML
	Edits   []pair
	Affects []link // including those that stand under another cause
}

type link struct{ ID, Label string }

func (w *writer) sections() []section {
	groups := w.groups()
	slices.SortStableFunc(groups, func(a, b *group) int { return byGravity(a.members[0], b.members[0]) })
	sections := []section{{Heading: "Wrong conclusions"}, {Heading: "Wrong formulas"}, {Heading: "Wrong numbers"}}
	sectionOf := func(f *audit.Finding) *section { return &sections[max(gravityOf(f)-condition, 0)] }
	for _, g := range groups {
		s := sectionOf(g.members[0])
		s.Groups = append(s.Groups, g)
		for _, f := range g.members {
			g.Findings = append(g.Findings, w.finding(f, g.Cause))
			sectionOf(f).Index = append(sectionOf(f).Index, link{w.anchor(f.Claim), f.Claim.Label})
		}
	}
	return slices.DeleteFunc(sections, func(s section) bool { return s.Index == nil })
}

func byGravity(a, b *audit.Finding) int {
	return cmp.Or(cmp.Compare(gravityOf(a), gravityOf(b)), cmp.Compare(a.Claim.Span.Start, b.Claim.Span.Start))
}

// groups puts each refuted claim in one group.
func (w *writer) groups() (groups []*group) {
	placed := map[*audit.Finding]bool{}
	add := func(c *cause, findings ...*audit.Finding) {
		g := &group{Cause: c}
		for _, f := range slices.SortedFunc(slices.Values(findings), byGravity) {
			if c != nil {
				c.Affects = append(c.Affects, link{w.anchor(f.Claim), f.Claim.Label})
			}
			if f.Verdict == decide.Refuted && !placed[f] {
				placed[f], g.members = true, append(g.members, f)
			}
		}
		if g.members != nil {
			groups = append(groups, g)
		}
	}
	for _, slip := range w.Slips {
		if len(slip.Findings) > 1 {
			add(&cause{Proved: true, Text: w.prose(slip.Description), Edits: w.edits(slip)}, slip.Findings...)
		}
	}
	for _, fit := range w.Fits {
		explained := slices.DeleteFunc(slices.Clone(w.Findings), func(f *audit.Finding) bool { return !slices.Contains(fit.Claims, f.Claim) })
		add(&cause{Text: w.prose(report.FitText(fit))}, explained...)
	}
	for _, f := range w.Findings {
		add(nil, f)
	}
	return groups
}
