package html

// This file finds where a printed and a correct formula differ. It compares
// written forms, up to the order of terms and factors, and so it only guides
// the eye: that the two differ in value is the audit's finding.

import (
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/render/typeset"
)

// difference returns copies of a and b, and marks on what each has that the
// other lacks. In the copies no node occurs twice, so a mark means one place.
func difference(a, b *syntax.Node) (_, _ *syntax.Node, marked marks) {
	if tooLong(a) || tooLong(b) {
		return a, b, nil
	}
	d := differ{marks{}, map[*syntax.Node]string{}}
	a, b = d.copy(a), d.copy(b)
	d.compare(a, b)
	d.calm(b)
	return a, b, d.marks
}

// calm takes the marks off a long formula that is marked nearly all over. It
// has another form altogether, and they would only hinder reading it.
func (d differ) calm(n *syntax.Node) {
	const long, nearlyAll = 30, 0.8
	var covered int
	var marked []*syntax.Node
	n.Walk(func(part *syntax.Node) {
		if d.marks[part] == typeset.Whole {
			covered, marked = covered+len(leaves(part)), append(marked, part)
		}
	})
	if covered > long && float64(covered) > nearlyAll*float64(len(leaves(n))) {
		for _, part := range marked {
			delete(d.marks, part)
		}
	}
}

type differ struct {
	marks marks
	keys  map[*syntax.Node]string // equal for nodes that differ in order alone
}

func unordered(k syntax.Kind) bool {
	return k == syntax.Sum || k == syntax.Product || k == syntax.Set || k == syntax.And || k == syntax.Or
}

// copy also drops the grouping in a product of products, which is not shown.
func (d differ) copy(n *syntax.Node) *syntax.Node {
	var args []*syntax.Node
	var keys []string
	for _, a := range n.Args {
		if a = d.copy(a); a.Kind == syntax.Product && n.Kind == syntax.Product {
			args = append(args, a.Args...)
		} else {
			args = append(args, a)
		}
	}
	for _, a := range args {
		keys = append(keys, d.keys[a])
	}
	if unordered(n.Kind) {
		slices.Sort(keys)
	}
	c := syntax.New(n.Kind, n.Text, args...)
	d.keys[c] = string(rune('A'+n.Kind)) + n.Text + "(" + strings.Join(keys, ",") + ")"
	return c
}

func (d differ) compare(a, b *syntax.Node) {
	d.orient(a, b)
	switch {
	case d.keys[a] == d.keys[b]:
	case d.negates(a, b) || d.negates(b, a):
		d.mark(a)
		d.mark(b)
	case a.Kind == b.Kind && unordered(a.Kind):
		d.match(a.Args, b.Args)
	case a.Kind == b.Kind && len(a.Args) == len(b.Args) && len(a.Args) > 0 && (a.Text == b.Text || a.Kind == syntax.Compare):
		if a.Text != b.Text {
			d.marks[a], d.marks[b] = typeset.Operator, typeset.Operator
		}
		for i := range a.Args {
			d.compare(a.Args[i], b.Args[i])
		}
	case conditional(a) && conditional(b):
		d.marks[a], d.marks[b] = typeset.Operator, typeset.Operator
		d.match(a.Args, b.Args)
	case !d.wraps(a, b, 1) && !d.wraps(b, a, 1) && !d.wraps(a, b, alike) && !d.wraps(b, a, alike):
		d.mark(a)
		d.mark(b)
	}
}

func conditional(n *syntax.Node) bool {
	return n.Kind == syntax.If || n.Kind == syntax.Implies || n.Kind == syntax.Iff
}

var mirror = strings.NewReplacer("<", ">", ">", "<")

// orient turns the comparison b round if its sides then face their likes in a.
func (d differ) orient(a, b *syntax.Node) {
	if a.Kind != syntax.Compare || b.Kind != syntax.Compare || len(a.Args) != 2 || len(b.Args) != 2 || b.Text == "~" {
		return
	}
	straight := d.likeness(a.Args[0], b.Args[0]) + d.likeness(a.Args[1], b.Args[1])
	if crossed := d.likeness(a.Args[0], b.Args[1]) + d.likeness(a.Args[1], b.Args[0]); crossed > straight {
		slices.Reverse(b.Args)
		b.Text = mirror.Replace(b.Text)
	}
}

func (d differ) negates(a, b *syntax.Node) bool {
	return a.Kind == syntax.Negate && d.keys[a.Args[0]] == d.keys[b]
}

// wraps compares outer and inner if outer adds something to an operand that has
// at least the given likeness to inner.
func (d differ) wraps(outer, inner *syntax.Node, least float64) bool {
	if !slices.ContainsFunc(outer.Args, func(operand *syntax.Node) bool { return d.likeness(operand, inner) >= least }) {
		return false
	}
	switch {
	case outer.Kind == syntax.Negate, outer.Kind == syntax.Not, conditional(outer):
		d.marks[outer] = typeset.Operator
	case !unordered(outer.Kind) && outer.Kind != syntax.Power:
		return false
	}
	d.match(outer.Args, []*syntax.Node{inner})
	return true
}

func (d differ) mark(n *syntax.Node) {
	if n.Kind == syntax.Over {
		n = n.Args[0]
	}
	d.marks[n] = typeset.Whole
}

// alike is the likeness from which two operands count as versions of each other.
const alike = 0.5

// match pairs off operands, the most alike first, and marks those left over.
func (d differ) match(as, bs []*syntax.Node) {
	as, bs = slices.Clone(as), slices.Clone(bs)
	as = slices.DeleteFunc(as, func(a *syntax.Node) bool {
		j := slices.IndexFunc(bs, func(b *syntax.Node) bool { return d.keys[a] == d.keys[b] })
		if j >= 0 {
			bs = slices.Delete(bs, j, j+1)
		}
		return j >= 0
	})
	const most = 12 // operands that are worth pairing: more mean another form altogether
	for len(as) <= most && len(bs) <= most {
		best, bestA, bestB := 0.0, 0, 0
		for i, a := range as {
			for j, b := range bs {
				if l := d.likeness(a, b); l > best {
					best, bestA, bestB = l, i, j
				}
			}
		}
		if best < alike {
			break
		}
		d.compare(as[bestA], bs[bestB])
		as, bs = slices.Delete(as, bestA, bestA+1), slices.Delete(bs, bestB, bestB+1)
	}
	for _, n := range slices.Concat(as, bs) {
		d.mark(n)
	}
}

// likeness is the share of their names and numbers that a and b have in common.
// A divisor is like no factor.
func (d differ) likeness(a, b *syntax.Node) float64 {
	if (a.Kind == syntax.Over) != (b.Kind == syntax.Over) {
		return 0
	}
	inA, inB := leaves(a), leaves(b)
	total, shared := len(inA)+len(inB), 0
	for _, leaf := range inA {
		if j := slices.Index(inB, leaf); j >= 0 {
			inB, shared = slices.Delete(inB, j, j+1), shared+2
		}
	}
	return float64(shared) / float64(total)
}

func leaves(n *syntax.Node) (texts []string) {
	n.Walk(func(part *syntax.Node) {
		if len(part.Args) == 0 {
			texts = append(texts, part.Text)
		}
	})
	return texts
}
