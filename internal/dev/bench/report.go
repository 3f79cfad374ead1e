package main

import (
	"fmt"
	"math"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

func describeMachine(w *strings.Builder) {
	info, _ := os.ReadFile("/proc/cpuinfo") // elsewhere the processor goes unnamed
	if name := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); name != nil {
		fmt.Fprintf(w, "%s, ", name[1])
	}
	fmt.Fprintf(w, "%d cores, %s/%s, %s.\n", runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version())
}

// writeResults prints a table with a column for each problem: the times, and then their ratios.
func writeResults(w *strings.Builder, t task, problems []*problem, entries []*entry) {
	if len(entries) == 0 {
		return
	}
	find := func(contender string, p *problem) *entry {
		if i := slices.IndexFunc(entries, func(e *entry) bool { return e.contender == contender && e.problem == p }); i >= 0 {
			return entries[i]
		}
		return nil
	}
	row := func(name, title string, cell func(*problem) string) {
		var cells []string
		for _, p := range problems {
			cells = append(cells, cell(p))
		}
		if strings.Join(cells, "") != "" {
			fmt.Fprintf(w, "| %s | %s | %s |\n", name, title, strings.Join(cells, " | "))
		}
	}

	fmt.Fprintf(w, "\n### %s\n\n", t.title)
	row("Name", "What", func(p *problem) string { return "`" + p.model.Name + "`" })
	fmt.Fprintf(w, "|---|---|%s\n", strings.Repeat("--:|", len(problems)))
	for _, c := range t.contenders {
		row("`"+c.name+"`", c.title, func(p *problem) string {
			switch e := find(c.name, p); {
			case e == nil:
				return ""
			case e.note != "":
				return figure(e.best) + " (" + e.note + ")"
			default:
				return figure(e.best)
			}
		})
	}
	for _, r := range t.ratios {
		row("`"+r.theirs+"` ÷ `"+r.ours+"`", fmt.Sprintf("Target: at least %.3g", r.target), func(p *problem) string {
			switch ours, theirs := find(r.ours, p), find(r.theirs, p); {
			case ours == nil || theirs == nil:
				return ""
			case theirs.best/ours.best < r.target:
				return "**" + figure(theirs.best/ours.best) + ", missed**"
			default:
				return "**" + figure(theirs.best/ours.best) + "**"
			}
		})
	}
}

// figure rounds a positive number to three digits, or to a whole number if it has more.
func figure(x float64) string {
	return strconv.FormatFloat(x, 'f', max(0, 2-int(math.Floor(math.Log10(x)))), 64)
}
