// Package render groups the packages that present results to readers.
//
// Findings and derivations are worded once and rendered once for each medium:
//
//	audit, derive ─► wording ─► document ─► report (terminal, Markdown, LaTeX)
//	                                     └► html
//
// A new kind of evidence is a few lines in wording/finding.go. A new kind of
// block is a type in document and a case in each of the four renderers.
//
// Package report also holds the JSON and CSV forms, whose fields are a contract,
// and the terminal reports on numerical results. Package typeset sets formulas
// as LaTeX and MathML, figure draws, and gallery chooses a model's figures.
package render
