// Package seq has the operations on slices that package slices lacks.
package seq

import "strings"

// Map returns f of each item. The result is never nil, so in JSON it is never null.
func Map[T, U any](items []T, f func(T) U) []U {
	results := make([]U, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}

// Filter returns the items to keep, in a new slice, or nil if there are none.
func Filter[T any](items []T, keep func(T) bool) (kept []T) {
	for _, item := range items {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// ByHalves combines one or more items with an associative operation. The
// operands stay of like size, so a long exact sum costs n log n.
func ByHalves[T any](items []T, op func(T, T) T) T {
	if len(items) == 1 {
		return items[0]
	}
	middle := len(items) / 2
	return op(ByHalves(items[:middle], op), ByHalves(items[middle:], op))
}

// WordSet returns the words of text as a set.
func WordSet(text string) map[string]bool {
	words := map[string]bool{}
	for word := range strings.FieldsSeq(text) {
		words[word] = true
	}
	return words
}

// Enumerate joins words with a conjunction, as in "a, b and c".
func Enumerate(words []string, conjunction string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
	}
	return strings.Join(words, "")
}
