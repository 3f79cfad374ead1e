package sweep

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestAxisGivesTheDecimalsOneWouldType(t *testing.T) {
	for _, want := range [][]float64{
		{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7},
		{0.3, 0.15, 0, -0.15},
		{1e-10, 2e-10, 3e-10},
		{0, 1.0 / 3, 2.0 / 3, 1},
		{-math.MaxFloat64, 0, math.MaxFloat64},
		{7},
	} {
		axis := NewAxis(0, want[0], want[len(want)-1], len(want))
		for i, x := range want {
			if got := axis.At(i); got != x {
				t.Errorf("value %d of %v is %v", i, want, got)
			}
		}
	}
}

func TestAxisKeepsItsEndsAndSpacing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		end := rapid.OneOf(rapid.Float64Range(-1e30, 1e30), rapid.Map(rapid.IntRange(-1e6, 1e6), func(n int) float64 { return float64(n) / 1000 }))
		from, to, n := end.Draw(t, "from"), end.Draw(t, "to"), rapid.IntRange(2, MaxValues).Draw(t, "n")
		axis, i := NewAxis(0, from, to, n), rapid.IntRange(0, n-1).Draw(t, "i")
		want := from + (to-from)*float64(i)/float64(n-1)
		if axis.At(0) != from || axis.At(n-1) != to || math.Abs(axis.At(i)-want) > 1e-15*(math.Abs(from)+math.Abs(to))+1e-300 {
			t.Fatalf("got %v, %v, %v, want %v, %v, %v", axis.At(0), axis.At(i), axis.At(n-1), from, want, to)
		}
	})
}

func TestCursorTurnsTheLastAxisFastest(t *testing.T) {
	grid := Grid{NewAxis(0, 0, 1, 2), NewAxis(1, 0, 0, 1), NewAxis(2, 0, 2, 3)}
	walker := grid.Cursor(0)
	for row := range grid.Rows().End {
		want := []float64{float64(row / 3), 0, float64(row % 3)}
		if jumped := grid.Cursor(row); !slices.Equal(walker.Values, want) || !slices.Equal(jumped.Values, want) {
			t.Errorf("row %d is %v by walking and %v by jumping, want %v", row, walker.Values, jumped.Values, want)
		}
		walker.Next()
	}
}

func FuzzShard(f *testing.F) {
	for _, text := range []string{"1/1", "3/8", " 8 / 8", "0/2", "5/1000", "9223372036854775807/9223372036854775807", "/"} {
		f.Add(text, uint32(10))
	}
	f.Fuzz(func(t *testing.T, text string, n uint32) {
		shard, err := ParseShard(text)
		if err != nil {
			return
		}
		all := Rows{End: int64(n)}
		rows, first := shard.Of(all), int64(0)
		if shard.Index > 1 {
			first = Shard{shard.Index - 1, shard.Count}.Of(all).End
		}
		if extra := rows.Len() - all.End/shard.Count; rows.First != first || extra < 0 || extra > 1 || shard.Index == shard.Count && rows.End != all.End {
			t.Errorf("shard %v of %d rows is %v", shard, n, rows)
		}
	})
}
