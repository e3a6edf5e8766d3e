//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// It stops before a vector that reaches beyond the last segment.
//
// func curveAVX2(values *float32, curve *segment, last int, xs *float32, count int) (done int)
TEXT ·curveAVX2(SB), NOSPLIT, $0-48
	MOVQ         values+0(FP), DI
	MOVQ         curve+8(FP), DX
	MOVQ         last+16(FP), AX
	VMOVD        AX, X13
	VPBROADCASTD X13, Y13
	MOVQ         xs+24(FP), SI
	MOVQ         count+32(FP), R8
	MOVL         $const_oneBits, AX
	VMOVD        AX, X14
	VPBROADCASTD X14, Y14
	VPCMPEQD     Y15, Y15, Y15
	VPSRLD       $(32-const_curveShift), Y15, Y12
	XORQ         CX, CX

next:
	CMPQ    CX, R8
	JGE     done
	VPMAXUD (SI)(CX*4), Y14, Y0
	VPSUBD  Y14, Y0, Y0
	VPSRLD  $const_curveShift, Y0, Y1
	VPMAXUD Y1, Y13, Y2
	VPXOR   Y13, Y2, Y2
	VPTEST  Y2, Y2
	JNZ     done

	VMOVDQU    Y15, Y4
	VGATHERDPS Y4, segment_value(DX)(Y1*8), Y2
	VMOVDQU    Y15, Y4
	VPXOR      Y3, Y3, Y3
	VGATHERDPS Y4, segment_slope(DX)(Y1*8), Y3
	VPAND      Y12, Y0, Y0
	VCVTDQ2PS  Y0, Y0
	VMULPS     Y3, Y0, Y0
	VADDPS     Y2, Y0, Y0
	VMOVUPS    Y0, (DI)(CX*4)
	ADDQ       $8, CX
	JMP        next

done:
	MOVQ CX, done+40(FP)
	VZEROUPPER
	RET
