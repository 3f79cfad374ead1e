package source

import (
	"slices"
	"strings"
)

// Nearest returns the candidate that word most likely misspells, or "" if none
// is close. Case counts for nothing, and a word of one or two letters is close
// to no other. Ties go to the first in alphabetical order.
func Nearest(word string, candidates []string) string {
	typed := []rune(strings.ToLower(word))
	best, least := "", min(len(typed)/3, 3)+1
	for _, c := range slices.Sorted(slices.Values(candidates)) {
		other := []rune(strings.ToLower(c))
		if gap := len(other) - len(typed); c == word || max(gap, -gap) >= least {
			continue
		}
		if d := distance(typed, other); d < least {
			best, least = c, d
		}
	}
	return best
}

// distance counts the insertions, deletions, replacements and swaps of
// neighbours that turn a into b.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			row[j+1] = 1 + min(old[j], old[j+1], row[j])
			if a[i] == b[j] {
				row[j+1] = old[j]
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
