// Package work bounds exact computations by counting their steps.
//
// Exact algebra can blow up on innocent input. A clock would make verdicts
// depend on the machine, so algorithms charge a Meter instead, about one unit
// for each operation on a word-sized term (some 20 to 50 ns). When the meter
// runs dry, Spend unwinds to the enclosing Run or Try, which returns an error.
// That keeps the algebra itself free of error plumbing.
package work

import (
	"context"
	"errors"
)

// ErrExhausted reports that a computation needed more work than it was given.
var ErrExhausted = errors.New("the computation is too large")

// pollEvery is how much work passes between two looks at the context.
const pollEvery = 1 << 16

// A Meter holds the work that one goroutine may still do.
// A nil Meter is unlimited.
type Meter struct {
	ctx      context.Context
	left     int64
	nextPoll int64
}

// stop is the panic that unwinds a computation. It never leaves Run.
type stop struct{ err error }

// Run calls f with a meter of the given size. It returns ErrExhausted if f
// overspends, and the context's error if the context ends first.
func Run(ctx context.Context, limit int64, f func(*Meter)) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	defer func() {
		switch r := recover().(type) {
		case nil:
		case stop:
			err = r.err
		default:
			panic(r)
		}
	}()
	f(&Meter{ctx: ctx, left: limit, nextPoll: limit - pollEvery})
	return nil
}

// Try calls f with a share of at most limit units, charges m for what f
// spent, and reports whether f finished. If m itself runs dry or its context
// ends, Try unwinds like Spend.
func (m *Meter) Try(limit int64, f func(*Meter)) bool {
	if m == nil {
		return Run(context.Background(), limit, f) == nil
	}
	limit = min(limit, m.left)
	var share *Meter
	err := Run(m.ctx, limit, func(w *Meter) { share = w; f(w) })
	if err != nil && !errors.Is(err, ErrExhausted) {
		panic(stop{err})
	}
	m.Spend(limit - max(share.left, -1))
	return err == nil
}

// Spend charges n units. Call it before doing the work, so that a step which
// cannot be afforded never allocates its result.
func (m *Meter) Spend(n int64) {
	if m == nil {
		return
	}
	m.left -= n
	if m.left < 0 {
		panic(stop{ErrExhausted})
	}
	if m.left < m.nextPoll {
		m.nextPoll = m.left - pollEvery
		if err := m.ctx.Err(); err != nil {
			panic(stop{err})
		}
	}
}

// GiveUp ends the computation as if its meter had run dry. It is for limits
// that no budget could lift, such as an exponent that overflows.
func GiveUp() { panic(stop{ErrExhausted}) }
