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

// CORNER widens the turns in Y4 and Y5, from the bearing in Y12, to take in a corner.
// That lies to one side of a point, or to the other.
#define CORNER(x, y, TOX, TOY) \
	TOX     Y8, x, Y2;   \
	TOY     Y9, y, Y3;   \
	BEARING(Y2, Y3, Y2); \
	VPSUBD  Y12, Y2, Y2; \
	VPMINSD Y2, Y4, Y4;  \
	VPMAXSD Y2, Y5, Y5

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
	VBROADCASTSS halfWidth+24(FP), Y11
	VPXOR        Y10, Y10, Y10
	MOVQ         DI, SI

block:
	VMOVUPS targetBlock_dx(SI), Y0
	VMOVUPS targetBlock_dy(SI), Y1

	BEARING(Y0, Y1, Y12)
	VMOVDQU Y12, targetBlock_bearing(SI)

	// The corners of the front, and then of the rear.
	VMULPS  targetBlock_north(SI), Y11, Y8
	VMULPS  targetBlock_east(SI), Y11, Y9
	VPXOR   Y4, Y4, Y4
	VPXOR   Y5, Y5, Y5
	CORNER(Y0, Y1, VADDPS, VSUBPS)
	CORNER(Y0, Y1, VSUBPS, VADDPS)
	VMOVUPS targetBlock_length(SI), Y3
	VMULPS  targetBlock_east(SI), Y3, Y2
	VMULPS  targetBlock_north(SI), Y3, Y3
	VSUBPS  Y2, Y0, Y0
	VSUBPS  Y3, Y1, Y1
	CORNER(Y0, Y1, VADDPS, VSUBPS)
	CORNER(Y0, Y1, VSUBPS, VADDPS)

	VPSUBD  Y4, Y5, Y5
	VPADDD  Y12, Y4, Y4
	VPXOR   Y14, Y4, Y4
	VPXOR   Y14, Y5, Y5
	VMOVDQU Y4, targetBlock_from(SI)
	VMOVDQU Y5, targetBlock_width(SI)

	// Y1 counts.
	VMOVDQA Y12, Y0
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
