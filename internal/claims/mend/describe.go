package mend

import (
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/lang/syntax"
)

// maxQuoted is the length in bytes past which a quoted formula is cut short.
const maxQuoted = 90

func quote(n *syntax.Node) string { return "`" + syntax.Abridge(n, maxQuoted) + "`" }

// describe puts changes to a formula and its lets into words.
func describe(formula *syntax.Node, changes []*change) Edit {
	edit := Edit{Mended: rewrite(formula, changes), Lets: editedLets(changes)}
	if slices.IndexFunc(changes, func(c *change) bool { return c.site.let == "" }) < 0 {
		edit.Mended = formula
	}
	var sentences, keys []string
	let := ""
	for _, group := range byTerm(changes) {
		at := group[0].site.term()
		after := rewrite(at.node, group)
		sentence := quote(at.node) + " should be " + quote(after)
		if len(group) == 1 {
			sentence = group[0].sentence()
		}
		switch at.let {
		case let:
		case "":
			sentence = "in the claim, " + sentence
		default:
			sentence = at.let + ": " + sentence
		}
		if let = at.let; edit.Let == "" {
			edit.Let = let
		}
		sentences = append(sentences, sentence)
		// A term as short as D occurs in unrelated places, so the key says where.
		place := sentence
		if let != "" {
			place = let + " at " + strconv.Itoa(at.node.Span.Start)
		}
		keys = append(keys, place+": "+syntax.Format(at.node)+" -> "+syntax.Format(after))
	}
	edit.Description, edit.Key = strings.Join(sentences, "; "), strings.Join(keys, "; ")
	return edit
}

// byTerm groups the changes that are best told as one, because the term of the
// first holds the second. The groups are in reading order.
func byTerm(changes []*change) [][]*change {
	if len(changes) == 1 {
		return [][]*change{changes}
	}
	a, b := changes[0], changes[1]
	switch {
	case a.site.term().contains(b.site):
		return [][]*change{changes}
	case b.site.term().contains(a.site):
		if a.site.node == b.site.node {
			return [][]*change{changes}
		}
		return [][]*change{{b, a}}
	case b.site.node.Span.Start < a.site.node.Span.Start:
		return [][]*change{{b}, {a}}
	}
	return [][]*change{{a}, {b}}
}

// sentence fills in the phrase of a change.
func (c *change) sentence() string {
	old, place, detail := c.site.node, "", ""
	if old.Kind == syntax.Over {
		old = old.Args[0]
	}
	// A lone name or number is found by the term around it, and a short term by its sum.
	around := c.site.term()
	if magnitude, _ := unsigned(around.node); (around == c.site || magnitude == old) && around.under(syntax.Sum) && isShort(old) {
		around = around.parent.term()
	}
	if around != c.site {
		place = " in " + quote(around.node)
	}
	if c.detail != nil {
		detail = quote(rewrite(c.detail, nil))
	}
	return strings.NewReplacer("{old}", quote(old), "{new}", quote(product(rewrite(c.site.node, []*change{c}))), "{it}", detail, "{in}", place).Replace(c.phrase)
}

func isShort(n *syntax.Node) bool {
	_, short := syntax.FormatWithin(n, 16)
	return short
}
