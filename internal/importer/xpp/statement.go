package xpp

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/source"
)

const namePattern = `[\pL_][\pL\pN_.]*`

// pattern compiles an expression that ignores case. In it NAME is a name, and a space is any or none.
func pattern(text string) *regexp.Regexp {
	return regexp.MustCompile("(?i)" + strings.NewReplacer("NAME", namePattern, " ", `\s*`).Replace(text))
}

var (
	wholeName = pattern(`^NAME$`)

	// The left sides of statements.
	primed    = pattern(`^(NAME) '$`)
	leibniz   = pattern(`^d (NAME) / d NAME$`)
	atZero    = pattern(`^(NAME) \( 0 \)$`)
	nextValue = pattern(`^NAME \( t \+ 1 \)$`)
	signature = pattern(`^(NAME) \( (NAME(?: , NAME)*) \)$`)
	quantity  = pattern(`^(!?) (NAME)$`)

	// A command is a word with no sign of an equation after it.
	command = pattern(`^([^\s=/'(]+)(?:\s+(.*))?$`)

	array    = pattern(`^[^=]*\[[^\]]*(?:\.\.|j|\d)[^\]]*\]`)
	integral = pattern(`\bint [\[{]`)
	include  = pattern(`^#include\s+\S+$`)
	// A comment like this is a statement that was put aside.
	disabled = pattern(`^(?:[!@]|(?:(?:p|par\w*|num\w*|i|init|aux)\s+)?[^\s=]+ =)`)
)

func (r *reader) readStatements() {
	for line := range r.lines {
		if len(line.text) > maxLine {
			r.fail(line.slice(0, 0), source.TooLarge, fmt.Sprintf("this line is longer than the limit of %d KiB", maxLine>>10), "")
		} else if r.statement(line) {
			break
		}
		if r.mistakes.Full() || len(r.definitions) > maxNames || r.operands > maxOperands {
			return
		}
	}
	if r.old != nil {
		r.endOldStyle()
	}
}

// statement reads a line, and reports whether it is the last.
func (r *reader) statement(line piece) (done bool) {
	switch {
	case include.MatchString(line.text):
		r.mistakes.Add(r.diagnostic(line, source.Unsupported, "#include cannot be imported: no other file is read", "paste its text here"))
		return false
	case isComment(line.text):
		r.comment(line.text)
		return false
	case line.text[0] == '"':
		r.action(line)
		return false
	case !r.begun:
		r.begun, r.model.Remarks, r.comments = true, r.comments, nil
		if wholeNumber.MatchString(line.text) {
			r.old = &oldStyle{}
			return false
		}
	}
	defer func() { r.comments = nil }()
	if line.text[0] == '@' {
		r.readOptions(line.from(1))
		return false
	}
	var remark piece
	if !integral.MatchString(line.text) { // where # is a convolution
		line, remark, _ = line.cut("#%")
	}
	line.text = strings.TrimRight(line.text, "; \t")
	known := len(r.definitions)
	switch words := line.match(command); {
	case line.text == "" && strings.HasPrefix(remark.text, "["):
		r.refuse(remark, "an array")
	case strings.HasPrefix(line.text, "{") && r.hasMarkov: // a row of its rates
	case r.old != nil && words != nil:
		done = r.oldStatement(words[1], words[2])
	case r.equation(line):
	case words != nil && !strings.HasPrefix(words[2].text, "="):
		done = r.command(words[1], words[2])
	case line.text != "":
		r.fail(line, source.Malformed, "this is no statement of XPPAUT", "write x'=…, name=…, f(x)=…, par a=1 or init x=1; a comment starts with #")
	}
	if len(r.definitions) == known+1 {
		r.definitions[known].remark = strings.Trim(remark.text, "#% \t")
	}
	return done
}

// comment keeps the text of a comment, unless it is an ornament or an old statement.
func (r *reader) comment(line string) {
	const maxComments = 100
	text := strings.Trim(line, "#% \t")
	if r.begun && disabled.MatchString(text) {
		r.comments = nil // they were about that statement
	} else if strings.Trim(text, "-=*_~+ ") != "" && len(r.comments) < maxComments {
		r.comments = append(r.comments, text)
	}
}

