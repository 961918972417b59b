package amd64

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/hc4gen/hc4gen/gen/internal/lanes"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// An ISA is an instruction set that kernels can be printed for.
type ISA struct {
	Name           string
	vectors, masks []string // without mask registers, a mask is a vector's sign bits
	lanes.Target
}

// The instruction sets.
var (
	AVX512 = &ISA{"AVX512", registers("Z", 0, 32), registers("K", 1, 8), lanes.Target{FreeRounding: true, Window: 150}}
	AVX2   = &ISA{Name: "AVX2", vectors: registers("Y", 0, 16), Target: lanes.Target{Window: 60}}
)

func registers(prefix string, from, to int) (names []string) {
	for i := from; i < to; i++ {
		names = append(names, prefix+strconv.Itoa(i))
	}
	return names
}

// What the general registers hold while a kernel runs. AX is free.
const (
	frameRegister     = "DI"
	rowRegister       = "SI"
	literalsRegister  = "R9"
	slotsRegister     = "R10"
	constantsRegister = "R12"
	spillRegister     = "R13"
	operandRegister   = "BX" // the byte offset of the latest slot operand
)

// Offsets in a kernel.LaneFrame on amd64. A test holds them to the type.
const (
	frameSlots = 8 * iota
	frameConstants
	frameSpill
	frameTable
	frameAlive
	frameDeferred = frameAlive + 1
)

const (
	vectorSize = 8 * kernel.MaxLanes
	cellShift  = 7 // a cell is two vectors
)

// The values of MXCSR that mask every exception and round in each direction are
// the first two halves of the first literal.
const roundingModes = 0x5f80<<32 | 0x1f80

var (
	modeOffsets      = [...]string{lanes.Nearest: "0", lanes.Up: "4"}
	roundingSuffixes = [...]string{lanes.Up: ".RU_SAE", lanes.Down: ".RD_SAE"}
)

// A printer writes the kernels of one instruction set.
type printer struct {
	*ISA
	*file
	rounding lanes.Rounding // of MXCSR
	operand  int            // in operandRegister, or -1
}

func (p *printer) line(mnemonic string, operands ...string) {
	p.text.WriteString("\t" + mnemonic)
	if len(operands) > 0 {
		p.text.WriteString(" " + strings.Join(operands, ", "))
	}
	p.text.WriteByte('\n')
}

func memory(offset int, base string) string { return strconv.Itoa(offset) + "(" + base + ")" }

func (p *printer) spillSlot(slot int) string { return memory(slot*vectorSize, spillRegister) }

func half(a lanes.Address) int {
	if a.Upper {
		return 1
	}
	return 0
}

// constant prints what it takes to reach a constant, and returns the operand.
func (p *printer) constant(a lanes.Address) string {
	p.line("MOVL", memory(4*a.Operand, rowRegister), "AX")
	p.line("ADDQ", "AX", "AX")
	return memory(8*half(a), constantsRegister) + "(AX*8)"
}

// address does the same for a slot.
func (p *printer) address(a lanes.Address) string {
	if p.operand != a.Operand {
		p.operand = a.Operand
		p.line("MOVL", memory(4*a.Operand, rowRegister), operandRegister)
		p.line("SHLQ", fmt.Sprint("$", cellShift), operandRegister)
	}
	return memory(a.Offset<<cellShift+half(a)*vectorSize, slotsRegister) + "(" + operandRegister + "*1)"
}

func (p *printer) load(in lanes.Instruction, result string) {
	switch {
	case in.Op == lanes.Literal && in.Imm == 0:
		p.line("VXORPD", result, result, result)
	case in.Op == lanes.Literal:
		p.line("VBROADCASTSD", memory(8*p.literal(in.Imm), literalsRegister), result)
	case in.Op == lanes.LoadConstant:
		p.line("VBROADCASTSD", p.constant(in.Address), result)
	default:
		p.line("VMOVUPD", p.address(in.Address), result)
	}
}

