// Package equilibria finds every admissible equilibrium of a model at given
// parameters.
//
// It works face by face, where a face fixes which states are zero. A backtracking
// search passes over the faces on which the signs of the terms rule out a root.
// Where the equations are algebraic, package solve gives all their solutions
// exactly, by triangular decomposition (Wang, Elimination Methods). Where they are
// not, package rootbox encloses the solutions in a region (Neumaier, Interval
// Methods for Systems of Equations). Where either runs out of work, a numerical
// search takes over. The result says which of these happened.
package equilibria

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/exact"
	"example.com/ecogen/internal/symbolic/stability"
)

// Budgets, in the units of package work.
const (
	checkWork = 1_000_000   // for a question that may go unanswered
	lawWork   = 30_000_000  // to look for conservation laws
	faceWork  = 100_000_000 // for one face, or for listing the faces
	totalWork = 600_000_000 // shared evenly among the faces, down to leastWork each
	leastWork = 500_000
	// unmetered stands over steps that each have a budget of their own.
	unmetered = 1 << 62
	// maxFaces bounds the faces that are solved one by one.
	maxFaces = 1 << 13
)

// Options adjust Find. The zero value is the default.
type Options struct {
	// AllLevels ignores conservation laws, and so the start.
	AllLevels bool
	// Progress, if set, is told how many steps of a stage are done. The calls
	// come one at a time, from any goroutine.
	Progress func(stage string, done, total int)
}

// A Result holds the admissible equilibria, in an order that depends only on the input.
type Result struct {
	Model   *model.Model
	Setting *model.Setting

	Equilibria []*Equilibrium // the isolated ones, those with more states absent first
	Families   []*Family      // the maximal ones, the largest dimension first
	// Laws are the linear conservation laws. If they have levels, then only
	// equilibria at those levels are listed, and stability is meant within them.
	Laws []Law

	Complete bool     // it is certain that no equilibrium is missing
	Gaps     []Gap    // why not
	Remarks  []string // whatever else the reader should know

	problem *problem
}

// A Gap is a part of the admissible set where equilibria may have been missed.
type Gap struct {
	Face   []model.Sign // nil for all faces
	Reason string
	// Covered, if known, is a box of the face in which nothing was missed.
	Covered []Range
}

// A Range is an open interval for one state. Its ends may be infinite.
type Range struct {
	State  int
	Lo, Hi float64
}

// An Equilibrium is a state at which the field vanishes.
type Equilibrium struct {
	Names []string     // of the model's equilibrium statements that match it
	State []float64    // finite
	Face  []model.Sign // Absent or Present for each state, and Any for a real one
	// Certified says that it is proved to exist. If not, its Point is only a
	// rational point at which the field is very small.
	Certified bool

	// Analyze fills in these two; Find does not.
	Stability    *stability.Report
	Reproduction *float64 // R0, if the equilibrium is free of disease

	point *exact.Point
}

// Point returns the parameters and the states as an exact point that charges w.
func (e *Equilibrium) Point(w *work.Meter) *exact.Point { return e.point.Metered(w) }

// Name returns the first of the names, or "".
func (e *Equilibrium) Name() string { return cmp.Or(e.Names...) }

// findings are the solutions on one face.
type findings struct {
	points   []*Equilibrium
	families []*Family
	gaps     []Gap
}

// Find returns the equilibria of m, without their stability. It fails only if
// ctx ends, or with ErrUnsuitable.
func Find(ctx context.Context, m *model.Model, setting *model.Setting, options Options) (*Result, error) {
	var p *problem
	var unsuitable error
	err := work.Run(ctx, 4*faceWork, func(w *work.Meter) { p, unsuitable = newProblem(w, m, setting, options) })
	if errors.Is(err, work.ErrExhausted) {
		return nil, fmt.Errorf("%w: %w", ErrUnsuitable, err)
	}
	if err := cmp.Or(err, unsuitable); err != nil {
		return nil, err
	}

	r := &Result{Model: m, Setting: setting, Laws: p.laws, problem: p}
	if p.onOtherLevels(setting.Starts) {
		r.Remarks = append(r.Remarks, "the starts lie on different level sets; this is that of the first")
	}
	faces, err := r.listFaces(ctx)
	if err != nil {
		return nil, err
	}
	found := make([]findings, len(faces))
	budget := min(max(totalWork/int64(max(len(faces), 1)), leastWork), faceWork)
	err = inParallel(ctx, options, "faces", len(faces), func(w *work.Meter, i int) {
		found[i] = p.solveFace(w, faces[i], budget)
	})
	if err != nil {
		return nil, err
	}
	if err := work.Run(ctx, unmetered, func(w *work.Meter) { r.gather(w, found) }); err != nil {
		return nil, err
	}
	return r, nil
}

// listFaces returns the faces to solve, and records a gap if they are not all.
func (r *Result) listFaces(ctx context.Context) (faces []face, err error) {
	err = work.Run(ctx, unmetered, func(w *work.Meter) {
		listed := w.Try(faceWork, func(w *work.Meter) {
			r.problem.faces(w, func(f face) {
				faces = append(faces, f)
				if len(faces) > maxFaces {
					work.GiveUp()
				}
			})
		})
		if !listed {
			faces = r.problem.likelyFaces(w)
			r.Gaps = append(r.Gaps, Gap{Reason: fmt.Sprintf("too many combinations of states can be absent to try them all, "+
				"so only %d were solved, chosen by a numerical search", len(faces))})
		}
	})
	return faces, err
}

// inParallel calls step for each index below n, on all cores.
func inParallel(ctx context.Context, options Options, stage string, n int, step func(w *work.Meter, i int)) error {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	var mu sync.Mutex
	done := 0
	for i := range n {
		group.Go(func() error {
			err := work.Run(ctx, unmetered, func(w *work.Meter) { step(w, i) })
			if err == nil && options.Progress != nil {
				mu.Lock()
				defer mu.Unlock()
				done++
				options.Progress(stage, done, n)
			}
			return err
		})
	}
	return group.Wait()
}

// gather merges the findings of all faces into r.
func (r *Result) gather(w *work.Meter, found []findings) {
	for _, f := range found {
		r.Equilibria = append(r.Equilibria, f.points...)
		r.Families = append(r.Families, f.families...)
		r.Gaps = append(r.Gaps, f.gaps...)
	}
	slices.SortStableFunc(r.Equilibria, compare)
	r.keepMaximal(w)
	r.Complete = len(r.Gaps) == 0
}

// compare orders equilibria as papers do: by how many states are present, then
// by which, then by size.
func compare(a, b *Equilibrium) int {
	present := func(e *Equilibrium) int { return len(face(e.Face).states(model.Present)) }
	return cmp.Or(cmp.Compare(present(a), present(b)), slices.Compare(a.Face, b.Face), slices.Compare(a.State, b.State))
}
