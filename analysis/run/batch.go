package run

import (
	"image"

	"hlsl-lsp/analysis/target"
)

// A tile of pixels is one batch, as a thread group is.
const tileWidth, tileHeight = 16, 8

func ceilDiv(a, b int) int   { return (a + b - 1) / b }
func volume(size [3]int) int { return size[0] * size[1] * size[2] }

func (p *Program) batchName() string {
	if p.stage == target.Pixel {
		return "tile of pixels"
	}
	return "thread group"
}

func (p *Program) batchSize() [3]int {
	if p.stage == target.Pixel {
		return [3]int{tileWidth, tileHeight, 1}
	}
	return p.groupSize
}

// extent is the number of pixels or threads along each axis.
func (j *job) extent() [3]int {
	if j.stage == target.Pixel {
		return [3]int{j.size[0], j.size[1], 1}
	}
	return [3]int{j.dispatch[0] * j.groupSize[0], j.dispatch[1] * j.groupSize[1], j.dispatch[2] * j.groupSize[2]}
}

func (j *job) threadCount() int { return volume(j.extent()) }

// placeIn is the place of item i in a box, where x changes fastest.
func placeIn(box [3]int, i int) [3]int {
	return [3]int{i % box[0], i / box[0] % box[1], i / box[0] / box[1]}
}

// batchOf is the tile or group that holds a pixel or a thread.
func (p *Program) batchOf(id [3]int) [3]int {
	size := p.batchSize()
	return [3]int{id[0] / size[0], id[1] / size[1], id[2] / size[2]}
}

func (p *Program) batchTouches(batch [3]int, window image.Rectangle) bool {
	size := p.batchSize()
	return image.Rect(batch[0]*size[0], batch[1]*size[1], (batch[0]+1)*size[0], (batch[1]+1)*size[1]).Overlaps(window)
}

// threadsOf lists a batch's lanes, into room that may be reused.
func (j *job) threadsOf(batch [3]int, room []thread) []thread {
	if j.stage == target.Pixel {
		return j.pixelsOf(batch, room[:0])
	}
	threads, size := room[:0], j.groupSize
	// Quads are squares if both sides of the group are even, and else runs of four.
	isSquare := size[0]%2 == 0 && size[1]%2 == 0
	for i := range volume(size) {
		local := placeIn(size, i)
		t := thread{index: i, corner: i % 4}
		for axis := range t.id {
			t.id[axis] = batch[axis]*size[axis] + local[axis]
		}
		for corner := range t.quad {
			t.quad[corner] = min(i&^3+corner, volume(size)-1)
			if isSquare {
				t.corner, t.quad[corner] = local[0]%2+local[1]%2*2, i+(corner%2-local[0]%2)+(corner/2-local[1]%2)*size[0]
			}
		}
		threads = append(threads, t)
	}
	return threads
}

func (j *job) pixelsOf(tile [3]int, threads []thread) []thread {
	for y := tile[1] * tileHeight; y < min((tile[1]+1)*tileHeight, j.size[1]); y += 2 {
		for x := tile[0] * tileWidth; x < min((tile[0]+1)*tileWidth, j.size[0]); x += 2 {
			first := len(threads)
			for corner := range 4 {
				t := thread{id: [3]int{x + corner%2, y + corner/2}, index: first + corner, corner: corner}
				t.quad, t.helper = [4]int{first, first + 1, first + 2, first + 3}, t.id[0] >= j.size[0] || t.id[1] >= j.size[1]
				threads = append(threads, t)
			}
		}
	}
	return threads
}

// quadAround keeps only the quad of one lane.
func quadAround(threads []thread, lane int) []thread {
	var quad []thread
	for corner, member := range threads[lane].quad {
		// The last quad of an odd group repeats its last thread.
		if corner == 0 || threads[member].index != quad[len(quad)-1].index {
			quad = append(quad, threads[member])
		}
	}
	for i := range quad {
		last := len(quad) - 1
		quad[i].quad = [4]int{0, min(1, last), min(2, last), last}
	}
	return quad
}