// round makes the next instruction round as it must, and returns its suffix.
func (p *printer) round(rounding lanes.Rounding) string {
	if p.FreeRounding {
		return roundingSuffixes[rounding]
	}
	if rounding != lanes.Any && rounding != p.rounding {
		p.rounding = rounding
		p.line("VLDMXCSR", modeOffsets[rounding]+"("+literalsRegister+")")
	}
	return ""
}

var mnemonics = [...]string{
	lanes.Add: "VADDPD", lanes.Sub: "VSUBPD", lanes.Mul: "VMULPD", lanes.Div: "VDIVPD", lanes.Sqrt: "VSQRTPD",
	lanes.MulAdd: "VFMADD", lanes.MulSub: "VFMSUB", lanes.NegMulAdd: "VFNMADD", lanes.Min: "VMINPD", lanes.Max: "VMAXPD",
	lanes.And: "VANDPD", lanes.Or: "VORPD", lanes.Xor: "VXORPD", lanes.AddBits: "VPADDQ", lanes.SubBits: "VPSUBQ",
	lanes.ShiftLeft: "VPSLLQ", lanes.ShiftRight: "VPSRLQ",
}

// predicates are VCMPPD's ordered, quiet comparisons.
var predicates = [...]string{lanes.Less: "$0x11", lanes.LessEqual: "$0x12"}

// either picks by whether masks have registers of their own.
func (p *printer) either(withMasks, without string) string {
	if p.masks != nil {
		return withMasks
	}
	return without
}

// instruction prints one lane instruction. Go's operand order is Intel's reversed.
func (p *printer) instruction(in lanes.Instruction, x []string, result string) {
	suffix := p.round(in.Rounding)
	switch in.Op {
	case lanes.Load:
		p.load(in, result)
	case lanes.Store:
		p.line("VMOVUPD", x[0], p.address(in.Address))
	case lanes.Sqrt:
		p.line(mnemonics[in.Op]+suffix, x[0], result)
	case lanes.MulAdd, lanes.MulSub, lanes.NegMulAdd:
		p.fused(mnemonics[in.Op], suffix, x, result)
	case lanes.Floor:
		p.line(p.either("VRNDSCALEPD", "VROUNDPD"), "$9", x[0], result)
	case lanes.ShiftLeft, lanes.ShiftRight:
		p.line(mnemonics[in.Op], fmt.Sprint("$", in.Imm), x[0], result)
	case lanes.Less, lanes.LessEqual:
		p.line("VCMPPD", predicates[in.Op], x[1], x[0], result)
	case lanes.SignBit:
		p.line(p.either("VPMOVQ2M", "VMOVAPD"), x[0], result)
	case lanes.Both:
		p.line(p.either("KANDB", "VANDPD"), x[1], x[0], result)
	case lanes.Either:
		p.line(p.either("KORB", "VORPD"), x[1], x[0], result)
	case lanes.Unless:
		p.line(p.either("KANDNB", "VANDNPD"), x[0], x[1], result)
	case lanes.Select:
		if p.masks != nil {
			p.line("VBLENDMPD", x[1], x[2], x[0], result)
		} else {
			p.line("VBLENDVPD", x[0], x[1], x[2], result)
		}
	case lanes.Survive:
		p.line(p.either("KMOVB", "VMOVMSKPD"), x[0], "AX")
		p.line("ANDB", "AX", memory(frameAlive, frameRegister))
	case lanes.Defer:
		p.line(p.either("KMOVB", "VMOVMSKPD"), x[0], "AX")
		p.line("ORB", "AX", memory(frameDeferred, frameRegister))
	default:
		p.line(mnemonics[in.Op]+suffix, x[1], x[0], result)
	}
}

// fused picks the form whose overwritten operand is the result.
func (p *printer) fused(mnemonic, suffix string, x []string, result string) {
	switch result {
	case x[0]:
		p.line(mnemonic+"213PD"+suffix, x[2], x[1], result)
	case x[1]:
		p.line(mnemonic+"213PD"+suffix, x[2], x[0], result)
	default:
		if result != x[2] {
			p.line("VMOVAPD", x[2], result)
		}
		p.line(mnemonic+"231PD"+suffix, x[1], x[0], result)
	}
}
