package spelling

import "strings"

// IsSlip reports whether a word is surely a misspelling of another: it differs by one letter or one swap, and not
// in the ways in which related names do, such as a digit, a first or last letter, or a capital.
func IsSlip(word, meant string) bool {
	const shortest = 4
	if len(meant) < shortest || word == meant {
		return false
	}
	start := 0
	for start < min(len(word), len(meant)) && word[start] == meant[start] {
		start++
	}
	a, b, end := word[start:], meant[start:], 0
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b, end = a[:len(a)-1], b[:len(b)-1], end+1
	}
	if strings.Trim(a+b, "abcdefghijklmnopqrstuvwxyz") != "" {
		return false
	}
	isSwap := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
	return isSwap || len(a)+len(b) == 1 && start > 0 && end > 0
}
