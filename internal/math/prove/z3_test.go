package prove_test

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/prove"
)

func TestSolveAgreesWithZ3(t *testing.T) {
	z3, err := exec.LookPath("z3")
	if err != nil {
		t.Skip("z3 is not installed")
	}
	problems := solveRandomProblems(t)
	var script strings.Builder
	for _, p := range problems {
		script.WriteString("(push)")
		for _, v := range p.formula.Vars() {
			fmt.Fprintf(&script, "(declare-const x%d Real)", v)
		}
		fmt.Fprintf(&script, "(assert %s)(check-sat-using (try-for qfnra-nlsat 200))(pop)\n", smtFormula(p.formula))
	}
	command := exec.CommandContext(t.Context(), z3, "-in")
	command.Stdin = strings.NewReader(script.String())
	output, err := command.Output()
	replies := strings.Fields(string(output))
	if err != nil || len(replies) != len(problems) {
		t.Fatalf("z3 gave %d replies to %d problems (%v):\n%s", len(replies), len(problems), err, output)
	}

	agreed := map[prove.Status]int{}
	for seed, p := range problems {
		want := map[string]prove.Status{"sat": prove.Solved, "unsat": prove.Impossible}[replies[seed]]
		switch {
		case want == prove.Open || p.Status == prove.Open:
		case want == p.Status:
			agreed[want]++
		default:
			t.Errorf("seed %d: z3 says %s, against %s, of %v", seed, replies[seed], p.Method, p.formula)
		}
	}
	t.Logf("of %d problems, both find %d solvable and %d impossible", len(problems), agreed[prove.Solved], agreed[prove.Impossible])
	if min(agreed[prove.Solved], agreed[prove.Impossible]) < len(problems)/4 {
		t.Error("too few problems of one kind were compared")
	}
}

// smtFormula writes f in SMT-LIB.
func smtFormula(f *logic.Formula) string {
	var parts []string
	for _, a := range f.Args {
		parts = append(parts, smtFormula(a))
	}
	for _, factor := range f.Factors {
		parts = append(parts, smtPoly(factor.Poly))
		if factor.Squared {
			parts = append(parts, smtPoly(factor.Poly))
		}
	}
	operands := strings.Join(parts, " ")
	switch f.Op {
	case logic.OpAnd:
		return "(and true " + operands + ")"
	case logic.OpOr:
		return "(or false " + operands + ")"
	}
	return fmt.Sprintf("(%s (* 1 %s) 0)", strings.Replace(f.Signs.String(), "!=", "distinct", 1), operands)
}

func smtPoly(p poly.Poly) string {
	text := "(+ 0"
	for _, term := range p.Terms() {
		text += fmt.Sprintf(" (* (/ %v %v)", term.Coef.Num(), term.Coef.Denom())
		for _, power := range term.Powers {
			text += strings.Repeat(fmt.Sprintf(" x%d", power.Var), power.Exp)
		}
		text += ")"
	}
	return text + ")"
}
