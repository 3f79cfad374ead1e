//go:build amd64 && (linux || darwin || freebsd) && !purego

package x86

import (
	"fmt"

	"golang.org/x/sys/cpu"
	"golang.org/x/sys/unix"

	"example.com/ecogen/internal/numeric/simd"
)

// Supported reports whether this machine and system can run the set.
func Supported(s simd.Set) bool {
	if s == simd.AVX512 {
		return cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ
	}
	return cpu.X86.HasAVX2 && cpu.X86.HasFMA
}

// mapCode copies code to pages that are writable and then executable, never both.
func mapCode(code []byte) ([]byte, error) {
	pages, err := unix.Mmap(-1, 0, len(code), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return nil, fmt.Errorf("mapping memory for code: %w", err)
	}
	copy(pages, code)
	if err := unix.Mprotect(pages, unix.PROT_READ|unix.PROT_EXEC); err != nil {
		unmapCode(pages)
		return nil, fmt.Errorf("making code executable: %w", err)
	}
	return pages, nil
}

func unmapCode(pages []byte) { _ = unix.Munmap(pages) } // fails only on what is not mapped

// enter calls code with its arguments in RDI, RSI, RDX and RCX.
//
//go:noescape
func enter(code *byte, rows, frame, shared []float64, count int)
