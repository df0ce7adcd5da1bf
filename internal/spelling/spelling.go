// Package spelling finds names in text, and the known name that a misspelt one most likely means.
package spelling

import "strings"

// Nearest returns the candidate closest to word, or false if none is close enough to suggest.
// A candidate that differs only in letter case wins; among equally close ones, the first does.
func Nearest(word string, candidates []string) (string, bool) {
	for _, candidate := range candidates {
		if strings.EqualFold(word, candidate) {
			return candidate, true
		}
	}
	word = strings.ToLower(word)
	allowed, mayBeNear := slipsAllowed(word), Sieve(word)
	best, found := "", false
	for _, candidate := range candidates {
		if !mayBeNear(candidate) {
			continue
		}
		if d := distance(word, strings.ToLower(candidate)); d <= allowed {
			best, found, allowed = candidate, true, d-1
		}
	}
	return best, found
}

// With more than a third of its letters changed, a word is another word.
func slipsAllowed(word string) int { return max(0, min(max(1, len(word)/3), len(word)-1)) }

// Sieve returns a quick test that passes every candidate that Nearest could choose for word, and few others.
// It compares the letters that the two hold, in any order and either case.
func Sieve(word string) func(candidate string) bool {
	const classes = 32
	var letters [classes]int16
	for i := range len(word) {
		letters[word[i]%classes]++
	}
	allowed := slipsAllowed(word)
	return func(candidate string) bool {
		if max(len(word)-len(candidate), len(candidate)-len(word)) > allowed {
			return false
		}
		unmatched, extra := letters, 0
		for i := range len(candidate) {
			if class := candidate[i] % classes; unmatched[class] > 0 {
				unmatched[class]--
			} else {
				extra++
			}
		}
		return extra+max(0, len(word)-len(candidate)) <= allowed
	}
}

// distance counts insertions, deletions, substitutions and swaps of neighbours.
func distance(a, b string) int {
	width := len(b) + 1
	rows := make([]int, 3*width)
	older, previous, current := rows[:width], rows[width:2*width], rows[2*width:]
	for j := range previous {
		previous[j] = j
	}
	for i := 1; i <= len(a); i++ {
		current[0] = i
		for j := 1; j <= len(b); j++ {
			substitute := previous[j-1]
			if a[i-1] != b[j-1] {
				substitute++
			}
			current[j] = min(substitute, previous[j]+1, current[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				current[j] = min(current[j], older[j-2]+1)
			}
		}
		older, previous, current = previous, current, older
	}
	return previous[len(b)]
}
