package continuation

// Where the field jumps, a curve of equilibria breaks off. So only a very short
// step may pass from one formula to the next: a long one could leap the break.

import (
	"math"
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/seq"
	"example.com/ecogen/internal/symbolic/piecewise"
)

const (
	// switchStep is the longest step that may change the formula of the field.
	switchStep = 1e-7
	// switchWidth is the inverse of the relative distance within which a point is on a switching surface.
	switchWidth = 1_000_000_000_000
)

// piecesOf returns terms whose values tell which formula of the field applies.
func piecesOf(m *model.Model, size func(*expr.Expr) *expr.Expr) (pieces []*expr.Expr) {
	piecewise.Walk(func(e *expr.Expr, mask piecewise.Mask) {
		switch {
		case e.IsPiecewise():
			beyond := expr.Sub(e.Trigger(), expr.Mul(expr.Const(big.NewRat(1, switchWidth)), size(e.Trigger())))
			pieces = append(pieces, mask(expr.Piecewise(beyond, expr.One, expr.Zero)))
		case e.Trigger() != nil:
			pieces = append(pieces, mask(e))
		}
	}, seq.Map(m.RightSides(), expr.Inliner())...)
	return pieces
}

// samePiece reports whether the field has one formula at both points.
func (c *chart) samePiece(a, b []float64) bool {
	if len(c.pieces) == 0 {
		return true
	}
	c.at(c.place(a))
	first := slices.Clone(c.pieces)
	c.at(c.place(b))
	return slices.Equal(first, c.pieces)
}

// runsAlongSwitch reports whether v lies where the field may jump, so that its
// eigenvalues are those of one side only.
func (v *curve) runsAlongSwitch() bool {
	for k := range v.switches {
		isOff := func(n *node) bool {
			v.at(v.place(n.z))
			return math.Abs(v.switches[k])*switchWidth > v.switchSize[k]
		}
		if !slices.ContainsFunc(v.nodes, isOff) {
			return true
		}
	}
	return false
}
