package main

import "slices"

// A task is one job that several contenders do.
type task struct {
	name, title string
	// subjects returns the task's own problems. If it is nil, the user's are taken.
	subjects   func() ([]*problem, error)
	contenders []contender
	ratios     []ratio
}

// A contender is one way to do a task.
type contender struct {
	name, title string
	enter       enterFunc
}

// An enterFunc makes a contender ready for a problem. Its error is an absence
// if the contender is not installed.
type enterFunc func(*bench, *problem) (*entry, error)

// A ratio says how many times as fast one contender is as another, and should be.
type ratio struct {
	ours, theirs string
	target       float64
}

var tasks = []task{
	{
		name: "field", title: "Right-hand side and Jacobian, ns per call",
		contenders: []contender{
			{"go", "Generated Go", remote(fieldEntry, "field", goProgram)},
			{"evaluator", "Run-time evaluator", evaluatorField},
			{"c", "C from the equations", remote(fieldEntry, "field", cProgram, genericC)},
			{"c-plan", "C from our own statements", remote(fieldEntry, "plan", cProgram, genericC)},
			{"govaluate", "govaluate", govaluateField},
		},
		ratios: []ratio{{"go", "c", 1 / 1.1}, {"go", "c-plan", 1 / 1.1}, {"go", "govaluate", 50}},
	},
	{
		name: "rk4", title: "RK4 over many runs, ns per step of one run",
		contenders: []contender{
			{"go", "Generated Go, scalar", remote(rk4Entry, "rk4", goProgram)},
			{"batch", "Generated Go, `Batch.Steps`", remote(rk4Entry, "batch", goProgram)},
			{"evaluator", "Run-time evaluator, scalar", evaluatorRK4},
			{"blocks", "Run-time evaluator, on blocks", blocksRK4},
			{"sweep", "`ecogen sweep` as a process, CPU time", sweepRK4(1, cpuTime)},
			{"sweep-1", "The same on one core, elapsed", sweepRK4(1, elapsedTime)},
			{"sweep-2", "The same on two cores, elapsed", sweepRK4(2, elapsedTime)},
			{"c", "C, plain loop", remote(rk4Entry, "rk4", cProgram, genericC)},
			{"c-vector", "C, vectorised across runs", vectorisedC},
			{"numba", "numba, plain loop", remote(rk4Entry, "rk4", numbaProgram)},
		},
		ratios: []ratio{
			{"batch", "c-vector", 1}, {"batch", "c", 8}, {"sweep", "c", 4}, {"sweep-2", "sweep-1", 1.8},
		},
	},
	{
		name: "solve", title: "One adaptive solve at equal error, µs",
		contenders: []contender{
			{"go", "Our solver on generated Go", remoteSolve(goProgram, "auto")},
			{"evaluator", "Our solver on the run-time evaluator", evaluatorSolve},
			{"boost", "Boost.odeint, default method", remoteSolve(boostProgram, "runge_kutta_dopri5")},
			{"boost-best", "The same, best other method", remoteSolve(boostProgram,
				"runge_kutta_fehlberg78", "runge_kutta_cash_karp54", "bulirsch_stoer", "rosenbrock4")},
			{"scipy", "SciPy's `solve_ivp`, default method", remoteSolve(scipyProgram, "RK45")},
			{"scipy-best", "The same, best other method", remoteSolve(scipyProgram, "LSODA", "DOP853", "Radau")},
		},
		ratios: []ratio{{"go", "boost", 1}, {"go", "boost-best", 1}, {"go", "scipy", 100}, {"go", "scipy-best", 100}},
	},
	{
		name: "map", title: "Stability map, seconds of CPU time", subjects: mapSubjects,
		contenders: []contender{{"sweep", "`sweep --stability` on one core", stabilityMap}},
	},
	{
		name: "gen", title: "Generating a sparse model, seconds of CPU time", subjects: foodChains,
		contenders: []contender{{"gen", "`gen`", generate()}, {"gen-batch", "`gen --batch`", generate("--batch")}},
	},
}

func taskNames() (names []string) {
	for _, t := range tasks {
		names = append(names, t.name)
	}
	return names
}

func contenderNames() (names []string) {
	for _, t := range tasks {
		for _, c := range t.contenders {
			if !slices.Contains(names, c.name) {
				names = append(names, c.name)
			}
		}
	}
	return names
}
