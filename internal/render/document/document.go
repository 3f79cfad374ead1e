// Package document holds what a report says, apart from how a medium shows it.
// A [Document] is a tree of blocks, and the sentences in those are made of
// inlines. Every renderer takes every block. No text here is escaped.
package document

import (
	"fmt"
	"strings"

	"example.com/ecogen/internal/lang/syntax"
)

// A Document is a whole report. Its title and source may be empty.
type Document struct {
	Title, Source string
	Blocks        []Block
}

// A Block takes lines of its own.
type Block interface{ block() }

// A Section is a heading with what stands under it.
type Section struct {
	Level   Level
	Title   Inline
	Starred []string // the names that mean the coordinates of an equilibrium here
	Blocks  []Block
}

// A Level is the rank of a heading.
type Level int

// The levels, from the highest.
const (
	Chapter Level = iota
	Major
	Minor
)

// A Paragraph is running text.
type Paragraph struct{ Text Inline }

// A Display is a formula on a line of its own.
type Display struct {
	Formula *syntax.Node
	Remark  Text           // may be empty
	Wrong   []*syntax.Node // parts of Formula, for a medium that can mark them
}

// A Pair contrasts a printed formula with the correct one. One of them may be nil.
type Pair struct {
	PrintedLabel, CorrectLabel string
	Printed, Correct           *syntax.Node

	Whole      bool         // Printed is a whole claim, and not just what is wrong in it
	Part       string       // which part of a claim they are, such as "entry 2,3"
	Subject    *syntax.Node // what both are meant to equal, or nil
	Definition *syntax.Node // what Printed stands for, if it is a name to spell out
	Preface    string       // words that lead up to Correct
	Grounds    []Block      // what leads from the one to the other
	// Suspects, unless nil, are the names through which alone Printed is wrong.
	Suspects map[string]bool
}

// A Field is a label, in lower case, with clauses that each start a line.
type Field struct {
	Label  string
	Lines  []Inline
	Quoted bool // the lines are a user's own sentences
}

// A Table has a column of names, and then columns of numbers.
type Table struct {
	Header []string
	Rows   [][]string
}

// An Entry is a claim with its verdict and the evidence.
type Entry struct {
	Link
	Place   Place
	Verdict string // empty where it goes without saying
	Context Text   // such as " in table2 at E1"
	Summary Text   // a clause; may be empty
	Body    []Block
}

// A List is a run of short entries.
type List []Entry

// A Notice is a remark on a place in a file, such as the cause of several findings.
type Notice struct {
	Place        Place
	Heading      string // in lower case; may be empty
	Text         Inline
	Body         []Block
	Consequences []Block
}

// A Place is a position in a model's file.
type Place struct {
	File         string
	Line, Column int
}

func (p Place) String() string { return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column) }

// Capital returns one of our own labels as the start of a sentence.
func Capital(label string) string {
	first := min(1, len(label))
	return strings.ToUpper(label[:first]) + label[first:]
}

func (Section) block()   {}
func (Paragraph) block() {}
func (Display) block()   {}
func (Pair) block()      {}
func (Field) block()     {}
func (Table) block()     {}
func (Entry) block()     {}
func (List) block()      {}
func (Notice) block()    {}

// In plain text a formula is cut short after so many bytes, if the reader has it
// in the model's file anyway.
const (
	ShortFormula = 50  // one that opens a line
	LongFormula  = 600 // one that is the matter of its line
)
