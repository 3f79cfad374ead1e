// Package sweep runs a model at every point of a grid of parameters.
//
// The points are numbered as the rows of a table, and the result at one depends
// on nothing but its parameters. So the rows can be cut into chunks for the
// cores of a machine, or into shards for the machines of a cluster, and the
// table is the same however they are cut.
package sweep

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Limits on the size of a grid.
const (
	MaxValues = 1_000_000_000     // of one parameter
	MaxPoints = 1_000_000_000_000 // in all
)

// An Axis is N evenly spaced values of a parameter, both ends included.
type Axis struct {
	Param    int
	From, To float64
	N        int

	// Unless divisor is 0, value i is (origin + i·stride)/divisor, in integers
	// that floats hold exactly. One division then rounds it correctly, so that
	// 0.1:0.5:5 has 0.3 in the middle, as if it had been typed.
	origin, stride, divisor float64
}

// NewAxis returns n values of a parameter between finite ends. A single value is from.
func NewAxis(param int, from, to float64, n int) Axis {
	axis := Axis{Param: param, From: from, To: to, N: n}
	if n == 1 {
		axis.To = from
		return axis
	}
	a, b := decimal(from), decimal(to)
	step := new(big.Rat).Sub(b, a)
	step.Quo(step, big.NewRat(int64(n-1), 1))
	common := new(big.Int).GCD(nil, nil, a.Denom(), step.Denom())
	common.Quo(a.Denom(), common).Mul(common, step.Denom())
	scaled := func(x *big.Rat) float64 {
		f, _ := new(big.Rat).Mul(x, new(big.Rat).SetInt(common)).Float64()
		return f
	}
	if divisor := scaled(big.NewRat(1, 1)); max(math.Abs(scaled(a)), math.Abs(scaled(b)), divisor) < 1<<52 {
		axis.origin, axis.stride, axis.divisor = scaled(a), scaled(step), divisor
	}
	return axis
}

// decimal returns the shortest decimal that rounds to x.
func decimal(x float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	return r
}

// At returns value i, from 0.
func (a *Axis) At(i int) float64 {
	switch {
	case a.divisor != 0:
		return (a.origin + float64(i)*a.stride) / a.divisor
	case i == 0:
		return a.From
	case i == a.N-1:
		return a.To
	}
	// The ends are weighted since their difference may overflow. The conversions
	// forbid a fused multiply-add, which only some machines would use.
	share := float64(i) / float64(a.N-1)
	x := float64((1-share)*a.From) + float64(share*a.To)
	return max(min(a.From, a.To), min(x, max(a.From, a.To)))
}

// A Grid is every combination of the values of its axes, of which the first
// changes slowest.
type Grid []Axis

// Check reports a grid that is too large.
func (g Grid) Check() error {
	points := 1.0
	for _, a := range g {
		points *= float64(a.N)
	}
	if points > MaxPoints {
		return fmt.Errorf("the grid has %.3g points, and the limit is %g", points, float64(MaxPoints))
	}
	return nil
}

// Rows returns all the rows of the grid.
func (g Grid) Rows() Rows {
	rows := Rows{End: 1}
	for _, a := range g {
		rows.End *= int64(a.N)
	}
	return rows
}

// params returns the index of each varied parameter.
func (g Grid) params() []int {
	params := make([]int, len(g))
	for k, a := range g {
		params[k] = a.Param
	}
	return params
}

// A Cursor walks along the rows of a grid.
type Cursor struct {
	Index  []int     // by axis
	Values []float64 // by axis
	grid   Grid
}

// Cursor returns a cursor at the given row.
func (g Grid) Cursor(row int64) *Cursor {
	// The spare capacity keeps the cursors of two cores off one cache line.
	c := &Cursor{Index: make([]int, len(g), len(g)+16), Values: make([]float64, len(g), len(g)+16), grid: g}
	for k := len(g) - 1; k >= 0; k-- {
		n := int64(g[k].N)
		c.move(k, int(row%n))
		row /= n
	}
	return c
}

// Next moves to the next row, or from the last to the first.
func (c *Cursor) Next() {
	for k := len(c.grid) - 1; k >= 0; k-- {
		if i := c.Index[k] + 1; i < c.grid[k].N {
			c.move(k, i)
			return
		}
		c.move(k, 0)
	}
}

func (c *Cursor) move(axis, i int) { c.Index[axis], c.Values[axis] = i, c.grid[axis].At(i) }

// Rows are those from First up to but not including End, counted from 0.
type Rows struct{ First, End int64 }

// Len returns the number of rows.
func (r Rows) Len() int64 { return r.End - r.First }

// A Shard is slice Index of Count, counted from 1.
type Shard struct{ Index, Count int64 }

// ParseShard reads I/N.
func ParseShard(text string) (Shard, error) {
	before, after, _ := strings.Cut(text, "/")
	index, err1 := strconv.ParseInt(strings.TrimSpace(before), 10, 64)
	count, err2 := strconv.ParseInt(strings.TrimSpace(after), 10, 64)
	switch {
	case err1 != nil || err2 != nil:
		return Shard{}, fmt.Errorf("%.40q should have the form I/N, such as 1/8", text)
	case count < 1:
		return Shard{}, errors.New("there must be at least 1 shard")
	case index < 1 || index > count:
		return Shard{}, fmt.Errorf("there is no shard %d; they are numbered from 1 to %d", index, count)
	}
	return Shard{index, count}, nil
}

// Of returns the shard's slice of the rows. The slices follow one another, and
// the first few have one row more than the rest.
func (s Shard) Of(rows Rows) Rows {
	each, extra := rows.Len()/s.Count, rows.Len()%s.Count
	after := func(shards int64) int64 { return rows.First + shards*each + min(shards, extra) }
	return Rows{after(s.Index - 1), after(s.Index)}
}