// equation reads a line of the form left=right, or reports that it is something else.
func (r *reader) equation(line piece) bool {
	left, right, found := line.cut("=")
	if !found {
		return false
	}
	for _, form := range []*regexp.Regexp{primed, leibniz} {
		if m := left.match(form); m != nil {
			r.readFormula(r.define(state, m[1]), right)
			return true
		}
	}
	if m := left.match(atZero); m != nil {
		r.initialValue(m[1], left, right)
	} else if m := left.match(quantity); m != nil {
		k := fixed
		if m[1].text == "!" {
			k = derived
		}
		r.readFormula(r.define(k, m[2]), right)
	} else if m := left.match(signature); m != nil {
		r.function(m[1], m[2], right)
	} else if nextValue.MatchString(left.text) {
		r.refuse(left, "a map (a difference equation)")
	} else if left.text == "0" {
		r.refuse(line, "an algebraic equation")
	} else if array.MatchString(left.text) && !strings.HasPrefix(strings.ToLower(left.text), "aux ") {
		r.refuse(left, "an array")
	} else {
		return false
	}
	return true
}

func (r *reader) function(name, args, formula piece) {
	switch {
	case integral.MatchString(formula.text):
		r.refuse(name, "a Volterra integral equation")
		return
	case strings.Count(args.text, ",") >= maxArguments:
		r.fail(name, source.TooLarge, fmt.Sprintf("this has more than the limit of %d arguments", maxArguments), "")
		return
	}
	d := r.define(function, name)
	for _, arg := range split(args) {
		key := strings.ToLower(arg.name.text)
		if slices.Contains(d.args, key) {
			r.fail(arg.name, source.Malformed, "two arguments are called "+arg.name.text, "XPPAUT ignores case")
		}
		d.args, r.arguments[key] = append(d.args, key), cmp.Or(r.arguments[key], arg.name.text)
	}
	r.readFormula(d, formula)
}

// command reads a line that opens with a word, of which XPPAUT looks at the first letter or two.
func (r *reader) command(word, rest piece) (done bool) {
	lower := strings.ToLower(word.text)
	is := func(prefix string) bool { return strings.HasPrefix(lower, prefix) }
	switch {
	case is("d"):
		if !strings.HasPrefix("done", lower) && !is("done") {
			r.warnf(word, "XPPAUT takes %.40q for done, so the rest of the file is left out", word.text)
		}
		return true
	case is("mksol"):
		r.refuse(word, "a solution of pHtools")
		return true
	case is("p"), is("n"):
		r.parameters(rest)
	case is("i"):
		r.initialValues(rest)
	case is("au"):
		r.auxiliary(word, rest)
	case is("se"):
		r.readSet(word, rest)
	case is("b"):
		r.warnf(r.firstBoundary(word), "boundary conditions are left out")
	case is("on"):
		r.hasOptions = true
	case is("o"):
		r.warnf(word, "the file of options %.40q is not read", rest.text)
	case is("w"):
		for _, s := range split(rest) {
			r.defineForeign(s.name, "noise (wiener)")
		}
	case is("ma"):
		r.hasMarkov = true
		r.defineForeign(rest, "noise (markov)")
	case is("ta"):
		r.defineForeign(rest, "a table")
	case is("sp"):
		r.defineForeign(rest, "a special array")
	case is("g"):
		r.refuse(word, "an event (global)")
	case is("so"):
		r.refuse(word, "an algebraic variable (solve)")
	case is("v"):
		r.refuse(word, "a Volterra integral equation")
	case is("ex"):
		r.refuse(word, "a call of compiled code (export)")
	default:
		r.warnf(word, "XPPAUT has no statement %.40q and ignores this line, so it is left out", word.text)
	}
	return false
}

// firstBoundary returns the place of the first boundary condition, so that one warning serves all.
func (r *reader) firstBoundary(word piece) piece {
	if r.boundary.text == "" {
		r.boundary = word
	}
	return r.boundary
}

// defineForeign declares the name that opens rest. It is an obstacle only if an equation needs it.
func (r *reader) defineForeign(rest piece, what string) {
	word, _, _ := rest.cut(" \t=")
	if array.MatchString(word.text) {
		r.refuse(word, "an array")
		return
	}
	r.define(foreign, word).obstacle = r.beyond(word, what)
}

func (r *reader) auxiliary(word, rest piece) {
	title, formula, found := rest.cut("=")
	switch {
	case !found || title.text == "":
		r.fail(word, source.Malformed, "aux needs a name and a formula", "write aux name=formula")
	case array.MatchString(title.text):
		r.define(auxiliary, title).obstacle = r.beyond(title, "an array")
	default:
		r.readFormula(r.define(auxiliary, title), formula)
	}
}
