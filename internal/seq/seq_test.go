package seq

import (
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestMapIsNeverNil(t *testing.T) {
	if got := Map([]int{1, 20}, strconv.Itoa); !slices.Equal(got, []string{"1", "20"}) {
		t.Errorf("got %q", got)
	}
	if Map(nil, strconv.Itoa) == nil {
		t.Error("no items give nil, which is null in JSON")
	}
}

func TestFilterLeavesItsArgument(t *testing.T) {
	items := []int{1, 2, 3, 4}
	got := Filter(items, func(n int) bool { return n%2 == 0 })
	if !slices.Equal(got, []int{2, 4}) || !slices.Equal(items, []int{1, 2, 3, 4}) {
		t.Errorf("got %v, and the items became %v", got, items)
	}
}

func TestByHalvesKeepsTheOrder(t *testing.T) {
	got := ByHalves(strings.Fields("a b c d e"), func(x, y string) string { return "(" + x + y + ")" })
	if want := "((ab)(c(de)))"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestEnumerate(t *testing.T) {
	for words, want := range map[string]string{"": "", "a": "a", "a b": "a or b", "a b c": "a, b or c"} {
		if got := Enumerate(strings.Fields(words), "or"); got != want {
			t.Errorf("%q gives %q, want %q", words, got, want)
		}
	}
}
