package mend

import (
	"math"
	"slices"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/symbolic/exact"
)

// truth says whether a formula seems to hold, up to rounding. It walks the written
// tree, since resolving each of thousands of drafts would cost too much.
func (e *evaluator) truth(f *syntax.Node) exact.Truth {
	if set := eigenvalueSet(f); set != nil {
		unmatched, _ := e.match(set.Args)
		return e.ifSpectrum(len(unmatched) == 0)
	}
	if variable := e.charpolyVariable(f); variable != "" {
		return e.ifSpectrum(e.dividesCharpoly(f, variable))
	}
	all := exact.Yes
	switch f.Kind {
	case syntax.Not:
		return e.truth(f.Args[0]).Not()
	case syntax.And:
		for _, a := range f.Args {
			all = all.And(e.truth(a))
		}
	case syntax.Or:
		for _, a := range f.Args {
			all = all.And(e.truth(a).Not())
		}
		return all.Not()
	case syntax.If, syntax.Implies:
		hypothesis, conclusion := implication(f)
		return e.truth(hypothesis).Not().Or(e.truth(conclusion))
	case syntax.Iff:
		a, b := e.truth(f.Args[0]), e.truth(f.Args[1])
		return a.And(b).Or(a.Or(b).Not())
	case syntax.Exists:
		return e.exists(f)
	case syntax.Property:
		return e.hasProperty(f)
	case syntax.Compare:
		for _, link := range links(f) {
			all = all.And(compare(e.value(link.left), link.operator, e.value(link.right)))
		}
		if f.Text == "!=" && f.Args[0].Kind == syntax.Tuple {
			return e.truth(syntax.New(syntax.Compare, "=", f.Args...)).Not()
		}
	default:
		return exact.Unknown
	}
	return all
}

// implication takes "P if Q" or "Q implies P" apart. Any other formula is a
// conclusion without a hypothesis.
func implication(f *syntax.Node) (hypothesis, conclusion *syntax.Node) {
	switch f.Kind {
	case syntax.If:
		return f.Args[1], f.Args[0]
	case syntax.Implies:
		return f.Args[0], f.Args[1]
	}
	return nil, f
}

// A link compares two single values.
type link struct {
	left     *syntax.Node
	operator string
	right    *syntax.Node
}

// links takes a chain, a pair of tuples or a matrix equation apart.
func links(f *syntax.Node) []link {
	var all []link
	left, right := f.Args[0], f.Args[1]
	switch {
	case left.Kind == syntax.List || right.Kind == syntax.List:
		if left.Kind == syntax.List {
			left, right = right, left
		}
		for i, row := range right.Args {
			for j, entry := range row.Args {
				all = append(all, link{syntax.New(syntax.Index, left.Text, syntax.Integer(i+1), syntax.Integer(j+1)), f.Text, entry})
			}
		}
	case left.Kind == syntax.Tuple && len(f.Args) == 2:
		for i := range left.Args {
			all = append(all, link{left.Args[i], f.Text, right.Args[i]})
		}
	default:
		for i, operator := range f.Operators() {
			all = append(all, link{f.Args[i], operator, f.Args[i+1]})
		}
	}
	return all
}

func compare(a complex128, operator string, b complex128) exact.Truth {
	switch {
	case !finite(a) || !finite(b):
		return exact.Unknown
	case operator == "=" || operator == "!=":
		return exact.TruthOf(near(a, b) == (operator == "="))
	case !isReal(a) || !isReal(b):
		return exact.No
	case near(a, b):
		return exact.TruthOf(operator == "<=" || operator == ">=")
	}
	return exact.TruthOf(real(a) < real(b) == (operator[0] == '<'))
}

// ifSpectrum returns the truth of a statement about the eigenvalues, if there are any.
func (e *evaluator) ifSpectrum(holds bool) exact.Truth {
	if e.eigenvalues() == nil {
		return exact.Unknown
	}
	return exact.TruthOf(holds)
}

// rootTolerance allows for a double eigenvalue, which keeps only half its digits.
const rootTolerance = 1e-6

// hasProperty returns the truth of a phrase on where the eigenvalues lie.
func (e *evaluator) hasProperty(phrase *syntax.Node) exact.Truth {
	c, eigenvalues := checker.Of(&model.Formula{Kind: model.Kind(phrase.Text)}), e.eigenvalues()
	if c.Spectrum == nil || eigenvalues == nil {
		return exact.Unknown
	}
	var counts exact.Counts
	for _, z := range eigenvalues {
		switch {
		case real(z) < -tolerance:
			counts.Left++
		case real(z) > tolerance:
			counts.Right++
		default:
			counts.Axis++
		}
		if math.Abs(imag(z)) <= rootTolerance*size(z) {
			counts.Real++
		}
	}
	return c.HoldsOf(counts, len(eigenvalues), true)
}

// match pairs values with eigenvalues, and returns what is left of each.
func (e *evaluator) match(values []*syntax.Node) (unmatched []*syntax.Node, unclaimed []complex128) {
	unclaimed = slices.Clone(e.eigenvalues())
	for _, n := range values {
		v := e.value(n)
		if i := slices.IndexFunc(unclaimed, func(z complex128) bool { return size(z-v) <= rootTolerance*size(z)+tolerance }); i >= 0 {
			unclaimed = slices.Delete(unclaimed, i, i+1)
		} else {
			unmatched = append(unmatched, n)
		}
	}
	return unmatched, unclaimed
}

// missedRoots returns the eigenvalues at which a polynomial does not vanish,
// compared with its value close by.
func (e *evaluator) missedRoots(polynomial *syntax.Node, variable string) []complex128 {
	at := func(z complex128) float64 { return size(e.within(map[string]complex128{variable: z}, polynomial)) }
	return slices.DeleteFunc(slices.Clone(e.eigenvalues()), func(z complex128) bool {
		return at(z) < rootTolerance*at(z+complex(0.1*size(z)+1e-3, 0))
	})
}

// dividesCharpoly reports whether all roots of the polynomial in f are
// eigenvalues, and the reverse too if f is an equation.
func (e *evaluator) dividesCharpoly(f *syntax.Node, variable string) bool {
	missed := len(e.missedRoots(f.Args[1], variable))
	if f.Kind == syntax.Compare {
		return missed == 0
	}
	// Far out, doubling the variable multiplies the value by 2 to the degree.
	at := func(z complex128) float64 { return size(e.within(map[string]complex128{variable: z}, f.Args[1])) }
	degree := math.Round(math.Log2(at(2e7) / at(1e7)))
	return 1 <= degree && degree <= float64(len(e.eigenvalues())-missed)
}
