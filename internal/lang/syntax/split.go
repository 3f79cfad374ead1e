package syntax

import (
	"strings"

	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/seq"
)

// Keywords are not reserved, and whether f(x) is a call depends on a
// declaration that may come later. So a file is first split into statements by
// its layout alone, then surveyed for the names that it declares, and only
// then parsed.

var keywords = seq.WordSet("model source state param assume let equilibrium scenario infected infections claim note")

// at returns tokens[i], or an end token past either end.
func at(tokens []token, i int) token {
	if i < 0 || i >= len(tokens) {
		return token{}
	}
	return tokens[i]
}

// split groups tokens into statements. Inside a scenario's braces it turns the
// line ends that part entries into semicolons.
func split(text string, tokens []token) [][]token {
	names := keywordsUsedAsNames(tokens)
	var statements [][]token
	var current []token
	keyword, depth := "", 0
	for i, t := range tokens {
		if t.first && len(current) > 0 {
			last := current[len(current)-1]
			joined := last.carriesOn() || t.carriesBack()
			// A line that can only start a statement does so even after a bracket
			// left open, so that one mistake does not swallow the rest of the file.
			state, _ := equationHead(text, tokens[i:])
			fresh := t.kind == nameToken && keywords[t.text] && !names[t.text] ||
				state.Text != "" && (keyword != "claim" && keyword != "equilibrium" || last.is(",") && depth == 0)
			clause := (t.isWord("where") && keyword == "equilibrium" || t.isWord("with") && keyword == "claim") && state.Text == ""
			switch {
			case fresh, depth == 0 && !joined && !clause:
				statements, current, depth = append(statements, finish(current)), nil, 0
			case depth == 1 && keyword == "scenario" && !joined:
				current = append(current, token{kind: symbolToken, text: ";", span: source.Span{Start: last.span.End, End: last.span.End}})
			}
		}
		if len(current) == 0 {
			if keyword = t.text; at(tokens, i+1).is("'") {
				keyword = ""
			}
		}
		current = append(current, t)
		if t.opens() {
			depth++
		} else if t.closes() && depth > 0 {
			depth--
		}
	}
	if len(current) > 0 {
		statements = append(statements, finish(current))
	}
	return statements
}

// carriesOn reports whether a line that ends in t goes on.
func (t token) carriesOn() bool {
	return t.kind == symbolToken && !t.closes() && !t.is("'") && !t.is(";")
}

// carriesBack reports whether a line that starts with t belongs to the one before.
func (t token) carriesBack() bool { return t.kind == symbolToken && !t.is("(") && !t.is("[") }

// finish pairs the brackets of a statement and appends its end token.
func finish(tokens []token) []token {
	var open []int
	for i, t := range tokens {
		if t.opens() {
			open = append(open, i)
		} else if last := len(open) - 1; t.closes() && last >= 0 {
			tokens[open[last]].reach = int32(i - open[last])
			open = open[:last]
		}
	}
	end := at(tokens, len(tokens)-1).span.End
	return append(tokens, token{span: source.Span{Start: end, End: end}})
}

// keywordsUsedAsNames returns the keywords that stand somewhere that a statement cannot start.
func keywordsUsedAsNames(tokens []token) map[string]bool {
	names := map[string]bool{}
	for i, t := range tokens {
		if t.kind != nameToken {
			continue
		}
		next := at(tokens, i+1)
		listed := at(tokens, i-1).is(",") && (next.kind != nameToken || next.first || next.isWord("real"))
		if keywords[t.text] && (!t.first || listed || next.is("'")) {
			names[t.text] = true
		} else if rest, ok := strings.CutPrefix(t.text, "d"); ok && keywords[rest] {
			names[rest] = true
		}
	}
	return names
}

// equationHead matches x' =, dx/dt =, d x/dt = or d(x)/dt =, and returns the
// state and the number of tokens. The state's Text is empty if none matches.
func equationHead(text string, tokens []token) (state Word, length int) {
	t := func(i int) token { return at(tokens, i) }
	perTime := func(i int) bool { return t(i).is("/") && t(i+1).isWord("dt") && t(i+2).is("=") }
	switch {
	case t(0).kind != nameToken:
	case t(1).is("'") && t(2).is("="):
		return t(0).word(), 3
	case t(0).isWord("d") && t(1).kind == nameToken && perTime(2):
		return t(1).word(), 5
	case t(0).isWord("d") && t(1).is("(") && t(2).kind == nameToken && t(3).is(")") && perTime(4):
		return t(2).word(), 7
	case perTime(1):
		return differential(text, t(0)), 4
	}
	return Word{}, 0
}

// differential returns the x of a token dx, or else an empty Word.
func differential(text string, t token) Word {
	written := []rune(text[t.span.Start:t.span.End])
	if len(written) < 2 || spellLetter(written[0]) != "d" || !startsName(written[1]) {
		return Word{}
	}
	name := string(written[1:])
	return Word{Spell(name), source.Span{Start: t.span.End - len(name), End: t.span.End}}
}

// A Scope is what the parser must know of a file's declarations.
type Scope struct {
	arity  map[string]int // of each declared name; 0 unless it is a function
	states int
}

func survey(text string, statements [][]token) Scope {
	s := Scope{arity: map[string]int{}}
	states := map[string]bool{}
	for _, tokens := range statements {
		if state, _ := equationHead(text, tokens); state.Text != "" {
			s.arity[state.Text], states[state.Text] = 0, true
			continue
		}
		if head := tokens[0]; !head.isWord("state") && !head.isWord("param") && !head.isWord("let") {
			continue
		}
		for i := 1; i < len(tokens); i += 1 + int(tokens[i].reach) {
			if t := tokens[i]; t.kind == nameToken && (i == 1 || tokens[i-1].is(",") || tokens[i-1].is(";")) {
				s.arity[t.text] = 0
				if tokens[0].isWord("state") {
					states[t.text] = true
				} else if tokens[0].isWord("let") && tokens[i+1].is("(") {
					s.arity[t.text] = max(int(tokens[i+1].reach)/2, 1)
				}
			}
		}
	}
	s.states = len(states)
	return s
}

func (s Scope) declares(name string) bool {
	_, ok := s.arity[name]
	return ok
}
