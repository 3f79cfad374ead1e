package xpp

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/source"
)

func translated(text string) (output string, warnings []string, err error) {
	m, err := Read(&draft.Input{Name: "m.ode", Data: []byte(text)})
	if err != nil {
		return "", nil, err
	}
	output, err = m.Write()
	return output, m.Warnings(), err
}

func imported(t *testing.T, text string) (output string, warnings []string) {
	t.Helper()
	output, warnings, err := translated(text)
	if err != nil {
		t.Fatal(err)
	}
	return output, warnings
}

func refused(t *testing.T, text string) source.Diagnostics {
	t.Helper()
	output, _, err := translated(text)
	mistakes, ok := errors.AsType[source.Diagnostics](err)
	if !ok {
		t.Fatalf("%.200s\ngives %v and\n%s", text, err, output)
	}
	return mistakes
}

// Each file has the wanted text in its output, and one warning or none.
var readings = []struct{ text, want, warning string }{
	{"dX/dT = -A*x\nPAR a=2", "X' = -A*X", ""},
	{"x'=d+c\nparams d=225 c = 28.57,", "param d = 225, c = 28.57", ""},
	{"P=1e8\np p0=0\ni'=p-p0\ni i=2", "state i real = 2\nparam p0 >= 0 = 0\n\nlet P = 1e8", ""},
	{"dx'=e*gamma\nn e=1\tgamma=.5e0;", "dx' = e*gamma", ""},
	{"x'=1+\\\n2*si\\ ignored\nn(x)", "x' = 1 + 2*sin(x)", ""},
	{"x’ = −2 × x", "x' = -2*x", ""},
	{"x'=2*-x^-1+(x>-3)+(x!=1)", "x' = -2*x^(-1) + piecewise(1, x > -3, 0) + piecewise(1, x != 1, 0)", ""},
	{"x'=a\npar a=1 # the rate\nd\nfree text (", `param a "the rate" = 1`, ""},
	{"% Title\nx'=a\n#a=2\n## Growth ##\na=1", "# Title\nmodel m\n\nstate x = 0\n\n# Growth\nlet a = 1", ""},
	{"#\n#x'=1+\\\n2\nx'=3", "x' = 3", ""},
	{"x'=k_1+k1+and+floor+flr(x)\npar k_1=1,k1=2,and=3,floor=4", "k_1 + k1_ + and_ + floor_ + floor(x)", ""},
	{"x'=f(1)\nf(k_1)=k_1*k1\npar k1=2", "let f(k_1_) = k_1_*k1", ""},
	{"state'=time*count(pi)\npar time=1,pi=3\ncount(t)=t", "state' = time*count(pi)", ""},
	{"x'=i\ni=1\naux i=i\naux x=2*x\naux K.E.=x", "let x_ = 2*x  # aux x\nlet K_E = x  # aux K.E.", ""},
	{"x'=1\ninit x=1\nx(0)=2\n@ total=5\n@ TOTAL = 7, xp=x", "state x = 2\n\nx' = 1\n\nscenario base {\n  time 7\n}", ""},
	{"x'=a\npar a=1\nset big {a=-2, x=1, total=3, xlo=0}\n\" {a=4} type 1", "scenario base {\n  a = 1\n  time 20\n}\n\n" +
		"scenario big extends base {\n  a = -2\n  start (1)\n  time 3\n}\n\nscenario type_1 extends base {\n  a = 4\n}", ""},
	{"x'=start+time\npar start=1,time=2\nset base {time=3}", "scenario base extends base_ {\n  time = 3\n}", ""},

	{"x'=a\npar a=1/4", "param a = 1", "2:7: warning: a is 1, not 1/4"},
	{"x'=a\npar a=3\nx(0)=a", "state x = 0", "3:6: warning: x is 0, not a"},
	{"x'=1\nx(0) = -3", "state x real = -3", "2:8: warning: x starts at -3"},
	{"x'=if(t>1+x)then(1)else(0)", "piecewise(1, t > 1, 0) + x != 0", "1:7: warning: XPPAUT compares before"},
	{"x'=t\n@ t0=-2", "let time = t0 + t\n\nx' = time", "2:3: warning: runs start at t = 0"},
	{"x'=a\na=f(1)+c\nf(u)=u*b\nb=x\nc=1", "let a = f(1) + c", "2:1: warning: a uses b, which is defined after it"},
	{"x'=1\naux y=delay(x,1)", "x' = 1", "2:5: warning: y is left out: no equation needs it, and a delay"},
	{"x'=1\ntable w w.tab", "x' = 1", "2:7: warning: w is left out"},
	{"x'=1\nmarkov z 2\n{0} {f(x)}\n{f(x)} {0}", "x' = 1", "2:8: warning: z is left out"},
	{"x'=1\nb x-x'\nbndry x", "x' = 1", "2:1: warning: boundary conditions"},
	{"x'=1\n+ x", "x' = 1", `2:1: warning: XPPAUT has no statement "+"`},
	{"x'=1\ndata follow\ny'=2", "state x = 0\n", `2:1: warning: XPPAUT takes "data" for done`},
	{"x'=1\n# so \\\ninit x=2", "state x = 0", "3:1: warning: XPPAUT skips this line"},
	{"x'=a\npar a=1 (mV)", "param a = 1", `2:9: warning: "(mV)" is not a name`},
	{"x'=1\ninit x(0)=2\npar x(0)=3", "state x = 2", `3:5: warning: "x(0)" is not a name`},
	{"x'=1\ninit y=2", "state x = 0", "2:6: warning: y has no equation"},
	{"x'=1\nset s {x=1,q=2}", "start (1)", "2:12: warning: q is not a parameter"},
}

