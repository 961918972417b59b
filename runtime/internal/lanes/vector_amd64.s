//go:build gc && !purego

#include "textflag.h"

// ARGUMENTS loads the arguments that all three functions start with.
#define ARGUMENTS \
	MOVQ cells+0(FP), DI;       \
	MOVQ woken+8(FP), R8;       \
	MOVQ links_base+16(FP), SI; \
	MOVQ links_len+24(FP), CX

// LINK sets AX to the offset of the link's cell, and BX to that of its widths.
#define LINK \
	MOVL (SI), AX;  \
	MOVL 4(SI), BX; \
	SHLQ $7, AX;    \
	SHLQ $6, BX;    \
	ADDQ $8, SI

// The predicate "not greater or equal" also holds for NaN.
#define NGE $0x19

// func compare4(cells *kernel.Cell, woken *widths, links []link, keep, far float64, shrank *Mask) Mask
TEXT ·compare4(SB), NOSPLIT, $0-65
	ARGUMENTS
	VBROADCASTSD keep+40(FP), Y0
	VBROADCASTSD far+48(FP), Y1
	MOVQ         shrank+56(FP), R9
	VPCMPEQD     Y2, Y2, Y2
	VPSRLQ       $1, Y2, Y2
	XORL         DX, DX
	JMP          test

next:
	LINK
	VMINPD    (DI)(AX*1), Y1, Y3
	VMINPD    64(DI)(AX*1), Y1, Y4
	VADDPD    Y4, Y3, Y3
	VANDPD    Y2, Y3, Y3
	VMOVUPD   (R8)(BX*1), Y5
	VMULPD    Y0, Y5, Y4
	VCMPPD    NGE, Y4, Y3, Y4
	VBLENDVPD Y4, Y3, Y5, Y5
	VMOVUPD   Y5, (R8)(BX*1)
	VMOVMSKPD Y4, AX
	MOVB      AX, (R9)
	ORL       AX, DX
	INCQ      R9

test:
	DECQ CX
	JGE  next
	MOVB DX, ret+64(FP)
	VZEROUPPER
	RET

// func compare8(cells *kernel.Cell, woken *widths, links []link, keep, far float64, shrank *Mask) Mask
TEXT ·compare8(SB), NOSPLIT, $0-65
	ARGUMENTS
	VBROADCASTSD keep+40(FP), Z0
	VBROADCASTSD far+48(FP), Z1
	MOVQ         shrank+56(FP), R9
	VPTERNLOGQ   $0xff, Z1, Z1, Z2
	VPSRLQ       $1, Z2, Z2
	XORL         DX, DX
	JMP          test

next:
	LINK
	VMINPD  (DI)(AX*1), Z1, Z3
	VMINPD  64(DI)(AX*1), Z1, Z4
	VADDPD  Z4, Z3, Z3
	VANDPD  Z2, Z3, Z3
	VMOVUPD (R8)(BX*1), Z5
	VMULPD  Z0, Z5, Z4
	VCMPPD  NGE, Z4, Z3, K1
	VMOVAPD Z3, K1, Z5
	VMOVUPD Z5, (R8)(BX*1)
	KMOVB   K1, AX
	MOVB    AX, (R9)
	ORL     AX, DX
	INCQ    R9

test:
	DECQ CX
	JGE  next
	MOVB DX, ret+64(FP)
	VZEROUPPER
	RET

// HULL sets every lane of the vector at offset, and of result, to the largest live one.
#define HULL(offset, result) \
	VMOVUPD    offset(DI)(AX*1), result;      \
	VMOVUPD    (offset+32)(DI)(AX*1), Y7;     \
	VBLENDVPD  Y0, Y4, result, result;        \
	VBLENDVPD  Y1, Y4, Y7, Y7;                \
	VMAXPD     Y7, result, result;            \
	VPERM2F128 $1, result, result, Y7;        \
	VMAXPD     Y7, result, result;            \
	VPERMILPD  $5, result, Y7;                \
	VMAXPD     Y7, result, result;            \
	VMOVUPD    result, offset(DI)(AX*1);      \
	VMOVUPD    result, (offset+32)(DI)(AX*1)

// func join(cells *kernel.Cell, woken *widths, links []link, dead *[8]float64, far float64, box *interval.Interval)
TEXT ·join(SB), NOSPLIT, $0-64
	ARGUMENTS
	MOVQ         dead+40(FP), AX
	VMOVUPD      (AX), Y0
	VMOVUPD      32(AX), Y1
	VBROADCASTSD far+48(FP), Y3
	MOVQ         box+56(FP), R9
	VPCMPEQD     Y2, Y2, Y2
	VPSLLQ       $52, Y2, Y4    // -Inf
	VPSRLQ       $1, Y2, Y2
	JMP          test

next:
	LINK
	HULL(0, Y5)
	HULL(64, Y6)
	SHRQ      $3, AX
	VUNPCKLPD X6, X5, X7
	VMOVUPD   X7, (R9)(AX*1)
	VMINPD    Y3, Y5, Y5
	VMINPD    Y3, Y6, Y6
	VADDPD    Y6, Y5, Y5
	VANDPD    Y2, Y5, Y5
	VMOVUPD   Y5, (R8)(BX*1)
	VMOVUPD   Y5, 32(R8)(BX*1)

test:
	DECQ CX
	JGE  next
	VZEROUPPER
	RET
