package preprocess

import (
	"strings"
	"sync"
	"sync/atomic"
)

// Name is an interned spelling. Values are small and dense, so they can index a slice, and they last as
// long as the process. Zero is the empty string, and a single ASCII character is its own code: Name('(').
type Name uint32

const namesPerPage = 1024

type namePage [namesPerPage]string

var names struct {
	mu     sync.RWMutex
	byText map[string]Name
	// storage is the current block of spellings. Copying them keeps a name from holding a whole file alive.
	storage strings.Builder
	pages   atomic.Pointer[[]*namePage]
	count   atomic.Uint32
}

// Intern returns the Name of a spelling.
func Intern(text string) Name {
	if name, ok := Lookup(text); ok {
		return name
	}
	names.mu.Lock()
	defer names.mu.Unlock()
	if names.byText == nil {
		names.byText = make(map[string]Name, 2048)
		names.pages.Store(new([]*namePage))
		addName("")
		for c := rune(1); c < 0x80; c++ {
			addName(string(c))
		}
	}
	if name, ok := names.byText[text]; ok {
		return name
	}
	return addName(text)
}

// Lookup returns the Name of a spelling only if it has one already.
func Lookup(text string) (Name, bool) {
	names.mu.RLock()
	name, ok := names.byText[text]
	names.mu.RUnlock()
	return name, ok
}

func addName(text string) Name {
	storage := &names.storage
	if storage.Cap()-storage.Len() < len(text) {
		storage.Reset()
		storage.Grow(max(len(text), 16<<10))
	}
	storage.WriteString(text)
	text = storage.String()[storage.Len()-len(text):]

	name, pages := names.count.Load(), *names.pages.Load()
	if name%namesPerPage == 0 {
		grown := append(pages, new(namePage))
		names.pages.Store(&grown)
		pages = grown
	}
	pages[name/namesPerPage][name%namesPerPage] = text
	names.byText[text] = Name(name)
	names.count.Store(name + 1)
	return Name(name)
}

// NameCount is more than every Name made so far.
func NameCount() int { return int(names.count.Load()) }

// String is the spelling.
func (n Name) String() string { return (*names.pages.Load())[n/namesPerPage][n%namesPerPage] }

var (
	namePaste    = Intern("##")
	nameEllipsis = Intern("...")
	nameVarArgs  = Intern("__VA_ARGS__")
	nameDefined  = Intern("defined")
	nameTrue     = Intern("true")
	nameOnce     = Intern("once")
	nameSPIRV    = Intern("__spirv__")
)
