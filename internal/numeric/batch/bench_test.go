package batch

import (
	"math"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/model"
)

// benchmark reports, for each path, the time for one step of one run.
func benchmark(b *testing.B, name string, m *model.Model, alter func(*Block)) {
	const steps = 1000
	job, start := fromModel(b, m)
	for _, e := range everyPath(b, job) {
		b.Run(name+"/"+e.description, func(b *testing.B) {
			block := e.NewBlock()
			for b.Loop() {
				setStates(block, start)
				alter(block)
				block.Advance(0, 0.01, steps)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*steps*Width), "ns/step")
		})
	}
}

func BenchmarkPapers(b *testing.B) {
	for _, name := range load.Papers() {
		benchmark(b, name, modeltest.Bundled(b, name), func(*Block) {})
	}
}

func BenchmarkLargeModel(b *testing.B) {
	benchmark(b, "200", modeltest.Parse(b, foodChain(200)), func(*Block) {})
}

// BenchmarkTrouble should match competition in BenchmarkPapers.
func BenchmarkTrouble(b *testing.B) {
	m := modeltest.Bundled(b, "competition")
	benchmark(b, "dying", m, func(block *Block) { fill(block.State[1], 1e-307); fill(block.State[2], 1e-160) })
	benchmark(b, "failed", m, func(block *Block) {
		for run := 0; run < Width; run += 4 {
			block.State[0][run], block.State[0][run+1] = math.NaN(), math.Inf(1)
		}
	})
}

func BenchmarkCompileLargeModel(b *testing.B) {
	m := modeltest.Parse(b, foodChain(200))
	job, _ := fromModel(b, m)
	for b.Loop() {
		if _, err := CompileRK4(modeltest.Flow(b, m), job.params, nil); err != nil {
			b.Fatal(err)
		}
	}
}
