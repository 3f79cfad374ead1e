package report

import (
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func printedOn(colour bool, draw func(*Terminal)) string {
	var out strings.Builder
	draw(NewTerminal(&out, colour))
	return out.String()
}

func TestTerminalLayout(t *testing.T) {
	long := strings.Repeat("x", 92)
	for _, c := range []struct {
		name   string
		colour bool
		draw   func(*Terminal)
		want   string
	}{
		{"control characters", true, func(t *Terminal) { t.Line("a\x1b[2J\u202e\nb\xff") }, "a�[2J� b�\n"},
		{"no colour", false, func(t *Terminal) { t.Line(t.Paint(Red, "no")) }, "no\n"},
		{"a full line", false, func(t *Terminal) { t.Wrap("at: ", long+" abc d") }, "at: " + long + " abc\n    d\n"},
		{"a formula without spaces", false, func(t *Terminal) { t.Wrap("", long+"*carrying_capacity") }, long + "*\ncarrying_capacity\n"},
		{"colour over a break", true, func(t *Terminal) { t.Wrap("> ", t.Paint(Red, long+" predator")) },
			"> \x1b[31m" + long + "\x1b[0m\n  \x1b[31mpredator\x1b[0m\n"},
		{"wide and painted cells", true, func(t *Terminal) { t.Table(" ", [][]string{{"兎", "1"}, {t.Paint(Bold, "fox"), "20"}}, 1) },
			" 兎    1\n \x1b[1mfox\x1b[0m  20\n"},
		{"a wrapped cell", false, func(t *Terminal) { t.Table("", [][]string{{"a", long + " prey", "end"}}) },
			"a  " + long + "  end\n   prey\n"},
	} {
		if got := printedOn(c.colour, c.draw); got != c.want {
			t.Errorf("%s:\n got %q\nwant %q", c.name, got, c.want)
		}
	}
}

func TestWrapFitsAndLosesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOfN(rapid.RuneFrom([]rune("abcdefghβ兎*+ ")), 150, 400, -1).Draw(t, "text")
		got := printedOn(false, func(t *Terminal) { t.Wrap("    ", text) })
		for line := range strings.Lines(got) {
			if Columns(line) > Width {
				t.Fatalf("too long: %q", line)
			}
		}
		if strings.Join(strings.Fields(got), "") != strings.ReplaceAll(text, " ", "") {
			t.Fatalf("got %q", got)
		}
	})
}
