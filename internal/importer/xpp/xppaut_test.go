package xpp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/numeric/ode"
)

const (
	intervals = 1024
	// XPPAUT prints single precision. Gaps are shares of the largest value in a column.
	tolerance = 1e-5
	// A run is chaotic once a nudge of its start has grown so much that rounding would show.
	nudge, amplified = 1e-9, 1e-5
)

var (
	// What makes an example more than ODEs, found without the reader.
	notPlain = regexp.MustCompile(`(?im)^[^#"\n]*(\[|\b(delay|ran)\(|int\{|\(t\+1\)=|meth=d)|^(global|wiener|markov|volt|solv|export|mksol)`)

	lastLine  = regexp.MustCompile(`(?im)^(d|done)\s*$`)
	batchLine = regexp.MustCompile(`(?im)^(set|only) .*$`)
	stiff     = regexp.MustCompile(`(?i)meth\w*=(cvode|gear|stiff)`)
	auxLine   = regexp.MustCompile(`(?im)^aux +([^= ]+)`)
)

// reference runs xppaut on a copy of a file that asks for tight tolerances. It returns the rows.
func reference(t *testing.T, text string, total float64) (rows [][]float64) {
	t.Helper()
	if _, err := exec.LookPath("xppaut"); err != nil {
		t.Skip("xppaut is not installed")
	}
	if end := lastLine.FindStringIndex(text); end != nil {
		text = text[:end[0]]
	}
	method := "83dp,tol=1e-12,atol=1e-13"
	if stiff.MatchString(text) {
		method = "cvode,tol=1e-11,atol=1e-11" // it gives up at less
	}
	text = batchLine.ReplaceAllString(strings.ReplaceAll(text, "\\\n", ""), "") +
		fmt.Sprintf("\n@ meth=%s,dt=%v,nout=1,maxstor=5000,trans=-1e9,bound=1e30,tor_per=1e30\ndone\n", method, total/intervals)
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "m.ode"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, "xppaut", "-silent", "m.ode")
	cmd.Dir = dir
	log, runErr := cmd.CombinedOutput()
	table, err := os.ReadFile(filepath.Join(dir, "output.dat"))
	if err := errors.Join(runErr, err); err != nil {
		t.Fatalf("%v\n%s", err, log)
	}
	for line := range strings.Lines(string(table)) {
		var row []float64
		for _, field := range strings.Fields(line)[1:] {
			x, err := strconv.ParseFloat(strings.Replace(field, "-nan", "nan", 1), 64)
			if err != nil {
				t.Fatal(err)
			}
			row = append(row, x)
		}
		rows = append(rows, row)
	}
	return rows
}

// simulated returns the states and then the named lets of the default run, as far as it gets.
func simulated(t *testing.T, m *model.Model, lets []string, nudge float64) (rows [][]float64, total float64, err error) {
	t.Helper()
	setting, err := m.Choose("", nil)
	if err != nil {
		t.Fatal(err)
	}
	system, systemErr := ode.NewSystem(m, setting.Floats())
	columns, err := ode.NewColumns(m, setting.Floats(), true)
	if err := errors.Join(systemErr, err); err != nil {
		t.Fatal(err)
	}
	start := ode.Starts(m, setting)[0]
	for i := range start {
		start[i] *= 1 + nudge/float64(i+1)
	}
	total, _ = setting.Time.Float64()
	_, err = ode.Solve(t.Context(), system, start, ode.Options{End: total, Points: intervals + 1}, func(at float64, state []float64) error {
		row, all := slices.Clone(state), columns.At(at, state)
		for _, name := range lets {
			row = append(row, all[slices.IndexFunc(columns.Names, func(c string) bool { return strings.EqualFold(c, name) })])
		}
		rows = append(rows, row)
		return nil
	})
	return rows, total, err
}

// agreement returns the number of rows of a before the first that is further than limit from b.
func agreement(a, b [][]float64, limit float64) int {
	scales := slices.Repeat([]float64{1e-6}, len(a[0]))
	for _, row := range a {
		for j, x := range row {
			scales[j] = max(scales[j], math.Abs(x))
		}
	}
	for i, row := range a {
		for j, x := range row {
			if i == len(b) || !(math.Abs(x-b[i][j]) <= limit*scales[j]) {
				return i
			}
		}
	}
	return len(a)
}

