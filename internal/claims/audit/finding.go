package audit

import (
	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/claims/dynamics"
	"example.com/ecogen/internal/claims/mend"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
)

// A Report is the audit of one model.
type Report struct {
	Model    *model.Model
	Findings []*Finding // one for each claim, in the order of the file
	Slips    []*Slip    // in the order of their first findings
	// Fits are changes of one parameter that may explain a scenario's failing numbers.
	Fits []*dynamics.Fit
	// Unnamed are the patterns of signs of equilibria that the model has for
	// some parameters, and that none of its named equilibria matches.
	Unnamed [][]model.Sign
}

// Count returns the number of claims with a verdict.
func (r *Report) Count(v decide.Verdict) int {
	n := 0
	for _, f := range r.Findings {
		if f.Verdict == v {
			n++
		}
	}
	return n
}

// A Finding is the verdict on a claim. The fields after Method explain a
// refutation, each where it applies. Every formula in them has been proved.
type Finding struct {
	Claim   *model.Claim
	Verdict decide.Verdict
	Method  string // what settled the claim, or what was tried, or why nothing was

	Witness *Witness
	// Absent says that the claim's equilibrium does not exist in its scenario.
	Absent bool
	// Outcomes are the tests of trajectories and bifurcations. Those of a refuted
	// claim are the ones to blame, and their corrections, as Faults, are numerical.
	Outcomes []dynamics.Outcome
	// Faults are the wrong parts of an equality.
	Faults []*Fault
	// Comparisons are those of any other claim, at the witness.
	Comparisons []Comparison
	Counts      []Count
	Spectrum    *Spectrum
	// Directions are the two halves of an "iff".
	Directions []Direction
	// Condition is the right condition for the claim's conclusion.
	Condition *Condition
	// Cause is a small edit that makes a claim without faults true.
	Cause *Slip
	// RightAt is another equilibrium, at which the claim is true as printed.
	RightAt *model.Equilibrium
}

// A Witness is a point at which a claim fails.
type Witness struct {
	Params, States []Coordinate // there are no states if the equilibrium is absent
}

// A Coordinate is the value of a parameter or a state.
type Coordinate struct {
	Name  string
	Exact string // a fraction, or 40 significant digits
	Short string // a short fraction, or a few digits
	// Matters says that the failing formula depends on it.
	Matters bool
}

// A Fault is a wrong formula: a whole equality, an entry of a matrix, or a
// member of a tuple or a set.
type Fault struct {
	Part string // "i,j" or "k", from 1; empty for the whole
	// Subject is what the formula is meant to give, such as jacobian[2, 3]. It is
	// nil for an eigenvalue, a characteristic polynomial or a polynomial that
	// should vanish.
	Subject *syntax.Node
	Printed *syntax.Node
	Correct *syntax.Node // what should stand for Printed; nil if none could be proved

	// PrintedValue and TrueValue are the two sides at the witness. They are
	// empty if this part happens to hold there.
	PrintedValue, TrueValue string
	Recheck                 Recheck

	// Repeated says that an eigenvalue is listed more often than it occurs.
	Repeated bool
	// RightFor is another quantity, which Printed gives exactly.
	RightFor *syntax.Node
	// Slip is a small edit that mends the formula.
	Slip *Slip
}

// A Recheck is the opinion of an independent evaluator on a witness. It works
// in floating point, and so never changes a verdict.
type Recheck string

// The opinions.
const (
	Agrees      Recheck = "agrees"
	TooClose    Recheck = "too close to tell"
	OutOfFloats Recheck = "not computable in floats"
)

// A Comparison is one comparison of a claim with the values of its sides.
type Comparison struct {
	Formula     *syntax.Node
	Left, Right string
	Holds       bool
}

// A Count is the number of equilibria that match a name at a witness.
type Count struct {
	Equilibrium *model.Equilibrium
	Value       string
}

// A Spectrum describes the Jacobian at a witness.
type Spectrum struct {
	Eigenvalues []complex128
	// Failing is the first coefficient or Hurwitz determinant that is not
	// positive, and Value its value. It is nil if there is none.
	Failing *syntax.Node
	Value   string
}

// A Direction is the verdict on "If implies Then".
type Direction struct {
	If, Then *syntax.Node
	Verdict  decide.Verdict
}

// A Condition is sufficient for a conclusion.
type Condition struct {
	Conclusion *syntax.Node
	Formula    *syntax.Node // nil if the conclusion needs none
	Necessary  bool
}

// Claim returns the condition as a formula that could replace the claim's.
func (c *Condition) Claim() *syntax.Node {
	switch {
	case c.Formula == nil:
		return c.Conclusion
	case c.Necessary:
		return syntax.New(syntax.Iff, "", c.Conclusion, c.Formula)
	}
	return syntax.New(syntax.If, "", c.Conclusion, c.Formula)
}

// A Slip is one small edit, with the refuted claims in which it mends something.
type Slip struct {
	mend.Edit // as it was found for one of them
	// Findings are in the order of the file.
	Findings []*Finding
}
