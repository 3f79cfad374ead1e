package piecewise

import (
	"strings"
	"testing"
)

func TestHasJumps(t *testing.T) {
	for want, names := range map[bool]string{
		true:  "piecewise floor ceil mod factorial atan2",
		false: "sqrt exp log tan abs min max unheard",
	} {
		for name := range strings.FieldsSeq(names) {
			if got := HasJumps(name); got != want {
				t.Errorf("%s: got %v, want %v", name, got, want)
			}
		}
	}
}
