//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func gatherAVX2(values, table *int32, size int, keys *int32, count int)
TEXT ·gatherAVX2(SB), NOSPLIT, $0-40
	MOVQ         values+0(FP), DI
	MOVQ         table+8(FP), DX
	MOVQ         size+16(FP), AX
	VMOVD        AX, X15
	VPBROADCASTD X15, Y15
	MOVQ         keys+24(FP), SI
	MOVQ         count+32(FP), CX
	MOVQ         $0x0706050403020100, AX
	VMOVQ        AX, X14
	VPMOVZXBD    X14, Y14

next:
	// Y0 marks the lanes that have a key, and Y2 those whose key is in the table.
	VMOVD        CX, X0
	VPBROADCASTD X0, Y0
	VPCMPGTD     Y14, Y0, Y0
	VPMASKMOVD   (SI), Y0, Y1
	VPCMPGTD     Y1, Y15, Y2
	VPANDN       Y2, Y1, Y2
	VPXOR        Y3, Y3, Y3
	VPGATHERDD   Y2, (DX)(Y1*4), Y3
	CMPQ         CX, $8
	JLE          last
	VMOVDQU      Y3, (DI)
	ADDQ         $32, SI
	ADDQ         $32, DI
	SUBQ         $8, CX
	JMP          next

last:
	VPMASKMOVD Y3, Y0, (DI)
	VZEROUPPER
	RET

// FIELD loads a field of the rows whose doubled places are in Y0.
#define FIELD(offset, Y) VPCMPEQD Y4, Y4, Y4; VPXOR Y, Y, Y; VPGATHERDD Y4, (offset)(DX)(Y0*8), Y

// It works in whole vectors, and reads the last row for a place beyond it.
//
// func matchAVX2(rows *Row, last int, places *[64]int32, count int, number uint32) (have, below uint64)
TEXT ·matchAVX2(SB), NOSPLIT, $0-56
	MOVQ         rows+0(FP), DX
	MOVQ         last+8(FP), AX
	VMOVD        AX, X14
	VPBROADCASTD X14, Y14
	MOVQ         places+16(FP), SI
	MOVQ         count+24(FP), R8
	MOVL         number+32(FP), AX
	VMOVD        AX, X15
	VPBROADCASTD X15, Y15
	XORQ         CX, CX
	XORQ         R9, R9
	XORQ         R10, R10

next:
	CMPQ    CX, R8
	JGE     done
	VPMINUD (SI)(CX*4), Y14, Y0
	VPADDD  Y0, Y0, Y0
	FIELD(Row_Newest, Y1)
	FIELD(Row_Older, Y2)
	FIELD(Row_Older+4, Y3)

	VPMAXUD   Y15, Y1, Y0
	VPCMPEQD  Y0, Y1, Y0
	VMOVMSKPS Y0, AX
	XORL      $0xff, AX
	SHLQ      CX, AX
	ORQ       AX, R10

	VPCMPEQD  Y15, Y1, Y1
	VPCMPEQD  Y15, Y2, Y2
	VPCMPEQD  Y15, Y3, Y3
	VPOR      Y2, Y1, Y1
	VPOR      Y3, Y1, Y1
	VMOVMSKPS Y1, AX
	SHLQ      CX, AX
	ORQ       AX, R9
	ADDQ      $8, CX
	JMP       next

done:
	MOVQ R9, have+40(FP)
	MOVQ R10, below+48(FP)
	VZEROUPPER
	RET
