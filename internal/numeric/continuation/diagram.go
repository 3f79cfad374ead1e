package continuation

import (
	"cmp"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/symbolic/equilibria"
	"example.com/ecogen/internal/symbolic/stability"
)

// Options say what to vary.
type Options struct {
	Param    int     // the index of the parameter
	From, To float64 // its range, in either order
	// Negative follows equilibria with negative states too.
	Negative bool
	// Quick looks for equilibria at fewer values of the parameter. Points are as
	// accurate, but a short branch that meets no other is more easily missed.
	Quick bool
	// Progress, if set, is told how many steps of a stage are done.
	Progress func(stage string, done, total int)
}

// A Diagram holds the equilibria of a model over a range of one parameter.
type Diagram struct {
	Model    *model.Model
	Setting  *model.Setting
	Param    int
	From, To float64 // From < To

	Branches  []*Branch  // those with more states absent first
	Points    []*Point   // by parameter
	Intervals []Interval // where some equilibrium is stable, by From

	// The diagram lies on the level set of the Laws. Their levels are in terms of
	// the parameters, for the start may depend on the one that varies.
	Laws []equilibria.Law
	// Gaps say why branches or points may be missing. It is empty if every branch
	// was followed to its ends and every search for equilibria was exhaustive.
	Gaps    []string
	Remarks []string // whatever else the reader should know
}

// A Branch is a curve of equilibria on which the same states are absent.
type Branch struct {
	Face []model.Sign // Absent or Present for each state, and Any if it may be negative
	// Samples run along the curve, closely enough to be joined by straight lines.
	// Every Point of the branch is among them.
	Samples []Sample
	Closed  bool // it is a loop, and the last sample repeats the first
}

// Name returns the first name that a sample of b has, or "".
func (b *Branch) Name() string {
	for _, s := range b.Samples {
		if len(s.Names) > 0 {
			return s.Names[0]
		}
	}
	return ""
}

// A Sample is one equilibrium of a branch.
type Sample struct {
	Parameter float64
	State     []float64
	// Stability and Names hold from here to the next sample, and at the last sample
	// they repeat those before. So a line changes its style exactly at a Point.
	Stability stability.Verdict
	Names     []string // of the model's equilibrium statements that match
}

// Name returns the first of the names, or "".
func (s Sample) Name() string { return cmp.Or(s.Names...) }

// A Kind is a kind of bifurcation.
type Kind string

// The kinds of bifurcation.
const (
	BranchPoint Kind = "branchpoint"
	Fold        Kind = "fold"
	Hopf        Kind = "hopf"
)

// A Form tells bifurcations of one kind apart. It is empty if none fits.
type Form string

// The forms of a branch point, and those of a Hopf point.
const (
	Transcritical Form = "transcritical"
	Pitchfork     Form = "pitchfork"

	Supercritical Form = "supercritical"
	Subcritical   Form = "subcritical"
	Degenerate    Form = "degenerate" // the Lyapunov coefficient vanishes or is undefined
)

// A Direction says on which side of a branch point the new equilibria lie.
type Direction string

// The directions. Both are independent of how the parameter is defined.
const (
	Forward  Direction = "forward"  // where the crossing eigenvalue of the old branch is positive
	Backward Direction = "backward" // where it is negative
)

// A Point is a bifurcation.
type Point struct {
	Kind      Kind
	Parameter float64
	State     []float64
	Branches  []int    // the indices of those that pass through it or end there
	Names     []string // of the equilibria that meet there, in the model's order

	Form Form
	// Direction is set for a pitchfork, and where absent states become present.
	Direction Direction
	Invaders  []int // those states

	// At a Hopf point the eigenvalues are ±i·Frequency. The first Lyapunov
	// coefficient is scaled as in MatCont; it is 0 if the Form is Degenerate.
	Frequency, Lyapunov float64
}

// An Interval is a longest range of the parameter over which a branch is stable
// and keeps its names. Intervals overlap where several equilibria are stable.
type Interval struct {
	From, To float64 // From < To
	Branch   int     // its index
	Names    []string
}
