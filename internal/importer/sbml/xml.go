package sbml

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"example.com/ecogen/internal/lang/source"
)

// Limits of the XML.
const (
	maxElements = 1_000_000
	maxNesting  = 10_000 // some tools write a long sum as nested pairs
)

// An element is an XML element, without its notes and comments.
type element struct {
	xml.StartElement
	children []*element
	text     []byte      // before the first child
	tail     []byte      // after the end tag, as the exponent follows <sep/>
	span     source.Span // of the start tag
}

func (e *element) tag() string { return e.Name.Local }

func (e *element) content() string { return strings.TrimSpace(string(e.text)) }

// lookup returns an attribute that belongs to no package.
func (e *element) lookup(name string) (value string, ok bool) {
	for _, a := range e.Attr {
		if a.Name.Local == name && isCore(a.Name.Space) {
			return strings.TrimSpace(a.Value), true
		}
	}
	return "", false
}

func (e *element) attribute(name string) string {
	value, _ := e.lookup(name)
	return value
}

// child returns the first child with that tag, or nil. Like items, it may be called on nil.
func (e *element) child(tag string) *element {
	if e != nil {
		for _, c := range e.children {
			if c.tag() == tag && packageOf(c.Name.Space) == "" {
				return c
			}
		}
	}
	return nil
}

// items returns the members of a list such as listOfSpecies.
func (e *element) items(list string) (members []*element) {
	if l := e.child(list); l != nil {
		for _, c := range l.children {
			if c.tag() != "annotation" && isCore(c.Name.Space) {
				members = append(members, c)
			}
		}
	}
	return members
}

// walk visits e and everything inside it.
func (e *element) walk(visit func(*element)) {
	if e != nil {
		visit(e)
		for _, c := range e.children {
			c.walk(visit)
		}
	}
}

// The declaration is passed over, since the text is decoded already.
var declaration = regexp.MustCompile(`^\s*<\?xml\s[^>]*>`)

// parseXML returns the root of a file. It opens no DTD, and expands no entities but those of HTML.
func parseXML(file *source.File) (*element, error) {
	skipped := len(declaration.FindString(file.Text))
	decoder := xml.NewDecoder(strings.NewReader(file.Text[skipped:]))
	decoder.Entity = xml.HTMLEntity
	offset := func() int { return skipped + int(decoder.InputOffset()) }
	document := new(element)
	open := []*element{document}
	for count := 0; ; {
		start := offset()
		token, err := decoder.Token()
		span, parent := source.Span{Start: start, End: offset()}, open[len(open)-1]
		fail := func(code source.Code, message, hint string) (*element, error) {
			return nil, source.Diagnostics{{File: file, Span: span, Code: code, Message: message, Hint: hint}}
		}
		switch t := token.(type) {
		case xml.StartElement:
			e := &element{StartElement: t, span: span}
			switch count++; {
			case count > maxElements:
				return fail(source.TooLarge, fmt.Sprintf("the file has more than the limit of %d elements", maxElements), "")
			case len(open) > maxNesting:
				return fail(source.TooDeep, fmt.Sprintf("elements are nested deeper than the limit of %d levels", maxNesting), "")
			case parent == document && len(parent.children) > 0:
				return fail(source.Malformed, "a second XML document starts here", "import one model at a time")
			case repeatsAttribute(t):
				return fail(source.Malformed, "this element has the same attribute twice", "")
			}
			if open = append(open, e); e.tag() != "notes" || parent == document {
				parent.children = append(parent.children, e)
			}
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			switch n := len(parent.children); {
			case parent == document && strings.TrimSpace(string(t)) != "":
				return fail(source.Malformed, "this text stands outside any XML element", "an SBML file is one <sbml> element")
			case n == 0:
				parent.text = append(parent.text, t...)
			case parent.tag() == "cn":
				parent.children[n-1].tail = append(parent.children[n-1].tail, t...)
			}
		case xml.Directive:
			if strings.ContainsAny(string(t), `["'`) && parent == document {
				return fail(source.Unsupported, "a DTD is not read, and SBML needs none", "remove this declaration")
			}
		}
		switch {
		case err == nil:
		case !errors.Is(err, io.EOF):
			message := strings.TrimPrefix(err.Error(), "xml: ")
			if syntaxErr, ok := errors.AsType[*xml.SyntaxError](err); ok {
				message = strings.Replace(syntaxErr.Msg, "unexpected EOF", "the file is cut short", 1)
			}
			span.Start = max(span.End-1, 0)
			return fail(source.Malformed, fmt.Sprintf("this is not well-formed XML: %.200s", message), "")
		case len(document.children) == 0:
			return fail(source.NoModel, "the file holds no XML", "")
		default:
			return document.children[0], nil
		}
	}
}

func repeatsAttribute(e xml.StartElement) bool {
	seen := map[xml.Name]bool{}
	for _, a := range e.Attr {
		seen[a.Name] = true
	}
	return len(seen) < len(e.Attr)
}
