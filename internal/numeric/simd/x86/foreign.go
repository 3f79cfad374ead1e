//go:build !(amd64 && (linux || darwin || freebsd) && !purego)

package x86

import (
	"errors"

	"example.com/ecogen/internal/numeric/simd"
)

// Supported reports whether this machine and system can run the set.
func Supported(simd.Set) bool { return false }

func mapCode([]byte) ([]byte, error) { return nil, errors.ErrUnsupported }

func unmapCode([]byte) {}

func enter(_ *byte, _, _, _ []float64, _ int) { panic("x86: no code is loaded on this system") }
