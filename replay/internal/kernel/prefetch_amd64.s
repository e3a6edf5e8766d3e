//go:build !purego

#include "textflag.h"

// func prefetch(from unsafe.Pointer, bytes int)
TEXT ·prefetch(SB), NOSPLIT, $0-16
	MOVQ from+0(FP), AX
	MOVQ bytes+8(FP), BX
	ADDQ AX, BX
	ANDQ $-64, AX

next:
	PREFETCHT1 (AX)
	ADDQ       $64, AX
	CMPQ       AX, BX
	JCS        next
	RET

// func prefetchSome(from unsafe.Pointer, size int, set uint64)
TEXT ·prefetchSome(SB), NOSPLIT, $0-24
	MOVQ from+0(FP), SI
	MOVQ size+8(FP), DX
	MOVQ set+16(FP), BX
	LEAQ -1(SI)(DX*1), DI

next:
	BSFQ       BX, AX
	IMULQ      DX, AX
	PREFETCHT0 (SI)(AX*1)
	PREFETCHT0 (DI)(AX*1)
	LEAQ       -1(BX), AX
	ANDQ       AX, BX
	JNZ        next
	RET

// func prefetchEach(from unsafe.Pointer, size int, indexes *int32, count, offset, mask int)
TEXT ·prefetchEach(SB), NOSPLIT, $0-48
	MOVQ from+0(FP), SI
	MOVQ size+8(FP), DX
	MOVQ indexes+16(FP), BX
	MOVQ count+24(FP), CX
	MOVQ offset+32(FP), R8
	MOVQ mask+40(FP), DI

next:
	MOVL       -4(BX)(CX*4), AX
	ADDQ       R8, AX
	ANDQ       DI, AX
	IMULQ      DX, AX
	PREFETCHT0 (SI)(AX*1)
	DECQ       CX
	JNZ        next
	RET
