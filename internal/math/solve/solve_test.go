package solve

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

// satisfies checks a point against the system as it was given.
func satisfies(pt algebraic.Point, sys System) bool {
	all := func(ps []poly.Poly, signs ...int) bool {
		return !slices.ContainsFunc(ps, func(p poly.Poly) bool { return !slices.Contains(signs, pt.Sign(nil, p)) })
	}
	return all(sys.Zero, 0) && all(sys.NonZero, -1, 1) && all(sys.Positive, 1) && all(sys.NonNegative, 0, 1)
}

func coordinates(pt algebraic.Point, vars []poly.Var) string {
	var parts []string
	for _, v := range vars {
		parts = append(parts, pt.Decimal(nil, v, 12))
	}
	return "(" + strings.Join(parts, " ") + ")"
}

// solved returns the result for a system, having checked that it is complete and
// that its points and samples are solutions.
func solved(t *testing.T, at algebraic.Point, sys System) (r Result) {
	t.Helper()
	if err := work.Run(context.Background(), 200_000_000, func(w *work.Meter) { r = Real(w, at, sys) }); err != nil || !r.Complete {
		t.Fatalf("%v: complete = %v, error %v", sys, r.Complete, err)
	}
	for _, pt := range r.Points {
		if !satisfies(pt, sys) {
			t.Fatalf("%v: %s is no solution", sys, coordinates(pt, sys.Vars))
		}
	}
	for _, f := range r.Families {
		if !satisfies(f.Sample, sys) || !satisfies(f.Sample, System{Zero: f.Zero}) {
			t.Fatalf("%v: %s is no sample of %v", sys, coordinates(f.Sample, sys.Vars), f.Zero)
		}
	}
	return r
}

func summary(r Result, vars []poly.Var) (points string, dimensions []int) {
	var list []string
	for _, pt := range r.Points {
		list = append(list, coordinates(pt, vars))
	}
	slices.Sort(list)
	for _, f := range r.Families {
		dimensions = append(dimensions, len(f.Free))
	}
	return strings.Join(list, " "), dimensions
}