func TestReadings(t *testing.T) {
	for _, c := range readings {
		output, warnings := imported(t, c.text)
		if !strings.Contains(output, c.want) {
			t.Errorf("%s\ngives\n%s\nwant\n%s", c.text, output, c.want)
		}
		if len(warnings) != min(len(c.warning), 1) || c.warning != "" && !strings.HasPrefix(warnings[0], "m.ode:"+c.warning) {
			t.Errorf("%s\nwarns %q, want %q", c.text, warnings, c.warning)
		}
	}
}

var refusals = []struct {
	text string
	code source.Code
	want string
}{
	{"x'=a\na=1+\\\n  delay(x,1)", source.Unsupported, "3:3: a delay"},
	{"wiener w\nx'=w", source.Unsupported, "1:8: noise (wiener)"},
	{"x'=−ran(1)", source.Unsupported, "1:5: noise (ran)"},
	{"table w % 3 0 1 t\nx'=w(t)", source.Unsupported, "1:7: a table"},
	{"x[1..3]'=1", source.Unsupported, "1:1: an array"},
	{"%[1..3]\nx[j]'=1\n%", source.Unsupported, "1:2: an array"},
	{"x'=1\nglobal 1 x-1 {x=0}", source.Unsupported, "2:1: an event"},
	{"x'=int{exp(-t)#x}", source.Unsupported, "1:4: a Volterra integral"},
	{"x(t+1)=x", source.Unsupported, "1:1: a map"},
	{"x'=x\n@ METH=Discrete", source.Unsupported, "2:8: a map"},
	{"x'=y\n0=x+y", source.Unsupported, "2:1: an algebraic equation"},
	{"x'=sum(0,2)of(i')", source.Unsupported, "1:4: a sum"},
	{"x'=erf(x)", source.Unsupported, "1:4: the function erf"},
	{"#include other.ode\nx'=1", source.Unsupported, "1:1: #include"},
	{"x'=a\na=a+1", source.Unsupported, "2:3: a definition of a through itself"},
	{"x'=a\n!a=x", source.Unsupported, "2:2: a derived parameter"},
	{"x'=rate\npar rates=1", source.Malformed, "1:4: rate is not declared"},
	{"x'=e", source.Malformed, "1:4: e is not declared"},
	{"x'=k\npar k=1,K=2", source.Malformed, "2:9: K is already declared on line 2, as k"},
	{"x'=1\nf(u,U)=u", source.Malformed, "2:5: two arguments"},
	{"T'=1", source.Malformed, "1:1: T is the time"},
	{"x'=a\npar a=0,5", source.Malformed, "2:9: this number belongs to no name"},
	{"x'=2x", source.Malformed, "1:5: expected an operator"},
	{"x'=x(1-x)", source.Malformed, "1:4: x is not a function"},
	{"x'=max(1)", source.Malformed, "1:4: max is called with 1"},
	{"x'=(1+", source.Malformed, "1:7: expected a number"},
	{"x' -x", source.Malformed, "1:1: this is no statement"},
	{"2\nv x,y\no 1", source.Malformed, "2:5: y has no formula"},
	{"par a=1\ndone\nx'=a", source.NoModel, "no differential equation"},
}

func TestRefusals(t *testing.T) {
	for _, c := range refusals {
		if d := refused(t, c.text)[0]; d.Code != c.code || !strings.Contains(d.Error(), c.want) {
			t.Errorf("%s\ngives %v\nwant %s [%s]", c.text, d, c.want, c.code)
		}
	}
}

func TestLimits(t *testing.T) {
	var names strings.Builder
	for i := range maxNames + 1 {
		fmt.Fprintf(&names, "a%d=1\n", i)
	}
	for text, code := range map[string]source.Code{
		strings.Repeat("#", source.MaxBytes+1):                        source.TooLarge,
		"x'=" + strings.Repeat("1+\\\n", maxLine/2) + "1":             source.TooLarge,
		strings.Repeat("aux y="+strings.Repeat("x+", 9999)+"x\n", 26): source.TooLarge,
		names.String(): source.TooLarge,
		"x'=1\n" + strings.Repeat("set s {x=1}\n", maxSets+1): source.TooLarge,
		"x'=" + strings.Repeat("(", 1000):                     source.TooDeep,
		"x'=" + strings.Repeat("-", 1000):                     source.TooDeep,
		"x'=" + strings.Repeat("x^", 1000) + "x":              source.TooDeep,
	} {
		if d := refused(t, text)[0]; d.Code != code {
			t.Errorf("%.40s… gives %s: %s", text, d.Code, d.Message)
		}
	}
}

// Any text gives a model that resolves, or mistakes with places in that text.
func FuzzRead(f *testing.F) {
	for _, c := range readings {
		f.Add(c.text)
	}
	for _, c := range refusals {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		output, _, err := translated(text)
		if err == nil {
			modeltest.Parse(t, output)
			return
		}
		mistakes, ok := errors.AsType[source.Diagnostics](err)
		if !ok || mistakes.Error() == "" {
			t.Fatalf("got %#v", err)
		}
		for _, d := range mistakes {
			if d.Span.Start > d.Span.End || d.Span.End > len(d.File.Text) {
				t.Errorf("%v is at %v", d, d.Span)
			}
			if strings.HasPrefix(string(d.Code), "E2") || d.Code == source.Undeclared || d.Code == source.Duplicate {
				t.Errorf("the output is faulty: %v", d)
			}
		}
	})
}
