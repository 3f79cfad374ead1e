// Package emit is the group of packages that write a model as code. They only
// name things and lay them out: package program has planned the arithmetic.
//
// They may import the groups lang and numeric.
//
//	golang  a Go package for each model, with vector kernels in assembly
//	script  straight-line code in other languages, each described by one dialect
package emit
