package report

import (
	"math"
	"strings"
	"testing"
)

func TestCSV(t *testing.T) {
	var out strings.Builder
	c := NewCSV(&out, "x", " =SUM(A1)", `a,"b"`, "two\nlines")
	c.Numbers(math.Copysign(0, -1), 1e6, math.Nextafter(0.3, 1), -4.8e-23, math.Inf(1), math.NaN())
	if err := c.EndRow(); err != nil {
		t.Fatal(err)
	}
	want := `x,' =SUM(A1),"a,""b""",two lines` + "\n0,1000000,0.30000000000000004,-4.8e-23,Inf,NaN\n"
	if err := c.Flush(); err != nil || out.String() != want {
		t.Errorf("got %q and %v, want %q", &out, err, want)
	}
}
