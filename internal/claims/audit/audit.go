// Package audit turns decisions on a model's claims into findings: which part
// of a claim is wrong, where it fails, and what should stand in its place.
//
// Explanations are found by guessing and checking. Closed forms, samples and
// floating point only propose; a formula enters a finding once package decide
// has proved it, in the very syntax in which it is shown.
package audit

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"

	"golang.org/x/sync/errgroup"

	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/claims/dynamics"
	"example.com/ecogen/internal/lang/model"
)

// Run audits the models. It calls progress, unless that is nil, once for each
// claim and from any goroutine. The only error is that of the context.
//
// Claims are judged in parallel, each with budgets of its own, so the reports
// do not depend on the number of cores.
func Run(ctx context.Context, models []*model.Model, progress func()) ([]*Report, error) {
	audits := make([]*audit, len(models))
	reports := make([]*Report, len(models))
	var jobs []func()
	for i, m := range models {
		a := &audit{ctx: ctx, model: m, judge: decide.New(m), dynamics: dynamics.New(ctx, m)}
		a.report = &Report{Model: m, Findings: make([]*Finding, len(m.Claims))}
		a.inquiries = make([]*inquiry, len(m.Claims))
		audits[i], reports[i] = a, a.report
		for k, claim := range m.Claims {
			jobs = append(jobs, func() {
				q := a.inquire(claim)
				a.inquiries[k], a.report.Findings[k] = q, q.Finding
				if progress != nil {
					progress()
				}
			})
		}
		jobs = append(jobs, func() { a.report.Unnamed = a.unnamed() })
	}
	if err := inParallel(ctx, jobs); err != nil {
		return nil, err
	}

	// One claim's slip, or one parameter, may be the cause of several failures.
	jobs = nil
	for _, a := range audits {
		a.report.Fits = make([]*dynamics.Fit, len(a.model.Scenarios))
		for i, s := range a.model.Scenarios {
			jobs = append(jobs, func() { a.report.Fits[i] = a.fit(s) })
		}
		slips := a.slipsInLets()
		for _, q := range a.inquiries {
			if q.witness != nil && !q.Absent {
				jobs = append(jobs, func() { q.trace(slips) })
			}
		}
	}
	if err := inParallel(ctx, jobs); err != nil {
		return nil, err
	}
	for _, a := range audits {
		a.collectSlips()
		a.report.Fits = slices.DeleteFunc(a.report.Fits, func(f *dynamics.Fit) bool { return f == nil })
	}
	return reports, nil
}

// An audit is the work on one model. Once its context has ended, every
// decision is "undecided" and Run discards the results.
type audit struct {
	ctx       context.Context
	model     *model.Model
	judge     *decide.Judge
	dynamics  *dynamics.Judge
	report    *Report
	inquiries []*inquiry // by claim
}

// inParallel runs the jobs until ctx ends. If one panics, so does the caller's
// goroutine, where the panic can be recovered.
func inParallel(ctx context.Context, jobs []func()) error {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, job := range jobs {
		group.Go(func() (crash error) {
			defer func() {
				if r := recover(); r != nil {
					crash = fmt.Errorf("%v\n%s", r, debug.Stack())
				}
			}()
			if ctx.Err() == nil {
				job()
			}
			return nil
		})
	}
	if crash := group.Wait(); crash != nil {
		panic(crash)
	}
	return ctx.Err()
}
