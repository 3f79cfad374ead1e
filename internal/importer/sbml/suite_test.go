package sbml

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/ecogen/internal/math/dense"
)

// publicFiles returns the files of ECOGEN_TESTDATA that match a pattern, or skips the test.
func publicFiles(t *testing.T, pattern string) []string {
	t.Helper()
	dir := os.Getenv("ECOGEN_TESTDATA")
	if dir == "" {
		t.Skip("ECOGEN_TESTDATA is not set")
	}
	paths, err := filepath.Glob(filepath.Join(dir, pattern))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no %s in %s: %v", pattern, dir, err)
	}
	return paths
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func parseFloat(t *testing.T, text string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// Each case of the SBML Test Suite matches its results, at its own tolerances.
func TestSuite(t *testing.T) {
	for _, path := range publicFiles(t, "sbml-cases/*/*.xml") {
		stem, _, _ := strings.Cut(filepath.Base(path), "-")
		t.Run(stem, func(t *testing.T) {
			prefix, settings := filepath.Join(filepath.Dir(path), stem), map[string]string{}
			for line := range strings.Lines(read(t, prefix+"-settings.txt")) {
				key, value, _ := strings.Cut(line, ":")
				settings[key] = strings.Join(strings.Fields(value), "")
			}
			rows, err := csv.NewReader(strings.NewReader(read(t, prefix+"-results.csv"))).ReadAll()
			if err != nil {
				t.Fatal(err)
			}
			columns := simulate(t, imported(t, read(t, path)), parseFloat(t, settings["duration"]), len(rows)-1)
			absolute, relative := parseFloat(t, settings["absolute"]), parseFloat(t, settings["relative"])
			for k, name := range strings.Split(settings["variables"], ",") {
				if slices.Contains(strings.Split(settings["amount"], ","), name) {
					name += "_amount"
				} else if slices.Contains(strings.Split(settings["concentration"], ","), name) {
					name += "_conc"
				}
				for i, got := range columns.of(t, name) {
					if want := parseFloat(t, rows[i+1][k+1]); !(math.Abs(got-want) <= absolute+relative*math.Abs(want)) {
						t.Errorf("%s at t = %s: got %v, want %v", name, rows[i+1][0], got, want)
						break
					}
				}
			}
		})
	}
}

func TestBioModels(t *testing.T) {
	for _, path := range publicFiles(t, "biomodels/*.xml") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			for name, column := range simulate(t, imported(t, read(t, path)), 100, 11) {
				if !dense.Finite(column[10]) {
					t.Errorf("%s ends at %v", name, column[10])
				}
			}
		})
	}
}
