// Package amd64 is the back end that prints lane instructions as Go assembly for
// AVX2 and AVX-512. It does not use avo, whose allocator cannot spill.
package amd64

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/hc4gen/hc4gen/gen/internal/lanes"
	"github.com/hc4gen/hc4gen/gen/internal/schedule"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// An Assembly is a file's body, with what its Go declarations must say.
type Assembly struct {
	Text      []byte
	Functions map[string]string // the entry point for each instruction set's name
	Coverage  []kernel.Coverage // by shape
	Spill     int
}

type file struct {
	text     bytes.Buffer
	literals []uint64
	indices  map[uint64]int
}

func (f *file) literal(bits uint64) int {
	if _, known := f.indices[bits]; !known {
		f.indices[bits] = len(f.literals)
		f.literals = append(f.literals, bits)
	}
	return f.indices[bits]
}

// Generate prints every kernel that can be vector code. symbol names the entry points.
func Generate(plan *schedule.Plan, sets []*ISA, symbol func(string) string) Assembly {
	f := &file{indices: map[uint64]int{}}
	f.literal(roundingModes)
	result := Assembly{Functions: map[string]string{}, Coverage: make([]kernel.Coverage, len(plan.Shapes))}
	f.text.WriteString("#include \"textflag.h\"\n")
	for _, isa := range sets {
		p := &printer{ISA: isa, file: f}
		result.Functions[isa.Name] = symbol(isa.Name)
		p.entryPoint(symbol(isa.Name))
		var table bytes.Buffer
		for i, shape := range plan.Shapes {
			kernels := [kernel.Roles][]schedule.Step{kernel.ForwardRole: shape.ForwardSteps(), kernel.BackwardRole: shape.BackwardSteps()}
			if !lanes.Supports(slices.Concat(kernels[:]...)) {
				continue
			}
			result.Coverage[i] = kernel.Covered
			for role, steps := range kernels {
				if role == kernel.ForwardRole && shape.IsRoot() {
					continue
				}
				name := fmt.Sprint([]string{"forward", "backward"}[role], i, isa.Name)
				code := lanes.Lower(isa.Target, shape, steps)
				if code.Defers {
					result.Coverage[i] = kernel.Defers
				}
				result.Spill = max(result.Spill, p.kernel(name, code))
				fmt.Fprintf(&table, "DATA kernels%s<>+%d(SB)/8, $%s<>(SB)\n", isa.Name, 8*(kernel.Roles*i+role), name)
			}
		}
		fmt.Fprintf(&f.text, "\n%sGLOBL kernels%s<>(SB), RODATA|NOPTR, $%d\n", &table, isa.Name, 8*kernel.Roles*max(1, len(plan.Shapes)))
	}
	f.text.WriteByte('\n')
	for i, bits := range f.literals {
		fmt.Fprintf(&f.text, "DATA literals<>+%d(SB)/8, $%#016x\n", 8*i, bits)
	}
	fmt.Fprintf(&f.text, "GLOBL literals<>(SB), RODATA|NOPTR, $%d\n", 8*len(f.literals))
	result.Text = f.text.Bytes()
	return result
}

// entryPoint prints the one function that Go calls. It runs a list of kernels, and
// is the only place where the rounding mode differs from Go's: assembly is never
// preempted, and a signal handler gets its own mode.
func (p *printer) entryPoint(symbol string) {
	fmt.Fprintf(&p.text, "\n// func %s(f *kernel.LaneFrame, calls []kernel.LaneCall)\nTEXT ·%[1]s(SB), 0, $0-32\n", symbol)
	p.line("MOVQ", "f+0(FP)", frameRegister)
	p.line("MOVQ", "calls_base+8(FP)", "R8")
	p.line("MOVQ", "calls_len+16(FP)", "CX")
	p.line("LEAQ", "literals<>(SB)", literalsRegister)
	p.line("LEAQ", "kernels"+p.Name+"<>(SB)", "DX")
	p.line("MOVQ", memory(frameSlots, frameRegister), slotsRegister)
	p.line("MOVQ", memory(frameConstants, frameRegister), constantsRegister)
	p.line("MOVQ", memory(frameSpill, frameRegister), spillRegister)
	p.rounding = lanes.Nearest
	p.round(lanes.Up)
	p.text.WriteString("\nnext:\n")
	p.line("MOVL", "4(R8)", "AX")
	p.line("MOVQ", memory(frameTable, frameRegister), rowRegister)
	p.line("LEAQ", "("+rowRegister+")(AX*4)", rowRegister)
	p.line("MOVL", "(R8)", "AX")
	p.line("MOVQ", "(DX)(AX*8)", "AX")
	p.line("CALL", "AX")
	p.line("ADDQ", "$8", "R8")
	p.line("DECQ", "CX")
	p.line("JNZ", "next")
	p.round(lanes.Nearest)
	p.line("VZEROUPPER")
	p.line("RET")
}

// kernel prints one kernel, which is entered and left rounding up if the mode
// matters. It returns the number of spill slots that it needs.
func (p *printer) kernel(name string, code *lanes.Code) int {
	fmt.Fprintf(&p.text, "\n// Lane instructions: %d.\nTEXT %s<>(SB), NOSPLIT|NOFRAME, $0-0\n", len(code.Order), name)
	p.rounding, p.operand = lanes.Up, -1
	a := newAllocator(p, code)
	a.run()
	p.round(lanes.Up)
	p.line("RET")
	return a.spillCount
}
