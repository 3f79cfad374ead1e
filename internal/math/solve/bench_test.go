package solve

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/poly"
)

// faces returns a system for each set of living species, given the growth rates
// per head.
func faces(vars string, rates ...string) []System {
	whole := system(vars, strings.Join(rates, " == 0, ")+" == 0")
	var all []System
	for living := range 1 << len(rates) {
		sys := System{Vars: whole.Vars, NonZero: whole.NonZero}
		for i, v := range whole.Vars {
			if living>>i&1 == 1 {
				sys.Zero, sys.Positive = append(sys.Zero, whole.Zero[i]), append(sys.Positive, poly.Variable(v))
			} else {
				sys.Zero = slices.Insert(sys.Zero, 0, poly.Variable(v))
			}
		}
		all = append(all, sys)
	}
	return all
}

func competition() []System {
	return faces("s i p q",
		"1-s-i - 2*i - 0.42*p/(1+0.9*s) - 0.4*q/(1+0.95*s)",
		"2*s - 0.2*p - 0.15*q - 0.25",
		"0.35*s/(1+0.9*s) + 0.08*i - 0.013 - 0.05*q - 0.15*p",
		"0.32*s/(1+0.95*s) + 0.06*i - 0.024 - 0.07*p - 0.14*q")
}

func fear() []System {
	return faces("u v y",
		"0.95*(1-u/100)/(1+0.3*y) - 0.035*v - 0.002*y/((1+0.008*u)*(1+0.2*y))",
		"0.035*u - 0.04*y/((1+0.8*v)*(1+0.005*y)) - 0.38",
		"0.85*(1-y/(0.55*(u+v))) - 0.38")
}

func names(n int) []string { return strings.Fields("a b c d e f g h")[:n] }

// competitors returns n species that compete so weakly that any set can coexist.
func competitors(n int) []System {
	var rates []string
	for i, x := range names(n) {
		rate := "1-" + x
		for j, y := range names(n) {
			if j != i {
				rate += fmt.Sprintf("-0.0%d*%s", 10+(7*i+3*j*j)%40, y)
			}
		}
		rates = append(rates, rate)
	}
	return faces(strings.Join(names(n), " "), rates...)
}

// foodWeb returns n species of which each eats the given number before it, with
// Holling's response of type II (power 1) or III (power 2).
func foodWeb(n, prey, power int) []System {
	random := rand.New(rand.NewPCG(1, 2))
	x := names(n)
	rates := []string{"1-a"}
	for i := 1; i < n; i++ {
		rates = append(rates, fmt.Sprintf("-0.0%d-0.0%d*%s", 10+random.IntN(50), 10+random.IntN(50), x[i]))
		for j := max(0, i-prey); j < i; j++ {
			more := strings.Repeat("*"+x[j], power-1)
			attack := fmt.Sprintf("0.%d%s/(1+0.%d*%s%s)", 10+random.IntN(90), more, 10+random.IntN(90), x[j], more)
			rates[j] += "-" + attack + "*" + x[i]
			rates[i] += "+0.6*" + attack + "*" + x[j]
		}
	}
	return faces(strings.Join(x, " "), rates...)
}

// dense returns n equations in n unknowns with every term up to the given degree.
func dense(n, degree int) []System {
	random := rand.New(rand.NewPCG(3, 4))
	var sys System
	for i := range n {
		sys.Vars = append(sys.Vars, poly.Var(i))
		sys.Zero = append(sys.Zero, randomPoly(random, n, degree, 200, 9))
	}
	return []System{sys}
}

func BenchmarkReal(b *testing.B) {
	for _, c := range []struct {
		name    string
		systems []System
	}{
		{"competition", competition()},
		{"fear", fear()},
		{"competitors8", competitors(8)},
		{"quadrics3", dense(3, 2)},
		{"quintics2", dense(2, 5)},
		{"cubics3", dense(3, 3)},
		{"quadrics4", dense(4, 2)},
		{"chain5", foodWeb(5, 1, 1)},
		{"chain5TypeIII", foodWeb(5, 1, 2)},
		{"web4", foodWeb(4, 2, 1)},
		{"fullWeb4", foodWeb(4, 3, 1)},
		{"web5", foodWeb(5, 2, 1)},
		{"web4TypeIII", foodWeb(4, 2, 2)},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				for _, sys := range c.systems {
					Real(nil, algebraic.Point{}, sys)
				}
			}
		})
	}
}
