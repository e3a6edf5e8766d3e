//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define BROADCAST(value, X, Y) MOVQ $value, AX; VMOVQ AX, X; VPBROADCASTQ X, Y

// SCRAMBLE is z = (z ^ z>>shift) * factor, where low and high hold the factor's halves.
#define SCRAMBLE(shift, low, high, Z) \
	VPSRLQ   $shift, Z, Y4; \
	VPXOR    Y4, Z, Z;      \
	VPSRLQ   $32, Z, Y4;    \
	VPMULUDQ low, Y4, Y4;   \
	VPMULUDQ high, Z, Y5;   \
	VPMULUDQ low, Z, Z;     \
	VPADDQ   Y5, Y4, Y4;    \
	VPSLLQ   $32, Y4, Y4;   \
	VPADDQ   Y4, Z, Z

// MIX is replay.Mix for the four numbers in the even lanes of N.
#define MIX(N, Z) \
	VPMULUDQ Y10, N, Y4;       \
	VPMULUDQ Y9, N, Z;         \
	VPSLLQ   $32, Y4, Y4;      \
	VPADDQ   Y8, Z, Z;         \
	VPADDQ   Y4, Z, Z;         \
	SCRAMBLE(30, Y11, Y12, Z); \
	SCRAMBLE(27, Y13, Y14, Z); \
	VPSRLQ   $31, Z, Y4;       \
	VPXOR    Y4, Z, Z

// PASS counts in Y1 whether the distance in Y0 exceeds an edge of the three at BX.
#define PASS(edge) VCMPPS $14, (32*edge)(BX), Y0, Y2; VPSUBD Y2, Y1, Y1

// It takes two passes, so that the first need not wait for the thresholds that it
// looks up. It leaves them on the stack, at R11.
//
// func stepAVX2(c *Chains, links *Group, key uint64) (received, left uint64)
TEXT ·stepAVX2(SB), NOSPLIT, $256-40
	MOVQ     c+0(FP), DI
	MOVQ     links+8(FP), SI
	MOVQ     Group_Len(SI), R8
	MOVQ     Chains_thresholds(DI), DX
	MOVQ     (Chains_edges+8)(DI), R12
	IMUL3Q   $(32*const_edgesAtOnce), R12, R12
	ADDQ     Chains_edges(DI), R12
	LEAQ     thresholds-256(SP), R11
	VPXOR    Y15, Y15, Y15
	VPCMPEQD Y14, Y14, Y14 // all ones
	VPSRLD   $16, Y14, Y13 // the bits of a history
	XORQ     CX, CX
	XORQ     R10, R10

lookUp:
	CMPQ    CX, R8
	JGE     lookedUp
	VMOVUPS Group_Distance(SI)(CX*4), Y0

	// Y1 is the class.
	VPXOR     Y1, Y1, Y1
	MOVQ      Chains_edges(DI), BX
	CMPB      Chains_byHop(DI), $0
	JEQ       search
	VPMOVZXWD Group_Hop(SI)(CX*2), Y1
	VPADDD    Y14, Y1, Y1
	JMP       found

search:
	PASS(0); PASS(1); PASS(2)
	ADDQ $(32*const_edgesAtOnce), BX
	CMPQ BX, R12
	JNE  search

