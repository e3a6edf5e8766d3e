//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define AT(i, offset) (i*Track__size+offset)(BX)
#define LOAD(i, j, offset, X, Y) VMOVUPS AT(i, offset), X; VINSERTF128 $1, AT(j, offset), Y, Y
#define STORE(i, j, X, Y) VMOVUPS X, AT(i, Track_Age); VEXTRACTF128 $1, Y, AT(j, Track_Age)

// TRANSPOSE turns Y0 to Y3 into their columns, in each half.
#define TRANSPOSE \
	VUNPCKLPS Y1, Y0, Y4; \
	VUNPCKHPS Y1, Y0, Y5; \
	VUNPCKLPS Y3, Y2, Y1; \
	VUNPCKHPS Y3, Y2, Y3; \
	VUNPCKLPD Y1, Y4, Y0; \
	VUNPCKHPD Y1, Y4, Y1; \
	VUNPCKLPD Y3, Y5, Y2; \
	VUNPCKHPD Y3, Y5, Y3

// AGES leaves the ages of four tracks in X, in nanoseconds. An integer below 2^51
// that is added to the bits of 1.5 * 2^52 is added to that number.
#define AGES(a, b, c, d, X) \
	LOAD(a, c, Track_Time-8, X0, Y0); \
	LOAD(b, d, Track_Time-8, X1, Y1); \
	VPUNPCKHQDQ Y1, Y0, Y0;  \
	VPSUBQ      Y0, Y14, Y0; \
	VSUBPD      Y15, Y0, Y0; \
	VCVTPD2PSY  Y0, X

// It takes eight tracks at least. The last vector overlaps the one before.
//
// func seeAVX2(v *Eye, tracks unsafe.Pointer, count int) (drop uint64)
TEXT ·seeAVX2(SB), NOSPLIT, $0-32
	MOVQ         v+0(FP), DI
	MOVQ         tracks+8(FP), SI
	MOVQ         count+16(FP), R8
	SUBQ         $8, R8
	MOVQ         $0x4338000000000000, AX // 1.5 * 2^52
	VMOVQ        AX, X15
	VPBROADCASTQ X15, Y15
	VPBROADCASTQ Eye_Now(DI), Y14
	VPADDQ       Y15, Y14, Y14
	MOVL         $0x3089705f, AX         // 1e-9
	VMOVD        AX, X13
	VPBROADCASTD X13, Y13
	VBROADCASTSS Eye_X(DI), Y12
	VBROADCASTSS Eye_Y(DI), Y11
	VBROADCASTSS Eye_East(DI), Y10
	VBROADCASTSS Eye_North(DI), Y9
	VBROADCASTSS Eye_Horizon(DI), Y8
	VBROADCASTSS Eye_Expiry(DI), Y7
	XORQ         CX, CX
	XORQ         DX, DX

next:
	IMUL3Q $Track__size, CX, BX
	ADDQ   SI, BX

	// Y6 is the age in seconds.
	AGES(0, 1, 2, 3, X6)
	AGES(4, 5, 6, 7, X2)
	VINSERTF128 $1, X2, Y6, Y6
	VMULPS      Y13, Y6, Y6

	// Y0 and Y1 are dx and dy.
	LOAD(0, 4, Track_X, X0, Y0)
	LOAD(1, 5, Track_X, X1, Y1)
	LOAD(2, 6, Track_X, X2, Y2)
	LOAD(3, 7, Track_X, X3, Y3)
	TRANSPOSE
	VMULPS Y6, Y2, Y2
	VMULPS Y6, Y3, Y3
	VADDPS Y2, Y0, Y0
	VADDPS Y3, Y1, Y1
	VSUBPS Y12, Y0, Y0
	VSUBPS Y11, Y1, Y1

	// Y0 to Y3 become Age, Distance, the two flags and the padding.
	VMULPS       Y10, Y0, Y2
	VMULPS       Y9, Y1, Y3
	VADDPS       Y3, Y2, Y2
	VXORPS       Y3, Y3, Y3
	VCMPPS       $14, Y3, Y2, Y2 // greater
	VPSRLD       $31, Y2, Y2
	VMULPS       Y0, Y0, Y0
	VMULPS       Y1, Y1, Y1
	VADDPS       Y0, Y1, Y1
	VSQRTPS      Y1, Y1
	VBROADCASTSS Eye_PerPeriod(DI), Y0
	VMULPS       Y6, Y0, Y0

	VCMPPS    $14, Y8, Y1, Y4
	VCMPPS    $14, Y7, Y6, Y5
	VORPS     Y5, Y4, Y4
	VMOVMSKPS Y4, AX
	SHLQ      CX, AX
	ORQ       AX, DX

	TRANSPOSE
	STORE(0, 4, X0, Y0)
	STORE(1, 5, X1, Y1)
	STORE(2, 6, X2, Y2)
	STORE(3, 7, X3, Y3)

	CMPQ    CX, R8
	JEQ     done
	ADDQ    $8, CX
	CMPQ    CX, R8
	CMOVQGT R8, CX
	JMP     next

done:
	MOVQ DX, drop+24(FP)
	VZEROUPPER
	RET