// compare checks the import of a file against xppaut. It reports whether the run
// is chaotic, in which case only the rows before that shows are compared.
func compare(t *testing.T, text string) (chaotic bool) {
	t.Helper()
	output, _ := imported(t, text)
	m := modeltest.Parse(t, output)
	var lets []string
	for _, line := range auxLine.FindAllStringSubmatch(text, -1) {
		lets = append(lets, tidy(line[1]))
	}
	got, total, err := simulated(t, m, lets, 0)
	if err != nil {
		t.Fatal(err)
	}
	want := reference(t, text, total)
	agreed := agreement(got, want, tolerance)
	if agreed == len(got) && len(want) == len(got) {
		return false
	}
	nudged, _, _ := simulated(t, m, lets, nudge)
	if horizon := agreement(got, nudged, amplified); agreed < horizon || horizon == len(got) {
		t.Fatalf("%d of %d rows agree, and %d do not depend on rounding:\ngot  %v\nwant %v", agreed, len(want), horizon, got[min(agreed, len(got)-1)], want[min(agreed, len(want)-1)])
	}
	t.Logf("chaotic: %d of %d rows agree", agreed, len(got))
	return true
}

func TestExamplesOfXPPAUT(t *testing.T) {
	paths, _ := filepath.Glob("/usr/share/doc/xppaut/*/ode*/*.ode")
	if len(paths) == 0 {
		t.Skip("the examples of xppaut are not installed")
	}
	var plain, chaotic int
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			if notPlain.Match(data) {
				for _, d := range refused(t, string(data)) {
					if d.Code != source.Unsupported {
						t.Errorf("it is refused for the wrong reason: %v", d)
					}
				}
				return
			}
			if plain++; compare(t, string(data)) {
				chaotic++
			}
		})
	}
	if t.Logf("%d examples, %d plain, %d of them chaotic", len(paths), plain, chaotic); chaotic > plain/5 {
		t.Error("too many examples are excused as chaotic")
	}
}

// Each formula has the value that xppaut gives it.
func TestFormulasAgainstXPPAUT(t *testing.T) {
	text := "par a=2,b=3,c=1/4\nx'=a\nx(0)=2*a\nf(b,t)=b+t*g(t)\ng(u)=u*b\n!h=a*b\n@ total=2,t0=1\n"
	for i, formula := range strings.Fields(`
		a^b^a a**b**a -a^2 8/a/a a-b-1 a-(b-1) a/(b*a) -a*(-b) 1+a<4 b<1+4 a*b<4 b<a*4 a^b<4 1<a^b -a>0 b>a>1 a==2 a>=2 a<=1
		1<a&b<4 a&b 1|0&0 1|0+5 a+0|0 a*1&1 1&1*a b+1&1 -a&1 not(a)+b not(0)*b not(1)<a not(a)^0 not(a>b)&(a<b) 0|not(0)
		heav(0) heav(a-2) heav(-a) heav(t-2.01) mod(-1,b) mod(7,a) mod(t,.7) flr(-1.5) sign(0) sign(-a) log(10) ln(a) log10(a)
		atan2(1,-a) asin(.3) acos(.3) atan(a) max(a,-b) min(a,b) PI c x t h f(5,7) .25e02 80. 1.E-01 007
		if(-a)then(b)else(4)+1 a*if(0)then(b)else(4)^2 if(a>b)then(1)else(if(a<b)then(5)else(6)) if(x>0)then(1)else(ln(-x))`) {
		text += fmt.Sprintf("aux y%d=%s\n", i, formula)
	}
	if compare(t, text) {
		t.Error("the run is not chaotic")
	}
}

// Short pulses are not stepped over.
func TestPulsesAgainstXPPAUT(t *testing.T) {
	const text = "init v=-1\nv'=v-v^3/3-w+5*heav(.5-mod(t,25))+if((t>60)&(t<61))then(2)else(0)\nw'=.08*(v+.7-.8*w)\n@ total=100\n"
	if compare(t, text) {
		t.Error("the run is not chaotic")
	}
}

func TestOldStyleAgainstXPPAUT(t *testing.T) {
	const text = "2\nvariables x=1,y=-.5\nfixed r\nparams k=3\nuser f 2 arg1*arg2-k\n" +
		"odex y\nodey f(x,y)/9-r\node k*x\n@ total=3\ndone\n"
	if compare(t, text) {
		t.Error("the run is not chaotic")
	}
}
