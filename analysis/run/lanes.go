package run

import "slices"

// lanes is a mask: the indexes of some lanes, in order. It is never changed.
type lanes []int

func (l lanes) has(lane int) bool {
	_, found := slices.BinarySearch(l, lane)
	return found
}

// with joins two masks that have no lane in common.
func (l lanes) with(other lanes) lanes {
	switch {
	case len(other) == 0:
		return l
	case len(l) == 0:
		return other
	}
	joined := make(lanes, 0, len(l)+len(other))
	for len(l) > 0 && len(other) > 0 {
		if other[0] < l[0] {
			l, other = other, l
		}
		joined, l = append(joined, l[0]), l[1:]
	}
	return append(append(joined, l...), other...)
}

func (l lanes) split(holds func(lane int) bool) (yes, no lanes) {
	count := 0
	for _, lane := range l {
		if holds(lane) {
			count++
		}
	}
	switch count {
	case 0:
		return nil, l
	case len(l):
		return l, nil
	}
	room := make(lanes, len(l))
	yes, no = room[:0:count], room[count:count]
	for _, lane := range l {
		if holds(lane) {
			yes = append(yes, lane)
		} else {
			no = append(no, lane)
		}
	}
	return yes, no
}

// splitBy parts the lanes by a column of bools.
func (l lanes) splitBy(condition column) (yes, no lanes) {
	switch {
	case len(condition) > 1:
		return l.split(func(lane int) bool { return condition[lane].bits != 0 })
	case condition[0].bits != 0:
		return l, nil
	}
	return nil, l
}
