package decide_test

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/symbolic/exact"
)

// The first letter of each label in testdata gives the verdict to expect.
var verdictByInitial = map[byte]decide.Verdict{'T': decide.Proved, 'F': decide.Refuted, 'S': decide.Supported, 'U': decide.Undecided}

func TestKnownTruths(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.eco")
	if err != nil || len(paths) == 0 {
		t.Fatal("no test files", err)
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".eco"), func(t *testing.T) {
			t.Parallel()
			m, err := load.Load(path)
			if err != nil {
				t.Fatal(err)
			}
			judge := decide.New(m)
			for _, c := range m.Claims {
				d, err := judge.Context(c.In, c.At).Decide(t.Context(), c.Formula, nil, decide.Thorough)
				if want := verdictByInitial[c.Label[0]]; err != nil || d.Verdict != want {
					t.Errorf("%q is %v (%s, %v), want %v", c.Label, d.Verdict, d.Method, err, want)
				}
				if d.Verdict == decide.Refuted && !d.Absent && d.Witness.Truth(c.Formula) != exact.No {
					t.Errorf("%q does not fail at its witness", c.Label)
				}
			}
		})
	}
}

func TestDecisionsDoNotDependOnOrder(t *testing.T) {
	m, err := load.Load("testdata/enrichment.eco")
	if err != nil {
		t.Fatal(err)
	}
	outcomes := func(order []int) []string {
		texts, judge := make([]string, len(order)), decide.New(m)
		for _, i := range order {
			c := m.Claims[i]
			d, _ := judge.Context(c.In, c.At).Decide(t.Context(), c.Formula, nil, decide.Thorough)
			if texts[i] = d.Method; d.Witness != nil {
				texts[i] += strings.Join(append(d.Witness.Params(), d.Witness.States()...), " ")
			}
		}
		return texts
	}
	order := make([]int, len(m.Claims))
	for i := range order {
		order[i] = i
	}
	forward := outcomes(order)
	slices.Reverse(order)
	if backward := outcomes(order); !slices.Equal(forward, backward) {
		t.Errorf("forward:\n%q\nbackward:\n%q", forward, backward)
	}
}

func TestCancelling(t *testing.T) {
	m, err := load.Load("testdata/seir.eco")
	if err != nil {
		t.Fatal(err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	c := m.Claims[0]
	context := decide.New(m).Context(c.In, c.At)
	if _, err := context.Decide(cancelled, c.Formula, nil, decide.Thorough); err == nil {
		t.Error("a cancelled context gave no error")
	}
	if d, _ := context.Decide(t.Context(), c.Formula, nil, decide.Thorough); d.Verdict != decide.Proved {
		t.Errorf("after a cancelled try the claim is %v", d.Verdict)
	}
}

func TestAProofComesWithItsSteps(t *testing.T) {
	m := modeltest.Parse(t, "param a, b\nx' = a - b x - x^2\nequilibrium E = (+)\nclaim \"1\" at E: x < a/b")
	claim := m.Claims[0]
	d, err := decide.New(m).Context(nil, claim.At).Decide(t.Context(), claim.Formula, nil, decide.Thorough)
	if err != nil || d.Verdict != decide.Proved || len(d.Proofs) == 0 || slices.Contains(d.Proofs, nil) {
		t.Errorf("got %v with the proofs %v (%v)", d.Verdict, d.Proofs, err)
	}
}
