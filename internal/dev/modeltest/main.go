package modeltest

import (
	"flag"
	"runtime/debug"
	"testing"
)

// Main is the TestMain of packages that do much exact arithmetic. That makes
// garbage fast on a heap of a few megabytes, so the collector would take about
// a third of the time. Benchmarks keep the settings that users have.
func Main(m *testing.M) {
	if flag.Parse(); flag.Lookup("test.bench").Value.String() == "" {
		debug.SetGCPercent(800)
		debug.SetMemoryLimit(512 << 20)
	}
	m.Run()
}
