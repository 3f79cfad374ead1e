// Package x86 turns a vector kernel into machine code at run time, and runs it.
//
// The code runs with the processor's flush-to-zero mode on: arithmetic gives
// zero in place of a subnormal result, which could take a hundred times as long.
package x86

import (
	"errors"
	"math"
	"runtime"

	"example.com/ecogen/internal/numeric/simd"
)

// copies is how many times memory holds each shared number. Only AVX-512 can
// broadcast an operand.
func copies(s simd.Set) int {
	if s == simd.AVX512 {
		return 1
	}
	return s.Lanes()
}

// Code is a kernel in executable memory, which is freed with it. Goroutines may share it.
type Code struct {
	pages               []byte
	setup, loop, finish int // entry points
	shared              []float64
	rows, frame         int // how many numbers the code touches
	burst               int // the most steps in one call
}

// burstLength is about the most instructions in one call, a tenth of a
// millisecond's worth. The Go runtime cannot interrupt code that it does not know.
const burstLength = 1 << 18

// Load encodes a kernel that was planned for the registers of the set, for rows
// that lie stride numbers apart.
func Load(s simd.Set, k *simd.Kernel, stride int) (*Code, error) {
	if !Supported(s) {
		return nil, errors.ErrUnsupported
	}
	a := assembler{set: s, stride: stride}
	c := &Code{
		setup: a.loop(k.Setup), loop: a.loop(k.Loop), finish: a.loop(k.Finish),
		rows:  (k.Rows-1)*stride + k.Vectors*s.Lanes(),
		frame: k.Frame * s.Lanes(),
		burst: 1 + burstLength/(1+len(k.Loop)),
	}
	for _, x := range k.Constants {
		for range copies(s) {
			c.shared = append(c.shared, x)
		}
	}
	if max(c.rows, c.frame, len(c.shared), len(a.code)) > math.MaxInt32/8 {
		return nil, errors.New("the kernel is too large for 32-bit displacements")
	}
	var err error
	if c.pages, err = mapCode(a.code); err != nil {
		return nil, err
	}
	runtime.AddCleanup(c, unmapCode, c.pages)
	return c, nil
}

// Run executes the kernel on the group of runs with which rows begins. The
// frame is its scratch memory. Both are best aligned to 64 bytes.
func (c *Code) Run(rows, frame []float64, steps int) {
	if len(rows) < c.rows || len(frame) < c.frame {
		panic("x86: too little memory for the kernel")
	}
	c.call(c.setup, rows, frame, 1)
	for ; steps > 0; steps -= c.burst {
		c.call(c.loop, rows, frame, min(steps, c.burst))
	}
	c.call(c.finish, rows, frame, 1)
}

// call is not inlined, because its prologue is where the goroutine yields.
//
//go:noinline
func (c *Code) call(entry int, rows, frame []float64, count int) {
	enter(&c.pages[entry], rows, frame, c.shared, count)
	runtime.KeepAlive(c)
}
