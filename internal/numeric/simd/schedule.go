package simd

import "slices"

// A goal is a value to compute, and where to store it, if anywhere.
type goal struct {
	value value
	home  Operand
}

// A step computes a value, or else stores it at home.
type step goal

// schedule orders the work for the goals, one goal after the other and depth
// first, which keeps few values alive. If any goal changes with each step, what
// does not is left out: see invariants.
func (g *graph) schedule(goals []goal) []step {
	least := perRun
	for _, goal := range goals {
		if g.nodes[goal.value].home.Space == None {
			least = max(least, g.nodes[goal.value].pace)
		}
	}
	var steps []step
	done := make([]bool, len(g.nodes))
	var visit func(v value)
	visit = func(v value) {
		n := g.nodes[v]
		if v == nothing || done[v] || n.home.Space != None || n.pace < least {
			return
		}
		done[v] = true
		slices.Sort(n.args[:])
		for _, a := range n.args {
			visit(a)
		}
		steps = append(steps, step{value: v})
	}
	needed := g.needed(goals)
	for _, goal := range goals {
		if needed[goal.value] {
			visit(goal.value)
		}
		if goal.home.Space != None {
			steps = append(steps, step(goal))
		}
	}
	return steps
}

// needed marks the values on which a stored one depends.
func (g *graph) needed(goals []goal) []bool {
	needed := make([]bool, len(g.nodes))
	for _, goal := range goals {
		needed[goal.value] = needed[goal.value] || goal.home.Space != None
	}
	for v, n := range slices.Backward(g.nodes) {
		for _, a := range n.args {
			needed[a] = needed[a] || needed[v]
		}
	}
	return needed
}

// invariants gives a home in the frame to each value that the loop reads and
// that is constant within a run. It returns the goals that put them there.
func (g *graph) invariants(loop []step) []goal {
	var goals []goal
	for _, s := range loop {
		for _, a := range g.nodes[s.value].args {
			n := &g.nodes[a]
			if a == nothing || n.pace == perStep || n.home.Space == Shared || n.home.Space == Frame {
				continue
			}
			n.home = g.slot()
			goals = append(goals, goal{a, n.home})
		}
	}
	return goals
}
