package simd

import "math"

// A value is a node of the graph, known by its index.
type value int32

// nothing stands for an operand that an operation lacks.
const nothing value = 0

// A pace says how often a value changes.
type pace uint8

const (
	perRun pace = iota
	perStep
)

// An operation is an instruction on values rather than places.
type operation struct {
	op    Op
	count uint8
	args  [3]value // A, B and C
}

// A node is an operation, or else a leaf: a value that is found at its home.
type node struct {
	operation
	pace pace
	home Operand
}

// A graph is the computation for one vector of runs. Equal operations are one node.
// Unlike a program.Program it has only what a processor has: masks, shifts and
// multiply-adds, and no functions.
type graph struct {
	nodes     []node
	known     map[operation]value
	numbers   map[uint64]value
	constants []float64
	slots     int // of the frame that are homes
}

func (g *graph) add(n node) value {
	g.nodes = append(g.nodes, n)
	return value(len(g.nodes) - 1)
}

func (g *graph) leaf(home Operand, p pace) value { return g.add(node{pace: p, home: home}) }

// slot reserves a home in the frame.
func (g *graph) slot() Operand {
	g.slots++
	return Operand{Space: Frame, Index: int32(g.slots - 1)}
}

func (g *graph) number(f float64) value { return g.bits(math.Float64bits(f)) }

// bits returns the constant that has the given bits.
func (g *graph) bits(b uint64) value {
	v, ok := g.numbers[b]
	if !ok {
		v = g.leaf(Operand{Space: Shared, Index: int32(len(g.constants))}, perRun)
		g.constants = append(g.constants, math.Float64frombits(b))
		g.numbers[b] = v
	}
	return v
}

// op applies an operation other than a shift to its operands.
func (g *graph) op(op Op, args ...value) value {
	o := operation{op: op}
	if len(args) == 1 {
		o.args[1] = args[0]
	} else {
		copy(o.args[:], args)
	}
	return g.intern(o)
}

func (g *graph) shift(op Op, a value, count uint8) value {
	return g.intern(operation{op, count, [3]value{a}})
}

func (g *graph) intern(o operation) value {
	v, ok := g.known[o]
	if !ok {
		n := node{operation: o}
		for _, a := range o.args {
			n.pace = max(n.pace, g.nodes[a].pace)
		}
		v = g.add(n)
		g.known[o] = v
	}
	return v
}
