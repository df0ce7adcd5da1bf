package lint

import (
	"fmt"
	"hash/maphash"
	"sync"
)

// Memo remembers the functions in which nothing was found, across shaders and edits. It is safe for concurrent use.
type Memo struct {
	mutex      sync.RWMutex
	fresh, old map[uint64]struct{}
}

// memoGeneration is how many functions a memo takes before it drops those of the generation before.
const memoGeneration = 1 << 16

func (m *Memo) has(key uint64) bool {
	m.mutex.RLock()
	defer m.mutex.RUnlock()
	_, found := m.fresh[key]
	if !found {
		_, found = m.old[key]
	}
	return found
}

func (m *Memo) add(keys []uint64) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.fresh == nil || len(m.fresh) > memoGeneration {
		m.old, m.fresh = m.fresh, map[uint64]struct{}{}
	}
	for _, key := range keys {
		m.fresh[key] = struct{}{}
	}
}

var memoSeed = maphash.MakeSeed()

// circumstances hashes all that decides whether a function is found clean, besides its text and what precedes it.
// That includes whatever silences a rule: a function that was only silenced is not clean for the next shader.
func (p *pass) circumstances() uint64 {
	var hash maphash.Hash
	hash.SetSeed(memoSeed)
	for _, rule := range p.active {
		_, _ = hash.WriteString(rule.Name + " ") // Writing to a hash cannot fail.
	}
	// The rest of the target acts through the text alone.
	flags := *p.target
	flags.Entry, flags.Defines, flags.IncludeDirs, flags.VirtualDirs = "", nil, nil, nil
	fmt.Fprint(&hash, flags, p.Stated, p.Plan.Engine, p.Plan.Partial, p.Source.Incomplete, p.Program.Incomplete())
	return hash.Sum64()
}
