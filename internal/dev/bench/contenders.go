package main

import (
	"slices"
	"time"

	"example.com/ecogen/internal/claims/recheck"
	"example.com/ecogen/internal/numeric/batch"
)

// rounding is how far apart two answers may be that differ only in the order of their arithmetic.
const rounding = 1e-10

func fieldEntry(p *problem, j job) (*entry, error) {
	return &entry{job: j, per: time.Nanosecond, want: p.fieldAtStart(), columns: 1, within: rounding}, nil
}

// remote enters a request that goes to a worker in each of the languages, and takes as long as the fastest.
func remote(entryOf func(*problem, job) (*entry, error), request string, languages ...*language) enterFunc {
	return func(b *bench, p *problem) (*entry, error) {
		var jobs []job
		for _, l := range languages {
			w, err := b.worker(l, p)
			if err != nil {
				return nil, err
			}
			jobs = append(jobs, w.job(request, 0))
		}
		return entryOf(p, soonest(jobs))
	}
}

func soonest(jobs []job) job {
	return func(repeats int) (best time.Duration, answer []float64, err error) {
		for i, j := range jobs {
			took, got, err := j(repeats)
			if err != nil {
				return 0, nil, err
			}
			if i == 0 || took < best {
				best, answer = took, got
			}
		}
		return best, answer, nil
	}
}

func evaluatorField(_ *bench, p *problem) (*entry, error) {
	system, n := p.field.NewSystem(p.params), len(p.start)
	out := make([]float64, n+n*n)
	return fieldEntry(p, timed(func() ([]float64, error) {
		system.RHSJacobian(out[:n], out[n:], 0, p.start)
		return out, nil
	}))
}

func govaluateField(_ *bench, p *problem) (*entry, error) {
	m, n := p.model, len(p.start)
	symbols, values := slices.Concat(m.StateSymbols(), m.ParamSymbols()), slices.Concat(p.start, p.params)
	if m.Time != nil {
		symbols, values = append(symbols, m.Time), append(values, 0)
	}
	compiled, err := recheck.Compile(symbols, slices.Concat(p.field.Flow.Rates(), slices.Concat(m.Jacobian()...))...)
	if err != nil {
		return nil, err
	}
	out := make([]float64, n+n*n)
	return fieldEntry(p, timed(func() ([]float64, error) { return out, compiled.Eval(out, values) }))
}

func rk4Entry(p *problem, j job) (*entry, error) {
	want, err := p.finalStates(steps)
	return &entry{job: j, per: runs * steps * time.Nanosecond, want: want, columns: len(p.start), within: rounding}, err
}

func evaluatorRK4(_ *bench, p *problem) (*entry, error) {
	return rk4Entry(p, timed(func() ([]float64, error) { return p.finalStates(steps) }))
}

func blocksRK4(_ *bench, p *problem) (*entry, error) {
	kernel, err := batch.CompileRK4(p.field.Flow, p.params, []int{0})
	if err != nil {
		return nil, err
	}
	block, n := kernel.NewBlock(), len(p.start)
	out := make([]float64, runs*n)
	return rk4Entry(p, timed(func() ([]float64, error) {
		for first := 0; first < runs; first += batch.Width {
			count := copy(block.Varied[0], p.varied[first:])
			for i, row := range block.State {
				for run := range row {
					row[run] = p.start[i]
				}
			}
			block.Advance(0, stepSize, steps)
			for i, row := range block.State {
				for run, x := range row[:count] {
					out[(first+run)*n+i] = x
				}
			}
		}
		return out, nil
	}))
}

// vectorisedC notes what gcc says that it did with the loop over runs.
func vectorisedC(b *bench, p *problem) (*entry, error) {
	w, err := b.worker(cProgram, p)
	if err != nil {
		return nil, err
	}
	e, err := remote(rk4Entry, "vector", cProgram, genericC)(b, p)
	if err == nil {
		e.note, err = vectorisation(w.source)
	}
	return e, err
}

func remoteSolve(l *language, names ...string) enterFunc {
	return func(b *bench, p *problem) (*entry, error) {
		w, err := b.worker(l, p)
		if err != nil {
			return nil, err
		}
		var methods []method
		for _, name := range names {
			methods = append(methods, method{name, func(tolerance float64) job { return w.job(name, tolerance) }})
		}
		return fastest(p, methods...)
	}
}

func evaluatorSolve(_ *bench, p *problem) (*entry, error) {
	return fastest(p, method{"auto", func(tolerance float64) job {
		return timed(func() ([]float64, error) { return p.trajectory(tolerance, absoluteShare*tolerance) })
	}})
}
