//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define BROADCAST(value, X, Y) MOVL $value, AX; VMOVD AX, X; VPBROADCASTD X, Y

// BEARING is the function of that name. It spoils Y6 and Y7.
#define BEARING(dx, dy, out) \
	VANDPS     Y15, dx, Y6; \
	VANDPS     Y15, dy, Y7; \
	VADDPS     Y7, Y6, Y6;  \
	VDIVPS     Y6, dy, Y6;  \
	VMULPS     Y13, Y6, Y6; \
	VCVTTPS2DQ Y6, Y6;      \
	VPSRAD     $31, dx, Y7; \
	VPXOR      Y7, Y6, Y6;  \
	VPSUBD     Y7, Y6, Y6;  \
	VPAND      Y14, Y7, Y7; \
	VPADDD     Y7, Y6, out

// COVERS sets the lanes of Y3 whose bearing in Y0 lies in shadow k of the block at BX.
// Shadows are stored with their top bits flipped, which makes the signed comparison an unsigned one.
#define COVERS(k) \
	VPBROADCASTD (targetBlock_from+4*k)(BX), Y2;  \
	VPBROADCASTD (targetBlock_width+4*k)(BX), Y3; \
	VPSUBD       Y2, Y0, Y2;                     \
	VPCMPGTD     Y2, Y3, Y3

#define NEARER(k) COVERS(k); VPSUBD Y3, Y1, Y1

// In its own block a shadow falls only on the later lanes.
#define BESIDE(k) COVERS(k); VPBLENDD $((2<<k)-1), Y10, Y3, Y3; VPSUBD Y3, Y1, Y1

// func countAVX2(blocks *targetBlock, hidden *uint32, count int, halfWidth float32)
TEXT ·countAVX2(SB), NOSPLIT, $0-28
	MOVQ         blocks+0(FP), DI
	MOVQ         hidden+8(FP), DX
	MOVQ         count+16(FP), CX
	BROADCAST(0x7fffffff, X15, Y15)
	BROADCAST(0x80000000, X14, Y14)
	BROADCAST(0x4e800000, X13, Y13) // 2^30
	BROADCAST(0x3f000000, X12, Y12) // 0.5
	VBROADCASTSS halfWidth+24(FP), Y11
	VPXOR        Y10, Y10, Y10
	MOVQ         DI, SI

block:
	VMOVUPS targetBlock_dx(SI), Y0
	VMOVUPS targetBlock_dy(SI), Y1

	// Y2 is the spread.
	VMULPS  targetBlock_east(SI), Y0, Y2
	VMULPS  targetBlock_north(SI), Y1, Y3
	VADDPS  Y3, Y2, Y2
	VANDPS  Y15, Y2, Y2
	VMULPS  Y11, Y2, Y2
	VMULPS  targetBlock_east(SI), Y1, Y3
	VMULPS  targetBlock_north(SI), Y0, Y4
	VSUBPS  Y4, Y3, Y3
	VANDPS  Y15, Y3, Y3
	VMULPS  targetBlock_length(SI), Y12, Y4
	VMULPS  Y4, Y3, Y3
	VADDPS  Y3, Y2, Y2
	VMOVUPS targetBlock_distance(SI), Y3
	VMULPS  Y3, Y3, Y3
	VDIVPS  Y3, Y2, Y2

	// The shadow runs from Y4 to Y5.
	VMULPS  Y2, Y1, Y8
	VMULPS  Y2, Y0, Y9
	VADDPS  Y8, Y0, Y2
	VSUBPS  Y9, Y1, Y3
	BEARING(Y2, Y3, Y4)
	VSUBPS  Y8, Y0, Y2
	VADDPS  Y9, Y1, Y3
	BEARING(Y2, Y3, Y5)
	VPSUBD  Y4, Y5, Y5
	VPMAXSD Y10, Y5, Y5
	VPXOR   Y14, Y4, Y4
	VPXOR   Y14, Y5, Y5
	VMOVDQU Y4, targetBlock_from(SI)
	VMOVDQU Y5, targetBlock_width(SI)

	// Y1 counts.
	BEARING(Y0, Y1, Y0)
	VPXOR Y1, Y1, Y1
	MOVQ  DI, BX

nearer:
	CMPQ BX, SI
	JEQ  beside
	NEARER(0); NEARER(1); NEARER(2); NEARER(3); NEARER(4); NEARER(5); NEARER(6); NEARER(7)
	ADDQ $targetBlock__size, BX
	JMP  nearer

beside:
	BESIDE(0); BESIDE(1); BESIDE(2); BESIDE(3); BESIDE(4); BESIDE(5); BESIDE(6)
	VMOVDQU Y1, (DX)
	ADDQ    $32, DX
	ADDQ    $targetBlock__size, SI
	DECQ    CX
	JNZ     block
	VZEROUPPER
	RET
