package spelling

import "strings"

// IsOneLetterOff reports whether two words differ by one small letter, or by a swap of two. Related names differ by a
// digit or a capital.
func IsOneLetterOff(word, meant string) bool {
	a, b, _ := difference(word, meant)
	return areSmallLetters(a+b) && (isSwap(a, b) || len(a) <= 1 && len(b) <= 1 && a != b)
}

// IsSlip reports whether a word is surely a misspelling of another: two letters are swapped, or one inside it is
// added or left out.
func IsSlip(word, meant string) bool {
	const shortest = 4
	a, b, isInside := difference(word, meant)
	return len(meant) >= shortest && areSmallLetters(a+b) && (isSwap(a, b) || len(a)+len(b) == 1 && isInside)
}

// difference is what is left of two words without their common start and end, and whether they have both.
func difference(a, b string) (restOfA, restOfB string, isInside bool) {
	start, end := 0, 0
	for start < min(len(a), len(b)) && a[start] == b[start] {
		start++
	}
	for start+end < min(len(a), len(b)) && a[len(a)-1-end] == b[len(b)-1-end] {
		end++
	}
	return a[start : len(a)-end], b[start : len(b)-end], start > 0 && end > 0
}

func areSmallLetters(text string) bool { return strings.Trim(text, "abcdefghijklmnopqrstuvwxyz") == "" }

func isSwap(a, b string) bool { return len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0] }
