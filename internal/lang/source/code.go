package source

// A Code names a kind of mistake for good: codes are never renumbered or
// reused. docs/language.md explains each one, with an example.
type Code string

// Mistakes in the text, and limits.
const (
	NotText      Code = "E101"
	BadCharacter Code = "E102"
	OpenString   Code = "E103"
	TooLarge     Code = "E104"
	TooDeep      Code = "E105"
	HugeNumber   Code = "E106"
)

// Mistakes of grammar.
const (
	Unexpected     Code = "E201"
	BadStatement   Code = "E202"
	OpenBracket    Code = "E203"
	Ambiguous      Code = "E204"
	AmbiguousComma Code = "E205"
)

// Mistakes of meaning.
const (
	Undeclared   Code = "E301"
	Duplicate    Code = "E302"
	Cycle        Code = "E303"
	NoEquation   Code = "E304"
	WrongCount   Code = "E305"
	Misplaced    Code = "E306"
	Undefined    Code = "E307"
	Inadmissible Code = "E308"
	NoContext    Code = "E309"
	NotPrinted   Code = "E310"
	BadTarget    Code = "E311"
)

// Mistakes in a file of another format.
const (
	Malformed   Code = "E401" // it breaks the rules of its own format
	Unsupported Code = "E402" // it is sound, but holds more than ODEs
	NoModel     Code = "E403" // it has no equations
)
