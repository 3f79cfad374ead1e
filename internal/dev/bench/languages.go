package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/emit/golang"
	"example.com/ecogen/internal/lang/model"
)

// A language is a way to make a worker.
type language struct {
	file, template string
	build          func(b *bench, p *problem, source string) (*exec.Cmd, error)
}

var (
	goProgram    = &language{"go/worker.go", "worker.go", buildGo}
	cProgram     = &language{"native.c", "worker.c", compiled("gcc", "math.h")}
	genericC     = &language{"generic.c", "worker.c", compiled("gcc", "math.h", "-mtune=generic")}
	boostProgram = &language{"odeint.cpp", "odeint.cpp", compiled("g++", "boost/version.hpp")}
	scipyProgram = &language{"with_scipy.py", "scipy.py", interpreted("scipy")}
	numbaProgram = &language{"with_numba.py", "numba.py", interpreted("numba")}
)

// cFlags allow all that keeps to IEEE arithmetic, and fused multiply-adds.
var cFlags = []string{"-O3", "-march=native", "-fno-math-errno", "-fopenmp-simd", "-DNDEBUG"}

const module = "example.com/ecogen"

// folder is where the files of a problem go.
func (b *bench) folder(p *problem) string { return filepath.Join(b.dir, golang.Folder(p.model.Name)) }

// buildGo makes a module of the worker and the model's generated package, in a
// workspace with this one.
func buildGo(_ *bench, p *problem, source string) (*exec.Cmd, error) {
	dir := filepath.Dir(source)
	about, err := output(exec.Command("go", "list", "-m", "-f", "{{.GoVersion}} {{.Dir}}", module))
	if err != nil {
		return nil, err
	}
	version, root, _ := strings.Cut(about, " ")
	differences, err := golang.Compare(dir, []*model.Model{p.model}, true)
	if err != nil {
		return nil, err
	}
	if err := golang.Update(differences); err != nil {
		return nil, err
	}
	for name, text := range map[string]string{
		"go.mod":  fmt.Sprintf("module %s/worker\n\ngo %s\n", module, version),
		"go.work": fmt.Sprintf("go %s\n\nuse .\nuse %q\n", version, root),
	} {
		if err := update(filepath.Join(dir, name), []byte(text)); err != nil {
			return nil, err
		}
	}
	program := executable(source)
	build := exec.Command("go", "build", "-C", dir, "-buildvcs=false", "-o", program)
	build.Env = append(os.Environ(), "GOWORK="+filepath.Join(dir, "go.work"), "GOFLAGS=")
	_, err = output(build)
	return exec.Command(program), err
}

// executable names the program of a source file, in a way that suits Windows too.
func executable(source string) string { return source + ".exe" }

// compiled builds by a GNU compiler, if that is there and finds the header.
func compiled(compiler, header string, flags ...string) func(*bench, *problem, string) (*exec.Cmd, error) {
	return func(_ *bench, _ *problem, source string) (*exec.Cmd, error) {
		program := executable(source)
		if newer(program, source) {
			return exec.Command(program), nil
		}
		if exec.Command(compiler, "-E", "-include", header, "-x", "c", os.DevNull).Run() != nil {
			return nil, absence(fmt.Sprintf("it needs %s and <%s>", compiler, header))
		}
		args := slices.Concat(cFlags, flags, []string{"-fopt-info-vec-optimized=" + source + ".log", "-o", program, source, "-lm"})
		if runtime.GOARCH == "amd64" && compiler == "gcc" {
			args = append(args, "-mprefer-vector-width=512")
		}
		_ = os.Remove(source + ".log") // gcc appends to it
		_, err := output(exec.Command(compiler, args...))
		return exec.Command(program), err
	}
}

func newer(a, b string) bool {
	first, err1 := os.Stat(a)
	second, err2 := os.Stat(b)
	return err1 == nil && err2 == nil && first.ModTime().After(second.ModTime())
}

// vectorisation reads gcc's report on the loop over runs.
func vectorisation(source string) (string, error) {
	text, err := os.ReadFile(source)
	if err != nil {
		return "", err
	}
	log, err := os.ReadFile(source + ".log")
	if err != nil {
		return "", err
	}
	// gcc places the loop at one of the lines of its body.
	before, after, _ := strings.Cut(string(text), "void step_run(")
	loop, _, _ := strings.Cut(after, "}")
	first := 1 + strings.Count(before, "\n")
	for _, match := range regexp.MustCompile(`:(\d+):\d+: optimized: loop vectorized using (\d+) byte`).FindAllStringSubmatch(string(log), -1) {
		line, _ := strconv.Atoi(match[1])
		size, _ := strconv.Atoi(match[2])
		if first <= line && line <= first+strings.Count(loop, "\n") {
			return fmt.Sprintf("%d-bit vectors", 8*size), nil
		}
	}
	return "NOT vectorised", nil
}

// interpreted runs the source by the first Python that has the library.
func interpreted(library string) func(*bench, *problem, string) (*exec.Cmd, error) {
	return func(b *bench, _ *problem, source string) (*exec.Cmd, error) {
		pythons := []string{"python3", "/usr/bin/python3"}
		if b.python != "" {
			pythons = []string{b.python}
		}
		probe := fmt.Sprintf("import importlib.util as u; assert u.find_spec(%q)", library)
		for _, python := range pythons {
			if exec.Command(python, "-c", probe).Run() == nil {
				c := exec.Command(python, source)
				c.Env = append(os.Environ(), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1")
				return c, nil
			}
		}
		return nil, absence("it needs Python with " + library)
	}
}
