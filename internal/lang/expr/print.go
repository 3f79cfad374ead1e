package expr

import "example.com/ecogen/internal/lang/syntax"

// maxPrinted bounds the text of String, in bytes.
const maxPrinted = 1 << 16

// String prints e in the .eco language, with each let by its name. A text that
// would pass 64 KiB is cut there and ends in "…".
func (e *Expr) String() string { return syntax.Abridge(e.Syntax(), maxPrinted) }
