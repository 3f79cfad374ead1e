package main

import (
	"os"
	"syscall"
)

// peakMemory returns the most bytes that a process held. Linux starts the count
// at what its parent held, so a small figure is only an upper bound.
func peakMemory(state *os.ProcessState) int64 {
	return 1024 * int64(state.SysUsage().(*syscall.Rusage).Maxrss)
}
