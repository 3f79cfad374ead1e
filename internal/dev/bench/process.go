package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/ecogen/internal/lang/load"
)

// This file times the ecogen command as a whole process, from a model's file to an output file.

// A usage is what a process took.
type usage struct {
	cpu, elapsed time.Duration
	memory       int64 // the peak in bytes, or 0 where it is not known
}

func cpuTime(u usage) time.Duration     { return u.cpu }
func elapsedTime(u usage) time.Duration { return u.elapsed }

// command returns an entry that runs "ecogen verb FILE flags…" on so many
// cores. Its answer is what read makes of the lines of the output.
func (b *bench) command(p *problem, cores int, clock func(usage) time.Duration, verb string, flags []string,
	read func(lines *bufio.Scanner) ([]float64, error),
) (*entry, error) {
	if b.ecogen == "" {
		b.ecogen = executable(filepath.Join(b.dir, "ecogen"))
		if _, err := output(exec.Command("go", "build", "-o", b.ecogen, module+"/cmd/ecogen")); err != nil {
			return nil, err
		}
	}
	spec := filepath.Join(b.folder(p), "spec.eco")
	e := &entry{per: time.Second, columns: 1}
	once := func() (time.Duration, []float64, error) {
		out, err := os.Create(filepath.Join(b.folder(p), "output"))
		if err != nil {
			return 0, nil, err
		}
		defer func() { _ = out.Close() }()
		var complaints strings.Builder
		c := exec.Command(b.ecogen, slices.Concat([]string{verb, spec}, flags)...)
		c.Env, c.Stdout, c.Stderr = append(os.Environ(), "GOMAXPROCS="+strconv.Itoa(cores)), out, &complaints
		began := time.Now()
		if err := c.Run(); err != nil {
			return 0, nil, fmt.Errorf("%s: %w\n%s", c, err, &complaints)
		}
		state := c.ProcessState
		u := usage{state.UserTime() + state.SystemTime(), time.Since(began), peakMemory(state)}
		if u.memory > 0 {
			e.note = fmt.Sprintf("%d MB", u.memory/1e6)
		}
		if _, err := out.Seek(0, 0); err != nil {
			return 0, nil, err
		}
		answer, err := read(bufio.NewScanner(out))
		return clock(u), answer, err
	}
	e.job = func(repeats int) (total time.Duration, answer []float64, err error) {
		for i := 0; i < repeats && err == nil; i++ {
			var took time.Duration
			took, answer, err = once()
			total += took
		}
		return total, answer, err
	}
	return e, update(spec, []byte(p.model.File.Text))
}

// sweepRK4 sweeps a finer grid over the range of the other contenders, and checks the rows that they share.
func sweepRK4(cores int, clock func(usage) time.Duration) enterFunc {
	return func(b *bench, p *problem) (*entry, error) {
		const longSteps = 1000
		finer, n := 400, len(p.start)
		if b.quick {
			finer = 100
		}
		points := (runs-1)*finer + 1
		flags := []string{
			"--vary", fmt.Sprintf("%s=%v:%v:%d", p.model.Params[0].Name, p.varied[0], p.varied[runs-1], points),
			"--method", "rk4", "--step", fmt.Sprint(stepSize), "--time", fmt.Sprint(stepSize * longSteps),
		}
		e, err := b.command(p, cores, clock, "sweep", flags, func(lines *bufio.Scanner) ([]float64, error) {
			var states []string
			for row := -1; lines.Scan(); row++ {
				if fields := strings.Split(lines.Text(), ","); row%finer == 0 && len(fields) > n {
					states = append(states, fields[1:1+n]...)
				}
			}
			return parseFloats(states)
		})
		if err != nil {
			return nil, err
		}
		e.per, e.columns, e.within = time.Duration(points*longSteps), n, rounding
		e.want, err = p.finalStates(longSteps)
		return e, err
	}
}

func mapSubjects() ([]*problem, error) {
	p, err := newProblem("harvest")
	return []*problem{p}, err
}

// stabilityMap varies harvesting and infection widely enough to meet several regimes, and counts the rows.
func stabilityMap(b *bench, p *problem) (*entry, error) {
	side := 1000
	if b.quick {
		side = 200
	}
	flags := []string{
		"--scenario", "sim3", "--stability",
		"--vary", fmt.Sprint("h=0.1:25:", side), "--vary", fmt.Sprint("beta=0.01:4:", side),
	}
	e, err := b.command(p, 1, cpuTime, "sweep", flags, countLines)
	if err == nil {
		e.want = []float64{float64(1 + side*side)}
	}
	return e, err
}

func countLines(lines *bufio.Scanner) ([]float64, error) {
	count := 0.0
	for lines.Scan() {
		count++
	}
	return []float64{count}, lines.Err()
}

// foodChains returns rings of species, each of which eats the one before it.
func foodChains() (problems []*problem, err error) {
	for _, n := range []int{200, 2000} {
		text := fmt.Appendf(nil, "model chain%d\nparam h\n", n)
		for i := range n {
			text = fmt.Appendf(text, "param r%[1]d, a%[1]d\nx%[1]d' = r%[1]d x%[1]d (1 - x%[1]d)"+
				" - a%[1]d x%[1]d x%[2]d/(1 + h x%[1]d) + a%[3]d x%[3]d x%[1]d/(1 + h x%[3]d)\n", i, (i+1)%n, (i+n-1)%n)
		}
		m, err := load.Parse("chain.eco", text)
		if err != nil {
			return nil, err
		}
		problems = append(problems, &problem{model: m})
	}
	return problems, nil
}

// generate times gen, and removes the package so that each repetition writes it afresh.
func generate(flags ...string) enterFunc {
	return func(b *bench, p *problem) (*entry, error) {
		dir := filepath.Join(b.folder(p), "generated")
		return b.command(p, 1, cpuTime, "gen", slices.Concat(flags, []string{"-o", dir}), func(*bufio.Scanner) ([]float64, error) {
			if _, err := os.Stat(filepath.Join(dir, p.model.Name, "model.go")); err != nil {
				return nil, err
			}
			return nil, os.RemoveAll(dir)
		})
	}
}