func TestReal(t *testing.T) {
	for _, c := range []struct {
		name, vars, system, points string
		dimensions                 []int
	}{
		{"quintic", "x y", "x*(1-x-y) == 0, y*(3*x*x*x*x*x-y) == 0, x >= 0, y >= 0", "(0 0) (0.650519520968 0.349480479032) (1 0)", nil},
		{"no unknowns", "", "1 > 0", "()", nil},
		{"false condition", "x", "x == 1, 0 > 0", "", nil},
		{"inconsistent", "x y", "x+y == 1, x+y == 2", "", nil},
		{"close roots", "x y", "(x-1)*(x-1-1e-10) == y, y*x == 0", "(0 1.0000000001) (1 0) (1.0000000001 0)", nil},
		{"near miss", "x y", "x*x+y*y == 2, x+y == 2+1e-30", "", nil},
		{"tangent", "x y", "x*x+y*y == 2, x+y == 2", "(1 1)", nil},
		{"irrational tangent", "x y", "x*x+y*y == 4, x*y == 2, x > 0", "(1.41421356237 1.41421356237)", nil},
		{"scales", "x y", "x*y == 1, x*x == 1e18+y-1e-9, y > 0", "(1000000000 1e-09)", nil},
		{"pole", "x y", "(x*x-y)/(x-1) == 0, y == 1", "(-1 1)", nil},
		{"vanishing pivot", "x y", "(y*y-2)*x == y*y*y*y-4+(y*y-2)*y, x*x+y*y == 3, y > 1", "(-1 1.41421356237) (1 1.41421356237)", nil},
		{"two over one root", "x y", "x*x+y*y == 5, x*x-y*y == 1, y > 0", "(-1.73205080757 1.41421356237) (1.73205080757 1.41421356237)", nil},
		{"splits over a root", "x y", "x*x == 2, y*y == 2, x != y", "(-1.41421356237 1.41421356237) (1.41421356237 -1.41421356237)", nil},
		{"gap in degrees", "x y", "x*x*x*x+y*y*y*y == 17, x*x*x*x*y*y*y*y == 16, x > 0, y > 0", "(1 2) (2 1)", nil},
		{"sum of squares", "x y", "x*x+y*y == 0", "(0 0)", nil},
		{"hidden sum of squares", "x y", "(x*x-2)*(x*x-2)+(y-x)*(y-x) == 0, y > 0", "(1.41421356237 1.41421356237)", nil},
		{"line outside", "x y", "x+y == 0, x > 0, y > 0", "", nil},
		{"line touching", "x y", "x+y == 0, x >= 0, y >= 0", "(0 0)", nil},
		{"circle outside", "x y", "(x+2)*(x+2)+y*y == 4, x > 0", "", nil},
		{"circle touching", "x y", "(x+2)*(x+2)+y*y == 4, x >= 0", "(0 0)", nil},
		{"plane and line", "x y z", "x*y == 0, x*z == 0", "", []int{2, 1}},
		{"line and plane", "z y x", "x*y == 0, x*z == 0, x >= 0, y >= 0, z >= 0", "", []int{2, 1}},
		{"triangle", "x y z", "x+y+z == 1, x >= 0, y >= 0, z >= 0", "", []int{2}},
		{"simplex", "a b c d e f g h", "a+b+c+d+e+f+g+h == 1, a >= 0, b >= 0, c >= 0, d >= 0, e >= 0, f >= 0, g >= 0, h >= 0", "", []int{7}},
		{"sphere", "a b c d e f", "a*a+b*b+c*c+d*d+e*e+f*f == 1, a >= 0, b >= 0, c >= 0, d >= 0, e >= 0, f >= 0", "", []int{5}},
		{"everything", "x y", "0 == 0, x > y", "", []int{2}},
		{"common factor", "x y", "(x+y-1)*(x-2) == 0, (x+y-1)*(y-3) == 0", "(2 3)", []int{1}},
		{"point on the common factor", "x y", "(x+y-5)*(x-2) == 0, (x+y-5)*(y-3) == 0", "", []int{1}},
		{"tiny circle", "x y", "(x-77)*(x-77)+(y+5)*(y+5) == 1e-20", "", []int{1}},
		{"isolated point of a curve", "x y", "y*y == x*x*(x-1)", "(0 0)", []int{1}},
		{"node", "x y", "y*y == x*x*(x+1)", "", []int{1}},
		{"axis of a real cone", "x y z", "x*x+y*y*(1+z*z) == 0", "", []int{1}},
		{"twisted cubic", "x y z", "x*z == y*y, y == x*x, z == x*y", "", []int{1}},
		{"conjugate lines", "x y", "x*x == 2", "", []int{1}},
		{"conjugate sheets", "x y z", "x*x == z*z*z+1, y*y == z*z*z+1, x != y, x > 0, y > 0", "", nil},
		{"spheres touching", "x y z", "x*x+y*y+z*z == 3, (x-2)*(x-2)+(y-2)*(y-2)+(z-2)*(z-2) == 3", "(1 1 1)", nil},
	} {
		t.Run(c.name, func(t *testing.T) {
			sys := system(c.vars, c.system)
			r := solved(t, algebraic.Point{}, sys)
			if points, dimensions := summary(r, sys.Vars); points != c.points || !slices.Equal(dimensions, c.dimensions) {
				t.Errorf("got %q and dimensions %v, want %q and %v", points, dimensions, c.points, c.dimensions)
			}
		})
	}
}

func TestIrrationalConstant(t *testing.T) {
	roots, _ := algebraic.Point{}.Extend(nil, 2, system("x y r", "r*r == 2").Zero[0])
	for _, c := range []struct {
		system, points string
		dimensions     []int
	}{
		{"x+y == r, x == y", "(0.707106781187 0.707106781187)", nil},
		{"(r*r-2)*x*y+x == 1, x*y == r", "(1 1.41421356237)", nil},
		{"x+r*y == 1, r*x+2*y == r", "", []int{1}},
		{"x+r*y == 1, r*x+2*y == 1", "", nil},
		{"x*x-2*r*x*y+2*y*y == 0", "", []int{1}},
		{"x*x+y*y == 1, x+y == r", "(0.707106781187 0.707106781187)", nil},
		{"x*x+y*y == r*r-2", "(0 0)", nil},
	} {
		sys := system("x y r", c.system)
		sys.Vars = sys.Vars[:2]
		if points, dimensions := summary(solved(t, roots[1], sys), sys.Vars); points != c.points || !slices.Equal(dimensions, c.dimensions) {
			t.Errorf("%s: got %q and dimensions %v, want %q and %v", c.system, points, dimensions, c.points, c.dimensions)
		}
	}
}

func TestChargesTheMeter(t *testing.T) {
	sys := system("x y", "x*x+y*y == 5, x*x*x-y*y == x*y")
	err := work.Run(context.Background(), 500, func(w *work.Meter) { Real(w, algebraic.Point{}, sys) })
	if !errors.Is(err, work.ErrExhausted) {
		t.Errorf("got %v, want the meter to run dry", err)
	}
}
