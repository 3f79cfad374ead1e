//go:build amd64 && (linux || darwin || freebsd) && !purego

#include "textflag.h"

// The bit of MXCSR that turns subnormal results into zeros.
#define FLUSH_TO_ZERO 0x8000

// func enter(code *byte, rows, frame, shared []float64, count int)
TEXT ·enter(SB), NOSPLIT, $8-88
	STMXCSR 0(SP)
	MOVL    0(SP), AX
	ORL     $FLUSH_TO_ZERO, AX
	MOVL    AX, 4(SP)
	LDMXCSR 4(SP)

	MOVQ code+0(FP), AX
	MOVQ rows_base+8(FP), DI
	MOVQ frame_base+32(FP), SI
	MOVQ shared_base+56(FP), DX
	MOVQ count+80(FP), CX
	CALL AX

	VZEROUPPER
	LDMXCSR 0(SP)
	RET
