package wording

// This file orders the refuted claims: the gravest first, and those with a
// cause in common together under it.

import (
	"cmp"
	"slices"

	"example.com/ecogen/internal/claims/audit"
	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/model"
	doc "example.com/ecogen/internal/render/document"
	"example.com/ecogen/internal/seq"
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

func byGravity(a, b *audit.Finding) int {
	return cmp.Or(cmp.Compare(gravityOf(a), gravityOf(b)), cmp.Compare(a.Claim.Span.Start, b.Claim.Span.Start))
}

// A Rank holds the refuted claims of one gravity.
type Rank struct {
	Heading string
	// Blocks are the groups whose gravest finding is of this rank.
	Blocks []doc.Block
	// Index has the findings of this rank, whichever group they stand in.
	Index doc.Links
}

// ByGravity returns the ranks that have a refuted claim, the gravest first.
func (w *Writer) ByGravity() []Rank {
	groups := w.groups()
	slices.SortStableFunc(groups, func(a, b group) int { return byGravity(a.members[0], b.members[0]) })
	ranks := []Rank{{Heading: "Wrong conclusions"}, {Heading: "Wrong formulas"}, {Heading: "Wrong numbers"}}
	rankOf := func(f *audit.Finding) *Rank { return &ranks[max(gravityOf(f)-condition, 0)] }
	for _, g := range groups {
		first := rankOf(g.members[0])
		first.Blocks = append(first.Blocks, g.block)
		for _, f := range g.members {
			rankOf(f).Index = append(rankOf(f).Index, w.link(f.Claim))
		}
	}
	return slices.DeleteFunc(ranks, func(r Rank) bool { return r.Index == nil })
}

// A group is a cause with its consequences, or a finding on its own.
type group struct {
	block   doc.Block
	members []*audit.Finding // the gravest first
}

// groups puts each refuted claim in one group.
func (w *Writer) groups() (groups []group) {
	placed := map[*audit.Finding]bool{}
	add := func(cause doc.Notice, slip *audit.Slip, findings []*audit.Finding) {
		var members []*audit.Finding
		for _, f := range slices.SortedFunc(slices.Values(findings), byGravity) {
			if f.Verdict == decide.Refuted && !placed[f] {
				placed[f], members = true, append(members, f)
				cause.Consequences = append(cause.Consequences, w.entry(f, slip))
			}
		}
		if members != nil {
			groups = append(groups, group{cause, members})
		}
	}
	for _, slip := range w.sharedSlips() {
		add(w.slipNotice(slip), slip, slip.Findings)
	}
	for _, fit := range w.Fits {
		explained := seq.Filter(w.Findings, func(f *audit.Finding) bool { return slices.Contains(fit.Claims, f.Claim) })
		cause := w.fitNotice(fit)
		cause.Heading += ", not proved" // it stands among causes that are
		add(cause, nil, explained)
	}
	for _, f := range w.Findings {
		if f.Verdict == decide.Refuted && !placed[f] {
			groups = append(groups, group{w.entry(f, nil), []*audit.Finding{f}})
		}
	}
	return groups
}
