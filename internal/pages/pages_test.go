package pages

import (
	"runtime"
	"slices"
	"testing"
)

func TestSlicesStayApartBeforeInsideAndAfterTheBlock(t *testing.T) {
	Enable()
	var pool Pool[*int]
	var given [][]*int
	for i := range 3 * blockSize / 8 / 1000 {
		made := pool.Make(1000)
		if slices.ContainsFunc(made, func(p *int) bool { return p != nil }) {
			t.Fatalf("slice %d is not zeroed", i)
		}
		number := i
		made[0], made[999] = &number, &number
		given = append(given, made, pool.Clone(made[:1000]))
	}
	runtime.GC()
	for i, s := range given {
		if *s[0] != i/2 || *s[999] != i/2 {
			t.Fatalf("slice %d holds %d and %d", i, *s[0], *s[999])
		}
	}
}
