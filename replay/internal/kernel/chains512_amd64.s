//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define BROADCAST(value, Z) MOVQ $value, AX; VPBROADCASTQ AX, Z

// MIX is replay.Mix for the eight numbers in Z.
#define MIX(Z) \
	VPMULUDQ Z17, Z, Z4; \
	VPMULUDQ Z16, Z, Z;  \
	VPSLLQ   $32, Z4, Z4; \
	VPADDQ   Z20, Z, Z;  \
	VPADDQ   Z4, Z, Z;   \
	VPSRLQ   $30, Z, Z4; \
	VPXORQ   Z4, Z, Z;   \
	VPMULLQ  Z18, Z, Z;  \
	VPSRLQ   $27, Z, Z4; \
	VPXORQ   Z4, Z, Z;   \
	VPMULLQ  Z19, Z, Z;  \
	VPSRLQ   $31, Z, Z4; \
	VPXORQ   Z4, Z, Z

// PASS counts in Z1 whether the distance in Z0 exceeds an edge of the three at BX.
#define PASS(edge) VCMPPS.BCST $14, (32*edge)(BX), Z0, K2; VPSUBD Z21, Z1, K2, Z1

// It is stepAVX2 for sixteen links at a time, where masks make it simpler and a 64-bit product is one instruction.
//
// func stepAVX512(c *Chains, links *Group, key uint64) (received, left uint64)
TEXT ·stepAVX512(SB), NOSPLIT, $0-40
	MOVQ         c+0(FP), DI
	MOVQ         links+8(FP), SI
	MOVQ         Chains_thresholds(DI), DX
	MOVQ         (Chains_edges+8)(DI), R12
	IMUL3Q       $(32*const_edgesAtOnce), R12, R12
	ADDQ         Chains_edges(DI), R12
	BROADCAST(0x9e3779b97f4a7c15, Z16)
	ADDQ         key+16(FP), AX
	VPBROADCASTQ AX, Z20
	VPSRLQ       $32, Z16, Z17
	BROADCAST(0xbf58476d1ce4e5b9, Z18)
	BROADCAST(0x94d049bb133111eb, Z19)
	BROADCAST(-1, Z21)
	VPSRLD       $16, Z21, Z22                       // the bits of a history
	VPADDD.BCST  Chains_histories(DI), Z21, Z23      // those that this order keeps
	VPSUBD       Z21, Z22, Z24                       // one more loss in an outage
	MOVL         $0xaaaa, AX
	KMOVW        AX, K7
	MOVQ         $-1, R8                             // the links to go
	MOVQ         Group_Len(SI), AX
	BZHIQ        AX, R8, R8
	XORQ         CX, CX
	XORQ         R9, R9
	XORQ         R10, R10

next:
	// Z1 is the class.
	VMOVUPS   Group_Distance(SI)(CX*4), Z0
	VPXORD    Z1, Z1, Z1
	MOVQ      Chains_edges(DI), BX
	CMPB      Chains_byHop(DI), $0
	JEQ       search
	VPMOVZXWD Group_Hop(SI)(CX*2), Z1
	VPADDD    Z21, Z1, Z1
	JMP       found

search:
	PASS(0); PASS(1); PASS(2)
	ADDQ $(32*const_edgesAtOnce), BX
	CMPQ BX, R12
	JNE  search

found:
	// K1 marks the links within reach that have a radio and a class. Of these, K2 marks the started ones.
	KMOVW        R8, K1
	VMOVDQU32    Group_Radio(SI)(CX*4), Z2
	VMOVDQU32    Group_State(SI)(CX*4), Z3
	VCMPPS.BCST  $2, Chains_reach(DI), Z0, K1, K1   // less or equal
	VPCMPUD.BCST $1, Chains_classes(DI), Z1, K1, K1 // less
	VPCMPGTD     Z21, Z2, K1, K1
	VPCMPD       $4, Z21, Z3, K1, K2                // unequal
	KXORW        K1, K2, K1
	KMOVW        K1, AX
	SHLXQ        CX, AX, AX
	ORQ          AX, R10

	// Z5 is the history, K3 marks an outage, and Z7 is the threshold.
	VPANDD       Z22, Z3, Z5
	VPTESTNMD    Z22, Z3, K3
	VPSRLD       $16, Z3, Z6
	VPMINUD.BCST Chains_lastTail(DI), Z6, Z6
	VPMULLD.BCST Chains_stride(DI), Z1, Z1
	VPADDD.BCST  Chains_histories(DI), Z6, Z6
	VPADDD       Z5, Z1, Z1
	VPADDD       Z6, Z1, K3, Z1
	KMOVW        K2, K4
	VPXORD       Z7, Z7, Z7
	VPGATHERDD   (DX)(Z1*4), K4, Z7

	// K4 marks a reception.
	VPSRLQ  $32, Z2, Z1
	MIX(Z2)
	MIX(Z1)
	VPSHUFD $0xa0, Z1, K7, Z2
	VPCMPUD $1, Z7, Z2, K4 // less
	VPCMPEQD Z21, Z7, K5
	KORW    K5, K4, K4
	KMOVW   K4, AX
	SHLXQ   CX, AX, AX
	ORQ     AX, R9

	// The history takes the new bit. An outage that goes on counts up until it saturates.
	VPADDD    Z5, Z5, Z5
	VPSUBD    Z21, Z5, K4, Z5
	VPANDD    Z23, Z5, Z5
	KANDNW    K3, K4, K3
	VPADDD    Z24, Z3, Z6
	VPMAXUD   Z3, Z6, K3, Z5
	VPBLENDMD Z5, Z21, K2, Z5
	VMOVDQU32 Z5, Group_State(SI)(CX*4)

	ADDQ $16, CX
	SHRQ $16, R8
	JNZ  next
	MOVQ R9, received+24(FP)
	MOVQ R10, left+32(FP)
	VZEROUPPER
	RET
