package draft

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

const (
	lineWidth = 100
	indent    = "    "
)

// A printer writes a model, and remembers where each line came from.
type printer struct {
	strings.Builder
	origins []origin // by line, from 0
	gap     bool     // whether a blank line is due
}

type origin struct {
	span  source.Span
	claim *Claim // nil for other statements
}

// print writes m with the given marks, such as " real", after the variables of those names.
func (m *Model) print(marks map[string]string) *printer {
	p := new(printer)
	p.head(m)
	p.declarations("state", m.States, marks)
	p.declarations("param", m.Params, marks)
	for _, a := range m.Assumptions {
		p.write(origin{}, fold("assume "+p.term(a)))
	}
	p.gap = true
	for _, l := range m.Lets {
		head := l.Name
		if len(l.Args) > 0 {
			head += "(" + strings.Join(l.Args, ", ") + ")"
		}
		text := fold("let " + head + " = " + p.term(l.Body))
		if l.Comment != "" {
			text += "  # " + source.Visible(l.Comment)
		}
		p.heading(l.Above)
		p.write(origin{span: l.Span}, text)
	}
	p.gap = true
	for _, s := range m.States {
		p.heading(s.Above)
		p.write(origin{span: s.Span}, fold(s.Name+"' = "+p.term(s.Rate)))
	}
	p.gap = true
	for _, e := range m.Equilibria {
		text := fmt.Sprintf("equilibrium %s = (%s)", e.Name, strings.Join(strings.Split(e.Signs, ""), ", "))
		if e.Where != nil {
			text += " where " + p.term(e.Where)
		}
		p.write(origin{span: e.Span}, fold(text))
	}
	if len(m.Infected) > 0 {
		p.write(origin{}, fold("infected "+strings.Join(m.Infected, ", ")))
	}
	for _, in := range m.Infections {
		p.write(origin{}, fold("infections "+in.Name+" = "+p.term(in.Value)))
	}
	for _, s := range m.Scenarios {
		p.scenario(s)
	}
	p.gap = true
	for i := range m.Claims {
		p.claim(&m.Claims[i])
	}
	return p
}

// write adds lines.
func (p *printer) write(from origin, text string) {
	if p.gap {
		text, p.gap = "\n"+text, false
	}
	for range strings.Count(text, "\n") + 1 {
		p.origins = append(p.origins, from)
	}
	p.WriteString(text + "\n")
}

// term prints n, but no further than the limit on a file: shared nodes may have an exponential text.
func (p *printer) term(n *syntax.Node) string {
	text, whole := syntax.FormatWithin(n, max(source.MaxBytes-p.Len(), 0))
	if !whole {
		p.WriteString(strings.Repeat(" ", max(source.MaxBytes+1-p.Len(), 0)))
		return ""
	}
	return text
}

func (p *printer) comment(text string) {
	for line := range strings.SplitSeq(text, "\n") {
		p.write(origin{}, strings.TrimRight("# "+source.Visible(line), " "))
	}
}

// heading opens a paragraph with comments, if there are any.
func (p *printer) heading(comments []string) {
	if len(comments) > 0 {
		p.gap = true
		p.comment(strings.Join(comments, "\n"))
	}
}

func (p *printer) head(m *Model) {
	for _, remark := range m.Remarks {
		p.comment(remark)
	}
	for _, w := range m.warnings {
		line, _ := m.File.Position(w.span.Start)
		p.comment(fmt.Sprintf("Warning, line %d: %s", line, w.message))
	}
	base := filepath.Base(m.File.Name)
	text := "model " + new(Names).Take(cmp.Or(m.Name, strings.TrimSuffix(base, filepath.Ext(base))))
	if m.Title != "" {
		text += " " + quote(m.Title)
	}
	p.write(origin{}, text)
	if m.Source != "" {
		p.write(origin{}, "source "+quote(m.Source))
	}
	p.gap = true
}

// declarations fills lines with the variables. One with a description has a line of its own.
func (p *printer) declarations(keyword string, variables []Variable, marks map[string]string) {
	var line string
	var from origin
	for i, v := range variables {
		item := v.Name
		if v.Description != "" {
			item += " " + quote(v.Description)
		}
		item += marks[v.Name]
		if v.Value != nil {
			item += " = " + p.term(v.Value)
		}
		// Only a long value can hold a mistake, which needs a place of its own.
		alone := func(v Variable) bool {
			return v.Description != "" || v.Value != nil && v.Value.Unsigned().Kind != syntax.Number
		}
		switch {
		case i == 0:
		case alone(v) || alone(variables[i-1]) || len(line)+len(item) > lineWidth-2:
			p.write(from, fold(line))
		default:
			line += ", " + item
			continue
		}
		line, from = keyword+" "+item, origin{span: v.Span}
	}
	if line != "" {
		p.write(from, fold(line))
	}
}

func (p *printer) scenario(s Scenario) {
	from, head := origin{span: s.Span}, "scenario "+s.Name
	if s.Extends != "" {
		head += " extends " + s.Extends
	}
	var entries, values, start []string
	for _, v := range s.Values {
		values = append(values, v.Name+" = "+p.term(v.Value))
	}
	if len(values) > 0 {
		entries = append(entries, strings.Join(values, ", "))
	}
	for _, x := range s.Start {
		start = append(start, p.term(x))
	}
	if len(start) > 0 {
		entries = append(entries, "start ("+strings.Join(start, ", ")+")")
	}
	if s.Time != nil {
		entries = append(entries, "time "+p.term(s.Time))
	}
	p.gap = true
	p.heading(s.Above)
	p.write(from, head+" {")
	for _, entry := range entries {
		p.write(from, fold("  "+entry))
	}
	p.write(from, "}")
}

func (p *printer) claim(c *Claim) {
	text := "claim " + quote(c.Label)
	if c.At != "" {
		text += " at " + c.At
	}
	text = fold(text + ": " + p.term(c.Formula))
	if c.Doubt == "" {
		p.write(origin{c.Span, c}, text)
		return
	}
	p.comment("Doubtful: " + c.Doubt + "\n" + text)
}

// quote writes text as a string on one line.
func quote(text string) string {
	return syntax.Quote(source.Visible(strings.Join(strings.Fields(text), " ")))
}

// fold breaks a statement into lines, before a sign or after a comma, where
// the fewest brackets are open. A line that starts or ends so goes on.
func fold(text string) string {
	var out strings.Builder
	start, depth, quoted := 0, 0, false
	best, bestDepth := -1, 0
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case quoted && c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case quoted:
		case strings.IndexByte("([{", c) >= 0:
			depth++
		case strings.IndexByte(")]}", c) >= 0:
			depth--
		case c == ' ' && i > start+lineWidth/3 && (best < 0 || depth <= bestDepth) &&
			(text[i-1] == ',' || strings.HasPrefix(text[i:], " + ") || strings.HasPrefix(text[i:], " - ")):
			best, bestDepth = i, depth
		}
		if best >= 0 && i-start >= lineWidth-len(indent) && len(text)-start > lineWidth-len(indent) {
			out.WriteString(text[start:best] + "\n" + indent)
			start, best = best+1, -1
		}
	}
	return out.String() + text[start:]
}
