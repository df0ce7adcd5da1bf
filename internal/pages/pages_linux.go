package pages

import "syscall"

const hasHugePages = true

func adviseHuge(memory []byte) {
	_ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) // A kernel that refuses is only slower.
}
