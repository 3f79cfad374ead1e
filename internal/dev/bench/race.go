package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"
)

// A job does its work so many times over, and returns the time that this took and its answer.
type job func(repeats int) (time.Duration, []float64, error)

// An entry is a contender that is ready for one problem.
type entry struct {
	job job
	// per is the time that shows as 1 in the table: for a job of 1000 steps, in ns per step, 1000 ns.
	per time.Duration
	// The answer must lie within that distance of want, as a table with so many columns.
	want    []float64
	columns int
	within  float64
	note    string

	contender string
	problem   *problem
	repeats   int
	spent     time.Duration
	best      float64 // in units of per; 0 before the first repetition
}

// An absence is the reason why a contender cannot take part on this machine.
type absence string

func (a absence) Error() string { return string(a) }

// enter makes the chosen contenders ready for every problem.
func (b *bench) enter(t task, problems []*problem) (entries []*entry, err error) {
	for _, p := range problems {
		b.progress("%s: preparing %s", t.name, p.model.Name)
		for _, c := range t.contenders {
			if b.only != nil && !slices.Contains(b.only, c.name) {
				continue
			}
			e, err := c.enter(b, p)
			if why, ok := errors.AsType[absence](err); ok {
				if reason := fmt.Sprintf("`%s`: %s", c.name, why); !slices.Contains(b.skipped, reason) {
					b.skipped = append(b.skipped, reason)
				}
				continue
			}
			if err != nil {
				return nil, fmt.Errorf("%s on %s: %w", c.name, p.model.Name, err)
			}
			e.contender, e.problem = c.name, p
			entries = append(entries, e)
		}
	}
	return entries, nil
}

// race times the entries in turn, round after round, so that a slow spell of
// the machine falls on all alike. A long job sits out while it is over its share of the time.
func (b *bench) race(entries []*entry) error {
	rounds, share := 200, 2*time.Second
	if b.quick {
		rounds, share = 20, 100*time.Millisecond
	}
	for round := range rounds {
		for _, e := range entries {
			if e.spent > share*time.Duration(round)/time.Duration(rounds) {
				continue
			}
			if err := e.measure(); err != nil {
				return fmt.Errorf("%s on %s: %w", e.contender, e.problem.model.Name, err)
			}
		}
	}
	return nil
}

// shortest is the least time of a repetition that counts: long beside the
// clock's tick, and short beside the scheduler's.
const shortest = 500 * time.Microsecond

// measure takes one repetition, and checks its answer.
func (e *entry) measure() error {
	for e.repeats = max(e.repeats, 1); ; e.repeats *= 2 {
		took, answer, err := e.job(e.repeats)
		if err != nil {
			return err
		}
		if d := distance(answer, e.want, e.columns); d > e.within {
			return fmt.Errorf("the answer is off by %.2g, where %.2g is allowed", d, e.within)
		}
		e.spent += took
		if took >= shortest {
			if each := float64(took) / float64(e.repeats) / float64(e.per); e.best == 0 || each < e.best {
				e.best = each
			}
			return nil
		}
	}
}

// timed makes a job of a function in this process.
func timed(work func() ([]float64, error)) job {
	return func(repeats int) (took time.Duration, answer []float64, err error) {
		began := time.Now()
		for i := 0; i < repeats && err == nil; i++ {
			answer, err = work()
		}
		return time.Since(began), answer, err
	}
}

// allowedError is the error at which adaptive solvers are compared.
const allowedError = 1e-8

// A method is an adaptive solver, which gives a job for each relative tolerance.
type method struct {
	name string
	at   func(tolerance float64) job
}

// fastest returns the method that is soonest within allowedError of the true solution.
func fastest(p *problem, methods ...method) (*entry, error) {
	want, err := p.trajectory(1e-13, 0)
	if err != nil {
		return nil, err
	}
	var winner *entry
	for _, m := range methods {
		e, err := loosest(m, want, len(p.start))
		if err != nil {
			return nil, err
		}
		if e == nil {
			continue
		}
		for range 10 {
			if e.spent > 50*time.Millisecond {
				break
			}
			if err := e.measure(); err != nil {
				return nil, err
			}
		}
		if winner == nil || e.best < winner.best {
			winner = e
		}
	}
	if winner == nil {
		return nil, fmt.Errorf("no method comes within %g of the reference", allowedError)
	}
	return winner, nil
}

// loosest tightens the tolerance, four times to a decade, until the method is
// within allowedError. It returns nil if that never happens. Far from the goal
// it goes by decades.
func loosest(m method, want []float64, columns int) (*entry, error) {
	for quarters := 20; quarters <= 52; quarters++ {
		tolerance := math.Pow(10, -float64(quarters)/4)
		_, answer, err := m.at(tolerance)(1)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", m.name, err)
		}
		d := distance(answer, want, columns)
		if d <= allowedError {
			return &entry{
				job: m.at(tolerance), per: time.Microsecond, want: want, columns: columns, within: allowedError,
				note: fmt.Sprintf("%s, tolerance %.1e, error %.1e", m.name, tolerance, d),
			}, nil
		}
		if d > 100*allowedError {
			quarters += 3
		}
	}
	return nil, nil
}
