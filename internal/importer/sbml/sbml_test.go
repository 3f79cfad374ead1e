package sbml

import (
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/numeric/ode"
)

func convert(text string) (string, error) {
	m, err := Read(&draft.Input{Name: "m.xml", Data: []byte(text)})
	if err != nil {
		return "", err
	}
	return m.Write()
}

func imported(t *testing.T, text string) string {
	t.Helper()
	out, err := convert(text)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

// A table holds the columns of a run, by name.
type table map[string][]float64

func (columns table) of(t *testing.T, name string) []float64 {
	t.Helper()
	column := columns[name]
	if column == nil {
		t.Fatalf("there is no column %s", name)
	}
	return column
}

// simulate runs .eco text as simulate --all does.
func simulate(t *testing.T, text string, end float64, points int, sets ...string) table {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
	}
	m := modeltest.Parse(t, text)
	setting, err := m.Choose("", sets)
	check(err)
	system, err := ode.NewSystem(m, setting.Floats())
	check(err)
	all, err := ode.NewColumns(m, setting.Floats(), true)
	check(err)
	columns := table{}
	_, err = ode.NewSolver(system).Solve(t.Context(), ode.Starts(m, setting)[0], ode.Options{End: end, Points: points}, func(now float64, state []float64) error {
		for i, x := range all.At(now, state) {
			columns[all.Names[i]] = append(columns[all.Names[i]], x)
		}
		return nil
	})
	check(err)
	return columns
}
