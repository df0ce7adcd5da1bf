package process

import "testing"

func TestAProcessThatCannotBeSeenIsNotWatched(t *testing.T) {
	for _, id := range []int{0, -1, 1 << 30} {
		if AfterEnd(t.Context(), id, func() {}) {
			t.Errorf("%d is watched", id)
		}
	}
}
