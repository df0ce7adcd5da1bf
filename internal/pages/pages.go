// Package pages takes a batch run's commonest objects from huge pages. In a run of a few milliseconds,
// page faults on fresh memory are otherwise a third of the time.
package pages

import (
	"slices"
	"sync"
	"sync/atomic"
	"unsafe"
)

const (
	hugePage = 2 << 20
	// A pool is one block, which is never freed. What comes after it is allocated as usual.
	blockSize = 4 * hugePage
	// threshold is how much a pool gives out before its block is worth clearing a huge page for.
	threshold = 128 << 10
)

var enabled atomic.Bool

// Enable turns the pools on. A process that lives long should not, since they pin what they gave out.
func Enable() { enabled.Store(hasHugePages) }

// Disable turns them off again.
func Disable() { enabled.Store(false) }

// Pool hands out slices of one type. The zero value is ready, nil allocates as usual, and it is safe
// for concurrent use.
type Pool[T any] struct {
	mutex sync.Mutex
	given uintptr
	block []T
}

// Make returns at least n zeroed elements.
func (p *Pool[T]) Make(n int) []T {
	if taken := p.take(n); taken != nil {
		return taken
	}
	made := slices.Grow([]T(nil), n)
	return made[:cap(made)]
}

// Clone is slices.Clone.
func (p *Pool[T]) Clone(s []T) []T {
	if taken := p.take(len(s)); taken != nil {
		copy(taken, s)
		return taken
	}
	return slices.Clone(s)
}

func (p *Pool[T]) take(n int) []T {
	if p == nil || !enabled.Load() || n == 0 {
		return nil
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	size := unsafe.Sizeof(*new(T))
	p.given += uintptr(n) * size
	if p.block == nil && p.given > threshold {
		block := make([]T, (blockSize+hugePage)/size)
		start := unsafe.Pointer(unsafe.SliceData(block))
		adviseHuge(unsafe.Slice((*byte)(start), uintptr(len(block))*size))
		// Only whole, aligned huge pages are granted.
		p.block = block[(-uintptr(start)%hugePage+size-1)/size:]
	}
	if len(p.block) < n {
		return nil
	}
	taken := p.block[:n:n]
	p.block = p.block[n:]
	return taken
}
