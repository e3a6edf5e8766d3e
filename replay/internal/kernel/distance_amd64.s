//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// PAIR leaves in Y the squares of dx and dy for the nodes i and j at SI.
// DX is the motions, Y14 the time and Y15 the place, twice.
#define PAIR(i, j, X, Y) \
	MOVL        (4*i)(SI), AX;           \
	MOVL        (4*j)(SI), BX;           \
	SHLQ        $5, AX;                  \
	SHLQ        $5, BX;                  \
	VMOVUPD     Motion_VX(DX)(AX*1), X;  \
	VINSERTF128 $1, Motion_VX(DX)(BX*1), Y, Y; \
	VMOVUPD     Motion_X(DX)(AX*1), X4;  \
	VINSERTF128 $1, Motion_X(DX)(BX*1), Y4, Y4; \
	VMULPD      Y14, Y, Y;               \
	VADDPD      Y4, Y, Y;                \
	VSUBPD      Y15, Y, Y;               \
	VMULPD      Y, Y, Y

// It works in whole vectors, and stops before one with a node beyond last.
//
// func squaresAVX2(squares *float32, motions *Motion, last int, nodes *int32, count int, t, x, y float64) (done int)
TEXT ·squaresAVX2(SB), NOSPLIT, $0-72
	MOVQ         squares+0(FP), DI
	MOVQ         motions+8(FP), DX
	MOVQ         last+16(FP), AX
	VMOVD        AX, X13
	VPBROADCASTD X13, Y13
	MOVQ         nodes+24(FP), SI
	MOVQ         count+32(FP), R8
	VBROADCASTSD t+40(FP), Y14
	VBROADCASTSD x+48(FP), Y15
	VBROADCASTSD y+56(FP), Y0
	VUNPCKLPD    Y0, Y15, Y15
	XORQ         CX, CX

next:
	CMPQ    CX, R8
	JGE     done
	VPMAXUD (SI), Y13, Y0
	VPXOR   Y13, Y0, Y0
	VPTEST  Y0, Y0
	JNZ     done

	PAIR(0, 2, X0, Y0)
	PAIR(1, 3, X1, Y1)
	PAIR(4, 6, X2, Y2)
	PAIR(5, 7, X3, Y3)
	VHADDPD     Y1, Y0, Y0
	VHADDPD     Y3, Y2, Y2
	VCVTPD2PSY  Y0, X0
	VCVTPD2PSY  Y2, X2
	VINSERTF128 $1, X2, Y0, Y0
	VMOVUPS     Y0, (DI)(CX*4)
	ADDQ        $32, SI
	ADDQ        $8, CX
	JMP         next

done:
	MOVQ CX, done+64(FP)
	VZEROUPPER
	RET

// It finds squares in Distance, and leaves their roots.
//
// func rebinAVX2(links *Group, scope float32, perBin float64) uint64
TEXT ·rebinAVX2(SB), NOSPLIT, $0-32
	MOVQ         links+0(FP), SI
	VBROADCASTSS scope+8(FP), Y14
	VBROADCASTSD perBin+16(FP), Y15
	MOVQ         Group_Len(SI), R8
	XORQ         CX, CX
	XORQ         DX, DX

next:
	CMPQ    CX, R8
	JGE     done
	VSQRTPS Group_Distance(SI)(CX*4), Y0
	VMOVUPS Y0, Group_Distance(SI)(CX*4)

	// Y1 is the bin, worked out in 64 bits.
	VEXTRACTF128 $1, Y0, X2
	VCVTPS2PD    X0, Y1
	VCVTPS2PD    X2, Y2
	VMULPD       Y15, Y1, Y1
	VMULPD       Y15, Y2, Y2
	VCVTTPD2DQY  Y1, X1
	VCVTTPD2DQY  Y2, X2
	VINSERTI128  $1, X2, Y1, Y1

	// All ones is OutOfScope.
	VCMPPS $5, Y14, Y0, Y0            // not less than scope
	VPOR   Group_Radio(SI)(CX*4), Y0, Y0
	VPSRAD $31, Y0, Y0
	VPOR   Y0, Y1, Y1

	VPMOVSXWD Group_Bin(SI)(CX*2), Y2
	VPCMPEQD  Y2, Y1, Y1
	VMOVMSKPS Y1, AX
	XORL      $0xff, AX
	SHLQ      CX, AX
	ORQ       AX, DX
	ADDQ      $8, CX
	JMP       next

done:
	MOVQ DX, ret+24(FP)
	VZEROUPPER
	RET

#define WITHIN(vector) \
	VCMPPS    $13, (Group_Distance+32*vector)(SI), Y0, Y1; \
	VMOVMSKPS Y1, AX;                                      \
	SHLQ      $(8*vector), AX;                             \
	ORQ       AX, DX

// func withinAVX2(links *Group, limit float32) uint64
TEXT ·withinAVX2(SB), NOSPLIT, $0-24
	MOVQ         links+0(FP), SI
	VBROADCASTSS limit+8(FP), Y0
	XORQ         DX, DX
	WITHIN(0); WITHIN(1); WITHIN(2); WITHIN(3); WITHIN(4); WITHIN(5); WITHIN(6); WITHIN(7)
	MOVQ         DX, ret+16(FP)
	VZEROUPPER
	RET
