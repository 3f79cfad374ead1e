package golang

import (
	"bytes"
	"embed"
	"go/format"
	"slices"
	"text/template"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/program"
	"example.com/ecogen/internal/numeric/simd"
)

// batchNames are the files that a package has for batches. The Go in them is
// nearly the same for every model, and so comes from templates.
var batchNames = []string{"batch.go", "batch_amd64.go", "batch_amd64.s"}

//go:embed templates
var templateFiles embed.FS

var templates = template.Must(template.ParseFS(templateFiles, "templates/*"))

const (
	// chunkRuns is the most runs in one call of a kernel.
	chunkRuns = 128
	// callWork bounds the instructions for each vector of runs in one call,
	// because the Go scheduler cannot interrupt assembly.
	callWork = 1 << 16
)

// batchData is what the templates need to know.
type batchData struct {
	Header, Package string
	Params          []batchParam
	Entries         []int // the places in the Jacobian that are not always zero

	Chunk, Group, Rows, Frame, StepsPerCall int
}

type batchParam struct{ Field, Comment string }

// batchSources returns the contents of the files in batchNames.
func batchSources(m *model.Model) ([][]byte, error) {
	data := batchData{
		Header:  commentLine(marker[3:] + " gen --batch from the model " + m.Name + ". DO NOT EDIT."),
		Package: packageName(m.Name),
		Chunk:   chunkRuns,
	}
	for i, field := range fieldNames(m.Params) {
		data.Params = append(data.Params, batchParam{field, commentLine("The parameter " + m.Params[i].Name)})
	}
	flow, err := m.Flow()
	if err != nil {
		return nil, err
	}
	assembly, err := data.assemble(flow)
	if err != nil {
		return nil, err
	}
	var sources [][]byte
	for _, name := range batchNames[:2] {
		var text bytes.Buffer
		if err := templates.ExecuteTemplate(&text, name+".tmpl", data); err != nil {
			return nil, err
		}
		source, err := format.Source(text.Bytes())
		if err != nil {
			return nil, err
		}
		sources = append(sources, source)
	}
	return append(sources, assembly), nil
}

// assemble plans and prints the kernels, and notes what they need of their caller.
func (d *batchData) assemble(m model.Flow) ([]byte, error) {
	inputs, rates := program.InputsOf(m.Model), m.Rates()
	var slopes []*expr.Expr
	gradient := expr.Gradient(inputs.States)
	for i, rate := range rates {
		for _, partial := range gradient(rate) {
			d.Entries, slopes = append(d.Entries, i*len(rates)+partial.Index), append(slopes, partial.Slope)
		}
	}

	var file simd.Assembly
	longest := 1
	for _, set := range simd.Sets {
		machine := simd.Machine{Registers: set.Registers()}
		rhs, err := simd.PlanEval(inputs, rates, machine)
		if err != nil {
			return nil, err
		}
		jacobian, err := simd.PlanEval(inputs, slopes, machine)
		if err != nil {
			return nil, err
		}
		steps, err := simd.PlanRK4(inputs, rates, machine)
		if err != nil {
			return nil, err
		}
		for i, k := range []*simd.Kernel{rhs, jacobian, steps} {
			file.Add([]string{"rhs", "jacobian", "steps"}[i]+set.String(), set, k)
			d.Group, d.Rows, d.Frame = max(d.Group, k.Vectors*set.Lanes()), max(d.Rows, k.Rows), max(d.Frame, k.Frame*set.Lanes())
		}
		longest = max(longest, len(steps.Loop)/steps.Vectors)
	}
	d.StepsPerCall = max(1, callWork/longest)

	var head bytes.Buffer
	err := templates.ExecuteTemplate(&head, batchNames[2]+".tmpl", d)
	return slices.Concat(head.Bytes(), file.Bytes()), err
}