found:
	// Y0 marks the links that are out: too far, without a radio or without a class.
	VCMPPS   $14, Chains_reach(DI), Y0, Y0
	VPMAXUD  Chains_classes(DI), Y1, Y2
	VPCMPEQD Y1, Y2, Y2
	VPOR     Y2, Y0, Y0
	VPOR     Group_Radio(SI)(CX*4), Y0, Y0
	VPSRAD   $31, Y0, Y0

	// Y3 is the state. Those that are in but unstarted are left, and the others become unstarted.
	VMOVDQU   Group_State(SI)(CX*4), Y3
	VPCMPEQD  Y14, Y3, Y2
	VPANDN    Y2, Y0, Y4
	VMOVMSKPS Y4, AX
	SHLQ      CX, AX
	ORQ       AX, R10
	VPOR      Y0, Y3, Y4
	VMOVDQU   Y4, Group_State(SI)(CX*4)
	VPOR      Y2, Y0, Y0

	// A history has its own threshold, and an outage that of its length. The unstarted get 0.
	VPAND      Y13, Y3, Y4
	VPCMPEQD   Y15, Y4, Y5
	VPSRLD     $16, Y3, Y2
	VPMINUD    Chains_lastTail(DI), Y2, Y2
	VPADDD     Chains_histories(DI), Y2, Y2
	VPAND      Y5, Y2, Y2
	VPOR       Y4, Y2, Y2
	VPMULLD    Chains_stride(DI), Y1, Y1
	VPADDD     Y2, Y1, Y1
	VPXOR      Y14, Y0, Y6
	VPXOR      Y7, Y7, Y7
	VPGATHERDD Y6, (DX)(Y1*4), Y7
	VMOVDQU    Y7, (R11)(CX*4)
	ADDQ       $8, CX
	JMP        lookUp

lookedUp:
	MOVQ         $0x9e3779b97f4a7c15, AX
	ADDQ         key+16(FP), AX
	VMOVQ        AX, X8
	VPBROADCASTQ X8, Y8
	BROADCAST(0x9e3779b97f4a7c15, X9, Y9)
	BROADCAST(0xbf58476d1ce4e5b9, X11, Y11)
	BROADCAST(0x94d049bb133111eb, X13, Y13)
	VPSRLQ       $32, Y9, Y10
	VPSRLQ       $32, Y11, Y12
	VPSRLQ       $32, Y13, Y14
	VPCMPEQD     Y15, Y15, Y15                 // all ones
	VPSRLD       $16, Y15, Y7                  // the bits of a history
	VPADDD       Chains_histories(DI), Y15, Y6 // those that this order keeps
	XORQ         CX, CX
	XORQ         R9, R9

step:
	CMPQ     CX, R8
	JGE      done
	VMOVDQU  Group_Radio(SI)(CX*4), Y0
	VPSRLQ   $32, Y0, Y1
	MIX(Y0, Y2)
	MIX(Y1, Y3)
	VPSLLQ   $32, Y3, Y3
	VPBLENDD $0xaa, Y3, Y2, Y1

	// Y2 marks a loss.
	VPMAXUD   (R11)(CX*4), Y1, Y2
	VPCMPEQD  Y1, Y2, Y2
	VPCMPEQD  (R11)(CX*4), Y15, Y1
	VPANDN    Y2, Y1, Y2
	VMOVMSKPS Y2, AX
	XORL      $0xff, AX
	SHLQ      CX, AX
	ORQ       AX, R9

	// The history takes the new bit. An outage that goes on counts up until it
	// saturates, which also keeps the unstarted as they are.
	VMOVDQU  Group_State(SI)(CX*4), Y3
	VPAND    Y7, Y3, Y4
	VPADDD   Y15, Y4, Y5
	VPCMPEQD Y15, Y5, Y5
	VPCMPEQD Y15, Y3, Y0
	VPOR     Y0, Y5, Y5
	VPAND    Y2, Y5, Y5
	VPADDD   Y4, Y4, Y4
	VPSUBD   Y15, Y4, Y4
	VPADDD   Y2, Y4, Y4
	VPAND    Y6, Y4, Y4
	VPADDD   Y7, Y3, Y1
	VPSUBD   Y15, Y1, Y1
	VPMAXUD  Y3, Y1, Y1
	VPAND    Y5, Y1, Y1
	VPOR     Y1, Y4, Y4
	VMOVDQU  Y4, Group_State(SI)(CX*4)
	ADDQ     $8, CX
	JMP      step

done:
	MOVQ R9, received+24(FP)
	MOVQ R10, left+32(FP)
	VZEROUPPER
	RET
