package lint

import (
	"fmt"
	"hash/maphash"
	"sync"

	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// Memo remembers the functions and the entry points in which nothing was found, across shaders and edits.
// It is safe for concurrent use.
type Memo struct {
	functions recent[struct{}]
	// entries holds what each clean entry point reached.
	entries recent[[]version]
}

// The least numbers of functions and of entry points that a memo keeps.
const functionsKept, entriesKept = 1 << 16, 1 << 10

// recent is a map that forgets its oldest keys, a generation at a time.
type recent[V any] struct {
	mutex      sync.RWMutex
	fresh, old map[uint64]V
}

func (r *recent[V]) get(key uint64) (value V, found bool) {
	r.mutex.RLock()
	defer r.mutex.RUnlock()
	if value, found = r.fresh[key]; !found {
		value, found = r.old[key]
	}
	return value, found
}

func (r *recent[V]) put(generation int, value V, keys ...uint64) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.fresh == nil || len(r.fresh) > generation {
		r.old, r.fresh = r.fresh, map[uint64]V{}
	}
	for _, key := range keys {
		r.fresh[key] = value
	}
}

func (m *Memo) has(key uint64) bool {
	_, found := m.functions.get(key)
	return found
}

func (m *Memo) add(keys ...uint64) { m.functions.put(functionsKept, struct{}{}, keys...) }

// functionKey stands for a function that is checked whole, or only where it concerns textures.
func (p *Pass) functionKey(fingerprint uint64, whole bool) uint64 {
	if whole {
		return syntax.Mix(fingerprint, ^p.salt)
	}
	return syntax.Mix(fingerprint, p.salt)
}

// checkUnlessClean is checkFunction with the memo, for a function that is no instance of a template.
func (p *Pass) checkUnlessClean(f *types.Function, whole bool) (clean bool) {
	if !f.HasLastingFingerprint(p.Program) {
		return p.checkFunction(f, whole)
	}
	key := p.functionKey(f.Fingerprint(), whole)
	if p.Memo.has(key) {
		return true
	}
	if clean = p.checkFunction(f, whole); clean {
		p.Memo.add(key)
	}
	return clean
}

// checkReached checks a body that an entry point reaches.
func (p *Pass) checkReached(body *types.Body) {
	if f := body.Function; f == nil || f.Instance {
		p.check(body, nil)
	} else if _, done := p.checked[body]; !done {
		p.checked[body] = p.checkUnlessClean(f, true)
	}
}

var memoSeed = maphash.MakeSeed()

// circumstances hashes all that decides whether a function is found clean, besides its text and what precedes it.
// That includes whatever silences a rule: a function that was only silenced is not clean for the next shader.
func (p *Pass) circumstances() uint64 {
	var hash maphash.Hash
	hash.SetSeed(memoSeed)
	for _, rule := range p.active {
		_, _ = hash.WriteString(rule.Name + " ") // Writing to a hash cannot fail.
	}
	// The rest of the target acts through the text alone.
	flags := *p.Target
	flags.Entry, flags.Defines, flags.IncludeDirs, flags.VirtualDirs = "", nil, nil, nil
	fmt.Fprint(&hash, flags, p.Stated, p.Plan.Engine, p.Plan.Partial, p.Source.Incomplete, p.Program.Incomplete())
	return hash.Sum64()
}
