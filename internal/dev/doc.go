// Package dev is the group of packages that test, measure and document ecogen.
// They may import any group, and none is in the binary.
//
//	apitest    holds the exported API to a list, and uses it from another module
//	archtest   tests the rules that span the packages, such as the direction of imports
//	backends   tests that every evaluator knows every function
//	bench      times ecogen beside C, Boost, SciPy and numba
//	exprtest   random expressions, and an independent evaluator
//	findings   writes docs/findings.md
//	modeltest  gives tests their models
//	register   writes the list of the bundled models' generated packages
package dev
